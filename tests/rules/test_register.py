import random
from dataclasses import astuple
from datetime import date, timedelta
from fractions import Fraction

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plff_cli.rules import register
from tests.rules.support import DATES, capacity, entry, frame

BASES = ("awarded", "long-stop", "per-period")


@pytest.mark.parametrize(
    ("cells", "awarded", "long_stop", "per_period"),
    [
        ({}, "counted", "counted", "counted"),
        ({"terminated_mw": 40}, "counted", "counted", "counted"),
        ({"capacity_mw": 0}, "counted", "counted", "counted"),
        ({"terminated_mw": 100}, "terminated", "terminated", "terminated"),
        ({"status": "terminated"}, "terminated", "terminated", "terminated"),
        ({"capacity_year": 2026}, "outside-year", "outside-year", "outside-year"),
        ({"end_date": "2025-09-30"}, "outside-year", "outside-year", "outside-year"),
        ({"end_date": "2025-10-01"}, "counted", "counted", "counted"),
        ({"commissioning_date": "2025-10-01", "long_stop_date": "2025-01-01"}, "counted", "counted", "counted"),
        ({"commissioning_date": "2025-10-02", "long_stop_date": "2025-10-01"}, "counted", "late", "counted"),
        ({"commissioning_date": "2026-09-30", "long_stop_date": "2026-09-30"}, "counted", "counted", "counted"),
        ({"commissioning_date": "2026-10-01", "long_stop_date": "2027-03-31"}, "late", "counted", "late"),
        ({"commissioning_date": "2026-02-01", "end_date": "2026-01-31"}, "counted", "late", "late"),
    ],
)
def test_verdicts(cells, awarded, long_stop, per_period):
    verdicts = [capacity([entry(**cells), entry()], basis).entries["verdict"][0] for basis in BASES]
    assert verdicts == [awarded, long_stop, per_period]


@pytest.mark.parametrize(
    ("cells", "basis", "reason"),
    [
        ({}, "awarded", "In force from 01/10/2025 to 30/09/2026"),
        ({"commissioning_date": "2026-02-02"}, "per-period", "Counts from 02/02/2026 to 30/09/2026"),
        ({"capacity_year": 2024}, "awarded", "Not in force in 2025/26"),
        ({"status": "terminated"}, "awarded", "Terminated in full"),
        ({"commissioning_date": "2026-10-01", "long_stop_date": "2025-10-01"}, "long-stop", "first day, 01/10/2025"),
        ({"commissioning_date": "2026-10-01"}, "awarded", "after the year's last day, 30/09/2026"),
        ({"commissioning_date": "2026-10-01"}, "per-period", "after its last day in force in the year, 30/09/2026"),
        (
            {"commissioning_date": "2026-10-01"},
            "long-stop",
            "Commissions on 01/10/2026, after the year's first day, 01/10/2025",
        ),
        (
            {"commissioning_date": "2026-10-01", "long_stop_date": "2026-03-31"},
            "long-stop",
            "its long stop date, 31/03/2026",
        ),
    ],
)
def test_reasons(cells, basis, reason):
    assert capacity([entry(**cells), entry()], basis).entries["reason"][0].endswith(reason)


BRIDGED = (
    entry(1000, loss_factor=0.98),
    entry(200, terminated_mw=50),
    entry(70, status="terminated"),
    entry(300, terminated_mw=20, commissioning_date="2026-10-01", loss_factor=0.9),
    entry(400, end_date="2026-03-31", loss_factor=0.99),
    entry(500, start_date="2026-04-01"),
    entry(-30),
    entry(999, capacity_year=2024),
)


def test_entries_that_follow_each_other_count_once_and_the_bridge_adds_up():
    worked = capacity(BRIDGED)
    assert astuple(worked.bridge) == (8, 4, 2440, -140, -280, -24, -396, 1600, date(2026, 4, 1), 0, 7, 0)
    assert worked.entries["quantity_mw"].to_list() == [980, 150, 0, 252, 396, 500, -30, 999]
    assert worked.entries.select("verdict", "reason").row(4) == (
        "other-days",
        "In force from 01/10/2025 to 31/03/2026, but not on 01/04/2026, the day of the largest total",
    )
    assert worked.entries.select("counts_from", "counts_to")[3:5].rows() == [
        (None, None),
        (date(2025, 10, 1), date(2026, 3, 31)),
    ]
    (varies,) = worked.findings
    assert (varies.code, varies.file) == ("capacity-varies", "r.csv")
    assert "from 1,496 MW to 1,600 MW. The largest, first reached on 01/04/2026" in varies.text
    assert capacity(BRIDGED, "per-period").findings == []


@pytest.mark.parametrize(
    ("basis", "day", "lines"),
    [
        ("awarded", date(2025, 10, 1), {4: "terminated", 5: "late", 6: "other-days", 9: "outside-year"}),
        ("per-period", date(2026, 3, 31), {4: "terminated", 5: "late", 7: "other-days", 9: "outside-year"}),
        ("per-period", date(2026, 4, 1), {4: "terminated", 5: "late", 6: "other-days", 9: "outside-year"}),
    ],
)
def test_entries_left_out_on_a_day(basis, day, lines):
    left = register.left_out(capacity(BRIDGED, basis).entries, basis, day)
    assert dict(left.select("line", "verdict").rows()) == lines
    assert left.columns[:6] == ["line", "cmu", "entry", "capacity_mw", "verdict", "reason"]


