"""Frames as CSV, the tables of a PLFF run, and its approved values for other systems to load."""

import re
from datetime import timedelta

import polars as pl
import polars.selectors as cs

from plff_cli.model.how_read import SYNTHETIC_MARK
from plff_cli.model.record import Approval
from plff_cli.model.results.compute import Calculation
from plff_cli.model.text import IRISH_TIME, printable, year_label
from plff_cli.model.units import DISP, PLACES

_FORMULA = re.compile(r"^(\s*[=+\-@']|')")
TERMS = ("demand_term", "capacity_term", "cap_term", "fsqc")
_UTC = "%Y-%m-%dT%H:%M:%SZ"


def with_text_stamps(frame: pl.DataFrame) -> pl.DataFrame:
    """Instants as ISO text on Irish clocks, with their offset."""
    return frame.with_columns(cs.datetime().dt.convert_time_zone(IRISH_TIME).dt.to_string("%Y-%m-%dT%H:%M:%S%:z"))


def as_cells(frame: pl.DataFrame) -> pl.DataFrame:
    """A frame ready for a file: instants as text, and users' text free of control characters."""
    odd = [column.name for column in frame.select(cs.string()) if not "".join(_texts(column)).isprintable()]
    return with_text_stamps(frame.with_columns(pl.col(name).map_elements(printable, pl.String) for name in odd))


def csv(frame: pl.DataFrame, places: int | None = None) -> bytes:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe, as does one that has it already."""
    cells = as_cells(frame)
    risky = [name for name in frame.select(cs.string()).columns if any(map(_FORMULA.match, _texts(cells[name])))]
    safe = cells.with_columns(pl.col(risky).str.replace(_FORMULA.pattern, "'$1"))
    return safe.write_csv(float_precision=places).encode()


def _texts(column: pl.Series) -> list[str]:
    return column.drop_nulls().unique().to_list()


def weekly(calculation: Calculation) -> pl.DataFrame:
    return calculation.weeks.select("week", "start", "end", "plff")


def periods(calculation: Calculation) -> pl.DataFrame:
    columns = ("week", "load_mw", "capacity_mw", pl.col(TERMS).round(PLACES), "limit")
    table = calculation.periods.select(pl.col("time").alias("timestamp"), *columns)
    return marked_synthetic(table) if calculation.facts.load_kind == "synthetic" else table


def marked_synthetic(load: pl.DataFrame) -> pl.DataFrame:
    return load.with_columns(pl.lit("yes").alias(SYNTHETIC_MARK))


def attached_periods(calculation: Calculation) -> pl.DataFrame:
    """The least that lets the values be worked again."""
    return periods(calculation).select("timestamp", "load_mw", "capacity_mw")


def register(calculation: Calculation) -> pl.DataFrame:
    if calculation.register is not None:
        return calculation.register
    total, reason = calculation.settings.capacity, "Given as one total, with no register"
    row = {"cmu": "(all)", "capacity_mw": total, "quantity_mw": total, "verdict": "counted", "reason": reason}
    return pl.DataFrame(row)


def public_tables(calculation: Calculation, approval: Approval, calendar: pl.DataFrame) -> dict[str, bytes]:
    """By week, day and period. `calendar` has every period, as a week's value also holds where the load had a gap."""
    periods = calendar.join(calculation.weeks.select("start", "plff"), on="start", maintain_order="left")

    def table(each: str, *columns: str) -> bytes:
        spans = periods.group_by(each, maintain_order=True).agg(
            pl.exclude(each, "time").first(),
            from_utc=pl.col("time").min().dt.to_string(_UTC),
            until_utc=(pl.col("time").max() + timedelta(hours=DISP)).dt.to_string(_UTC),
        )
        rows = spans.select(
            pl.lit(year_label(calculation.settings.year)).alias("capacity_year"),
            *(*columns, "from_utc", "until_utc", "plff"),
            approved_on=pl.lit(approval.on),
            reference=pl.lit(approval.reference, pl.String),
        )
        return csv(rows, places=3)

    periods = periods.with_columns(period=pl.int_range(1, pl.len() + 1).over("day"), row=pl.int_range(pl.len()))
    return {
        "by-week": table("start", "week", "start", "end"),
        "by-day": table("day", "week", "day"),
        "by-period": table("row", "week", "day", "period"),
    }
