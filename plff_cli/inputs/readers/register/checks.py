"""The checks of one table of a register that need its own cells and headers, beside the entries as they stand."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from datetime import date

from plff_cli.inputs.readers.records import Records
from plff_cli.inputs.table import cell, cures
from plff_cli.inputs.table.cells import as_text
from plff_cli.inputs.table.columns import is_loss_adjusted, year_named
from plff_cli.inputs.unread.listing import Scope
from plff_cli.model.columns.register import AMENDMENTS, DATES
from plff_cli.model.method import Basis
from plff_cli.model.settings.reading import folded
from plff_cli.model.text import day, quoted, year_label
from plff_cli.rules.entries import (
    Entry,
    Fault,
    counted_days,
    exclusion,
    grouped,
    quantity,
    remaining,
    reported,
    settled_on,
    units_of,
)
from plff_cli.rules.register_checks import is_possible, needs_date, repeats


def checked(records: Records, rows: list[Entry], entries: list[Entry], year: int, basis: Basis) -> Records:
    """`rows` are the table's own. A date such as TBC is a fault only where it could change a verdict."""
    is_amending = records.schema is AMENDMENTS
    made = grouped(entries, lambda entry: entry.unit if is_amending else entry.place)

    def bears_on(row: Entry, name: str) -> list[Entry]:
        """The entries whose verdict may hang on this cell."""
        value, own = getattr(row, name), made[row.unit if is_amending else row.place]
        own = [one for one in own if getattr(one, name) == value or (is_amending and not value)]
        return [one for one in own if needs_date(one.without(name), name, year, basis)]

    for name, lines in records.waiting.items():
        records = records.refuse_waiting(name, {row.line for row in rows if row.line in lines and bears_on(row, name)})
    for name in (name for name in DATES if name in records.found):
        records = _with_dates_doubted(records, rows, name, bears_on)
    others = tuple(one for one in records.raised if one.code != "date-order")
    if others != records.raised and not any(_turns(one, year, basis) for one in entries):
        records = replace(records, raised=others)
    own = [entry for entry in entries if entry.table == (records.table.file, records.table.sheet)]
    records = _with_headers_checked(records, own, year)
    if is_amending:  # any of its rows may bear on C
        is_dated = not records.frame["capacity_year"].has_nulls()
        scope = Scope(mw=dict.fromkeys(records.frame["line"]), year=year, is_dated=is_dated, is_whole=False)
        return replace(_with_blanks_doubted(records, rows), scope=scope)
    scope = _scope(own, year, basis, is_whole=len(own) == len(entries))
    return replace(_with_repeats_doubted(records, repeats(entries, year, basis)), scope=scope)


def _with_repeats_doubted(records: Records, twins: dict[Entry, Entry]) -> Records:
    """The cure names the cells that tell the rows apart, if any do."""
    table = records.table
    if not (own := {one.line: one for one in twins if one.table == (table.file, table.sheet)}):
        return records
    lines, first = records.cells["line"], own[min(own)]
    label = records.found[records.schema.label]
    columns = [at for at in range(len(table.header)) if at not in records.found.values()]
    texts = {at: as_text(records.cells[cell(at)]) for at in (label, *columns)}
    later = {at: sorted(set(cells.filter(lines.is_in(own)))) for at, cells in texts.items()}
    matched = {at: Counter(map(folded, cells)) for at, cells in texts.items()}  # as --where compares them
    apart = [at for at in texts if all(later[at]) and sum(matched[at][folded(one)] for one in later[at]) == len(own)]
    keys = records.frame.select("cmu", "capacity_year")
    telling = [at for at in columns if all(later[at]) and keys.with_columns(texts[at]).is_unique().all()]
    leave = f"pass {cures.to_leave_out(table, apart[0], later[apart[0]])}" if apart and len(own) < 6 else "remove it"
    tell = f"pass {cures.to_map(table, telling[0], 'entry')}" if telling else "number them in a column named entry"
    text = f"the entry seems to repeat or revise that of {twins[first].place}, and counts all the same."
    cure = f"If this one does not stand, {leave}. If both do, {tell}."
    return records.flagging("repeated-row", sorted(own), text, cure, subject=units_of(list(own.values())))


