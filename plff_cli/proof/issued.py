"""A paper's text as it was issued, which every page of its PDF carries, and the rows of Table 1 in it.

It holds only what the pages print, so it gives nothing away. Users keep these files: a field or a spelling is never
renamed or removed, and a new field needs a default.
"""

import hashlib
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from plff_cli.model import text

if TYPE_CHECKING:
    import polars as pl

_DAY = re.compile(r"(\d\d)/(\d\d)/(\d{4})")
Role = Literal[
    "wording",  # plff's fixed words
    "heading",
    "figure",  # worked from the run, in a way that can be repeated
    "untraced",  # a number from the run that cannot be traced to one of its figures
    "chart",  # the labels of a chart
    "own",  # the issuer's settings, Markdown and logo
    "template",  # from the issuer's templates
]
Status = Literal["proposed", "approved"]
Key = tuple[str | int, ...]  # the way to one value among a paper's figures, such as ("weeks", 8, "plff")

# "Approved" is a claim, however its letters are set, unless the words just before it deny it, put it off or compare.
_APPROVED = re.compile(
    r"(\b(?:not|never|be|once|if|when|until|unless|last|previous|previously|earlier|compared|against|from|than)\b"
    r"(?: [^ .:;]+){0,4}?[ -])?\ba ?p ?p ?r ?o ?v ?e ?d\b",
    re.IGNORECASE,
)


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


def short_window(first: date, last: date) -> str:
    """As the 2020 paper has it: 26th Oct-20 – 31st Dec-2020."""
    start, end = (f"{text.ordinal(day.day)} {text.MONTHS[day.month - 1][:3]}" for day in (first, last))
    return f"{start}-{first.year % 100:02d} – {end}-{last.year}"


# By the names that papers store, whatever a function or a template's filter comes to be called.
SPELLINGS: dict[str, Callable[..., str]] = {
    "fixed": text.fixed,
    "trimmed": text.trimmed,
    "signed": text.signed,
    "percent": text.percent,
    "megawatts": text.megawatts,
    "count": text.count,
    "listed": text.listed,
    "ranges": text.ranges,
    "day": text.day,
    "long_day": text.long_day,
    "ordinal": text.ordinal,
    "moment": text.moment,
    "span": text.span,
    "year_label": text.year_label,
    "printable": text.printable,
    "short_window": short_window,
}


class Figure(NamedTuple):
    """How a printed figure was made: a spelling, applied to keys and to constants such as a number of places."""

    spelling: str
    arguments: tuple[Key | str | int, ...]

    def spelled(self, figures: Mapping[str, Any]) -> str | None:
        """What these figures would print. None if they lack it, or this version lacks its spelling."""
        try:
            values = [_look_up(figures, one) if isinstance(one, tuple) else one for one in self.arguments]
            return text.printable(SPELLINGS[self.spelling](*values))
        except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError):  # it may come from anyone
            return None


class Piece(NamedTuple):
    """Some of a page's text. A page's pieces, in order, are all of it."""

    text: str
    passage: int  # numbers the paragraph, heading or row
    role: Role
    figure: int | None = None  # its place in `IssuedText.figures`; a figure that spans two lines has two pieces


@dataclass(frozen=True)
class IssuedPage:
    pieces: tuple[Piece, ...]
    size: tuple[int, ...]  # its corners, in points
    drawing: str  # a hash of where everything stands, and of the fonts and pictures

    @property
    def words(self) -> list[str]:
        return "".join(piece.text for piece in self.pieces).split()


@dataclass(frozen=True, kw_only=True)
class IssuedText:
    format: int
    kind: str
    run_id: str
    example: bool
    attachments: dict[str, str]  # SHA-256 by name
    has_own_templates: bool  # any that differ from the bundled ones
    figures: tuple[Figure, ...]
    pages: tuple[IssuedPage, ...]
    status: Status | None = None  # of the weekly values. Like `table`, it is stored from format 3
    table: str | None = None  # the hash of the weeks, if the paper must print Table 1

    def passages(self) -> Iterator[tuple[int, list[Piece]]]:
        """Each with its page."""
        for number, page in enumerate(self.pages, 1):
            passages: dict[int, list[Piece]] = {}
            for piece in page.pieces:
                passages.setdefault(piece.passage, []).append(piece)
            yield from ((number, pieces) for pieces in passages.values())

    def rows(self, leaving: tuple[Role, ...] = ("own",)) -> list[PrintedWeek]:
        """The passages that are rows of weekly values. The issuer's own words are never taken for one."""
        kept = (one for _, one in self.passages() if all(piece.role not in leaving for piece in one))
        return printed_weeks(map(joined, kept))

    def printed_status(self) -> Status | None:
        """Before format 3, only plff's own figure on the pages says it."""
        pieces = (piece for page in self.pages for piece in page.pieces if piece.figure in range(len(self.figures)))
        said = {joined([one]) for one in pieces if self.figures[one.figure or 0].arguments == (("run", "status"),)}
        return self.status or ("proposed" if said == {"Proposed"} else "approved" if said == {"Approved"} else None)

    def approval_claims(self) -> list[tuple[int, str]]:
        """The passages in which the issuer's templates say that something is approved, each with its page."""
        written = ((page, joined(one for one in pieces if one.role == "template")) for page, pieces in self.passages())
        return [(page, words) for page, words in written if not all(_APPROVED.findall(words))]


def joined(pieces: Iterable[Piece]) -> str:
    return " ".join("".join(piece.text for piece in pieces).split())


def squeezed(words: str) -> str:
    """Text without its spaces, which depend on where lines break."""
    return "".join(words.split())


def _look_up(figures: Any, key: Key) -> Any:
    for step in key:
        figures = figures[step]
    return figures
