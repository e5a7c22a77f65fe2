"""Ireland's public holidays, from the `holidays` package. It is loaded here alone, and only to pair days."""

from collections.abc import Iterable
from datetime import date, timedelta

from plff_cli.model.findings import UsageError

_BEFORE_EASTER_MONDAY = {3: "Good Friday", 2: "Easter Saturday", 1: "Easter Sunday"}


def irish_holidays(capacity_years: Iterable[int]) -> dict[date, str]:
    """The public holidays of those years by name, with the rest of the Easter weekend and the days in lieu.

    For a holiday at a weekend, the Monday is taken off. The days after Christmas are set apart by their dates anyway.
    """
    import holidays

    years = {year + later for year in capacity_years for later in (0, 1)}
    public = holidays.country_holidays("IE", years=years, language="en_IE")
    mondays = public.get_named("Easter Monday", lookup="exact")
    if unknown := years - {monday.year for monday in mondays}:
        raise UsageError(f"Ireland's public holidays are not known for {min(unknown)}. Check --year.")
    easter = {day - timedelta(days): name for day in mondays for days, name in _BEFORE_EASTER_MONDAY.items()}
    at_weekends = {day: name for day, name in public.items() if day.weekday() > 4}
    in_lieu = {day + timedelta(7 - day.weekday()): f"{name}, in lieu" for day, name in at_weekends.items()}
    return in_lieu | dict(public) | easter