def _with_dates_doubted(
    records: Records, rows: list[Entry], name: str, bears_on: Callable[[Entry, str], list[Entry]]
) -> Records:
    dated = [(row, value) for row in rows if (value := getattr(row, name))]
    unlikely = [(row, value) for row, value in dated if not is_possible(value, name, is_new=True)]
    odd = [
        row
        for row, value in unlikely
        if any(not is_possible(value, name, e.type == "new") for e in bears_on(row, name))
    ]
    if not odd:
        return records
    index = records.found[name]
    said = as_text(records.cells[cell(index)]).filter(records.cells["line"] == odd[0].line)[0]
    text = f"{quoted(records.table.label(index))} is {day(getattr(odd[0], name))}, which cannot be such a date."
    cure = f"Correct it. If it stands for an empty cell, pass {cures.flag('--means', f'{said}=')}."
    lines = sorted({row.line for row in odd})
    return records.flagging("impossible-date", lines, text, cure, subject=f"{name} of {units_of(odd)}")


def _turns(entry: Entry, year: int, basis: Basis) -> bool:
    """Whether an entry would count otherwise if its dates were read with day and month the other way round."""

    def outcome(one: Entry) -> object:
        if exclusion(one, year, basis):
            return None
        first, last = counted_days(one, year, basis)
        ends = one.termination_date if one.termination_date and first < one.termination_date <= last else None
        return first, last, ends, remaining(one, settled_on(year, basis, first))

    other = entry
    for name in DATES:
        if (value := getattr(entry, name)) and value.day <= 12:
            other = replace(other, **{name: date(value.year, value.day, value.month)})  # type: ignore[arg-type]
    return outcome(other) != outcome(entry)


def _with_blanks_doubted(records: Records, rows: list[Entry]) -> Records:
    """In a list of terminations, a row that gives neither a quantity nor a date may mean the whole award."""
    endings = ("terminated_mw", "termination_date", "status")
    blank = [row for row in rows if all(row.given(name) is None for name in endings)]
    if "terminated_mw" not in records.found or 2 * len(blank) > len(rows):
        return records
    text = "the row terminates nothing, where most rows do."
    return records.adding(*reported([Fault("blank-cell", blank, text, "Give its quantity, or 0.", "terminated_mw")]))


def _with_headers_checked(records: Records, own: list[Entry], year: int) -> Records:
    table, line = records.table, [records.table.header_line or 1]
    headers = {name: table.header[at] for name, at in records.found.items() if name in ("capacity_mw", "loss_factor")}
    for name, header in headers.items():
        is_for_all_rows = name == "loss_factor" or "capacity_year" not in records.found
        if is_for_all_rows and (named := year_named(header)) and named != year:
            text = f"{quoted(header)} is the column for {year_label(named)}, but was read for {year_label(year)}."
            records = records.flagging("rival-title", line, text, "Check --year and --map.", subject=header)
    if is_loss_adjusted(headers.get("capacity_mw", "")) and any(entry.loss_factor != 1 for entry in own):
        text = f"{quoted(headers['capacity_mw'])} is already loss-adjusted, and the loss factors would adjust it again."
        at = records.found.get("loss_factor")
        cure = "Leave their table out." if at is None else f"Pass {cures.to_ignore(table, at)}."
        records = records.flagging("suspect-column", line, text, cure)
    return records


def _scope(own: list[Entry], year: int, basis: Basis, *, is_whole: bool) -> Scope:
    """Which of a table's rows bear on the year's C, for the inventory."""
    verdicts = [(one, exclusion(one, year, basis)) for one in own]
    counted = [(one, settled_on(year, basis, counted_days(one, year, basis)[0])) for one, out in verdicts if not out]
    counted.reverse()  # of a row's several parts, the first stands for it
    mw = {one.line: float(quantity(one, settled)) for one, settled in counted}
    return Scope(
        mw=mw,
        held=frozenset(one.line for one, out in verdicts if out and out.verdict != "outside-year"),
        year=year,
        is_dated=all(one.capacity_year or one.start_date or one.end_date for one, _ in counted),
        is_whole=is_whole,
        worked=(
            mw,
            {one.line: one.capacity_mw for one, _ in counted},
            {one.line: one.capacity_mw * one.loss_factor for one, _ in counted},
            {one.line: float(remaining(one, settled)) for one, settled in counted},
        ),
    )
