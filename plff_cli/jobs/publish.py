"""`plff publish`: from an approved run, the files that may be made public."""

import shlex
from dataclasses import replace

from plff_cli.jobs.steps.calculating.plff import window
from plff_cli.jobs.steps.record.chosen_run import Chosen, choose, cleared, paper_anew, signer
from plff_cli.jobs.steps.record.workspace import entering
from plff_cli.jobs.steps.settings.clock import today
from plff_cli.jobs.steps.settings.given import parse_flags
from plff_cli.model.findings import InputRefused, finding
from plff_cli.model.record import Approval
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.record import Publication
from plff_cli.model.settings.options import PUBLISH, StrPath
from plff_cli.model.text import printable
from plff_cli.outputs.tables import public_tables
from plff_cli.runs import ledger, record
from plff_cli.runs.publish import publish_files, stands


def publish(run: StrPath, *, config: StrPath | None = None, **options: object) -> Publication:
    """Write a folder that holds nothing but the public paper and its values. Nothing is uploaded."""
    chosen = choose(run, config, parse_flags(options, PUBLISH))
    approval, settings, workspace = _approval_in_force(chosen), chosen.settings, chosen.workspace
    name, home = record.public_name(chosen.manifest.name), record.home(chosen.folder)
    sign = signer(chosen.given.get("sign"))

    calculation = cleared(chosen, chosen.calculation, chosen.copies(), chosen.submissions())
    paper = paper_anew(chosen, _for_the_public(calculation), name)
    files = {f"{name}.pdf": sign(paper.files["pdf"]) if sign else paper.files["pdf"]}
    files |= {f"{name}-{by}.csv": data for by, data in public_tables(calculation, approval, window(settings)).items()}
    published, findings = publish_files((workspace.given_out or home) / name, files, chosen.stored), [*paper.findings]
    if not settings.example:
        with entering(path := workspace.ledger(home), findings):
            ledger.catch_up(path, [home])
            ledger.enter_public(path, today(), chosen.manifest.run_id, published.files)
    return Publication(
        year=settings.year,
        example=settings.example,
        weeks=calculation.weeks,
        findings=tuple(findings),
        **vars(published),
    )


def _approval_in_force(chosen: Chosen) -> Approval:
    approval, folder = chosen.calculation.facts.approval, chosen.folder
    if approval and stands(chosen.stored):
        return approval
    text = f"{printable(folder)} {'is an approval that was replaced' if approval else 'has not been approved'}."
    cure = "Record the decision with plff approve, and publish the folder that it writes."
    approvals = record.entries(record.home(folder), chosen.settings.year, "approval")
    if meant := [one for one in approvals if one.overlaps(record.window_of(chosen.manifest))]:
        cure = f"You probably mean: plff publish {printable(shlex.quote(str(meant[0].folder)))}"
    raise InputRefused([finding("not-approved", text, cure)])


def _for_the_public(calculation: Calculation) -> Calculation:
    """What is private is withheld from the templates, so that a user's copy of earlier ones leaves it out too."""
    return replace(
        calculation,
        settings=calculation.settings.with_paper(attach="none", compare_with=None, no_annex=True),
        facts=replace(calculation.facts, is_public=True, comparison=None),
        findings=(),
    )
