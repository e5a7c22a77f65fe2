"""`plff verify`: is a run folder, or a PDF on its own, as it was issued, and do its figures follow from its data?"""

from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.record.workspace import locate
from plff_cli.jobs.steps.verification.run import verify_run
from plff_cli.model.results.record import Verification
from plff_cli.model.settings.options import StrPath
from plff_cli.outputs.views.record import verify_view


def verify(
    run: StrPath, *, trust: StrPath | None = None, config: StrPath | None = None, output: StrPath | None = None
) -> Verification:
    """Differences are returned as findings. Only what is no run at all, or is past a limit, is refused."""
    path = locate(run, config)
    return export(verify_run(path, trust), verify_view, output, [path, trust], config=config)
