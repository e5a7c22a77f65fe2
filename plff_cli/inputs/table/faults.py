"""Collects faults of one kind, over any number of rows, into one finding."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import polars as pl

from plff_cli.model.findings import Finding
from plff_cli.model.places import Places
from plff_cli.model.text import quoted

_LINES_SHOWN = 5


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

    def add(
        self,
        code: str,
        lines: Sequence[int],
        text: str,
        cure: str = "",
        *,
        kind: str = "",
        total: int = 0,
        subject: str = "",
    ) -> None:
        """Faults with one code and `kind` (by default, one text) are grouped, and described by the first.

        The subject of a doubt then names those of them all.
        """
        group = self._groups.setdefault((code, kind or text), _Group(text, cure))
        group.lines += lines[: _LINES_SHOWN - len(group.lines)]
        group.total += total or len(lines)
        group.subjects |= {subject} - {""}

    def cells(
        self, code: str, lines: pl.Series, cells: pl.Series, where: pl.Series, text: str, cure: str, subject: str = ""
    ) -> None:
        """Add the rows `where` a cell is at fault. `{}` in the text stands for the first such cell."""
        if where.any():
            rows = where.arg_true()
            shown = lines.gather(rows.head(_LINES_SHOWN)).to_list()
            before, mark, after = text.rpartition("{}")
            described = f"{before}{quoted(cells[rows[0]] or '')}{after}" if mark else text
            self.add(code, shown, described, cure, kind=text, total=len(rows), subject=subject)

    def absorb(self, other: "Faults", offset: int) -> None:
        """Take over the faults of a sheet whose lines are now `offset` further on."""
        for (code, kind), one in other._groups.items():
            lines, subject = [line + offset for line in one.lines], "; ".join(sorted(one.subjects))
            self.add(code, lines, one.text, one.cure, kind=kind, total=one.total, subject=subject)

    def findings(self) -> list[Finding]:
        found = [
            replace(
                self.places.at_lines(code, one.lines, one.text, one.cure, one.total),
                subject="; ".join(sorted(one.subjects)),
            )
            for (code, _), one in self._groups.items()
        ]
        return sorted(found, key=lambda finding: finding.line or 0)
