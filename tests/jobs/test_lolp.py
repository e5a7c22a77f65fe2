"""`plff lolp`."""

import pytest

from tests.support import OCTOBER, plff, wall, write


def test_lolp_and_its_expectation():
    write("u.csv", "unit,capacity_mw,Forced outage rate (%)", "A,99.5,10", "A,50,20", "wind,300,")
    outcome = plff("lolp", "u.csv", "--load", write("l.csv", "load_mw", "100", "100,5"), "--json")
    assert outcome.json["table"][50] == {"margin_mw": 50, "lolp": pytest.approx(0.1)}
    assert outcome.json["lole_hours"] == pytest.approx(0.1 + 0.28)
    assert (outcome.finding("unnamed-units")["line"], outcome.finding("no-outage-rate")["line"]) == (3, 4)
    rows = list(dict.fromkeys(f"{wall(moment)},100" for moment in OCTOBER.times))
    timed = plff("lolp", "u.csv", "--load", write("l.csv", "timestamp,load_mw", *rows), "--json")
    assert timed.json["lole_hours"] == pytest.approx(168 * 0.1)
    assert plff(
        "lolp", "u.csv", "--load", write("l.csv", "timestamp,load_mw", *rows[:9], *rows[10:]), "--json"
    ).finding("missing-periods")


def test_a_header_that_is_out_of_step_with_its_rows_is_refused():
    write("u.csv", "unit,capacity_mw,forced_outage_rate", "A,100,0.1")
    assert plff("lolp", "u.csv", "--load", write("l.csv", "load_mw,x", *OCTOBER.rows()), "--json").finding(
        "missing-column"
    )
