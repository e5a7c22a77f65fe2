"""`plff delivery`."""

from pathlib import Path

from tests.support import plff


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
