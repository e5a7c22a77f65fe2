"""What differs between two sets of weekly values, and why."""

from dataclasses import astuple
from datetime import date

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plff_cli.model.results.explanations import WeeklyValues
from plff_cli.rules import comparison
from tests.rules.support import entry, side


def table(*rows):
    schema = {"week": pl.Int64, "start": pl.Date, "plff": pl.Float64}
    return WeeklyValues(label="T", weeks=pl.DataFrame(rows, schema, orient="row"))


@pytest.mark.parametrize(
    ("b", "value", "causes", "parameters"),
    [
        ({"load": 6000}, 0.75, [("load", 0.125)], []),
        ({"capacity": 10_000}, 0.5, [("capacity", -0.125)], [("Capacity", "8,000 MW", "10,000 MW")]),
        ({"required": 16_000}, 0.5, [("requirement", -0.125)], [("Requirement", "7,000 MW", "16,000 MW")]),
        ({"reserve": 200}, 0.65, [("reserve", 0.025)], [("Reserve", "0 MW", "200 MW")]),
        (
            {"first_day": 2},
            0.55,
            [("calendar", -0.075)],
            [("Window", "01/10/2025 to 07/10/2025", "02/10/2025 to 07/10/2025")],
        ),
        (  # the requirement changes, but does not bind
            {"load": 6000, "capacity": 7000, "required": 6000, "reserve": 70},
            0.867,
            # 1,000 and 70 MW over the mean of 1/8,000 and 1/7,000; and the mean load, 5,535 MW, over their difference.
            [("load", 0.133928571), ("capacity", 0.098839286), ("reserve", 0.009375)],
            None,
        ),
        ({"year": 2026, "load": 6000, "capacity": 10_000}, 0.6, [("load", 0.1125), ("capacity", -0.1375)], None),
    ],
)
def test_causes(b, value, causes, parameters):
    compared, entries = comparison.compare(side(), side(**b))
    assert [astuple(change)[:4] for change in compared.changed] == [(1, 0.625, value, tuple(causes))]
    assert parameters is None or [astuple(change) for change in compared.parameters] == parameters
    assert (compared.other, compared.weeks, compared.entries_changed, entries) == ("A", 1, None, None)


sides = st.fixed_dictionaries(
    {
        "load": st.sampled_from([4200, 5000, 6900, 7600]),
        "capacity": st.sampled_from([6000, 7000, 8000]),
        "required": st.sampled_from([6000, 7000, 9000]),
        "reserve": st.sampled_from([0, 300]),
        "first_day": st.sampled_from([1, 2]),
        "year": st.sampled_from([2025, 2025, 2026]),
    }
)


@settings(max_examples=25)
@given(sides, sides)
def test_swapping_the_sides_turns_only_the_signs_and_the_effects_add_up(a, b):
    one, other = side(**a), side(**b)
    forwards, backwards = (comparison.compare(*pair)[0].changed for pair in ((one, other), (other, one)))
    for there, back in zip(forwards, backwards, strict=True):
        assert [(cause.name, -cause.effect) for cause in there.causes] == list(map(astuple, back.causes))
        whole = other.calculation.periods["fsqc"].max() - one.calculation.periods["fsqc"].max()
        assert sum(cause.effect for cause in there.causes) == pytest.approx(whole, abs=1e-8)


@pytest.mark.parametrize(("load", "changed"), [(7200, []), (6300, [(0.9, 1, True)])], ids=["all of it", "part of it"])
def test_the_cap_hides_a_change(load, changed):
    compared, _ = comparison.compare(*(side(mw, capacity=7000, required=6000) for mw in (load, 7700)))
    assert [(one.a, one.b, one.capped) for one in compared.changed] == changed
    assert [(one.week, one.a, one.b) for one in compared.without_cap] == [(1, round(load / 7000, 3), 1.1)]


def test_periods_that_only_b_has_are_put_down_to_the_calendar():
    (change,) = comparison.compare(side(first_day=2, reserve=80), side(reserve=80))[0].changed
    assert astuple(change)[:4] == (1, 0.56, 0.635, (("calendar", 0.075),))


