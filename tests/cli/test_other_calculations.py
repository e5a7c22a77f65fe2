"""derate, delivery, lolp and fpf."""

import csv
from decimal import Decimal
from pathlib import Path

import pytest

from tests.runs.test_verify import reseal
from tests.support import OCTOBER, ROOT, half_hours, pages, plff, stamp, wall, write

DERATE = "unit,variable,drft,ict_mw,inctol,dectol,ndrve_mw,ndrvn_mw,gdrce_mw,claimed_mw"
DELIVERY = "unit,awarded_mw,awarded_existing_mw,initial_existing_mw,derating_factor,commissioned_mw"
FEBRUARY = half_hours("2016-02-01", "2016-02-29")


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


def test_delivery_of_the_papers_case_and_its_remarks():
    outcome = plff("delivery", "--example", "--json")
    assert [(one["current"], one["proposed"]) for one in outcome.json["units"]][::4] == [(0, 1), (None, None)]
    lines = (outcome.finding("no-credit"), outcome.finding("over-delivered"), outcome.finding("no-new-award"))
    assert [one["line"] for one in lines] == [2, 5, 6]
    assert "substantial" in plff("delivery", "--example", "--substantial", 90).out
    assert plff("delivery", "--example", "--substantial", 0.9).code == plff("delivery").code == 2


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


def small_market(edit=list, system_edit=list):
    """The two periods of tests/rules/test_payments.py, over and over for a month."""
    write("units.csv", "unit,capacity_mw,forced_outage_rate,plant_type", "gas,210,0.1,Gas", "wind,125,,<b>Wind")
    write("lolp.csv", "margin_mw,lolp", "0,0.64", "50,0.16", "100,0.04", "200,0.01", ",")
    demand = [f"{stamp(moment)},{('100,200', '150,175')[i % 2]}" for i, moment in enumerate(FEBRUARY)]
    write("system.csv", "timestamp,forecast_demand_mw,demand_mw", *system_edit(demand))
    units = [
        f"{stamp(t)},{row}"
        for i, t in enumerate(FEBRUARY)
        for row in ("gas,200,210,1,1", f"wind,{125 * (i % 2)},90,0.8,0.5")
    ]
    write("ea.csv", "timestamp,unit,available_mw,forecast_available_mw,loss_factor,price_factor", *edit(units))
    return [
        "fpf",
        "--year",
        2018,
        "--units",
        "units.csv",
        "--system",
        "system.csv",
        "--availability",
        "ea.csv",
        "--json",
    ]


@pytest.mark.parametrize("money", [["--annual-sum", 1000], ["--pots", "2016-02"], ["--pots", "February"]])
def test_a_small_case_gives_each_units_three_payments(money):
    if money[0] == "--pots":
        money = ["--pots", write("pots.csv", "month,amount", f'{money[1]},"€1,000.00"', "2016-03,5")]
    outcome = plff(*small_market(), *money, "--lolp", "lolp.csv", "--factor", 0.5, "--format", "csv")
    assert [(one["unit"], one["fixed"], one["variable"], one["ex_post"]) for one in outcome.json["payments"]] == [
        ("gas", 240, 342.86, 285.71),
        ("wind", 60, 57.14, 14.29),
    ]
    assert outcome.finding("part-year") if "--annual-sum" in money else not outcome.codes()


def test_a_study_verifies_and_a_changed_payment_does_not():
    flags = [*small_market(), "--annual-sum", 1000, "--gaming", "Our own view.", "--format", "pdf,csv,xlsx,docx,html"]
    folder = Path(plff(*flags).json["folder"])
    assert (
        "Our own view." in " ".join(pages(folder / "fpf-2018.pdf"))
        and "<b>" not in (folder / "fpf-2018.html").read_text()
    )
    alone = plff("verify", folder / "fpf-2018.pdf", "--json")
    assert (alone.code, alone.json["recalculated"], plff("verify", folder, "--json").json["recalculated"]) == (
        0,
        False,
        True,
    )
    assert plff("verify", folder).code == 0 and plff("approve", folder, "--on", "2018-01-01").code == 3
    (folder / "fpf-2018.csv").write_text((folder / "fpf-2018.csv").read_text().replace("240.00", "240.01"))
    reseal(folder)
    assert "fpf-2018.csv, line 2: fixed" in plff("verify", folder).err


def test_faults_in_a_study():
    def run(*flags, **edits):
        return plff(*small_market(**edits), "--annual-sum", 1000, "--format", "csv", *flags)

    assert run(edit=lambda rows: [*rows, rows[0].replace("gas", "coal")]).finding("unknown-unit")["line"] == 2786
    assert (
        "'wind' lacks 1 period: 29/02/2016 23:30"
        in run(edit=lambda rows: rows[:-1]).finding("missing-periods")["message"]
    )
    assert "whole months" in run(system_edit=lambda rows: rows[48:]).finding("missing-periods")["message"]
    assert run(edit=lambda rows: [*rows, rows[0].replace(",210,", ",9,")]).finding("conflicting-values")
    assert run(edit=lambda rows: [row.replace(",200,", ",0,").replace(",125,", ",0,") for row in rows]).finding(
        "nobody-to-pay"
    )
    assert not Path("out").exists()
    assert run(edit=lambda rows: [row.replace(",200,", ",2000,") for row in rows]).finding("above-capacity")
    assert run("--lolp", write("zero.csv", "margin_mw,lolp", "0,0")).finding("equal-weights")
    assert run("--lolp", write("rises.csv", "margin_mw,lolp", "0,0.1", "5,0.2")).finding("bad-entry")["line"] == 3
    assert [run("--factor", bad).code for bad in (0, 1.01, "nan")] == [2, 2, 2] and run("--split", "30:40:40").code == 2


def test_the_example_pays_every_pot_in_full_and_its_paper_has_all_eleven_figures():
    result = plff("fpf", "--year", 2018, "--json").json
    folder = Path(result["folder"])
    paid = {}
    with (folder / "monthly-payments.csv").open() as file:
        for row in csv.DictReader(file):
            for name in ("fixed", "variable", "ex_post"):
                paid[row["month"], name] = paid.get((row["month"], name), 0) + Decimal(row[name])
    assert paid == {
        (pot["month"], name): Decimal(str(pot[name]))
        for pot in result["pots"]
        for name in ("fixed", "variable", "ex_post")
    }
    assert (len(paid), sum(paid.values())) == (36, 500_000_000)
    assert len({one["plant_type"] for one in result["sensitivity"]}) == 6
    text = pages(folder / "fpf-2018-example.pdf")
    assert all(f"Figure {number} – " in " ".join(text) for number in ["3.1", "3.2", *(f"4.{n}" for n in range(1, 10))])
    assert all("Example data" in page for page in text) and (folder / "fpf-2018-example.pdf").stat().st_size < 3_000_000


def test_a_remark_in_brackets_may_change_what_a_column_is():
    rest = "Awarded Capacity (Existing),Initial Capacity (Existing),De-rating Factor,Commissioned Capacity"
    row = "A,140,40,50,0.8,100"
    assert (
        plff("delivery", write("d.csv", f"Unit,Awarded Capacity (Total),{rest}", row), "--json").json["units"][0][
            "current"
        ]
        == 0.4
    )
    assert plff("delivery", write("d.csv", f"Unit,Awarded Capacity (New),{rest}", row)).code == 3
    assert plff(*small_market(), "--pots", write("pots.csv", "month,Amount (€m)", "2016-02,41.5")).code == 3
