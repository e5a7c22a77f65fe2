"""explain, diff, approve, scenarios and backtest."""

import csv
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

from tests import reference
from tests.support import NOVEMBER, RUN, pages, plff, smooth_load, stamp, tree, write

N = NOVEMBER
REGISTER = ("cmu,capacity_mw,type,commissioning_date", "OLD,6700,existing,")


def expected(capacity=7000, required=6500, scale=1):
    loads = {moment: Fraction(str(smooth_load(moment))) * scale for moment in N.times}
    return reference.weekly(loads, lambda _: Fraction(capacity), required, 0, 2025)


def with_slipping_unit(day, *flags, formats="csv"):
    write("r.csv", *REGISTER, f"SLIPS,300,new,{day}")
    return N.compute("--register", "r.csv", *flags, forecast=N.write(), formats=formats)


def test_explain_from_the_inputs_and_from_a_run():
    with_slipping_unit("2026-12-01", "--reserve", 100)
    _, _, _, _, time, load, _ = expected()[1]
    live = plff("explain", *N.flags(), "--register", "r.csv", "--reserve", 100, "--week", 8, "--json").json
    assert live["terms"] == pytest.approx({"demand": (load + 100) / 6700, "capacity": 6700 / 6500, "cap": 1})
    assert (live["peak_time"], live["limit"], live["left_out"][0]["cmu"]) == (time.isoformat(), "demand", "SLIPS")
    assert live["runner_up"]["load_mw"] == sorted(map(smooth_load, N.times[336:]))[-2]
    Path("load.csv").unlink()
    assert plff("explain", "--run", RUN, "--week", "2025-11-20", "--json").json == live
    shown = plff("explain", "--run", RUN, "--week", 8).out
    assert f"({load:,} × 0.5 + 100 × 0.5) / (6,700 × 0.5)" in shown and "Commissions on 01/12/2026" in shown


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--year", 2025, "--weeks", "iso", "--week", 40], "--week 2025-10-01 or 2026-09-28"),
        (["--year", 2020, "--week", 1], "weeks 44 to 53"),
        (["--year", 2020, "--week", "soon"], "week number"),
        (["--week", 1], "Missing --year"),
        (["--run", "approved:2025", "--week", 1], "no load"),
        (["--run", "x", "--week", 1, "--reserve", 1], "Leave out --reserve"),
    ],
)
def test_explain_usage(flags, words):
    outcome = plff("explain", *flags)
    assert outcome.code == 2 and words in outcome.err


def test_diff_follows_a_change_down_to_the_entry_and_into_a_resubmitted_paper():
    with_slipping_unit("2026-02-01")
    earlier = with_slipping_unit("2026-12-01", "--compare-with", RUN, "--revision", "Revision 2", formats="pdf").json[
        "superseded"
    ]
    outcome = plff("diff", earlier, RUN, "--json")
    changed = [(one["week"], one["a"], one["b"], one["causes"][0]["name"]) for one in outcome.json["changed"]]
    assert outcome.code == 1
    assert changed == [(a[0], a[3], b[3], "capacity") for a, b in zip(expected(), expected(6700), strict=True)]
    assert (
        "SLIPS" in plff("diff", earlier, RUN).out and "01/02/2026 to 01/12/2026" in outcome.json["entries"][0]["change"]
    )
    text = pages(RUN / "plff-2025-26.pdf")
    assert "Revision 2" in text[0]
    assert "Capacity was 7,000 MW and is now 6,700 MW. The register differs in 1 entry." in " ".join(text)
    assert plff("verify", RUN).code == plff("diff", RUN, RUN / "plff-2025-26.pdf").code == 0


def test_diff_takes_tables_and_pairs_years_by_week_number():
    write("mine.csv", "Week Number;PLFF Value", "44;0,797", "45;0,9")
    changed = plff("diff", "approved:2020", "mine.csv", "--json").json["changed"]
    assert [(one["week"], one["a"], one["b"]) for one in changed[:2]] == [(45, 0.831, 0.9), (46, 0.854, None)]
    assert {"week": 44, "a": 0.8, "b": 0.797, "causes": []} in plff(
        "diff", "approved:2025/26", "approved:2020", "--json"
    ).json["changed"]
    assert plff("diff", "approved:2023", "mine.csv").code == 2
    assert plff("diff", write("twice.csv", "week,plff", "1,0.5", "1,0.6"), "mine.csv").code == 3


