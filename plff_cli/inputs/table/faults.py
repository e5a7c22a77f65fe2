"""Collects faults of one kind, over any number of rows, into one finding."""

from collections.abc import Sequence

import polars as pl

from plff_cli.model.findings import Finding
from plff_cli.model.places import Places
from plff_cli.model.text import quoted

_LINES_SHOWN = 5


class Faults:
    def __init__(self, file: str, sheets: tuple[str, ...] = ()) -> None:
        self.file = file
        self.places = Places(file, sheets)
        self._groups: dict[tuple[str, str], tuple[str, str, list[int], int]] = {}

    def add(
        self, code: str, lines: Sequence[int], text: str, cure: str = "", *, kind: str = "", total: int = 0
    ) -> None:
        """Faults with one code and `kind` (by default, one text) are grouped, and described by the first."""
        key = (code, kind or text)
        text, cure, shown, before = self._groups.get(key, (text, cure, [], 0))
        self._groups[key] = (text, cure, [*shown, *lines[:_LINES_SHOWN]][:_LINES_SHOWN], before + (total or len(lines)))

    def cells(self, code: str, lines: pl.Series, cells: pl.Series, where: pl.Series, text: str, cure: str) -> None:
        """Add the rows `where` a cell is at fault. `{}` in the text stands for the first such cell."""
        if where.any():
            rows = where.arg_true()
            shown = lines.gather(rows.head(_LINES_SHOWN)).to_list()
            before, mark, after = text.rpartition("{}")
            described = f"{before}{quoted(cells[rows[0]] or '')}{after}" if mark else text
            self.add(code, shown, described, cure, kind=text, total=len(rows))

    def withdraw(self, code: str) -> None:
        """Forget the faults of one code, once a later step has mended them."""
        self._groups = {key: group for key, group in self._groups.items() if key[0] != code}

    def absorb(self, other: "Faults", offset: int) -> None:
        """Take over the faults of a sheet whose lines are now `offset` further on."""
        for (code, kind), (text, cure, lines, total) in other._groups.items():
            self.add(code, [line + offset for line in lines], text, cure, kind=kind, total=total)

    def findings(self) -> list[Finding]:
        found = [
            self.places.at_lines(code, lines, text, cure, total)
            for (code, _), (text, cure, lines, total) in self._groups.items()
        ]
        return sorted(found, key=lambda finding: finding.line or 0)
