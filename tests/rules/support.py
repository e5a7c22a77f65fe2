"""Registers, calculations and worked cases that the tests of several rules share."""

from datetime import date
from pathlib import Path

import polars as pl

from plff_cli.model.record import Facts
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.explanations import WeeklyValues
from plff_cli.model.settings.plff import Settings
from plff_cli.rules import calendar, fsqc
from plff_cli.rules import register as register_rules

HERE = Path(__file__).parent

DELIVERY = pl.read_csv(HERE / "delivery_cases.csv").rename({"case": "unit"}).with_row_index("line")

DATES = ("start_date", "end_date", "commissioning_date", "long_stop_date", "termination_date")


def entry(capacity_mw=100, **cells):
    row = {"cmu": "A", "entry": None, "type": "existing", "status": "active", "capacity_mw": capacity_mw}
    row |= {"terminated_mw": 0, "loss_factor": 1, "capacity_year": 2025, **dict.fromkeys(DATES)}
    row |= {"duration_years": None, "side": None, "origin": None, "name": None, "sheet": None, "amended": None} | cells
    return {
        key: date.fromisoformat(value) if key in DATES and type(value) is str else value for key, value in row.items()
    }


def frame(entries):
    numbers = ("capacity_mw", "terminated_mw", "loss_factor")
    rows = [
        {"file": "r.csv", "line": line, **row, **{name: float(row[name]) for name in numbers}}
        for line, row in enumerate(entries, 2)
    ]
    types = dict.fromkeys(DATES, pl.Date) | {
        "entry": pl.String,
        **dict.fromkeys(("side", "origin", "name", "sheet", "amended"), pl.String),
        "capacity_year": pl.Int64,
        "duration_years": pl.Int64,
    }
    return pl.DataFrame(rows, schema_overrides=types)


def capacity(entries, basis="awarded"):
    return register_rules.capacity(frame(entries), 2025, basis)


def side(load=5000, capacity=8000, register=None, year=2025, first_day=1, **more):
    """Week 1 alone. The load is 4,000 MW, but `load` on 1 October and 4,400 MW on the 2nd."""
    window = {"from_": date(year, 10, first_day), "to": date(year, 10, 7)}
    settings = Settings(year=year, forecast=(), **window, **{"required": 7000} | more)
    periods = calendar.periods(year, settings.from_, settings.to, settings.weeks, settings.day_start)
    loads = pl.col("day").dt.day().replace_strict({1: float(load), 2: 4400.0}, default=4000.0)
    periods = periods.with_columns(load_mw=loads, capacity_mw=float(capacity))
    periods = fsqc.scaling_factors(periods, settings.method)
    entries = register and register_rules.capacity(frame(register), 2025, "awarded").entries
    calculation = Calculation(
        settings=settings,
        weeks=fsqc.weekly_values(periods),
        periods=periods,
        register=entries,
        facts=Facts(periods.height, "forecast"),
        findings=(),
    )
    return WeeklyValues(label="A", weeks=calculation.weeks, calculation=calculation)
