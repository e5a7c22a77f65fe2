"""Today's date, and the date on a paper."""

import os
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

from plff_cli.model import values
from plff_cli.model.findings import UsageError
from plff_cli.model.text import IRISH_TIME, quoted


def today() -> date:
    return datetime.now(ZoneInfo(IRISH_TIME)).date()


def default_date() -> date:
    """The date on a paper when none is given."""
    if not (epoch := os.environ.get("SOURCE_DATE_EPOCH")):
        return today()
    try:
        return values.day(datetime.fromtimestamp(int(epoch), UTC))
    except (ValueError, OverflowError, OSError):
        raise UsageError(f"SOURCE_DATE_EPOCH is {quoted(epoch)}: give seconds since 1970, or unset it.") from None