def test_every_parameter_is_compared():
    other = side(year=2026, weeks="iso", day_start="23:00", basis="long-stop")
    assert [astuple(one) for one in comparison.compare(side(), other)[0].parameters] == [
        ("Capacity Year", "2025/26", "2026/27"),
        ("Window", "01/10/2025 to 07/10/2025", "01/10/2026 to 07/10/2026"),
        ("Week scheme", "capacity-year", "iso"),
        ("Day start", "00:00", "23:00"),
        ("Basis", "awarded", "long-stop"),
    ]


def test_a_bare_table_has_no_causes_and_a_week_may_be_on_one_side_only():
    compared, _ = comparison.compare(table((1, None, 0.6), (2, None, 0.7)), side())
    assert [astuple(one)[:4] for one in compared.changed] == [(1, 0.6, 0.625, ()), (2, 0.7, None, ())]
    assert (compared.weeks, compared.parameters) == (2, ())
    assert astuple(comparison.compare(side(), table((1, None, 0.625), (2, None, 0.7)))[0].changed[0]) == (
        2,
        None,
        0.7,
        (),
        False,
    )


def test_an_iso_number_that_occurs_twice_pairs_with_its_own_end_of_the_year():
    both = table((40, date(2025, 10, 1), 0.7), (40, date(2026, 9, 28), 0.8))
    assert comparison.compare(both, table((40, None, 0.7), (40, None, 0.8)))[0].changed == ()
    assert [astuple(one) for one in comparison.compare(table((40, date(2026, 9, 28), 0.8)), both)[0].changed] == [
        (40, None, 0.7, (), False)
    ]
    assert comparison.compare(table((48, date(2026, 8, 26), 0.8)), table((48, date(2025, 9, 1), 0.8)))[0].changed == ()


def test_register_changes():
    same = [entry(10, cmu="SAME"), entry(5, cmu="TWIN"), entry(7, cmu="TWIN")]
    a = [*same, entry(5, cmu="TWIN"), entry(100.5, cmu="SLIPS", entry="1"), entry(20, cmu="GONE"), entry(30, cmu="CUT")]
    b = [entry(100.5, cmu="SLIPS", entry="1", commissioning_date="2026-12-01"), entry(29.1234, cmu="CUT"), *same[::-1]]
    compared, entries = comparison.compare(
        side(register=a), side(register=[*b, entry(1, cmu="NEW"), entry(2, cmu="NEW")])
    )
    assert entries[:, :5].rows() == [
        ("CUT", None, "capacity_mw 30 to 29.1234", 30, 29.1234),
        ("GONE", None, "removed", 20, 0),
        ("NEW", None, "added", 0, 1),
        ("NEW", None, "added", 0, 2),
        ("SLIPS", "1", "commissioning_date none to 01/12/2026; verdict counted to late", 100.5, 0),
        ("TWIN", None, "removed", 5, 0),
    ]
    assert (entries.columns[:5], compared.entries_changed) == (["cmu", "entry", "change", "a_mw", "b_mw"], 6)
    assert comparison.compare(side(register=a), side())[1] is comparison.compare(side(), side(register=a))[1] is None


def test_register_changes_are_listed_by_unit_then_entry_then_change():
    a = [entry(1, entry="2"), entry(1, entry="1"), entry(3, entry="3"), entry(4, entry="3")]
    b = [
        entry(2, entry="2"),
        entry(2, entry="0"),
        entry(3.5, entry="3", commissioning_date="2020-01-01"),
        entry(4, entry="3", loss_factor=0.5),
    ]
    changes = comparison.compare(side(register=a), side(register=b))[1]
    assert [(entry, change[:11]) for _, entry, change, *_ in changes.rows()] == [
        ("0", "added"),
        ("1", "removed"),
        ("2", "capacity_mw"),
        ("3", "capacity_mw"),
        ("3", "loss_factor"),
    ]
    assert comparison.compare(side(register=a), side(register=a[:3]))[1]["change"].to_list() == ["removed"]
    five = [entry(1, cmu=name) for name in "ABCDEF"]
    assert comparison.compare(side(register=five), side(register=five[:1]))[1]["cmu"].to_list() == list("BCDEF")
    changes = comparison.compare(side(register=[entry(1)]), side(register=[entry(5), entry(3)]))[1]
    assert changes["change"].to_list() == ["added", "capacity_mw 1 to 3"]
