"""The Capacity Year's dates. They stand apart from `rules.calendar` so that settings settle without polars."""

from datetime import date


def first_day(year: int) -> date:
    return date(year, 10, 1)


def last_day(year: int) -> date:
    return date(year + 1, 9, 30)


def year_of(day: date) -> int:
    """The Capacity Year that a day lies in."""
    return day.year if day >= first_day(day.year) else day.year - 1


def deadline(year: int) -> date:
    """Three months before the preceding Capacity Year starts (CMC M.12.4.2)."""
    return date(year - 1, 7, 1)


def due_year(today: date) -> int:
    """The first Capacity Year whose deadline is today or later."""
    return today.year + 1 if today <= deadline(today.year + 1) else today.year + 2
