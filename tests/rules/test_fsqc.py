import math
import random
from datetime import date, timedelta
from fractions import Fraction

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plff_cli.rules import calendar, fsqc
from tests import reference
from tests.support import half_hours, method


def factors(loads, capacity, required, reserve=0, days=1, scheme="capacity-year", first=date(2025, 10, 1)):
    periods = calendar.periods(2025, first, first + timedelta(days=days - 1), scheme, "00:00").head(len(loads))
    periods = periods.with_columns(
        load_mw=pl.Series([None if x is None else float(x) for x in loads], dtype=pl.Float64)
    )
    return fsqc.scaling_factors(periods.with_columns(capacity_mw=float(capacity)), method(required, reserve))


@pytest.mark.parametrize(
    ("load", "capacity", "required", "reserve", "plff", "limit"),
    [
        (6000, 8000, 7000, 0, 0.750, "demand"),
        (6000, 8000, 7000, 400, 0.800, "demand"),
        (6000, 6300, 7000, 0, 0.900, "capacity"),
        (9000, 8000, 7000, 0, 1.000, "cap"),
        (6500, 8000, 7000, 0, 0.813, "demand"),  # 0.8125: half to even would give 0.812
        (6499.999999, 8000, 7000, 0, 0.812, "demand"),
        (7999, 8000, 7000, 0, 1.000, "demand"),  # rounds to 1 without reaching the cap
        (8000, 8000, 7000, 0, 1.000, "cap"),  # demand ties with the cap
        (9000, 7000, 7000, 0, 1.000, "cap"),  # capacity ties with the cap
        (5670, 6300, 7000, 0, 0.900, "capacity"),  # demand ties with capacity
        (0, 6300, 7000, 0, 0.000, "demand"),
    ],
)
def test_worked_cases(load, capacity, required, reserve, plff, limit):
    week = fsqc.weekly_values(factors([load], capacity, required, reserve)).row(0, named=True)
    assert (week["plff"], week["limit"]) == (plff, limit)


@pytest.mark.parametrize("load", [None, math.nan, math.inf])
def test_a_missing_load_never_becomes_a_factor(load):
    assert factors([load], 7000, 7000).select("fsqc", "limit").row(0) == (None, None)


@pytest.mark.parametrize("capacity", ["7598.774", "6428", "7312.45", "50000"])
def test_every_rounding_tie_goes_up(capacity):
    capacity = Fraction(capacity)
    loads = [capacity * Fraction(2 * step + 1, 2000) for step in range(1000)]
    rounded = factors(loads, capacity, 1, days=21).select(fsqc.rounded(pl.col("fsqc")))
    assert rounded.to_series().to_list() == [(step + 1) / 1000 for step in range(1000)]


@pytest.mark.parametrize("capacity", range(5003, 7000, 97))
def test_ties_between_terms_survive_floating_point(capacity):
    assert factors([Fraction(capacity**2, 8000)], capacity, 8000)["limit"][0] == "capacity"
    assert factors([capacity - Fraction("100.1")], capacity, 5000, "100.1")["limit"][0] == "cap"


def test_factors_within_the_stated_tolerance_are_equal():
    assert factors([1 - 1e-14], 1, 1)["limit"][0] == "cap"
    assert factors([0.5 - 1e-14], 1, 2)["limit"][0] == "capacity"
    assert fsqc.peaks(factors([1, 2], 9, 1).with_columns(fsqc=pl.Series([0.5, 0.5 - 1e-14])))["load_mw"][0] == 2


def test_the_peak_is_the_largest_factor_then_the_highest_load_then_the_earliest():
    capped = factors([6000, 7100, 7300, 7300, 7200], 7000, 7000)
    assert fsqc.peaks(capped)["time"].to_list() == fsqc.peaks(capped.reverse())["time"].to_list() == [capped["time"][2]]
    varying = capped.head(3).with_columns(
        load_mw=pl.Series([2100.0, 4900, 5000]), capacity_mw=pl.Series([3000.0, 7000, 9000])
    )
    assert fsqc.peaks(fsqc.scaling_factors(varying, method(1000)))["load_mw"].to_list() == [4900]


@pytest.mark.parametrize(
    ("binding", "capacities", "requirements"),
    [
        ("demand", (7000, 9000), (5000, 7000)),
        ("capacity", (4000, 5000), (5001, 7000)),
        ("cap", (4000, 5000), (3000, 4000)),
    ],
)
@given(seed=st.integers(0, 2**32), iso=st.booleans())
def test_agrees_with_exact_fractions(binding, capacities, requirements, seed, iso):
    rng = random.Random(seed)
    capacity, required = (
        Fraction(rng.randint(low * 1000, high * 1000), 1000) for low, high in (capacities, requirements)
    )
    reserve = rng.choice([0, Fraction(rng.randint(0, 3000), 10)])
    first = date(2025, 10, 1) + timedelta(days=rng.randint(0, 355))
    loads = [Fraction(rng.randint(30_000, 66_000), 10) for _ in half_hours(str(first), str(first + timedelta(days=8)))]
    worked = factors(loads, capacity, required, reserve, 9, "iso" if iso else "capacity-year", first)
    expected = reference.weekly(
        dict(zip(worked["time"], loads, strict=True)), lambda _: capacity, required, reserve, 2025, iso
    )
    actual = fsqc.weekly_values(worked)
    assert [(*row[:4], row[4].timestamp(), *row[5:]) for row in actual.rows()] == [
        (*row[:4], row[4].timestamp(), *row[5:]) for row in expected
    ]
    assert binding in actual["limit"]
    assert actual.schema["peak_time"].time_zone == "Europe/Dublin"


def test_supplier_units_add_up_and_an_exporter_counts_as_zero():
    rows = pl.LazyFrame({"period": [1, 1, 1, 2, 2], "qmlf_mwh": [-1000.25, -0.000000001, 0.5, 40.0, -0.3]})
    load = fsqc.supplier_load(fsqc.nano_consumption(pl.col("qmlf_mwh")))
    assert rows.group_by("period").agg(load).collect().sort("period").rows() == [
        (1, pytest.approx(2000.500000002, abs=1e-11)),
        (2, pytest.approx(0.6, abs=1e-12)),
    ]
