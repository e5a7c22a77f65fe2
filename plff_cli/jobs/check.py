"""`plff check`: how each input was read, and every finding."""

from typing import Unpack

from plff_cli.jobs.calculation import inspect
from plff_cli.jobs.export import export
from plff_cli.jobs.settle import gather_plff, parse_flags, plff_settings, strictness
from plff_cli.jobs.sources import read_inputs
from plff_cli.model.options import InputOptions, StrPath
from plff_cli.model.results import Check


def check(
    year: int | str,
    *,
    config: StrPath | None = None,
    example: bool | None = None,
    output: StrPath | None = None,
    **options: Unpack[InputOptions],
) -> Check:
    """Read the inputs as `compute` would, and publish nothing. Faults are returned as findings, not raised."""
    settings = plff_settings(gather_plff(year, parse_flags(options, InputOptions), config, example))
    inputs = read_inputs(settings)
    files, findings, _ = inspect(settings, inputs)
    result = Check(settings=settings, files=tuple(files), findings=(*findings, *strictness(findings, settings)))
    return export(result, output, inputs.sources)
