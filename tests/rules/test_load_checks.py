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
    one_day = factors({}, capacity=0).gather_every(48)
    assert "on 12/11/2025" in load_checks.positive_capacity(one_day, "f.csv")[0].text
