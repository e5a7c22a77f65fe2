"""`plff check`: how each input was read, and every finding."""

from plff_cli.jobs.steps.calculating.gate import judged
from plff_cli.jobs.steps.calculating.input_files import read_inputs
from plff_cli.jobs.steps.calculating.plff import inspect
from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.issuing.own_words import branding_files, plff_words_findings
from plff_cli.jobs.steps.settings.given import parse_flags
from plff_cli.jobs.steps.settings.plff_settings import gather_plff, plff_settings
from plff_cli.model.results.inputs import Check
from plff_cli.model.settings.options import INPUTS, StrPath
from plff_cli.outputs.views.inputs import check_view


def check(
    year: int | str,
    *,
    config: StrPath | None = None,
    example: bool = False,
    output: StrPath | None = None,
    **options: object,
) -> Check:
    """Read the inputs as `compute` would, and publish nothing. Faults are returned as findings, not raised."""
    settings = plff_settings(gather_plff(year, parse_flags(options, INPUTS), config, example))
    inputs = read_inputs(settings)
    found = inspect(settings, inputs)
    words = plff_words_findings(found.calculation, branding_files(settings)) if found.calculation else []
    result = Check(
        settings=settings,
        files=tuple(found.files),
        figures=found.figures,
        findings=judged([*found.findings, *words], settings.reading),
    )
    return export(result, check_view, output, inputs.sources, settings if result.ok else None, config)
