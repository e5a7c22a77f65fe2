"""`plff fpf`: capacity payments and the Flattening Power Factor paper."""

from typing import TYPE_CHECKING, Unpack

from plff_cli.jobs.settle import gather, parse_flags, parsed
from plff_cli.model import values
from plff_cli.model.options import FpfOptions, StrPath
from plff_cli.model.settings import FpfSettings
from plff_cli.outputs.pdf import Typesetter

if TYPE_CHECKING:
    from plff_cli.model.studies import FpfRun


def fpf(
    year: int | str, *, config: StrPath | None = None, example: bool | None = None, **options: Unpack[FpfOptions]
) -> "FpfRun":
    """Redo the study and publish its run folder. `year` only names the paper; the data may be any whole months."""
    flags = parse_flags(options, FpfOptions)
    given = gather(parsed("--year", values.calendar_year, year), flags, config, example, examples=(2018,))
    given.need("units", "system", "availability", ("annual_sum", "pots"))
    settings = given.settings(FpfSettings)
    with Typesetter(warm="pdf" in settings.format) as typesetter:
        from plff_cli.jobs.fpf_run import publish_study  # polars loads while WeasyPrint does

        return publish_study(settings, typesetter)
