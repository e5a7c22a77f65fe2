"""The files of a Flattening Power Factor run."""

from dataclasses import replace

from plff_cli.inputs.snapshot import from_bytes
from plff_cli.inputs.synthetic import synthetic_market
from plff_cli.jobs.steps.calculating.fpf_study import study
from plff_cli.jobs.steps.calculating.gate import passed
from plff_cli.jobs.steps.calculating.input_files import read_inputs
from plff_cli.jobs.steps.issuing.draft import Draft, branding_files, branding_of, issue
from plff_cli.jobs.steps.issuing.own_words import words_findings
from plff_cli.model.publishable import publishable
from plff_cli.model.record import Manifest
from plff_cli.model.results.fpf import SUMS, FpfRun
from plff_cli.model.settings.fpf import FpfSettings
from plff_cli.model.settings.paper import PAPER_FORMATS, own_lines
from plff_cli.outputs import json, tables
from plff_cli.outputs.papers.fpf import fpf_paper, sensitivity_shown, study_tables
from plff_cli.outputs.papers.issuing import Made, issue_paper
from plff_cli.outputs.papers.pdf import Typesetter
from plff_cli.outputs.views.fpf import body
from plff_cli.runs import paper


def publish_study(settings: FpfSettings, typesetter: Typesetter) -> FpfRun:
    branding, generated = branding_files(settings), {}
    if settings.example:
        pairs = zip((settings.system, settings.availability), synthetic_market(settings.units), strict=True)
        generated = {path: from_bytes(path.name, tables.csv(frame)) for path, frame in pairs}
    inputs = read_inputs(settings, generated)
    result = study(settings, inputs)
    findings = (*result.findings, *words_findings(own_lines(settings.paper), branding, result.units["unit"]))
    result = replace(result, findings=passed(findings, settings.reading))
    name = f"fpf-{settings.year}-example" if settings.example else f"fpf-{settings.year}"

    def write(manifest: Manifest) -> Made:
        frames = study_tables(result)
        files = {f"{title}.csv": tables.csv(frame) for title, frame in frames.items()}
        made, findings = Made({}, ())
        if set(PAPER_FORMATS) & set(settings.paper.format):
            carried = {"sensitivity.csv": tables.csv(sensitivity_shown(result))}
            attached = paper.attachments(publishable(manifest), carried)
            pages = fpf_paper(result, manifest, branding_of(branding))
            made, findings = issue_paper(pages, settings.paper.format, attached, typesetter)
        made["csv"] = tables.csv(result.payments, places=2)
        made["json"] = json.dumps(result.findings + findings, body(result)).encode()
        if "xlsx" in settings.paper.format:
            from plff_cli.outputs.office.sheets import plain_workbook

            sheets = {"payments": result.payments, **frames}
            made["xlsx"] = plain_workbook(
                f"Capacity payments {settings.year}",
                sheets,
                manifest.date,
                example=settings.example,
                styles={"change": "percent", **dict.fromkeys((*SUMS, "total", "revenue"), "euro")},
            )
        return Made({f"{name}.{suffix}": made[suffix] for suffix in settings.paper.format} | files, findings)

    published, findings = issue(Draft("fpf", name, settings, {**inputs.stored(), **branding}, result.findings), write)
    return FpfRun(**vars(replace(result, findings=findings)), **vars(published))
