"""Public files in ../shared, against values worked separately in exact fractions."""

import csv
import re
import shlex

import pytest

from tests.support import ROOT, SHARED, needs_shared, plff

pytestmark = needs_shared
DATA = SHARED / "data"
CASES = (
    *("dashboard-2020", "feed-2020-21", "feed-2021-22-capacity-term", "feed-2022-23-cap"),
    *("regions-2020", "workbook-2024", "neso-2023", "entsoe-2024"),
)
# The feed spiked on 28/06/2023, and ENTSO-E's export is the Republic's alone.
REAL_FAULTS = {"feed-2022-23-cap": ("load-spike",), "entsoe-2024": ("one-region",)}


def rows(path):
    with path.open() as file:
        return list(csv.DictReader(line for line in file if not line.startswith("#")))


@pytest.mark.parametrize("name", CASES)
def test_expected_values(name):
    listed = re.search(rf"`{name}.csv` \| ([\d,]+) \| `(.*)`", (SHARED / "expected" / "README.md").read_text())
    flags = [flag.replace("../shared", str(SHARED)) for flag in shlex.split(listed[2])]
    flags += [part for code in REAL_FAULTS.get(name, ()) for part in ("--accept", code)]
    outcome = plff("compute", *flags, "--format", "csv", "--json")
    assert (outcome.code, outcome.codes() & {"unused-accept"}) == (0, set()), outcome.json["findings"]
    result = outcome.json
    assert result["periods"] == int(listed[1].replace(",", ""))
    assert result["weeks"] == [
        row
        | {
            "week": int(row["week"]),
            "plff": float(row["plff"]),
            "peak_mw": pytest.approx(float(row["peak_mw"]), abs=6e-4),
        }
        for row in rows(SHARED / "expected" / f"{name}.csv")
    ]


@pytest.mark.parametrize(("ours", "theirs"), [("2020", "plff-2020"), ("2025", "plff-2025-26")])
def test_the_bundled_tables_are_the_approved_ones(ours, theirs):
    assert rows(ROOT / "fixtures" / "approved" / f"{ours}.csv") == rows(SHARED / "approved" / f"{theirs}.csv")


def test_backtest_of_the_2020_table():
    feed = DATA / "eirgrid-feed" / "ALL_demandactual_20_Eirgrid.csv"
    result = plff("backtest", "--year", 2020, "--actuals", feed, "--against", "approved:2020", "--json").json
    assert (round(result["mean_absolute_error"], 3), round(result["bias"], 3)) == (0.026, -0.003)


@pytest.mark.parametrize(
    ("year", "file", "more", "code", "words"),
    [
        (2015, "eirgrid-feed/ALL_windactual_16_Eirgrid.csv", [], "not-demand", "WIND_ACTUAL"),
        (2024, "semo-xml/PUB_15MinAggWindFcst.xml", [], "not-demand", "PUB_15MinAggWindFcst"),
        (2024, "semo-xml/PUB_HrlyForecastImbalance.xml", [], "empty-week", "no load"),
        (2023, "neso/demanddata_2023.csv", [], "which-column", "'ND'"),
        (2025, "eirgrid-feed/ALL_demandactual_20_Eirgrid.csv", [], "wrong-year", "01/01/2020"),
        (2019, "eirgrid-feed/ALL_demandactual_20_Eirgrid.csv", ["--from", "2020-01-01"], "load-spike", "11/06/2020"),
        (2022, "eirgrid-feed/ALL_demandactual_23_Eirgrid.csv", ["--from", "2023-03-01"], "load-spike", "28/06/2023"),
    ],
)
def test_real_oddities(year, file, more, code, words):
    outcome = plff(
        "check", "--year", year, "--capacity", 7000, "--required", 7000, "--forecast", DATA / file, *more, "--json"
    )
    assert words in outcome.finding(code)["message"]


def test_the_ieee_test_system_gives_its_published_expectation():
    system = DATA / "ieee-rts79"
    result = plff("lolp", system / "units.csv", "--load", system / "hourly_load.csv", "--json").json
    assert round(result["lole_hours"], 5) == 9.39418


def test_the_real_fleet_is_read_as_it_is():
    outcome = plff("lolp", next((DATA / "sem-generators").iterdir()))
    assert outcome.code == 0
    assert "73 units, 9,29" in outcome.out


def test_semos_daily_forecast_peaks_at_half_past_five():
    flags = ["--year", 2023, "--from", "2024-09-23", "--to", "2024-09-25", "--capacity", 7000, "--required", 7000]
    outcome = plff(
        "compute", *flags, "--forecast", next((DATA / "semo-daily").iterdir()), "--strict", "--format", "csv", "--json"
    )
    highest = max(outcome.json["weeks"], key=lambda week: week["peak_mw"])
    assert highest["peak_time"].endswith("T17:30:00+01:00")


def test_the_feed_and_the_workbook_join_into_one_year():
    files = [DATA / "eirgrid-feed" / "ALL_demandactual_23_Eirgrid.csv", next((DATA / "eirgrid-workbook").iterdir())]
    flags = ["--year", 2023, "--capacity", 7000, "--required", 7000, "--format", "csv", "--json"]
    outcome = plff("compute", *flags, *(part for file in files for part in ("--forecast", file)))
    assert len(outcome.values) == 52
    assert outcome.json["periods"] == 366 * 48 - 2  # the feed has October's repeated hour once
    assert not {code for code in outcome.codes() if code.startswith("rival")}