def test_approve_reissues_the_runs_own_values():
    proposed = with_slipping_unit("2026-02-01", formats="pdf,csv").json
    N.write(N.rows(scale=0.9))
    write("plff.toml", "broken")
    approved = plff("approve", RUN, "--on", "2025-09-30", "--reference", "REF-1", "--json").json
    folder = Path(f"{RUN}-approved")
    assert (approved["weeks"], approved["approved_on"], approved["folder"]) == (
        proposed["weeks"],
        "2025-09-30",
        str(folder),
    )
    text = pages(folder / f"{folder.name}.pdf")
    assert "Methodology and Approved Values" in text[0] and "30th September 2025, reference REF-1" in text[0]
    assert "Table 1: Approved PLFF values" in text[2] and "Proposed" not in " ".join(text)
    assert plff("verify", folder).code == 0

    before = tree(folder)
    Path("plff.toml").unlink()
    N.compute()
    again = plff("approve", RUN, "--on", "2025-10-01")
    assert (again.code, "--replace" in again.err, tree(folder)) == (2, True, before)
    assert tree(plff("approve", RUN, "--on", "2025-10-01", "--replace", "--json").json["superseded"]) == before
    assert plff("approve", folder, "--on", "2025-10-02", "--replace").code == 2


def test_a_run_that_does_not_verify_is_not_approved_explained_or_compared():
    N.compute(forecast=N.write())
    (RUN / "plff-2025-26.csv").write_text("week,start,end,plff\n")
    for command in (["approve", RUN, "--on", "2025-09-30"], ["explain", "--run", RUN, "--week", 7], ["diff", RUN, RUN]):
        assert plff(*command).code == 3
    assert not Path(f"{RUN}-approved").exists()


def test_scenarios_give_every_combination():
    flags = ["scenarios", *N.flags(N.write()), "--capacity", 7000, "--capacity-change=-700,0", "--demand-change=0,20%"]
    scenarios = plff(*flags, "--json").json["scenarios"]
    assert [(one["name"], one["capacity_change_mw"], one["demand_change"]) for one in scenarios] == [
        ("capacity -700 MW", -700, 0),
        ("capacity -700 MW, demand +20%", -700, 0.2),
        ("base", 0, 0),
        ("demand +20%", 0, 0.2),
    ]
    for one in scenarios:
        weeks = expected(7000 + int(one["capacity_change_mw"]), scale=1 + Fraction(str(one["demand_change"])))
        assert [(week["plff"], week["limit"]) for week in one["weeks"]] == [(week[3], week[6]) for week in weeks]
    shown = plff(*flags, "--output", "s.pdf").out
    assert "0.969c" in shown and "1.000*" in shown and "Weeks at the cap" in " ".join(pages("s.pdf"))
    assert plff(*flags, "--demand-change", 5).code == plff(*flags, "--capacity-change=-7000").code == 2


def test_backtest_works_in_the_tables_weeks():
    write(
        "actual.csv",
        "timestamp,actual demand",
        *(f"{stamp(t)},{6300 if i in (9, 10, 400) else 5600}" for i, t in enumerate(N.times)),
    )
    flags = ["backtest", "--year", 2025, "--actuals", "actual.csv", "--capacity", 7000, "--required", 6500, "--json"]
    table = write("iso.csv", "week,start,end,plff", "46,2025-11-12,2025-11-16,0.85", "47,2025-11-17,2025-11-23,0.93")
    result = plff(*flags, "--against", table).json
    assert [(one["week"], one["plff"], one["outturn"], one["periods_above"]) for one in result["weeks"]] == [
        (46, 0.85, 0.9, 2),
        (47, 0.93, 0.9, 0),
    ]
    assert (result["mean_absolute_error"], result["bias"]) == (0.04, 0.01)
    assert [
        one["week"]
        for one in plff(*flags, "--against", "approved:2025", "--from", N.first, "--to", N.last).json["weeks"]
    ] == [7, 8]
    assert plff(*flags, "--against", write("odd.csv", "week,start,end,plff", "3,2025-11-12,2025-11-16,0.8")).finding(
        "other-weeks"
    )
    assert plff(*flags, "--against", "approved:2020").code == 2


def test_backtest_takes_a_runs_own_parameters():
    with_slipping_unit("2025-11-20", "--basis", "per-period", "--reserve", 50)
    outcome = plff(
        "backtest", "--year", 2025, "--actuals", N.write(header="timestamp,forecast load"), "--against", RUN, "--json"
    )
    assert outcome.json["mean_absolute_error"] == 0 and outcome.finding("forecast-as-outturn")
    outcome = plff("backtest", "--year", 2025, "--actuals", "load.csv", "--against", RUN, "--reserve", 0, "--json")
    assert "Reserve is 0 MW, not 50 MW" in outcome.finding("other-parameters")["message"]


def test_output_writes_a_table_and_never_over_an_input_or_a_run():
    N.compute(forecast=N.write())
    for suffix in ("csv", "xlsx", "pdf"):
        assert plff("diff", "approved:2025", RUN, "--output", f"d.{suffix}", "--quiet").code == 1
    with Path("d.csv").open() as file:
        assert (
            next(csv.reader(file))
            == [cell.value for cell in openpyxl.load_workbook("d.xlsx").active[1]]
            == ["week", "a", "b", "causes"]
        )
    assert "Differences in weekly values" in pages("d.pdf")[0]
    before = tree(".")
    for target in ("load.csv", RUN / "periods.csv", "d.txt"):
        assert plff("check", *N.flags(), "--capacity", 7000, "--output", target).code == 2
    assert tree(".") == before
