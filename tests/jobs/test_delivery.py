"""`plff delivery`."""

from hashlib import sha256
from pathlib import Path

import pytest

from tests.jobs.study_support import DELIVERY
from tests.support import pages, plff, write


def test_strict_refuses_a_warning_that_comes_from_the_result():
    assert plff("delivery", "--example", "--strict", "--output", "d.csv").code == 3 and not Path("d.csv").exists()
    assert plff("delivery", "--example", "--strict", "--accept", "no-credit").code == 0


def test_delivery_of_the_papers_case_and_its_remarks():
    outcome = plff("delivery", "--example", "--json")
    assert [(one["current"], one["proposed"]) for one in outcome.json["units"]][::4] == [(0, 1), (None, None)]
    lines = (outcome.finding("no-credit"), outcome.finding("over-delivered"), outcome.finding("no-new-award"))
    assert [one["line"] for one in lines] == [2, 5, 6]
    assert "substantial" in plff("delivery", "--example", "--substantial", 90).out
    assert plff("delivery", "--example", "--substantial", 0.9).code == plff("delivery").code == 2


def outcome_of(row, *flags):
    """The unit's line of the outcome table, and the codes of the warnings."""
    write("d.csv", DELIVERY, f"UNIT,{row}")
    line = [line for line in plff("delivery", "d.csv", *flags).out.splitlines() if line.startswith("UNIT")][-1]
    return " ".join(line.split()[1:]), plff("delivery", "d.csv", "--json").codes("warning")


@pytest.mark.parametrize(
    ("row", "shown", "codes"),
    [
        pytest.param("100,0,0,1,49.998", "49.998% 0.002 MW short 49.998% 0.002 MW short", [], id="just under half"),
        pytest.param("100,0,0,1,50", "50.00% minimum met 50.00% minimum met", [], id="half"),
        pytest.param("100,0,0,1,99.999", "99.999% minimum met 99.999% minimum met", [], id="just under all"),
        pytest.param("100,80,100,0.75,140", "100.00% in full 125.00% in full above 100%", [], id="100% and 125%"),
        pytest.param(
            "90,80,100,0.5,120", "0.00% below 50% 100.00% in full built, but no credit", ["no-credit"], id="the paper's"
        ),
        pytest.param(  # (min(100 × 0.6, 60) − 50) / 10, with no new plant
            "60,50,100,0.6,100",
            "100.00% in full 0.00% out of reach credited, but nothing built",
            ["credit-unbuilt"],
            id="built nothing",
        ),
        pytest.param(  # 1 MW de-rates to 0.58 of the 10 awarded, and (58.58 − 50) / 10 is credited
            "60,50,100,0.58,101",
            "85.80% minimum met 5.80% out of reach credited, but under half built",
            ["credit-unbuilt"],
            id="built little",
        ),
        pytest.param(  # 1 MW fills the whole award only because the factor rose
            "60,50,100,0.6,101",
            "100.00% in full 0.00% out of reach partly built, but cut by the proposal; credited, but under half built",
            ["credit-unbuilt", "credit-cut"],
            id="built little and credited in full",
        ),
        pytest.param(  # 50 × 0.9 covers the 40 awarded, and the proposal gives (100 − 90) / 40
            "100,60,100,0.9,150",
            "100.00% in full 25.00% below 50% fully built, but cut by the proposal",
            ["credit-cut"],
            id="cut by the proposal",
        ),
        pytest.param(  # 40 × 0.5 covers the 20 awarded, and the current rule gives (70 − 65) / 20
            "85,65,100,0.5,140",
            "25.00% below 50% 100.00% in full fully built, but cut by the current rule",
            ["credit-cut"],
            id="cut by the current rule",
        ),
    ],
)
def test_what_is_said_of_a_unit(row, shown, codes):
    assert outcome_of(row) == (shown, set(codes))


def test_a_share_is_not_rounded_up_to_the_substantial_threshold():
    assert outcome_of("100,0,0,1,89.9996", "--substantial", 90)[0].startswith("89.9996% minimum met")


def test_remarks_that_are_new_do_not_stop_a_strict_run():
    assert (
        plff("delivery", write("d.csv", DELIVERY, "A,60,50,100,0.6,100", "B,100,60,100,0.9,150"), "--strict").code == 0
    )


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Awarded Capacity,Initial Capacity (Existing),Grid Code Commissioned Capacity", "90,100,120"),
        ("Awarded New Capacity,Initial Capacity (Existing),Commissioned Capacity (MW)", "10,100,120"),
        (
            "Awarded Capacity,De-Rated Initial Capacity (Existing),De-rated Grid Code Commissioned Capacity",
            "90,50,60",
        ),
    ],
)
def test_the_papers_case_in_the_codes_own_terms(header, row):
    write("d.csv", f"Capacity Market Unit,Awarded Existing Capacity,De-Rating Factor,{header}", f"A,80,0.5,{row}")
    (unit,) = plff("delivery", "d.csv", "--json").json["units"]
    assert (unit["current"], unit["proposed"], unit["current_shortfall_mw"]) == (0, 1, 50)


def test_a_quantity_given_twice_must_agree_and_one_not_given_is_named():
    write("d.csv", f"{DELIVERY},Awarded New Capacity", "A,100,0,0,1,60,100", "B,100,10,10,1,60,100")
    assert plff("delivery", "d.csv", "--json").finding("figures-disagree")["line"] == 3
    write("d.csv", DELIVERY.removesuffix(",commissioned_mw"), "A,100,0,0,1")
    assert "no commissioned_mw" in plff("delivery", "d.csv", "--json").finding("missing-column")["message"]
    assert plff("delivery", write("d.csv", DELIVERY, "A,100,0,0,1,"), "--json").finding("missing-value")["line"] == 2


def test_a_filed_report_has_its_inputs_their_hash_the_formulas_and_bars():
    write("d.csv", DELIVERY, "<i>A,90,80,100,0.5,120")
    assert plff("delivery", "d.csv", "--output", "d.pdf").code == 0
    text = " ".join(pages("d.pdf"))
    assert sha256(Path("d.csv").read_bytes()).hexdigest() in text and "<i>A 90 80 100 0.5 120" in text
    assert "max(0, Credited − Awarded Existing)" in text and "--" not in text
    assert "Awarded 90.000 MW Credited 60.000 MW Delivered, current: 0.00% 0.000 MW" in text
    assert "Delivered, proposed: 100.00% 10.000 MW" in text
