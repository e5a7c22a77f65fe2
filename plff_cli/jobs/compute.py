"""`plff compute`: the weekly values and the paper."""

from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Unpack

from plff_cli.jobs.settle import gather_plff, parse_flags, plff_settings
from plff_cli.jobs.sources import read_inputs
from plff_cli.model.options import ComputeOptions, StrPath
from plff_cli.outputs.pdf import Typesetter

if TYPE_CHECKING:
    from plff_cli.model.results import Run


def compute(
    year: int | str, *, config: StrPath | None = None, example: bool | None = None, **options: Unpack[ComputeOptions]
) -> "Run":
    """Work out a Capacity Year's weekly Product Load Following Factors, and publish the run folder.

    `example=None` falls back on the bundled example where there is no settings file and no input; `False` never does.
    """
    settings = plff_settings(gather_plff(year, parse_flags(options, ComputeOptions), config, example))
    with Typesetter(warm="pdf" in settings.format) as typesetter, ThreadPoolExecutor(1) as pool:
        reading = pool.submit(read_inputs, settings, to_publish=True)
        # Imported only now, so that polars loads while WeasyPrint does and the inputs are copied.
        from plff_cli.jobs.calculation import calculate
        from plff_cli.jobs.issue import look_files
        from plff_cli.jobs.plff_run import publish_run

        look, inputs = look_files(settings), reading.result()
        calculation = calculate(settings, inputs)
        if settings.compare_with:
            from plff_cli.jobs.diff import compared_with

            calculation = compared_with(calculation, settings.compare_with)
        return publish_run(calculation, {**inputs.stored(), **look}, typesetter)
