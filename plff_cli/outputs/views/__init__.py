"""A result as sentences and tables of text. The terminal and the short PDF of `--output` both show a `View`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import polars as pl

from plff_cli.outputs.charts import Chart


class Grid(NamedTuple):
    """A table. With no header, it is a list of labelled facts."""

    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str = "ll"  # l or r for each column
    bars: Sequence[float] = ()  # from 0 to 1 for each row, where the medium can draw them


@dataclass(frozen=True)
class View:
    title: str
    blocks: Sequence[str | Grid]
    table: pl.DataFrame  # what a CSV or a workbook holds
    example: bool = False
    chart: Callable[[], Chart] | None = None
    more: Mapping[str, pl.DataFrame] = field(default_factory=dict)  # further sheets of a workbook

    @property
    def heading(self) -> str:
        return f"{self.title} (example data)" if self.example else self.title


def facts(pairs: Mapping[str, str | None], caption: str = "") -> Grid:
    return Grid(caption, (), [(label, value) for label, value in pairs.items() if value is not None])
