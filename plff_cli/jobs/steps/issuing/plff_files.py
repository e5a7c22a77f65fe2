"""The files of a PLFF run, proposed or approved."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from plff_cli.jobs.steps.issuing.draft import Copies, Draft, branding_of, issue
from plff_cli.model import limits
from plff_cli.model.errors import UsageError
from plff_cli.model.publishable import publishable
from plff_cli.model.record import Manifest
from plff_cli.model.results.compute import Calculation, Run
from plff_cli.model.settings.options import is_data
from plff_cli.model.settings.paper import PAPER_FORMATS
from plff_cli.outputs import json, tables
from plff_cli.outputs.papers.issuing import Made, issue_paper
from plff_cli.outputs.papers.pdf import Typesetter
from plff_cli.outputs.views.compute import body
from plff_cli.rules import register
from plff_cli.runs.record import name_for

_MOST_ATTACHED = limits.ATTACHMENT_BYTES - limits.MANIFEST_BYTES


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
    settings = calculation.settings

    def write(manifest: Manifest) -> Made:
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
        files = {f"{manifest.name}.{suffix}": made[suffix] for suffix in settings.paper.format}
        files["periods.csv"] = tables.csv(tables.periods(calculation))
        files["register.csv"] = tables.csv(tables.register(calculation))
        return Made({**files, **(kept or {})}, findings)

    draft = Draft(
        "plff",
        name_for(calculation.settings, is_approval=bool(calculation.facts.approval)),
        settings,
        copies,
        calculation.findings,
        calculation.facts,
    )
    published, findings = issue(draft, write, may_replace=may_replace, anew=sign is not None)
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
    from plff_cli.jobs.steps.issuing.plff_figures import plff_figures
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
