"""`plff publish`: from an approved run, the files that may be made public."""

import shlex
from dataclasses import replace

from plff_cli.jobs.steps.calculating.plff import window
from plff_cli.jobs.steps.issuing.signatures import signer
from plff_cli.jobs.steps.issuing.unit_names import named_units
from plff_cli.jobs.steps.record.chosen_run import Chosen, choose, paper_anew
from plff_cli.jobs.steps.record.named_runs import locate, open_desk
from plff_cli.jobs.steps.settings.given import parse_flags
from plff_cli.jobs.verify import verify
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import finding
from plff_cli.model.record import Approval
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.publish import Publication
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.settings.options import PUBLISH
from plff_cli.model.text import printable
from plff_cli.outputs.public_tables import public_tables
from plff_cli.runs import record
from plff_cli.runs.publish import publish_files


def publish(run: StrPath, *, config: StrPath | None = None, **options: object) -> Publication:
    """Write a folder that holds nothing but the public paper and its values. Nothing is uploaded."""
    flags = parse_flags(options, PUBLISH)
    desk = open_desk(config, flags.get("out"))
    chosen = choose(locate(run, config, desk.given_out), desk, verify)
    approval, calculation = _standing_approval(chosen), chosen.calculation
    settings, name = calculation.settings, record.public_name(chosen.manifest.name)
    sign = signer((desk.settings(settings.year) | flags).get("sign"))

    made = paper_anew(chosen, _for_the_public(chosen), name)
    pdf = made.files["pdf"]
    values = public_tables(calculation, approval, window(settings))
    files = {f"{name}.pdf": sign(pdf) if sign else pdf, **{f"{name}-{by}.csv": data for by, data in values.items()}}
    published = publish_files((desk.given_out or record.home(chosen.folder)) / name, files)
    return Publication(
        year=settings.year,
        example=settings.example,
        weeks=calculation.weeks,
        findings=(*made.findings, *named_units(calculation, pdf)),
        **vars(published),
    )


def _standing_approval(chosen: Chosen) -> Approval:
    approval, folder = chosen.calculation.facts.approval, chosen.folder
    if approval and folder.resolve().parent.name != record.SUPERSEDED:
        return approval
    text = f"{printable(folder)} {'is an approval that was replaced' if approval else 'has not been approved'}."
    cure = "Record the decision with plff approve, and publish the folder that it writes."
    approvals = record.entries(record.home(folder), chosen.calculation.settings.year, "approval")
    if standing := [one for one in approvals if one.overlaps(record.window_of(chosen.manifest))]:
        cure = f"You probably mean: plff publish {printable(shlex.quote(str(standing[0].folder)))}"
    raise InputRefused([finding("not-approved", text, cure)])


def _for_the_public(chosen: Chosen) -> Calculation:
    """What is private is withheld from the templates, so that a user's copy of earlier ones leaves it out too.

    A user's own Appendix B is left out: given no warnings, it may well say that there were none.
    """
    calculation = chosen.calculation
    has_own_annex = any((one.role, one.name) == ("templates", "plff-annex.html") for one in chosen.manifest.inputs)
    no_annex = calculation.settings.paper.no_annex or has_own_annex
    return replace(
        calculation,
        settings=calculation.settings.with_paper(attach="none", compare_with=None, no_annex=no_annex),
        facts=replace(calculation.facts, is_public=True, comparison=None),
        findings=(),
    )
