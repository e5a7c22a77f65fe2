"""Faults in the tables of `derate`, `delivery` and `lolp`."""

from pathlib import Path

import pytest

from tests.jobs.study_support import DELIVERY, DERATE, small_market
from tests.support import plff, write


@pytest.mark.parametrize(
    ("command", "lines", "code", "words"),
    [
        ("derate", [DERATE, "A,no,80,100,0,0,1,1,1,"], "out-of-range", "80%"),
        ("derate", [DERATE, "A,no,0.8,-100,0,0,1,1,1,"], "out-of-range", "ict_mw is '-100'"),
        ("derate", [DERATE, "A,maybe,0.8,100,0,0,1,1,1,"], "bad-word", "'yes'"),
        ("derate", [DERATE, "A,no,0.8,100,0,,1,1,1,"], "bad-entry", "dectol"),
        ("derate", [DERATE, "A,no,0.8,9,0,0,1,1,1,5", "A,no,0.8,100,0,0,1,1,1,6"], "bad-entry", "whole unit"),
        ("delivery", [DELIVERY, "A,90,80,100,50,120"], "out-of-range", "0.8"),
        ("delivery", [DELIVERY, "A,10,80,100,0.5,120"], "bad-entry", "existing and new"),
        ("delivery", [DELIVERY, "A,90,80,100,0.5,120", "A,1,0,0,1,1"], "repeated-name", "line 2"),
        ("lolp", ["unit,capacity_mw,forced_outage_rate", "A,100,5"], "out-of-range", "80%"),
        ("lolp", ["unit,capacity_mw,FOR (%)", "A,100,0.5"], "ambiguous-number", "Write %"),
    ],
)
def test_bad_input_is_refused_with_line_and_cure(command, lines, code, words):
    outcome = plff(command, write("t.csv", *lines), "--json", "--output", "o.csv")
    assert (outcome.code, outcome.finding(code)["line"], Path("o.csv").exists()) == (3, len(lines), False)
    assert words in outcome.finding(code)["message"]


@pytest.mark.parametrize(
    ("command", "header", "row"),
    [("derate", DERATE, "yes,0.2,100,0.1,,10,30,10,"), ("delivery", DELIVERY, "90,0,0,1,60")],
)
def test_a_description_goes_through_and_a_remark_is_asked_about(command, header, row):
    rows = [f"A,{row},North Power,", f"B,{row},South Power,factor to be revised"]
    write("t.csv", f"{header},Owner,Comments", *rows)
    asked = plff(command, "t.csv", "--json")
    assert (asked.code, asked.codes("warning")) == (3, {"rival-column"})
    assert '--ignore "Comments"' in asked.finding("rival-column")["message"]
    assert plff(command, "t.csv", "--ignore", "Comments").code == 0


def test_a_remark_in_brackets_may_change_what_a_column_is():
    rest = "Awarded Capacity (Existing),Initial Capacity (Existing),De-rating Factor,Commissioned Capacity"
    row = "A,140,40,50,0.8,100"
    assert (
        plff("delivery", write("d.csv", f"Unit,Awarded Capacity (Total),{rest}", row), "--json").json["units"][0][
            "current"
        ]
        == 0.4
    )
    only_new = plff("delivery", write("d.csv", f"Unit,Awarded Capacity (New),{rest}", row), "--json")
    assert only_new.json["units"][0]["current"] == 40 / 140
    assert plff("delivery", write("d.csv", f"Unit,Awarded Capacity (T-1),{rest}", row)).code == 3
    assert plff(*small_market(), "--pots", write("pots.csv", "month,Amount (€m)", "2016-02,41.5")).code == 3
