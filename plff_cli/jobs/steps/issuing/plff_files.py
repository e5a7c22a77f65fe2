"""The files of a PLFF run, proposed or approved."""

from dataclasses import replace

from plff_cli.jobs.steps.issuing.draft import Copies, Draft, branding_of, issue, kept_copies
from plff_cli.jobs.steps.issuing.folders import folder_name
from plff_cli.model import limits
from plff_cli.model.branding import Branding
from plff_cli.model.errors import UsageError
from plff_cli.model.record import Manifest
from plff_cli.model.results.compute import Calculation, Run
from plff_cli.model.settings.options import is_data
from plff_cli.model.settings.paper import PAPER_FORMATS
from plff_cli.model.source import Source
from plff_cli.outputs import json, tables
from plff_cli.outputs.papers.pdf import Typesetter
from plff_cli.outputs.views.compute import body
from plff_cli.rules import register

_MOST_ATTACHED = limits.ATTACHMENT_BYTES - limits.MANIFEST_BYTES


def publish_run(calculation: Calculation, copies: Copies, typesetter: Typesetter, *, may_replace: bool = True) -> Run:
    def write(manifest: Manifest, _: Branding) -> dict[str, bytes]:
        return _own_files(calculation, manifest, copies, typesetter)

    settings, name = calculation.settings, folder_name(calculation)
    draft = Draft("plff", name, settings, copies, calculation.findings, calculation.facts)
    published = issue(draft, write, may_replace=may_replace)
    warned = replace(calculation, findings=calculation.findings + typesetter.findings)
    return Run(**vars(warned), **vars(published))


def run_files(
    calculation: Calculation, manifest: Manifest, copies: Copies, typesetter: Typesetter
) -> dict[str, bytes | Source]:
    """Every file of the run's folder but its manifest."""
    return {**_own_files(calculation, manifest, copies, typesetter), **kept_copies(copies)}


def _own_files(
    calculation: Calculation, manifest: Manifest, copies: Copies, typesetter: Typesetter
) -> dict[str, bytes]:
    settings, made = calculation.settings, {}
    if set(PAPER_FORMATS) & set(settings.paper.format):
        from plff_cli.jobs.steps.issuing.plff_figures import plff_figures
        from plff_cli.outputs.papers.plff import plff_paper
        from plff_cli.runs import paper

        attached = _attachments(calculation, manifest, copies)
        figures, stamp = plff_figures(calculation), paper.stamp(manifest.run_id, calculation)
        pages = plff_paper(calculation, figures, manifest, branding_of(copies), stamp, list(attached))
        made = pages.files(settings.paper.format, typesetter, attached)
        if len(made.get("pdf", b"")) > limits.PDF_BYTES:
            raise _too_large(f"{limits.PDF_BYTES // limits.MIB} MiB that a PDF may be")
    if "csv" in settings.paper.format:
        made["csv"] = tables.csv(tables.weekly(calculation), places=3)
    if "json" in settings.paper.format:
        made["json"] = json.dumps(calculation.findings, body(calculation)).encode()
    if "xlsx" in settings.paper.format:
        from plff_cli.outputs.office.workbook import plff_workbook

        entries = calculation.register
        daily = None if entries is None else register.totals_in_force(entries, settings.year, settings.basis)
        made["xlsx"] = plff_workbook(calculation, daily, manifest.date)
    return {
        **{f"{manifest.name}.{suffix}": made[suffix] for suffix in settings.paper.format},
        "periods.csv": tables.csv(tables.periods(calculation)),
        "register.csv": tables.csv(tables.register(calculation)),
    }


def _attachments(calculation: Calculation, manifest: Manifest, copies: Copies) -> dict[str, bytes]:
    if calculation.settings.paper.attach == "none" or calculation.facts.is_public:
        return {}
    from plff_cli.runs import paper

    files = {"periods.csv": tables.csv(tables.attached_periods(calculation))}
    if calculation.settings.paper.attach == "inputs":
        data = [(one, source) for one, source in copies.items() if is_data(one.role)]
        if sum(source.size for _, source in data) + len(files["periods.csv"]) > _MOST_ATTACHED:
            raise _too_large(f"{_MOST_ATTACHED // limits.MIB} MiB that a PDF can carry")
        files |= {paper.attached_name(one.name): source.read() for one, source in data}
    return paper.attachments(manifest, files)


def _too_large(limit: str) -> UsageError:
    return UsageError(f"The inputs are over the {limit}. Pass --attach periods, and send the run folder with it.")
