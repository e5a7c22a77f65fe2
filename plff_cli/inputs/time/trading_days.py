"""Where a day of periods begins: at midnight, or at 23:00 the evening before as a trading day does."""

import re

import polars as pl

from plff_cli.inputs.table import Table
from plff_cli.inputs.time.day_edges import EVENING
from plff_cli.model.findings import Finding, finding

_FROM_THE_EVENING = re.compile(
    r"(?i)(?<!of the )\b"
    r"((period|hour|interval|sp|tp|hh) ?0?1|first [\w -]{0,12}(period|hour)|(trading |trade )?days?)\b"
    r"((?!\bnot\b)[^\d.;]){0,40}\b(23[:.]?00|11(:00)? ?pm)"
)
_ONLY_OF_DAYS = re.compile(r"(?i)\b(first|trad(e|ing)|start|begin|run|from|1\b)")


def says_evening(remarks: list[str]) -> bool:
    """Whether a title or a note says so, as in "Period 1 starts at 23:00"."""
    return any(_ONLY_OF_DAYS.search(found[0]) for text in remarks if (found := _FROM_THE_EVENING.search(text)))


def read_from_evening(table: Table) -> Finding:
    text = f"The periods of {table.file} were counted from 23:00 on the day before, as its title or a note says."
    return finding("day-begins", text, "", table.file)


def evenings_read_last(table: Table, stamps: pl.DataFrame, *, is_doubtful: bool) -> list[Finding]:
    """For times of day beside trading dates, where the order of the rows does not show that 23:00 comes first.

    A first date that has only its evening shows that the dates are the calendar's.
    """
    if (stamps.filter(pl.col("day") == pl.col("day").min())["seconds"] >= EVENING).all():
        return []
    text = f"{table.file} gives trading dates, but its times from 23:00 were read as the last hour of each date."
    cure = "If they are the evening before, put them first among each date's rows."
    if is_doubtful:
        return [finding("trading-dates", text, f"{cure} If not, pass --accept trading-dates.", table.file)]
    return [finding("day-begins", text, cure, table.file)]


def read_from_midnight(table: Table, stamps: pl.DataFrame, *, is_doubtful: bool) -> Finding:
    """For trading dates. A file that lacks the first hour of its first day was cut to calendar days."""
    text = f"{table.file} counts periods from trading dates, but period 1 was taken to start at midnight."
    ends = stamps.drop_nulls("wall").group_by("day").len().sort("day")["len"]
    is_cut = len(ends) > 2 and ends[-1] * 23 == ends[0]
    if not (is_doubtful or is_cut):
        return finding("day-begins", text, "Pass --day-start 23:00 if it starts at 23:00.", table.file)
    # Central Europe's midnight is 23:00 in Ireland, so that flag moves the periods and leaves the window be.
    setting = "--timezone Europe/Brussels" if is_cut else "--day-start 23:00"
    cure = f"Pass {setting} if it starts at 23:00 in Ireland, or --accept trading-dates if not."
    return finding("trading-dates", text, cure, table.file)
