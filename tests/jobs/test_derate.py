"""`plff derate`."""

from tests.inputs.readers.test_study_tables import DERATE
from tests.support import ROOT, pages, plff, write


def test_derate_checks_a_claim():
    write("d.csv", DERATE, "A,no,80%,100,5%,0.1,50,50,50,34.001", "B,yes,0.2,100,0.1,,10,30,10,30")
    outcome = plff("derate", "d.csv", "--json", "--output", "d.pdf")
    assert [(one["unit"], one["gdrcn_mw"], one["uncorrected_mw"]) for one in outcome.json["units"]] == [
        ("A", 34, None),
        ("B", 12, None),
    ]
    assert (outcome.code, outcome.finding("claim-differs")["line"], outcome.finding("lone-generator")["line"]) == (
        1,
        3,
        2,
    )
    assert "upper" in pages("d.pdf")[0]
    assert plff("derate", "--example").code == plff("derate", ROOT / "tests/rules/derating_cases.csv").code == 0
