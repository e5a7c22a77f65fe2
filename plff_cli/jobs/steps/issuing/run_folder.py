"""A run's folder: its manifest, the files of a PLFF run, proposed or approved, and publishing them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from plff_cli.jobs.steps.calculating.gate import refuse_open
from plff_cli.jobs.steps.issuing.figures import plff_figures
from plff_cli.jobs.steps.issuing.own_words import Copies, branding_of
from plff_cli.jobs.steps.settings.clock import default_date
from plff_cli.model import limits
from plff_cli.model.codes import OF_THE_PAPER
from plff_cli.model.findings import Finding, UsageError
from plff_cli.model.publishable import publishable
from plff_cli.model.record import Facts, Manifest
from plff_cli.model.results import Published
from plff_cli.model.results.compute import Calculation, Run
from plff_cli.model.settings.options import is_data
from plff_cli.model.settings.paper import PAPER_FORMATS
from plff_cli.model.settings.run import RunSettings
from plff_cli.model.version import FORMAT, VERSION
from plff_cli.outputs import json, tables
from plff_cli.outputs.papers.pages import Made, issue_paper
from plff_cli.outputs.papers.pdf import Typesetter
from plff_cli.outputs.views.compute import body
from plff_cli.rules import register
from plff_cli.runs import manifest as manifests
from plff_cli.runs.publish import already_published, publish
from plff_cli.runs.record import name_for
from plff_cli.runs.stored import open_folder

_MOST_ATTACHED = limits.ATTACHMENT_BYTES - limits.MANIFEST_BYTES


def manifest_of(
    name: str, settings: RunSettings, copies: Copies, findings: Sequence[Finding], facts: Facts | None = None
) -> Manifest:
    """That of a run which is yet to be written, and so has no files. Only a PLFF run has `facts`."""
    inputs = tuple(copies)
    stored = manifests.store_settings(settings, inputs)
    # The paper sets an accepted warning apart from the others, so accepting one makes another paper.
    accepted = {one.code for one in findings if one.severity == "warning"} & set(settings.reading.accept)
    return Manifest(
        format=FORMAT,
        version=VERSION,
        kind="plff" if facts else "fpf",
        name=name,
        run_id=manifests.run_id(stored, inputs, facts, sorted(accepted)),
        date=settings.paper.date or default_date(),
        settings=stored,
        inputs=inputs,
        findings=tuple(one for one in findings if one.code not in OF_THE_PAPER),
        facts=facts,
    )


def issue(
    manifest: Manifest,
    settings: RunSettings,
    copies: Copies,
    write: Callable[[], Made],
    *,
    may_replace: bool = True,
    anew: bool = False,
) -> tuple[Published, tuple[Finding, ...]]:
    """Where the run went, and its findings. The caller has put them through the gate, but for those of its paper.

    `write` makes the run's own files. Unless `anew`, it is not called if the folder already holds this very run.
    """
    out = settings.paper.out
    held = already_published(out, manifest) if may_replace and not anew else None
    made, found = ({}, open_folder(held.folder).manifest.findings) if held else write()
    of_paper = tuple(one for one in found if one.code in OF_THE_PAPER)
    if settings.reading.strict:
        refuse_open(of_paper, settings.reading.accept)
    manifest = replace(manifest, findings=manifest.findings + of_paper)
    inputs = {manifests.input_path(one): source for one, source in copies.items()}
    return held or publish(out, manifest, {**made, **inputs}, may_replace=may_replace, anew=anew), manifest.findings


def publish_run(
    calculation: Calculation,
    copies: Copies,
    typesetter: Typesetter | None = None,
    *,
    may_replace: bool = True,
    sign: Callable[[bytes], bytes] | None = None,
    kept: Mapping[str, bytes] | None = None,
) -> Run:
    """Write the folder of a draft or an approval. `kept` are files of the proposed run that stay as they were."""
    settings, facts = calculation.settings, calculation.facts
    name = name_for(settings, is_approval=bool(facts.approval))
    manifest = manifest_of(name, settings, copies, calculation.findings, facts)

    def write() -> Made:
        made, findings = paper_files(calculation, manifest, copies, typesetter)
        if "csv" in settings.paper.format:
            made["csv"] = tables.csv(tables.weekly(calculation), places=3)
        if "json" in settings.paper.format:
            made["json"] = json.dumps(manifest.findings + findings, body(calculation)).encode()
        if "xlsx" in settings.paper.format:
            from plff_cli.outputs.office.workbook import plff_workbook

            entries = calculation.register
            daily = None if entries is None else register.totals_in_force(entries, settings.year, settings.basis)
            made["xlsx"] = plff_workbook(calculation, daily, manifest.date)
        if sign and "pdf" in made:
            made["pdf"] = sign(made["pdf"])
        files = {f"{name}.{suffix}": made[suffix] for suffix in settings.paper.format}
        files["periods.csv"] = tables.csv(tables.periods(calculation))
        files["register.csv"] = tables.csv(tables.register(calculation))
        return Made({**files, **(kept or {})}, findings)

    published, findings = issue(manifest, settings, copies, write, may_replace=may_replace, anew=sign is not None)
    return Run(**vars(replace(calculation, findings=findings)), **vars(published))


def paper_files(
    calculation: Calculation,
    manifest: Manifest,
    copies: Copies,
    typesetter: Typesetter | None = None,
    *,
    has_workbook: bool = False,
) -> Made:
    """The paper in the formats of its settings, by suffix, whether it is a draft, or is sent, approved or public."""
    formats = calculation.settings.paper.format
    if not set(PAPER_FORMATS) & set(formats):
        return Made({}, ())
    from plff_cli.outputs.papers.plff import plff_paper
    from plff_cli.runs import paper

    calculation = replace(calculation, findings=manifest.findings)  # without those of an earlier paper of the run
    attached = _attachments(calculation, manifest, copies)
    figures, stamp = plff_figures(calculation), paper.stamp(manifest.run_id, calculation)
    pages = plff_paper(calculation, figures, manifest, branding_of(copies), stamp, list(attached), has_workbook)
    made = issue_paper(pages, formats, attached, typesetter)
    if len(made.files.get("pdf", b"")) > limits.PDF_BYTES:
        raise _too_large(f"{limits.PDF_BYTES // limits.MIB} MiB that a PDF may be")
    return made


def _attachments(calculation: Calculation, manifest: Manifest, copies: Copies) -> dict[str, bytes]:
    if calculation.settings.paper.attach == "none" or calculation.facts.is_public:
        return {}
    from plff_cli.runs import paper

    files = {"periods.csv": tables.csv(tables.attached_periods(calculation))}
    if with_inputs := calculation.settings.paper.attach == "inputs":
        data = [(one, source) for one, source in copies.items() if is_data(one.role)]
        if sum(source.size for _, source in data) + len(files["periods.csv"]) > _MOST_ATTACHED:
            raise _too_large(f"{_MOST_ATTACHED // limits.MIB} MiB that a PDF can carry")
        files |= {paper.attached_name(one.name): source.read() for one, source in data}
    return paper.attachments(publishable(manifest, with_inputs=with_inputs), files)


def _too_large(limit: str) -> UsageError:
    return UsageError(f"The inputs are over the {limit}. Pass --attach periods, and send the run folder with it.")
