"""`plff derate`."""

from hashlib import sha256

import pytest

from tests.jobs.study_support import DERATE
from tests.support import ROOT, pages, plff, write


def test_derate_checks_a_claim():
    write("d.csv", DERATE, "A,no,80%,100,5%,0.1,50,50,50,34.001", "B,yes,0.2,100,0.1,,10,30,10,30")
    outcome = plff("derate", "d.csv", "--json")
    assert [(one["unit"], one["gdrcn_mw"], one["uncorrected_mw"]) for one in outcome.json["units"]] == [
        ("A", 34, None),
        ("B", 12, None),
    ]
    assert (outcome.code, outcome.finding("claim-differs")["line"], outcome.finding("lone-generator")["line"]) == (
        1,
        3,
        2,
    )
    assert "upper" in plff("derate", "d.csv").out
    assert plff("derate", "--example").code == 0


def test_a_filed_report_has_its_inputs_their_hash_and_the_formulas():
    assert plff("derate", "--example", "--output", "d.pdf").code == 0
    text = " ".join(pages("d.pdf"))
    assert sha256((ROOT / "fixtures/examples/synthetic-derate.csv").read_bytes()).hexdigest() in text
    assert "is 52.2 MW in all. Of 3 claimed figures, none differs" in text  # 6.5 + 30 + 15.7
    assert "AGU-C solar 0.12 50 0.1 - 2 4 2 0.1 20" in text and "GDRCN = max[0," in text and "--" not in text


@pytest.mark.parametrize("header", ["GDRCN", "GDRCN (MW)", "Gross De-Rated Capacity (New)", "Claimed GDRCN"])
def test_a_claim_is_checked_under_the_papers_name_for_it(header):
    outcome = plff("derate", write("d.csv", DERATE.replace("claimed_mw", header), "B,yes,0.2,100,0.1,,10,30,10,30"))
    assert outcome.code == 1 and "claims 30 MW, but its GDRCN is 12 MW" in outcome.err


@pytest.mark.parametrize("name", ["agu 1", "AGU  1 ", "Agu 1"])
def test_an_aggregate_is_one_unit_however_its_name_is_typed(name):
    """9 + 10 − 12 = 7. Apart, the first would be floored at 0 and the second give 10."""
    write("d.csv", DERATE, "AGU 1,no,0.9,10,0,0,9,0,12,", f"{name},yes,0.2,50,0.1,,4,6,0,")
    assert [(one["unit"], one["gdrcn_mw"]) for one in plff("derate", "d.csv", "--json").json["units"]] == [("AGU 1", 7)]


def test_a_table_in_the_codes_own_terms():
    header = (
        "Aggregated Generator Unit,Generator Unit,Variable Generator Unit,De-Rating Factor (Total),"
        "Initial Capacity (Total),Increase Tolerance,Decrease Tolerance,NDRVE,NDRVN,"
        "Gross De-Rated Capacity (Existing),De-Rating Factor (Existing),Initial Capacity (Existing)"
    )
    write("d.csv", header, "A1,diesel,No,90%,10,0%,0%,9,0,12,,", "A1,wind,Yes,20%,50,10%,N/A,4,6,,10%,40")
    (unit,) = plff("derate", "d.csv", "--json", "--strict").json["units"]
    assert (unit["gdrcn_mw"], unit["uncorrected_mw"], unit["correction_applies"]) == (7, 1.4, True)


def test_a_lone_variable_unit_is_not_affected_by_the_correction():
    write("d.csv", f"{DERATE},drfe,ice_mw", "W,yes,0.2,100,0.1,,10,30,1,,0.1,70")
    outcome = plff("derate", "d.csv", "--json", "--strict")
    assert outcome.json["units"][0]["uncorrected_mw"] == 6.7 and outcome.finding("never-miswritten")  # 7.7 − 1
    shown = plff("derate", "d.csv").out
    assert "not affected" in shown and "6.700" not in shown


@pytest.mark.parametrize(("gdrce", "codes"), [(18, {"repeated-gdrce"}), (9, set())], ids=["the whole", "its own"])
def test_a_gdrce_that_is_the_same_on_each_row(gdrce, codes):
    write("d.csv", f"{DERATE},generator", *(f"A,no,0.9,20,0,0,9,9,{gdrce},,{name}" for name in "xy"))
    assert plff("derate", "d.csv", "--json").codes("warning") == codes


def test_a_second_column_that_may_group_the_rows_is_pointed_out():
    write("d.csv", f"{DERATE},AGU", "x,no,0.9,10,0,0,9,0,12,,A1", "y,yes,0.2,50,0.1,,4,6,0,,A1")
    assert "unit=AGU" in plff("derate", "d.csv", "--json").finding("rival-column")["message"]
    assert plff("derate", "d.csv", "--map", "unit=AGU", "--json").json["units"][0]["gdrcn_mw"] == 7
