"""A result as sentences and tables of text. The terminal and the short PDF of `--output` both show a `View`.

Each command has a view of its result, for people, and a body that gives its JSON.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import TYPE_CHECKING, Any, NamedTuple

import polars as pl

from plff_cli.model import text
from plff_cli.model.findings import Finding

if TYPE_CHECKING:
    from plff_cli.outputs.office.workbook import Style
    from plff_cli.outputs.papers.charts import Chart

Json = dict[str, Any]


class Grid(NamedTuple):
    """A table, under its header."""

    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str  # l or r for each column
    bars: Sequence[float] = ()  # from 0 to 1 for each row, where the medium can draw them


class Labelled(NamedTuple):
    """Facts, each beside its label. A list of plain items has empty labels."""

    caption: str
    pairs: Sequence[tuple[str, str]]


Block = str | Grid | Labelled


class Advice(str):
    """A sentence about the command line. The terminal shows it unbroken, and a PDF leaves it out."""


@dataclass(frozen=True)
class View:
    title: str
    blocks: Sequence[Block]
    table: pl.DataFrame  # what a CSV or a workbook holds
    example: bool = False
    chart: Callable[[], "Chart"] | None = None
    more: Mapping[str, pl.DataFrame] = field(default_factory=dict)  # further sheets of a workbook
    lead: str = ""  # the result in a sentence or two. It opens a PDF, and ends the terminal's text
    styles: Mapping[str, "Style"] = field(default_factory=dict)  # of a workbook's columns, by name
    template: str = "report.html"  # of the PDF; another extends this one and replaces its `working` block
    context: Mapping[str, Any] = field(default_factory=dict)  # further variables of that template
    findings: Sequence[Finding] = ()  # those that the blocks show, which need not be printed again

    @property
    def for_terminal(self) -> tuple[list[Block], list[Block]]:
        """The blocks as far as the last table, and the summary that follows. The lead, if there is one, is that."""
        if self.lead:
            return list(self.blocks), [self.lead]
        end = max((index + 1 for index, block in enumerate(self.blocks) if isinstance(block, Grid)), default=0)
        return list(self.blocks[:end]), list(self.blocks[end:])

    @property
    def heading(self) -> str:
        return f"{self.title} (example data)" if self.example else self.title


def grid(caption: str, header: Sequence[str], rows: Iterable[Sequence[Any]], layout: str) -> Grid:
    """`layout` has a letter for each column: l or r for its side, a digit for a figure's decimals, + for a change."""
    cells = [[cell(value, kind) for value, kind in zip(row, layout, strict=True)] for row in rows]
    return Grid(caption, header, cells, "".join("l" if kind == "l" else "r" for kind in layout))


def cell(value: Any, kind: str = "l") -> str:
    if value is None:
        return "-"
    if isinstance(value, date):
        return text.moment(value) if isinstance(value, datetime) else text.day(value)
    if isinstance(value, str) or kind in "lr":
        return str(value)
    return text.signed(value) if kind == "+" else text.fixed(value, int(kind))


def facts(pairs: Mapping[str, str | None], caption: str = "") -> Labelled:
    return Labelled(caption, [(label, value) for label, value in pairs.items() if value is not None])


def attributes(source: object, *names: str) -> Json:
    return {name: getattr(source, name) for name in names}


def findings_table(findings: Sequence[Finding]) -> pl.DataFrame:
    rows = [(one.severity, one.code, one.file, one.line, one.message) for one in findings]
    schema = {"severity": pl.String, "code": pl.String, "file": pl.String, "line": pl.Int64, "message": pl.String}
    return pl.DataFrame(rows, schema, orient="row")
