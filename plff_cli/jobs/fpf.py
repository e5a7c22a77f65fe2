"""`plff fpf`: capacity payments and the Flattening Power Factor paper."""

from typing import TYPE_CHECKING

from plff_cli.jobs.steps.settings.given import gather, parse_flags, parsed
from plff_cli.model import values
from plff_cli.model.findings import UsageError
from plff_cli.model.settings.fpf import FpfSettings
from plff_cli.model.settings.options import FPF, StrPath
from plff_cli.outputs.papers.pdf import Typesetter

if TYPE_CHECKING:
    from plff_cli.model.results.studies import FpfRun


def fpf(year: int | str, *, config: StrPath | None = None, example: bool = False, **options: object) -> "FpfRun":
    """Redo the study and publish its run folder. `year` only names the paper; the data may be any whole months."""
    flags = parse_flags(options, FPF)
    year = parsed("--year", values.calendar_year, year)
    given = gather(year, flags, config, example, examples=(2018,), init="plff init --for fpf")
    given.need("units", "system", "availability", ("annual_sum", "pots"))
    settings = given.settings(FpfSettings)
    if settings.lolp_factor and not settings.lolp:
        raise UsageError("--lolp-factor describes the table given to --lolp, and there is none.")
    with Typesetter(warm="pdf" in settings.paper.format) as typesetter:
        from plff_cli.jobs.steps.fpf_study import publish_study

        return publish_study(settings, typesetter)
