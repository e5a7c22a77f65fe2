"""The method worked separately, in exact fractions and plain loops. It imports nothing from plff."""

import math
from datetime import date, timedelta
from fractions import Fraction
from itertools import product
from zoneinfo import ZoneInfo

DUBLIN = ZoneInfo("Europe/Dublin")


def round3(value):
    return Fraction(math.floor(value * 1000 + Fraction(1, 2)), 1000)


def fsqc(load, capacity, required, reserve):
    half = Fraction(1, 2)
    terms = {
        "cap": Fraction(1),
        "capacity": capacity * half / (required * half),
        "demand": (load * half + reserve * half) / (capacity * half),
    }
    limit = min(terms, key=terms.get)
    return terms[limit], limit


def day_of(moment, trading=False):
    local = moment.astimezone(DUBLIN)
    return local.date() + timedelta(days=trading and local.hour == 23)


def week_of(day, year, iso=False):
    """Something that tells the weeks apart, and the week's number."""
    if iso:
        return day.isocalendar()[:2]
    return year, min((day - date(year, 10, 1)).days // 7 + 1, 52)


def weekly(loads, capacity_on, required, reserve, year, iso=False, trading=False):
    """(week, start, end, plff, peak time, peak load, limit) for each week of {instant: load}."""
    weeks = {}
    for moment, load in sorted(loads.items()):
        day = day_of(moment, trading)
        value, limit = fsqc(load, capacity_on(day), required, reserve)
        weeks.setdefault(week_of(day, year, iso), []).append((value, load, moment, limit, day))
    rows = []
    for (_, number), periods in weeks.items():
        value, load, moment, limit, _ = max(periods, key=lambda period: period[:2])
        rows.append((number, periods[0][4], periods[-1][4], float(round3(value)), moment, float(load), limit))
    return rows


def lolp_by_enumeration(units):
    """P(outage > m) for each m, over every combination of (whole MW, outage rate) units being out."""
    table = [Fraction(0)] * (sum(size for size, _ in units) + 1)
    for outages in product((False, True), repeat=len(units)):
        chance = math.prod(rate if out else 1 - rate for (_, rate), out in zip(units, outages, strict=True))
        for margin in range(sum(size for (size, _), out in zip(units, outages, strict=True) if out)):
            table[margin] += chance
    return table
