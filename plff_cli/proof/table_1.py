"""Table 1 as a paper prints it: rows of a week number, two dates and a value."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from plff_cli.model import text

if TYPE_CHECKING:
    import polars as pl

_DAY = re.compile(r"(\d\d)/(\d\d)/(\d{4})")


class PrintedWeek(NamedTuple):
    """A row, as text, so that a wrong date is a difference rather than a failure to read."""

    week: str
    start: str
    end: str
    plff: str


def worked_weeks(weeks: "pl.DataFrame") -> list[PrintedWeek]:
    rows = weeks.select("week", "start", "end", "plff").iter_rows()
    return [PrintedWeek(str(week), str(start), str(end), f"{plff:.3f}") for week, start, end, plff in rows]


def printed_week(line: str) -> PrintedWeek | None:
    """A line that is just a week number, two dates and a value, in the order of either layout."""
    words = line.split()
    days = [f"{match[3]}-{match[2]}-{match[1]}" for match in map(_DAY.fullmatch, words) if match]
    rest = sorted((word for word in words if not _DAY.fullmatch(word)), key=lambda word: "." in word)
    is_row = len(days) == len(rest) == 2 and rest[0].isdigit() and re.fullmatch(r"\d+\.\d+", rest[1])
    return PrintedWeek(rest[0], days[0], days[1], rest[1]) if is_row else None


def printed_weeks(lines: Iterable[str]) -> list[PrintedWeek]:
    return [row for row in map(printed_week, lines) if row]


def table_hash(rows: Sequence[PrintedWeek]) -> str:
    return hashlib.sha256(" ".join(",".join(row) for row in rows).encode()).hexdigest()


def table_faults(printed: Sequence[PrintedWeek], worked: Sequence[PrintedWeek]) -> Iterator[str]:
    """A row may be printed twice, and so may the weeks of another year. No row may give one of these days otherwise."""
    printed = [row for row in dict.fromkeys(printed) if row.start <= worked[-1].end and row.end >= worked[0].start]
    if not printed:
        yield "Table 1 is absent."
    elif len(printed) != len(worked):
        wrong = [row.week for row in (*worked, *printed) if (row in printed) != (row in worked)]
        weeks = text.first_few(list(dict.fromkeys(wrong)))
        yield f"Table 1 prints {len(printed)} weeks, not {len(worked)}. Not as recalculated: week {weeks}."
    else:
        for theirs, ours in zip(printed, worked, strict=True):
            parts = zip(("the number", "the start", "the end", "the value"), theirs, ours, strict=True)
            for name, said, right in (part for part in parts if part[1] != part[2]):
                yield f"Table 1, week {ours.week}, prints {name} {said}; recalculated, it is {right}."
