"""The Flattening Power Factor study: worked out from its inputs, published, and worked again to verify it."""

from dataclasses import replace
from typing import Any

import polars as pl

from plff_cli.inputs.readers import fleet, market
from plff_cli.inputs.snapshot import from_bytes
from plff_cli.inputs.synthetic import synthetic_market
from plff_cli.jobs.steps.calculating.gate import passed
from plff_cli.jobs.steps.calculating.input_files import Inputs, read_inputs
from plff_cli.jobs.steps.issuing.own_words import branding_files, branding_of, words_findings
from plff_cli.jobs.steps.issuing.run_folder import issue, manifest_of
from plff_cli.jobs.steps.record.stored_runs import own_inputs, read_typed, stored_settings
from plff_cli.jobs.steps.verification.audit import Audit, Worked
from plff_cli.model.findings import Finding, InputRefused, collecting, refuse_errors
from plff_cli.model.publishable import publishable
from plff_cli.model.results.studies import SUMS, FpfRun, Study
from plff_cli.model.settings.fpf import FpfSettings
from plff_cli.model.settings.paper import PAPER_FORMATS, own_lines
from plff_cli.model.text import printable
from plff_cli.outputs import json, tables
from plff_cli.outputs.papers.fpf import fpf_figures, fpf_paper, sensitivity_shown, study_tables
from plff_cli.outputs.papers.pages import Made, issue_paper
from plff_cli.outputs.papers.pdf import Typesetter
from plff_cli.outputs.views.studies import fpf_body
from plff_cli.rules import lolp
from plff_cli.rules import study as rules
from plff_cli.runs import format_1, paper
from plff_cli.runs.stored import StoredRun


def study(settings: FpfSettings, inputs: Inputs) -> Study:
    refuse_errors(inputs.findings)
    sources, reading = inputs.sources, settings.reading
    findings: list[Finding] = []
    units = system = data = table = pots = None
    with collecting(findings):
        units = fleet.read_units(sources[settings.units], reading, need_names=True, need_rates=not settings.lolp)
        findings += [*units.findings, *fleet.assumptions(units)]
    with collecting(findings):
        system, found = market.read_system(sources[settings.system], reading)
        findings += found
    with collecting(findings):
        names = units.frame["unit"].drop_nulls().to_list() if units else []
        rows, records = market.read_availability(sources[settings.availability], reading, names)
        found = records.findings
        if units is not None and system is not None:
            data, found = market.assemble(units, system, rows, records)
        findings += found
        del rows, records  # the largest things in memory, and no longer needed
    if settings.lolp:
        with collecting(findings):
            table, found = fleet.read_lolp_table(sources[settings.lolp], reading, settings.lolp_factor)
            findings += found
    if settings.pots and system is not None:
        with collecting(findings):
            pots, found = market.read_pots(sources[settings.pots], reading, sorted(set(system["month"])))
            findings += found
    refuse_errors(findings)
    assert units is not None and data is not None
    worked = rules.study(data, lolp.lolp_table(fleet.outage_data(units)) if table is None else table, pots, settings)
    return replace(worked, findings=(*findings, *worked.findings))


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
    copies = {**inputs.stored(), **branding}
    manifest = manifest_of(name, settings, copies, result.findings)

    def write() -> Made:
        frames = study_tables(result)
        files = {f"{title}.csv": tables.csv(frame) for title, frame in frames.items()}
        made, findings = Made({}, ())
        if set(PAPER_FORMATS) & set(settings.paper.format):
            carried = {"sensitivity.csv": tables.csv(sensitivity_shown(result))}
            attached = paper.attachments(publishable(manifest), carried)
            pages = fpf_paper(result, manifest, branding_of(branding))
            made, findings = issue_paper(pages, settings.paper.format, attached, typesetter)
        made["csv"] = tables.csv(result.payments, places=2)
        made["json"] = json.dumps(result.findings + findings, fpf_body(result)).encode()
        if "xlsx" in settings.paper.format:
            from plff_cli.outputs.office.workbook import Styles, plain_workbook

            sheets = {"payments": result.payments, **frames}
            styles: Styles = {"change": "percent", **dict.fromkeys((*SUMS, "total", "revenue"), "euro")}
            title = f"Capacity payments {settings.year}"
            made["xlsx"] = plain_workbook(title, sheets, manifest.date, example=settings.example, styles=styles)
        return Made({f"{name}.{suffix}": made[suffix] for suffix in settings.paper.format} | files, findings)

    published, findings = issue(manifest, settings, copies, write)
    return FpfRun(**vars(replace(result, findings=findings)), **vars(published))


def verify_fpf(audit: Audit, run: StoredRun) -> Worked:
    def statements() -> list[str]:
        types: dict[str, type[pl.DataType]] = {"fpf": pl.Float64, "change": pl.Float64, "pot": pl.String}
        return format_1.fpf_statements(read_typed(run, "sensitivity.csv", types), run.manifest)

    figures: dict[str, Any] = {}
    if run.attachments is None:
        with audit.step("Every price, payment and sensitivity, worked again from the inputs"), audit.rereading():
            before = len(audit.findings)
            # If the tables differ, the paper's figures would only say so again.
            if (again := _from_inputs(audit, run)) and len(audit.findings) == before:
                figures |= fpf_figures(again)
    else:
        audit.cannot_recalculate(printable(run.path.name), "The prices and payments")
    return Worked(figures, None if run.manifest.settings.get("templates") else statements)


def _from_inputs(audit: Audit, run: StoredRun) -> Study | None:
    settings = stored_settings(run, FpfSettings)
    inputs = own_inputs(run, settings)
    try:
        again = study(settings, inputs)
    except InputRefused as refused:
        audit.inputs_refused(refused.findings)
        return None
    audit.recalculated = audit.from_inputs = True
    for name, frame in ({run.manifest.name: again.payments} | study_tables(again)).items():
        if f"{name}.csv" in run.manifest.files:
            audit.compare_table(run, f"{name}.csv", tables.csv(frame))
    return again
