"""The load built from history, worked separately from the manual's rules.

It uses plain loops, its own list of holidays and the zone database, and shares no code with the product. A history is
a dictionary from each period's UTC start to its load. The days that are not usable are told to it, not found by it.
"""

from datetime import date, datetime, time, timedelta
from functools import cache

from tests.support import DUBLIN, half_hours

DAY = timedelta(days=1)


def easter(year):
    """Gauss's rule, for 1900 to 2099."""
    moon = (19 * (year % 19) + 24) % 30
    sunday = (2 * (year % 4) + 4 * (year % 7) + 6 * moon + 5) % 7
    is_late = sunday == 6 and (moon == 29 or (moon == 28 and year % 19 > 10))
    return date(year, 3, 22) + DAY * (moon + sunday - 7 * is_late)


@cache
def holidays(year):
    def monday_from(month, day):
        return date(year, month, day) + DAY * (-date(year, month, day).weekday() % 7)

    named = {easter(year) + DAY * shift: f"Easter{shift:+}" for shift in (-2, -1, 0, 1)}
    named |= {monday_from(month, day): f"Monday of {month}" for month, day in ((5, 1), (6, 1), (8, 1), (10, 25))}
    named |= {date(year, 12, day): f"December {day}" for day in range(24, 32)}
    named |= {date(year, 1, 1): "New Year", date(year, 3, 17): "Patrick"}
    if year >= 2023:
        named[date(year, 2, 1) if date(year, 2, 1).weekday() == 4 else monday_from(2, 1)] = "Brigid"
    if year == 2022:
        named[date(2022, 3, 18)] = "Remembrance"
    for day in (date(year, 1, 1), date(year, 3, 17)):
        if day.weekday() >= 5:
            named[monday_from(day.month, day.day)] = f"For {named[day]}"
    return named


def holiday(day):
    return holidays(day.year).get(day)


@cache
def side(day):
    """Summer time in autumn, winter time, or summer time in spring."""
    offset = datetime.combine(day, time(12), DUBLIN).utcoffset()
    return offset, bool(offset) and day.month >= 10


@cache
def periods(year):
    """The year's periods by day: each one's UTC start, and its clock time with the pass of a repeated hour."""
    days = {}
    for moment in half_hours(f"{year}-10-01", f"{year + 1}-09-30"):
        local = moment.astimezone(DUBLIN)
        days.setdefault(local.date(), []).append((moment, (local.hour, local.minute, local.fold)))
    return days


def source_day(day, year, base, unusable=()):
    whole_enough = min(48, len(periods(year)[day]))
    usable = [one for one, held in periods(base).items() if one not in unusable and len(held) >= whole_enough]
    if same := holiday(day) and [one for one in usable if holiday(one) == holiday(day)]:
        return same[0]
    weekday = 6 if holiday(day) else day.weekday()
    like = [one for one in usable if one.weekday() == weekday and side(one) == side(day) and not holiday(one)]
    try:
        aim = day.replace(year=day.year - year + base)
    except ValueError:
        aim = date(base + 1, 3, 1)
    return min(like, key=lambda one: abs(one - aim))


def one_year(history, year, base, peak, energy, unusable=()):
    raw = {}
    for day, wanted in periods(year).items():
        source = periods(base)[source_day(day, year, base, unusable)]
        by_clock = {clock: history[moment] for moment, clock in source if moment in history}
        for moment, clock in wanted:
            raw[moment] = by_clock.get(clock, by_clock[(*clock[:2], 0)])
    mean, top = sum(raw.values()) / len(raw), max(raw.values())
    wanted_mean = energy * 1e6 / (len(raw) / 2)
    return {moment: wanted_mean + (load - mean) * (peak - wanted_mean) / (top - mean) for moment, load in raw.items()}


def weeks(year, scheme="capacity-year"):
    """The periods of each week, in order."""
    found = {}
    for index, (day, held) in enumerate(periods(year).items()):
        key = day.isocalendar()[:2] if scheme == "iso" else min(index // 7, 51)
        found.setdefault(key, []).extend(moment for moment, _ in held)
    return list(found.values())


def build(history, year, bases, peak, energy, percentile=50, scheme="capacity-year", unusable=()):
    """The load of each period, and for each week its base year and its lowest, chosen and highest peak."""
    scaled = {base: one_year(history, year, base, peak, energy, unusable) for base in bases}
    load, summary = [], []
    for week in weeks(year, scheme):
        ranked = sorted((round(max(scaled[base][moment] for moment in week), 3), base) for base in bases)
        top, base = ranked[min(len(bases) * percentile // 100, len(bases) - 1)]
        load += [scaled[base][moment] for moment in week]
        summary.append((base, ranked[0][0], top, ranked[-1][0]))
    return load, summary