@pytest.mark.parametrize(
    ("cells", "basis", "found"),
    [
        ({"type": "new"}, "awarded", ["no-commissioning-date"]),
        ({"type": "new", "status": "terminated"}, "awarded", []),
        ({"type": "new", "capacity_year": 2026}, "awarded", []),
        ({"type": "new", "commissioning_date": "2025-10-02"}, "awarded", []),
        ({"commissioning_date": "2025-10-02"}, "long-stop", ["no-long-stop-date"]),
        ({"commissioning_date": "2025-10-01"}, "long-stop", []),
        ({"commissioning_date": "2025-10-02", "long_stop_date": "2026-01-01"}, "long-stop", []),
        ({"capacity_year": None}, "awarded", ["year-unchecked"]),
        ({"capacity_year": None, "start_date": "2025-10-01"}, "awarded", []),
        ({"capacity_year": None, "end_date": "2030-10-01"}, "awarded", []),
    ],
)
def test_missing_dates(cells, basis, found):
    findings = capacity([entry(), entry(**cells)], basis).findings
    assert [(one.code, one.file, one.line) for one in findings] == [(code, "r.csv", 3) for code in found]
    assert all("the entry" in one.text or "a new entry" in one.text for one in findings)
    assert all(one.cure for one in findings)


def test_a_register_of_another_year_says_what_it_holds():
    (found,) = capacity([entry(capacity_year=2024, start_date="2024-10-01", end_date="2025-09-30")]).findings
    assert (found.code, found.file) == ("wrong-year", "r.csv")
    assert capacity([entry(capacity_year=2024)]).entries.select("counts_from", "counts_to").dtypes == [pl.Date] * 2
    assert "2025/26. Its first has capacity_year 2024, start_date 2024-10-01, end_date 2025-09-30." in found.text


def capacity_by_day(entries, year, basis):
    """The method worked separately: each entry is asked about each day."""
    first, last = date(year, 10, 1), date(year + 1, 9, 30)

    def size(entry, day):
        own, end, ends = entry["capacity_year"], entry["end_date"], entry["termination_date"]
        if own and end in (date(own + 1, 10, 1), date(own + 2, 10, 1)):
            end -= timedelta(days=1)
        if own and (year < own or (not end and year >= own + (entry["duration_years"] or 1))):
            return 0
        if not (own or end) and entry["start_date"] and entry["duration_years"] == 1 and entry["start_date"] < first:
            return 0
        ready = entry["commissioning_date"] or date.min
        limit = {"awarded": last, "per-period": day, "long-stop": max(first, entry["long_stop_date"])}[basis]
        if ready > limit or not (entry["start_date"] or day) <= day <= (end or day):
            return 0
        award = -abs(entry["capacity_mw"]) if entry["side"] == "sell" else entry["capacity_mw"]
        if ends and ends > (day if basis == "per-period" else last):
            return award * entry["loss_factor"]
        if entry["status"] == "terminated" or (ends and not entry["terminated_mw"]):
            return 0
        return (award - entry["terminated_mw"]) * entry["loss_factor"]

    days = [first + timedelta(days=offset) for offset in range((last - first).days + 1)]
    totals = {day: sum(size(entry, day) for entry in entries) for day in days}
    return totals if basis == "per-period" else dict.fromkeys(days, max(totals.values()))


@pytest.mark.parametrize("basis", BASES)
@settings(max_examples=25)
@given(seed=st.integers(0, 2**32))
def test_agrees_with_counting_day_by_day(basis, seed):
    rng = random.Random(seed)

    def some_day():
        return rng.choice([date(2025, 10, 1), date(2026, 9, 30)]) + timedelta(days=rng.choice([-90, -1, 0, 0, 1, 90]))

    entries = [
        entry(
            Fraction(rng.randint(-50_000, 400_000), 1000),
            terminated_mw=rng.choice([0, Fraction(rng.randint(0, 99), 10)]),
            loss_factor=Fraction(rng.randint(950, 1020), 1000),
            status=rng.choice(["active"] * 5 + ["terminated"]),
            capacity_year=rng.choice([None, None, 2025, 2026, 2024]),
            long_stop_date=some_day(),
            cmu=f"U{number}",
            duration_years=rng.choice([None, 1, 2, 10]),
            side=rng.choice([None, "buy", "sell"]),
            termination_date=rng.choice([None, None, some_day()]),
            **{name: rng.choice([None, some_day()]) for name in DATES[:3]},
        )
        for number in range(rng.randint(1, 8))
    ]
    expected = capacity_by_day(entries, 2025, basis)
    assert dict(capacity(entries, basis).daily.select("day", "capacity_mw").rows()) == {
        d: float(c) for d, c in expected.items()
    }
    worked = capacity(entries, basis)
    assert sum(astuple(worked.bridge)[2:7]) == pytest.approx(worked.bridge.total_mw)
    for day in [worked.bridge.day, *([some_day()] if basis == "per-period" else [])]:
        if day in expected:
            assert register.on_day(worked.entries, basis, day)["counted_mw"].sum() == pytest.approx(expected[day])
    in_force = register.totals_in_force(frame(entries), 2025, basis)
    assert (in_force["day"].to_list(), in_force["capacity_mw"].max()) == (list(expected), float(max(expected.values())))


@pytest.mark.parametrize(
    ("basis", "firsts"),
    [
        ("awarded", [date(2025, 10, 1), None]),
        ("long-stop", [date(2025, 10, 1)] * 2),
        ("per-period", [date(2026, 2, 1), None]),
    ],
)
def test_the_days_that_an_entry_counts_follow_the_basis(basis, firsts):
    entries = [entry(commissioning_date=day, long_stop_date="2027-03-31") for day in ("2026-02-01", "2026-12-01")]
    assert capacity(entries, basis).entries["counts_from"].to_list() == firsts
