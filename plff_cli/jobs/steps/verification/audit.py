"""The tally of a verification, and the comparisons that every kind of run uses."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from plff_cli.jobs.steps.record.stored_runs import parse_text, read_text
from plff_cli.model.findings import RESTORE, Finding, InputRefused, at_lines, finding
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.record import Mark, Quote, Signature, Verification
from plff_cli.model.text import count, first_few, printable, quoted
from plff_cli.model.version import VERSION
from plff_cli.proof.issued import Status
from plff_cli.runs import manifest
from plff_cli.runs.stored import StoredRun

_LAST_DECIMAL = 1.5e-9  # stored figures have at most nine decimals, and the last may round either way


class Worked(NamedTuple):
    """What a run's paper should print, as far as that could be worked again."""

    figures: Mapping[str, Any]  # for a paper that carries its text
    statements: Callable[[], list[str]] | None  # for one of format 1, if it was made with the bundled templates
    calculation: Calculation | None = None


@dataclass
class Audit:
    """The fields without a comment become those of the same name in a `Verification`."""

    path: Path
    is_folder: bool
    findings: list[Finding] = field(default_factory=list)
    checked: list[str] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)
    recalculated: bool = False
    from_inputs: bool = False
    text_checked: bool = False
    example: bool = False
    calculation: Calculation | None = None
    sha256: str | None = None
    hashed: str | None = None
    run_id: str | None = None
    added_pages: list[int] = field(default_factory=list)
    quotes: list[Quote] = field(default_factory=list)
    has_own_templates: bool = False
    is_altered: bool = False
    values_differ: bool = False
    status: Status | None = None
    marks: list[Mark] = field(default_factory=list)
    signatures: tuple[Signature, ...] = ()
    issuer: list[str] = field(default_factory=list)
    page_objects: dict[int, int] = field(default_factory=dict)  # the object number of each added page
    pdf: bytes = b""  # whose signatures are to be read
    made_by: str = VERSION  # the version that the run states

    def result(self) -> Verification:
        found: dict[str, Any] = {one.name: vars(self)[one.name] for one in fields(Verification)}
        found |= {name: tuple(dict.fromkeys(value)) for name, value in found.items() if isinstance(value, list)}
        return Verification(**found)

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
            if any(found.code == "not-reread" for found in self.findings[before:]):
                self.not_checked.append(what)
            elif not any(found.severity == "error" for found in self.findings[before:]):
                self.checked.append(what)

    @contextmanager
    def rereading(self) -> Iterator[None]:
        """Around a comparison with the inputs. If another version made the run, a mended reader may be the cause."""
        before = len(self.findings)
        yield
        if self.made_by == VERSION or any(found.code == "file-changed" for found in self.findings):
            return
        lead = f"plff {VERSION} reads the inputs differently from plff {printable(self.made_by)}, which made the run."
        cure = "No file fails its hash. Ask the issuer which reading is right."
        self.findings[before:] = [
            replace(found, code="read-differently", text=f"{lead} {found.text}", cure=cure)
            if found.code == "value-differs"
            else found
            for found in self.findings[before:]
        ]

    def inputs_refused(self, faults: Sequence[Finding]) -> None:
        """Today's readers are stricter than earlier ones, which is no fault of a run that an earlier version made."""
        errors = [found for found in faults if found.severity == "error"]
        if self.made_by == VERSION:
            raise InputRefused(replace(found, cure=RESTORE) for found in errors)
        text = f"plff {VERSION} would not take the inputs that plff {printable(self.made_by)} took: {errors[0].text}"
        self.findings.append(finding("not-reread", text, "Ask the issuer how they were meant.", errors[0].file))

    def identify(self, name: str, content: bytes) -> None:
        self.hashed, self.sha256 = printable(name), manifest.sha256(content)

    def added_files(self, names: Sequence[str]) -> None:
        text = f"Not part of the run, and not checked: {first_few(list(map(quoted, names)))}."
        self.findings.append(finding("added-files", text, file=printable(names[0])))

    def cannot_recalculate(self, file: str, what: str) -> None:
        text = f"{file} does not carry what its values were worked from, so they were not recalculated."
        self.findings.append(finding("not-recalculated", text, "Ask for the run folder, and verify that.", file))
        self.not_checked.append(f"{what}, which cannot be worked again from this PDF")

    def differs(self, file: str, text: str) -> None:
        self.findings.append(finding("value-differs", f"{file}: {text}", RESTORE, file))

    def pages_differ(self, file: str, faults: Sequence[str]) -> None:
        self.is_altered |= bool(faults)
        self.findings += [finding("value-differs", f"{file}, {fault}", RESTORE, file) for fault in faults]

    def compare_table(self, run: StoredRun, name: str, recalculated: bytes, wording: Collection[str] = ()) -> None:
        """A stored CSV against the one that would be written now, cell by cell, but for its columns of `wording`."""
        file, stored, fresh = run.label(name), read_text(run, name), parse_text(recalculated)
        if stored.height != fresh.height:
            self.differs(file, f"it has {count(stored.height, 'row')}; recalculated, there are {fresh.height:,}.")
            return
        for column in (one for one in stored.columns if one not in wording):  # a later version may write more
            if column not in fresh.columns:
                self.differs(file, f"it has a column {quoted(column)} that plff does not write.")
                continue
            a, b = stored[column], fresh[column]
            numbers = [side.cast(pl.Float64, strict=False) for side in (a, b)]
            is_close = (numbers[0] - numbers[1]).abs() <= _LAST_DECIMAL + numbers[1].abs() * 1e-12
            if len(rows := (a.ne_missing(b) & ~is_close.fill_null(False)).arg_true()):
                first = rows[0]
                was, now, key = (quoted(value or "") for value in (a[first], b[first], fresh[first, 0]))
                text = f"{column} is {was} for {fresh.columns[0]} {key}; recalculated, it is {now}."
                lines = (rows[:5] + 2).to_list()
                self.findings.append(at_lines("value-differs", file, lines, text, RESTORE, len(rows)))
