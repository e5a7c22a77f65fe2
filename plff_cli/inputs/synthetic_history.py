"""Synthetic demand history, made from a seed. It is fitted to no real year, and shows only how the method works."""

import numpy as np
import polars as pl

from plff_cli.model.how_read import SYNTHETIC_DEMAND
from plff_cli.model.text import IRISH_TIME
from plff_cli.rules.calendar import day_begins
from plff_cli.rules.years import first_day


def synthetic_year(year: int, growth: float = 1.0, minutes: int = 30) -> bytes:
    """One Capacity Year as CSV, with seasons, weekends, a quiet Christmas and cold spells. The year is the seed."""
    start, end = (day_begins(first_day(one), "00:00") for one in (year, year + 1))
    time = pl.datetime_range(start, end, f"{minutes}m", closed="left", eager=True).dt.convert_time_zone(IRISH_TIME)
    hour = time.dt.hour().to_numpy() + time.dt.minute().to_numpy() / 60
    days = np.arange(len(time)) * minutes / (24 * 60)
    winter = np.cos(2 * np.pi * (days - 100) / 365)

    daytime = np.interp(hour, [0, 4.5, 6, 9, 17, 21, 24], [0.25, 0, 0.1, 0.9, 1, 0.75, 0.25])
    evening = np.exp(-(((hour - 17.7) / 1.6) ** 2))
    is_christmas = ((time.dt.month() == 12) & (time.dt.day() >= 24)) | (time.dt.ordinal_day() == 1)
    at_work = np.where(is_christmas.to_numpy(), 0.7, np.where(time.dt.weekday().to_numpy() > 5, 0.8, 1))
    load = 3900 + 380 * winter + ((1650 + 200 * winter) * daytime + (400 + 330 * winter) * evening) * at_work

    random = np.random.RandomState(year)  # the one generator whose stream numpy promises never to change
    spells = np.arange(0, 372, 5)
    weather = np.interp(days, spells, random.standard_normal(len(spells)))
    load *= growth * (1 + (0.02 + 0.01 * winter) * weather)
    table = {"timestamp": time.dt.to_string("%Y-%m-%dT%H:%M%:z"), SYNTHETIC_DEMAND: load.round().astype(int)}
    return pl.DataFrame(table).write_csv().encode()
