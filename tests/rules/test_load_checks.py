from datetime import date, timedelta

import polars as pl
import pytest

from plff_cli.rules import calendar, fsqc, load_checks
from tests.support import method


def factors(changes, base=5000, capacity=10_000, first=date(2025, 11, 12)):
    """Two weeks of flat load, with `changes` by period. Period n stands on line n + 2."""
    periods = calendar.periods(2025, first, first + timedelta(days=13), "capacity-year", "00:00")
    loads = pl.Series([changes.get(index, base) for index in range(periods.height)], dtype=pl.Float64)
    periods = periods.with_columns(
        load_mw=loads, capacity_mw=float(capacity), file=pl.lit("f.csv"), line=pl.row_index() + 2
    )
    return fsqc.scaling_factors(periods, method(1000))


def places(findings):
    assert all(one.file == "f.csv" and one.cure for one in findings)
    return [(one.code, one.line) for one in findings]


@pytest.mark.parametrize(
    ("peak", "first", "code", "hint"),
    [
        (999, date(2025, 11, 12), "load-unit", "--unit GW"),
        (1000, date(2025, 11, 12), "load-scale", "--unit MWh"),
        (5999, date(2025, 11, 12), "load-scale", "5,999 MW, is 60.0% of the capacity, 10,000 MW"),
        (6000, date(2025, 11, 12), None, None),
        (5000, date(2026, 6, 3), None, None),
        (4999, date(2026, 6, 3), "load-scale", "one region"),
        (13_000, date(2025, 11, 12), None, None),
        (13_001, date(2025, 11, 12), "load-scale", "--unit MW."),
        (100_000, date(2025, 11, 12), "load-scale", "MW read as MWh"),
        (100_001, date(2025, 11, 12), "load-unit", "--unit kW"),
    ],
)
def test_scale(peak, first, code, hint):
    found = load_checks.scale(factors({7: peak}, base=10, first=first))
    assert places(found) == ([(code, 9)] if code else [])
    assert all(hint in one.message for one in found)


def test_zeros():
    assert load_checks.zeros(factors({3: 1})) == []
    found = load_checks.zeros(factors({3: 0, 4: 0}))
    assert places(found) == [("zero-load", 5)]
    assert "2 periods, the first at 12/11/2025 01:30" in found[0].text


@pytest.mark.parametrize(
    ("changes", "capacity", "is_spike"),
    [
        ({9: 5251}, 10_000, True),
        ({9: 5250}, 10_000, False),
        ({9: 6000, 10: 5800}, 10_000, False),  # a shoulder on either side makes it no lone spike
        ({9: 6000, 8: 5800}, 10_000, False),
        ({9: 6000, 99: 5999}, 10_000, False),  # the week's value would be the same without it
        ({9: 6000, 400: 6000, 401: 6000}, 10_000, True),  # but another week does not count
        ({9: 6000}, 4000, False),  # the cap hides it
    ],
)
def test_spikes(changes, capacity, is_spike):
    assert places(load_checks.spikes(factors(changes, capacity=capacity))) == [("load-spike", 11)] * is_spike


def test_a_spike_is_described():
    (found,) = load_checks.spikes(factors({9: 6000, 400: 7000}))
    assert found.line == 11
    assert (
        "week 7 (6,000 MW at 12/11/2025 04:30, beside at most 5,000 MW: 0.600, or 0.500 without it) and week 8"
        in found.text
    )


@pytest.mark.parametrize(
    ("changes", "is_dip"),
    [
        ({9: 3499}, True),
        ({9: 1}, True),
        ({9: 3500}, False),
        ({9: 0}, False),  # zeros have their own warning
        ({9: 3000, 10: 3000}, False),
        ({9: 50, 99: 6249}, True),
        ({9: 50, 99: 6250}, False),  # too far below the week's peak to have been it
        ({9: 50, 400: 9000}, True),
    ],
)
def test_dips(changes, is_dip):
    found = load_checks.dips(factors(changes))
    assert places(found) == [("load-dip", 11)] * is_dip
    assert all(f"1 time: first to {changes[9]:,} MW at 12/11/2025 04:30" in one.text for one in found)


@pytest.mark.parametrize(
    ("second", "found", "text"),
    [(5004, ("skipped-hour", 2), "4,000 MW is stamped"), (5005, ("skipped-hour-peak", 3), "the value of week 7")],
)
def test_skipped_hour(second, found, text):
    weeks = fsqc.weekly_values(factors({}))
    findings = load_checks.skipped_hour(factors({0: 4000, 1: second}).head(2), weeks)
    assert places(findings) == [found]
    assert text in findings[0].text and "12/11/2025" in findings[0].text
    assert load_checks.skipped_hour(factors({}).head(0), weeks) == []


@pytest.mark.parametrize(("capacity", "errors"), [(0.001, 0), (0, 1), (-5, 1)])
def test_capacity_must_be_positive(capacity, errors):
    found = load_checks.positive_capacity(factors({}, capacity=capacity), "f.csv")
    assert places(found) == [("no-capacity", None)] * errors
    assert all(f"is {capacity} MW on 12/11/2025" in one.text for one in found)


@pytest.mark.parametrize(
    ("required", "reserve", "odd"),
    [
        (2000, 3000, []),
        (18_000, 0, []),
        (1999, 0, ["qCREQ, 1,999 MW,"]),
        (18_001, 3001, ["qCREQ, 18,001 MW,", "qCREQAR, 3,001 MW,"]),
    ],
)
def test_parameters(required, reserve, odd):
    assert [(one.code, one.text) for one in load_checks.parameters(6000, method(required, reserve))] == [
        ("parameter-scale", f"{name} is out of scale with the capacity, 6,000 MW.") for name in odd
    ]


def test_the_first_of_several_is_named():
    assert places(load_checks.scale(factors({7: 999, 9: 999}, base=10))) == [("load-unit", 9)]
    assert places(load_checks.dips(factors({9: 50, 20: 50}))) == [("load-dip", 11)]
    one_day = factors({}, capacity=0).gather_every(48)
    assert "on 12/11/2025" in load_checks.positive_capacity(one_day, "f.csv")[0].text
