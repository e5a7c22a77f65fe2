"""The tally of a verification, and the comparisons that every kind of run uses."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import polars as pl

from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, at_lines, finding
from plff_cli.model.results.compute import Calculation
from plff_cli.model.text import count, quoted
from plff_cli.runs.stored import RESTORE, StoredRun
from plff_cli.runs.tables import parse_text, read_text

_LAST_DECIMAL = 1.5e-9  # stored figures have at most nine decimals, and the last may round either way


@dataclass
class Audit:
    findings: list[Finding] = field(default_factory=list)
    checked: list[str] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)
    recalculated: bool = False
    example: bool = False
    calculation: Calculation | None = None

    @contextmanager
    def step(self, what: str) -> Iterator[None]:
        """One check. If it cannot be carried through, that is a finding, and the others still run."""
        before = len(self.findings)
        try:
            yield
        except InputRefused as refused:
            self.findings += [found for found in refused.findings if found.severity == "error"]
            self.not_checked.append(what)
        else:
            if not any(found.severity == "error" for found in self.findings[before:]):
                self.checked.append(what)

    def cannot_recalculate(self, file: str, what: str) -> None:
        text = f"{file} does not carry what its values were worked from, so they were not recalculated."
        self.findings.append(finding("not-recalculated", text, "Ask for the run folder, and verify that.", file))
        self.not_checked.append(f"{what}, which cannot be worked again from this PDF")

    def differs(self, file: str, text: str) -> None:
        self.findings.append(finding("value-differs", f"{file}: {text}", RESTORE, file))

    def compare_table(self, run: StoredRun, name: str, recalculated: bytes) -> None:
        """A stored CSV against the one that would be written now, cell by cell."""
        file, stored, fresh = run.label(name), read_text(run, name), parse_text(recalculated)
        if stored.height != fresh.height:
            self.differs(file, f"it has {count(stored.height, 'row')}; recalculated, there are {fresh.height:,}.")
            return
        for column in stored.columns:  # a later version may write more columns, but these must hold
            if column not in fresh.columns:
                self.differs(file, f"it has a column {quoted(column)} that plff does not write.")
                continue
            a, b = stored[column], fresh[column]
            numbers = [side.cast(pl.Float64, strict=False) for side in (a, b)]
            is_close = (numbers[0] - numbers[1]).abs() <= _LAST_DECIMAL + numbers[1].abs() * 1e-12
            if len(rows := (a.ne_missing(b) & ~is_close.fill_null(False)).arg_true()):
                first = rows[0]
                which = f"{fresh.columns[0]} {quoted(fresh[first, 0])}"
                text = (
                    f"{column} is {quoted(a[first] or '')} for {which}; recalculated, it is {quoted(b[first] or '')}."
                )
                self.findings.append(
                    at_lines("value-differs", file, (rows[:5] + 2).to_list(), text, RESTORE, len(rows))
                )
