"""Synthetic history in which no two days are alike, so that a wrong pairing shows in the load."""

import math
import random
from datetime import date
from functools import cache

from tests.history.reference import periods
from tests.support import write

FIGURES = ["--peak", 7000, "--energy", 42]


@cache
def _year(year, seed):
    rng, loads = random.Random(f"{seed} {year}"), {}
    level = 1.0
    for day, held in periods(year).items():
        level = 1 + 0.8 * (level - 1) + rng.uniform(-0.012, 0.012)
        winter = 560 * math.cos((day - date(year + 1, 1, 10)).days / 365 * 2 * math.pi)
        for moment, (hour, minute, fold) in held:
            swing = (1200 if day.weekday() < 5 else 950) * math.cos((hour + minute / 60 - 15.2) / 24 * 2 * math.pi)
            loads[moment] = round((4400 + winter + swing + 9 * fold) * level, 1)
    return loads


def history(*years, seed=0):
    return {moment: load for year in years for moment, load in _year(year, seed).items()}


def at(day, slot=35):
    """A period of a day. The default is that of 17:30."""
    return periods(day.year - (day.month < 10))[day][slot][0]


def save(loads, name="history.csv", header="timestamp,demand_mw"):
    return write(name, header, *(f"{moment.isoformat()},{load}" for moment, load in loads.items()))
