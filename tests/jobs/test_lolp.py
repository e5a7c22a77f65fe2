"""`plff lolp`."""

import csv
from datetime import datetime

import pytest

from tests.support import DUBLIN, NOVEMBER, OCTOBER, SHARED, needs_shared, plff, wall, write

UNITS = "unit,capacity_mw,forced_outage_rate"


def lolp(*flags):
    return plff("lolp", "u.csv", "--json", *flags)


def test_lolp_and_its_expectation():
    write("u.csv", "unit,capacity_mw,Forced outage rate (%)", "A,99.5,10", "B,50,20", "wind,300,")
    outcome = plff("lolp", "u.csv", "--load", write("l.csv", "hour,load_mw", "1,100", "2,100.5"), "--json")
    assert outcome.json["table"][50] == {"margin_mw": 50, "lolp": pytest.approx(0.1)}
    assert outcome.json["lole_hours"] == pytest.approx(0.1 + 0.28)
    assert outcome.finding("no-outage-rate")["line"] == 4
    rows = list(dict.fromkeys(f"{wall(moment)},100" for moment in OCTOBER.times))
    timed = plff("lolp", "u.csv", "--load", write("l.csv", "timestamp,load_mw", *rows), "--json")
    assert timed.json["lole_hours"] == pytest.approx(168 * 0.1)
    assert plff(
        "lolp", "u.csv", "--load", write("l.csv", "timestamp,load_mw", *rows[:9], *rows[10:]), "--json"
    ).finding("missing-periods")


def test_a_name_that_stands_twice_stops_the_run_and_a_blank_one_does_not():
    write("u.csv", UNITS, "A,100,0.1", ",50,0.1", ",50,0.1")
    assert lolp().json["capacity_mw"] == 200
    write("u.csv", UNITS, "A,100,0.1", "B,50,0.1", "a,100,0.1")
    assert (lolp().code, lolp().finding("unnamed-units")["line"]) == (3, 4)
    assert lolp("--accept", "unnamed-units").json["capacity_mw"] == 250


def test_a_load_with_no_dates_stops_until_its_rows_are_known_to_be_hours():
    write("u.csv", UNITS, "A,100,0.1")
    assert lolp("--load", write("l.csv", "load_mw", "50", "50")).finding("undated-load")["stops"]
    assert lolp("--load", write("halves.csv", "hour,load_mw", "1,50", "1,50")).finding("undated-load")["stops"]
    assert lolp("--load", "l.csv", "--accept", "undated-load").json["lole_hours"] == pytest.approx(0.2)
    assert lolp("--load", "l.csv", "--unit", "GW").code == 3
    assert lolp("--load", write("l.csv", "load_mw", *["50"] * 17520)).finding("undated-interval")


@pytest.mark.parametrize("header", ["Number of units", "No. of Units", "Count", "Units"])
def test_a_row_may_stand_for_several_units(header):
    write("u.csv", f"Unit size (MW),{header},Forced outage rate", "400,5,0.1", "50,10,0.2")
    outcome = lolp("--strict")
    assert (outcome.json["capacity_mw"], outcome.json["units"]) == (2500, 15) and outcome.finding("grouped-units")
    assert outcome.json["table"][0]["lolp"] == pytest.approx(1 - 0.9**5 * 0.8**10)
    assert outcome.json["table"][2499]["lolp"] == pytest.approx(0.1**5 * 0.2**10, abs=0, rel=1e-9)


def test_small_whole_numbers_under_another_header_may_be_the_number_of_units():
    write("u.csv", f"{UNITS},Machines,Units", "A,400,0.1,5,MW", "B,50,0.2,10,MW")
    assert lolp().finding("rival-column")
    assert lolp("--map", "number_of_units=Machines", "--strict").json["capacity_mw"] == 2500


@pytest.mark.parametrize(("number", "code"), [(2.5, "bad-entry"), (5001, "over-limit"), (-1, "out-of-range")])
def test_a_number_of_units_that_cannot_be(number, code):
    write("u.csv", f"{UNITS},number_of_units", f"A,10,0.1,{number}")
    assert lolp().codes("error") == {code}


@pytest.mark.parametrize(
    ("row", "is_doubted"),
    [
        ("B,400,n/a,", True),
        ("B,400,-,Something new", True),
        ("B,400,,CCGT", True),
        ("Coal 2,400,,", True),
        ("B,400,n/a,Onshore wind", False),
        ("Wind1,400,n/a,", False),
        ("B,400,,", True),
    ],
)
def test_a_unit_with_no_outage_rate_is_a_doubt_unless_that_is_plainly_meant(row, is_doubted):
    write("u.csv", f"{UNITS},plant_type", "A,100,0.1,Gas", row)
    outcome = lolp("--accept", "unit-left-out")
    assert (outcome.json["capacity_mw"], outcome.json["left_out_mw"]) == (100, 400)
    assert "400 MW" in outcome.finding("unit-left-out" if is_doubted else "no-outage-rate")["message"]
    assert lolp().code == (3 if is_doubted else 0)


def test_regions_in_two_files_are_added_and_a_gap_may_be_allowed():
    """60 + 60 MW is lost unless both units are in, which has the chance 0.9 × 0.8."""
    write("u.csv", UNITS, "A,100,0.1", "B,50,0.2")
    rows = [f"{wall(moment)},60" for moment in NOVEMBER.times]
    loads = ["--load", write("ie.csv", "time,IE Demand", *rows), "--load", write("ni.csv", "time,NI Demand", *rows)]
    assert lolp(*loads, "--strict").json["lole_hours"] == pytest.approx(336 * 0.28)
    write("ni.csv", "time,NI Demand", *rows[:10], *rows[14:])
    assert "no load for 2 h" in lolp(*loads).finding("missing-periods")["message"]
    assert lolp(*loads, "--allow-gaps").json["lole_hours"] == pytest.approx(334 * 0.28)


def test_a_spike_that_moves_the_expectation_is_a_doubt():
    write("u.csv", UNITS, "A,100,0.001")
    rows = [f"{wall(moment)},{500 if index == 9 else 50}" for index, moment in enumerate(NOVEMBER.times)]
    found = lolp("--load", write("l.csv", "timestamp,load_mw", *rows)).finding("load-spike")
    assert found["line"] == 11 and "0.336 hours, not 0.8355" in found["message"]  # 335.5 × 0.001 + 0.5


@needs_shared
def test_the_real_fleet_and_feed_give_what_the_clean_form_of_that_load_gives():
    fleet = next((SHARED / "data/sem-generators").iterdir())
    feed = SHARED / "data/eirgrid-feed/ALL_demandactual_21_Eirgrid.csv"
    with feed.open() as file:
        rows = [(datetime.strptime(row[0], "%d-%b-%Y %H:%M:%S"), row[3]) for row in csv.reader(file)]
    clean = [
        f"{moment.replace(tzinfo=DUBLIN).isoformat()},{load}" for moment, load in dict(rows).items() if load.strip()
    ]
    results = [
        plff("lolp", fleet, "--load", load, "--json", "--strict").json
        for load in (feed, write("clean.csv", "timestamp,load_mw", *clean))
    ]
    table = [row["lolp"] for row in results[0]["table"]]
    by_loop = sum(table[int(len(table) - 1 - float(row.split(",")[1]))] for row in clean) / 4
    assert results[0]["lole_hours"] == results[1]["lole_hours"] == pytest.approx(by_loop, rel=1e-9)
