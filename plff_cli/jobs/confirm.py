"""`plff confirm`: what the readers left unread, and every other doubt, settled once."""

from plff_cli.jobs.steps.calculating.survey import save, start
from plff_cli.jobs.steps.settings.given import parsed
from plff_cli.model import values
from plff_cli.model.findings import UsageError
from plff_cli.model.results.inputs import Confirmation
from plff_cli.model.settings.options import StrPath


def confirm(
    year: int | str, *, config: StrPath | None = None, yes: bool = False, reason: str | None = None, **options: object
) -> Confirmation:
    """List the inventory and the doubts. With `yes`, confirm them all, and save the inputs and reading settings.

    Only the command asks questions. This function never does.
    """
    if reason is not None and not yes:
        raise UsageError("--reason is recorded with what is confirmed. Add --yes, or leave it out.")
    why = "" if reason is None else parsed("--reason", values.text, reason)
    survey = start(year, config, options)
    if not parsed("--yes", values.switch, yes):
        return survey.result
    return save(survey, [(one.doubt, why) for one in survey.result.items if one.doubt and one.stops])
