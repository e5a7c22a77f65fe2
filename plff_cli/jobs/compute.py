"""`plff compute`: the weekly values and the paper."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import TYPE_CHECKING

from plff_cli.jobs.steps.calculating.input_files import read_inputs
from plff_cli.jobs.steps.settings.given import parse_flags
from plff_cli.jobs.steps.settings.plff_settings import gather_plff, plff_settings
from plff_cli.model.settings.options import COMPUTE, StrPath
from plff_cli.outputs.papers.pdf import Typesetter

if TYPE_CHECKING:
    from plff_cli.model.results.compute import Run


def compute(year: int | str, *, config: StrPath | None = None, example: bool = False, **options: object) -> "Run":
    """Work out a Capacity Year's weekly Product Load Following Factors, and publish the run folder."""
    settings = plff_settings(gather_plff(year, parse_flags(options, COMPUTE), config, example))
    with Typesetter(warm="pdf" in settings.paper.format) as typesetter, ThreadPoolExecutor(1) as pool:
        reading = pool.submit(read_inputs, settings)
        # Imported only now, so that polars loads while WeasyPrint does and the inputs are copied.
        from plff_cli.jobs.steps.calculating.gate import as_used, passed
        from plff_cli.jobs.steps.calculating.plff import calculate
        from plff_cli.jobs.steps.issuing.own_words import branding_files, plff_words_findings
        from plff_cli.jobs.steps.issuing.run_folder import publish_run
        from plff_cli.jobs.steps.record.workspace import notes_on_draft

        branding, inputs = branding_files(settings), reading.result()
        calculation = calculate(settings, inputs)
        if settings.paper.compare_with:
            from plff_cli.jobs.steps.record.stored_runs import compared_with

            calculation = compared_with(calculation, settings.paper.compare_with, config)
        findings = (*calculation.findings, *plff_words_findings(calculation, branding))
        findings = passed(findings, settings.reading)
        used = replace(calculation.settings, reading=as_used(settings.reading, findings))
        calculation = replace(calculation, settings=used, findings=findings)
        run = publish_run(calculation, {**inputs.stored(), **branding}, typesetter)
    return replace(run, findings=(*run.findings, *notes_on_draft(run)))
