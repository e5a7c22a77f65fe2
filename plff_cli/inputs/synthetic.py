"""The synthetic demand history and market behind `--example`, made from seeds because they are too large to store.

Nothing is fitted to a real year or to the 2018 paper's results. Each plant type only behaves as that paper describes.
"""

from datetime import date
from pathlib import Path

import numpy as np
import polars as pl

from plff_cli.model.how_read import SYNTHETIC_DEMAND
from plff_cli.model.text import IRISH_TIME
from plff_cli.rules.calendar import day_begins, half_hours
from plff_cli.rules.lolp import Floats
from plff_cli.rules.years import first_day

SEED = 2018
YEAR = 2016
_DAY = 48
_REPAIR_PERIODS = 3 * _DAY  # the mean length of a forced outage
_MAINTENANCE_PERIODS = 21 * _DAY
_WIND_LOAD_FACTOR = 0.29
_HOURS_A_DAY = {"Pumped Unit": (6.0, 0.0), "Hydro Unit": (10.0, 5.0)}  # at full output: the mean, and winter's extra


def synthetic_year(year: int, growth: float = 1.0, minutes: int = 30) -> bytes:
    """One Capacity Year as CSV, with seasons, weekends, a quiet Christmas and cold spells. The year is the seed."""
    start, end = (day_begins(first_day(one), "00:00") for one in (year, year + 1))
    time = pl.datetime_range(start, end, f"{minutes}m", closed="left", eager=True).dt.convert_time_zone(IRISH_TIME)
    days = np.arange(len(time)) * minutes / (24 * 60)
    winter = np.cos(2 * np.pi * (days - 100) / 365)

    daytime, evening = _shape_of_day(time, evening_hours=1.6)
    is_christmas = ((time.dt.month() == 12) & (time.dt.day() >= 24)) | (time.dt.ordinal_day() == 1)
    at_work = np.where(is_christmas.to_numpy(), 0.7, np.where(time.dt.weekday().to_numpy() > 5, 0.8, 1))
    load = 3900 + 380 * winter + ((1650 + 200 * winter) * daytime + (400 + 330 * winter) * evening) * at_work

    random = np.random.RandomState(year)  # the one generator whose stream numpy promises never to change
    spells = np.arange(0, 372, 5)
    weather = np.interp(days, spells, random.standard_normal(len(spells)))
    load *= growth * (1 + (0.02 + 0.01 * winter) * weather)
    table = {"timestamp": time.dt.to_string("%Y-%m-%dT%H:%M%:z"), SYNTHETIC_DEMAND: load.round().astype(int)}
    return pl.DataFrame(table).write_csv().encode()


def synthetic_market(units_file: Path) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The system table and the availability table for the units of the example."""
    random = np.random.RandomState(SEED)  # the one generator whose stream numpy promises never to change
    units = pl.read_csv(units_file.read_bytes()).to_dicts()
    time = half_hours(date(YEAR, 1, 1), date(YEAR + 1, 1, 1), "00:00")
    size = len(time)
    winter = np.cos(2 * np.pi * (np.arange(size) / size - 0.02))
    local = time.dt.convert_time_zone(IRISH_TIME)
    daytime, evening = _shape_of_day(local, evening_hours=1.4)
    weekday = 3000 + 330 * winter + (1850 + 200 * winter) * daytime + (480 + 380 * winter) * evening
    forecast_demand = weekday * np.where(local.dt.weekday().to_numpy() > 5, 0.9, 1)
    demand = forecast_demand * (1 + 0.025 * _weather(random, size, 3 * _DAY))
    wind = 0.92 / (1 + np.exp(1.05 - 0.45 * winter - 1.35 * _weather(random, size, _DAY)))

    outturn, forecast = np.zeros((2, len(units), size))
    for index, unit in enumerate(units):
        capacity = unit["capacity_mw"]
        if unit["plant_type"] == "Wind Unit":  # weeks ahead, wind can only be taken as a constant
            outturn[index], forecast[index] = capacity * wind, capacity * _WIND_LOAD_FACTOR
        elif unit["conventional"] == "yes":  # maintenance is known beforehand, and forced outages are not
            start = (95 + index * 53 % 160) * _DAY
            forecast[index] = capacity
            forecast[index, start : start + _MAINTENANCE_PERIODS] = 0
            outturn[index] = forecast[index] * _running(random, size, unit["forced_outage_rate"])
    margins = outturn.sum(axis=0) - demand, forecast.sum(axis=0) - forecast_demand
    for index, unit in enumerate(units):
        if hours := _HOURS_A_DAY.get(unit["plant_type"]):
            periods = 2 * (hours[0] + hours[1] * winter)
            outturn[index], forecast[index] = (unit["capacity_mw"] * _tightest(one, periods) for one in margins)
            outturn[index] *= _running(random, size, unit["forced_outage_rate"])

    stamps = local.dt.to_string("%Y-%m-%dT%H:%M%:z")
    system = {"timestamp": stamps, "forecast_demand_mw": forecast_demand.round(1), "demand_mw": demand.round(1)}
    availability = {
        "timestamp": stamps.gather(np.tile(np.arange(size), len(units))),
        "unit": pl.Series([unit["unit"] for unit in units]).gather(np.repeat(np.arange(len(units)), size)),
        "available_mw": outturn.round().astype(int).ravel(),
        "forecast_available_mw": forecast.round().astype(int).ravel(),
    }
    return pl.DataFrame(system), pl.DataFrame(availability)


def _shape_of_day(local: pl.Series, evening_hours: float) -> tuple[Floats, Floats]:
    """From 0 to 1 at each time: the rise of the working day, and the evening's peak."""
    hour = local.dt.hour().to_numpy() + local.dt.minute().to_numpy() / 60
    daytime = np.interp(hour, [0, 4.5, 6, 9, 17, 21, 24], [0.25, 0, 0.1, 0.9, 1, 0.75, 0.25])
    return daytime, np.exp(-(((hour - 17.7) / evening_hours) ** 2))


def _weather(random: np.random.RandomState, size: int, memory: int) -> Floats:
    """Noise of variance 1 that forgets itself over about `memory` periods."""
    kernel = np.exp(-np.arange(5 * memory) / memory)
    noise = random.standard_normal(size + len(kernel) - 1)
    return np.asarray(np.convolve(noise, kernel / np.sqrt((kernel**2).sum()), "valid"))


def _running(random: np.random.RandomState, size: int, outage_rate: float) -> Floats:
    """1 while a unit runs and 0 while it is on forced outage."""
    state, period = np.ones(size), 0
    while (period := period + int(random.exponential(_REPAIR_PERIODS * (1 - outage_rate) / outage_rate))) < size:
        repair = 1 + int(random.exponential(_REPAIR_PERIODS))
        state[period : period + repair] = 0
        period += repair
    return state


def _tightest(margin: Floats, periods: Floats) -> Floats:
    """1 in each day's `periods` of lowest margin: where energy-limited plant spends its energy."""
    rank = margin.round(3).reshape(-1, _DAY).argsort(kind="stable").argsort().ravel()
    return np.asarray(rank < periods, dtype=float)
