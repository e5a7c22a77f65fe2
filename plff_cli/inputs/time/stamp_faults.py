"""The rows whose stamps cannot be used, each with its true cause."""

import polars as pl

from plff_cli.inputs.cells import dates
from plff_cli.inputs.table import Table, cell
from plff_cli.inputs.time.columns import When
from plff_cli.inputs.time.order import ORDER_NAMES, other_order
from plff_cli.model.errors import InputRefused
from plff_cli.model.text import printable


def report_unread(
    table: Table,
    cells: pl.DataFrame,
    when: When,
    texts: pl.DataFrame,
    position: pl.Series,
    stamps: pl.DataFrame,
    order: str,
    *,
    is_given: bool,
) -> None:
    """Say of each stamp that was not read whether its date or its time is at fault."""
    is_unread, has_day = stamps["wall"].is_null(), stamps["day"].is_not_null()
    if not is_unread.any():
        return
    written = dates.split(texts[cell(when.stamp)])["date"]
    other = other_order(order)
    turned = [
        t for t in written.filter(~has_day).drop_nulls().unique() if dates.day(t, other) and not dates.day(t, order)
    ]
    is_turned = written.is_in(turned).fill_null(False)
    text = f"{{}} is {ORDER_NAMES[other]}, but the file's dates were read {ORDER_NAMES[order]}."
    cure = f"Correct it, or pass --date-order {other} if all are so." if is_given else "Write it as the others are."
    report(table, cells, when, position, is_turned, ("bad-date", text, cure))
    cure = f"Give a date such as {dates.EXAMPLES}."
    if not has_day.any():
        cure += f' If another column holds it, pass --map "timestamp=HEADER". The file has {table.listed_header()}.'
    report(table, cells, when, position, ~has_day & ~is_turned, ("bad-date", "{} is not a date.", cure))
    if "counted" in stamps.columns:
        text = "{} is not a period of that day."
        cure = "Correct it. A day has 24 hours and 48 half hours, with an hour less or more when the clocks change."
    else:
        text, cure = "{} has no time of day that can be read.", "Give a time such as 17:30, and any offset as +01:00."
    report(table, cells, when, position, has_day & is_unread, ("bad-date", text, cure))
    if is_unread.all():
        raise InputRefused(table.faults.findings())


def report(
    table: Table,
    cells: pl.DataFrame,
    when: When,
    position: pl.Series,
    stamp_at_fault: pl.Series,
    fault: tuple[str, str, str],
) -> None:
    if stamp_at_fault.any():
        code, text, cure = fault
        rows = cells.filter(stamp_at_fault.gather(position))
        columns = pl.col(*map(cell, sorted(when.columns))).cast(pl.String)
        shown = rows.select(pl.concat_str(columns, separator=" ")).to_series()
        label = printable(table.label(min(when.columns)))
        table.faults.cells(code, rows["line"], shown, shown.is_not_null(), f"{label} {text}", cure)
