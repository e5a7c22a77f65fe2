"""Faults of one kind, over any number of rows, as one finding: those of cells, and rows that repeat an instant."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from plff_cli.model.findings import Finding, Places
from plff_cli.model.text import quoted, trimmed
from plff_cli.model.units import PLACES

_LINES_SHOWN = 5
Lines = Sequence[int] | pl.Series


@dataclass
class _Group:
    text: str
    cure: str
    lines: list[int] = field(default_factory=list)  # the first few
    total: int = 0
    subjects: set[str] = field(default_factory=set)


class Faults:
    def __init__(self, places: Places) -> None:
        self.places = places
        self._groups: dict[tuple[str, str], _Group] = {}

    def add(self, code: str, lines: Lines, text: str, cure: str = "", *, kind: str = "", subject: str = "") -> None:
        """Faults with one code and `kind` (by default, one text) are grouped, and described by the first.

        The subject of a doubt then names those of them all.
        """
        group = self._groups.setdefault((code, kind or text), _Group(text, cure))
        group.lines += list(lines[: _LINES_SHOWN - len(group.lines)])
        group.total += len(lines)
        group.subjects |= {subject} - {""}

    def cells(
        self, code: str, lines: pl.Series, cells: pl.Series, where: pl.Series, text: str, cure: str, subject: str = ""
    ) -> None:
        """Add the rows `where` a cell is at fault. `{}` in the text stands for the first such cell."""
        if where.any():
            before, mark, after = text.rpartition("{}")
            described = f"{before}{quoted(cells[where.arg_true()[0]] or '')}{after}" if mark else text
            self.add(code, lines.filter(where), described, cure, kind=text, subject=subject)

    def absorb(self, other: "Faults", offset: int) -> None:
        """Take over the faults of a sheet whose lines are now `offset` further on."""
        for key, one in other._groups.items():
            group = self._groups.setdefault(key, _Group(one.text, one.cure))
            group.lines = [*group.lines, *(line + offset for line in one.lines)][:_LINES_SHOWN]
            group.total += one.total
            group.subjects |= one.subjects

    def findings(self) -> list[Finding]:
        found = []
        for (code, _), one in self._groups.items():
            subject = "; ".join(sorted(one.subjects))
            found.append(self.places.at_lines(code, one.lines, one.text, one.cure, one.total, subject=subject))
        return sorted(found, key=lambda finding: finding.line or 0)


def repeats(
    rows: pl.DataFrame, key: list[str], value: str, cure: Callable[[dict[str, Any]], str] | None = None
) -> list[Finding]:
    """Findings on rows, with `file` and `line`, that repeat an earlier row's key. Values at fault (NaN) are let be.

    `cure` is given a row whose value conflicts, with the earlier row's columns under `first_`.
    """
    rows = rows.filter(pl.col(value).is_not_nan())
    if (rows := rows.filter(pl.struct(key).is_duplicated())).is_empty():
        return []
    firsts = pl.exclude(key).first().over(key).name.prefix("first_")
    later = rows.with_columns(firsts).filter(~pl.struct(key).is_first_distinct())
    is_same = pl.col(value).round(PLACES) == pl.col(f"first_{value}").round(PLACES)
    findings = []
    for group in later.with_columns(same=is_same).partition_by("file", "same"):
        row, lines = group.row(0, named=True), group["line"].unique(maintain_order=True)
        place = Places(row["file"], row.get("sheet"))
        shown, total = lines.head(5).to_list(), len(lines)
        earlier = Places(row["first_file"], row.get("first_sheet")).describe(row["first_line"])
        earlier += "" if row["first_file"] == row["file"] else f" of {row['first_file']}"
        if row["same"]:
            text = f"the reading repeats {earlier}, with the same value, and was dropped."
            findings.append(place.at_lines("repeats-dropped", shown, text, total=total))
        else:
            values = (trimmed(row[name], PLACES) for name in (value, f"first_{value}"))
            text = f"{value} is {next(values)}, but {earlier} has {next(values)} for the same instant."
            advice = cure(row) if cure else "Remove the wrong one."
            findings.append(place.at_lines("conflicting-values", shown, text, advice, total))
    return findings
