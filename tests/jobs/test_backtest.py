"""`plff backtest`."""

from tests.inputs.load.support import DAYS, PEAK, plain, saved
from tests.jobs.support import N, with_slipping_unit
from tests.support import RUN, plff, stamp, write


def test_backtest_works_in_the_tables_weeks():
    write(
        "actual.csv",
        "timestamp,actual demand",
        *(f"{stamp(t)},{6300 if i in (9, 10, 400) else 5600}" for i, t in enumerate(N.times)),
    )
    flags = ["backtest", "--year", 2025, "--actuals", "actual.csv", "--capacity", 7000, "--required", 6500, "--json"]
    flags += ["--accept", "load-spike"]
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
        "backtest",
        "--year",
        2025,
        "--actuals",
        N.write(header="timestamp,forecast load"),
        "--against",
        RUN,
        "--json",
        "--accept",
        "forecast-as-outturn",
    )
    assert outcome.json["mean_absolute_error"] == 0 and outcome.finding("forecast-as-outturn")
    outcome = plff(
        "backtest",
        "--year",
        2025,
        "--actuals",
        "load.csv",
        "--against",
        RUN,
        "--reserve",
        0,
        "--json",
        "--accept",
        "forecast-as-outturn",
    )
    assert "Reserve is 0 MW, not 50 MW" in outcome.finding("other-parameters")["message"]


def test_the_years_column_and_sheet_do_not_refuse_actuals_that_lack_them():
    actuals = saved({"About": ["Synthetic demand", "For a test"], "Data": plain("timestamp,Actual demand")})
    write("plff.toml", "[year.2025]", 'column = "P50"', 'sheet = "Final"', "capacity = 7000", "required = 6000")
    table = write("t.csv", "week,start,end,plff", f"8,{DAYS.first},{DAYS.last},0.8")
    flags = ["backtest", "--year", 2025, "--actuals", actuals, "--against", table, "--strict", "--json"]
    assert plff(*flags).json["weeks"][0]["outturn"] == round(PEAK / 7000, 3)
    assert plff(*flags, "--column", "P50").finding("which-column")
    assert plff(*flags, "--sheet", "Final").finding("which-sheet")
