"""History through the command line."""

import json
import shutil
import sys
from datetime import date, timedelta
from pathlib import Path
from statistics import mean

import pytest

from plff_cli.runs import manifest, schema
from tests.history import reference
from tests.history.support import FIGURES, at, history, save
from tests.support import HALF_HOUR, NOVEMBER, ROOT, SHARED, needs_shared, pages, plff, wall, write

BASES = (2020, 2021, 2022)
GAP = date(2021, 11, 10)
CAPACITY = ["--capacity", 7500, "--required", 7000]
RUN = Path("out/plff-2028-29")
SOURCE = "An invented statement"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Three years, of which one lacks a reading, and two days of a fourth."""
    folder = tmp_path_factory.mktemp("history")
    for year in BASES:
        save({moment: load for moment, load in history(year).items() if moment != at(GAP)}, folder / f"{year}.csv")
    save(dict(list(history(2023).items())[:96]), folder / "2023.csv")
    return folder


@pytest.fixture(scope="module")
def expected():
    return reference.build(history(*BASES), 2028, BASES, 7000, 42, unusable={GAP})


@pytest.fixture(scope="module")
def issued(folder, tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    flags = ["--out", out, "--forecast-source", SOURCE, "--strict"]
    return compute(folder, *flags, formats="pdf,csv,json"), out / RUN.name


def forecast(history, *more):
    return plff("forecast", "--year", 2028, "--history", history, *FIGURES, "--json", *more)


def compute(history, *more, formats="csv"):
    flags = ["--year", 2028, "--history", history, *FIGURES, *CAPACITY]
    return plff("compute", *flags, "--format", formats, "--json", *more)


def test_the_load_as_a_file_gives_the_values_of_a_run_from_history(folder, expected, issued):
    result = forecast(folder, "--output", "load.csv")
    assert result.json["base_years"] == list(BASES)
    assert result.json["peak_mw"] == pytest.approx(max(expected[0]), abs=0.001)
    assert result.json["energy_twh"] == pytest.approx(sum(expected[0]) / 2e6, abs=1e-6)
    assert "10/11/2021 (a gap)" in result.finding("history-days-left-out")["message"]
    assert "2023/24, which has 2 usable days" in result.finding("history-years-left-out")["message"]
    assert Path("load.csv").read_text().startswith("timestamp,load_mw\n2028-10-01T00:00:00+01:00,")
    from_file = plff("compute", "--year", 2028, "--forecast", "load.csv", *CAPACITY, "--format", "csv", "--json")
    assert from_file.json["weeks"] == issued[0].json["weeks"]
    assert issued[0].values == [round(week[2] / 7500, 3) for week in expected[1]]


def test_neither_the_order_nor_the_form_of_the_files_changes_the_load(folder, issued):
    files = sorted(folder.iterdir(), reverse=True)
    again = compute(files[0], *(part for file in files for part in ("--history", file)), "--forecast-source", SOURCE)
    stored = [json.loads((run / "manifest.json").read_text()) for run in (RUN, issued[1])]
    assert again.code == 0 and all(stored[0][key] == stored[1][key] for key in ("inputs", "facts"))

    shutil.copytree(folder, "mixed/old")
    Path("mixed/old/2020.csv").unlink()
    quarters = [(moment + timedelta(minutes=step), load) for moment, load in history(2020).items() for step in (0, 15)]
    write(
        "mixed/a.csv", "Time;Demand (kW)", *(f"{wall(t, '%d/%m/%Y %H:%M')};{load * 1000:.0f}" for t, load in quarters)
    )
    write("mixed/wind.csv", *(f"01-Jan-2021 00:{minute}:00,WIND_ACTUAL,ALL,900" for minute in (15, 30, 45)))
    write("mixed/README.md", "Where these came from")
    write("mixed/~$a.xlsx", "a lock")
    mixed = forecast("mixed")
    assert [week["peak_mw"] for week in mixed.json["weeks"]] == [week["peak_mw"] for week in issued[0].json["weeks"]]
    assert "wind.csv" in mixed.finding("series-unused")["message"]


def test_a_window_is_cut_from_the_whole_year(folder, issued):
    assert compute(folder, "--from", "2029-01-07", "--to", "2029-01-20").values == issued[0].values[14:16]
    assert plff("verify", RUN).code == 0


def test_the_paper_gives_the_account(issued, expected):
    printed = " ".join(pages(issued[1] / f"{RUN.name}.pdf"))
    built = f"an energy of {sum(expected[0]) / 2e6:.3f} TWh"
    for words in ("2020/21, 2021/22 and 2022/23", "peak of 7,000 MW", "42 TWh", SOURCE, built, "10/11/2021 (a gap)"):
        assert words in printed
    assert "issuer’s own method" in printed and "Range over the base years" in printed
    weeks = json.loads((issued[1] / "manifest.json").read_text())["facts"]["history"]["weeks"]
    ranges = [(round(low / 7500, 3), round(high / 7500, 3)) for _, low, _, high in expected[1]]
    assert [(week["low_plff"], week["high_plff"]) for week in weeks] == ranges


def test_templates_that_leave_out_the_history_are_reported(folder):
    templates = ROOT / "tests/stored/format-1/copied-templates"
    result = compute(folder, "--templates", templates, "--strict", formats="html")
    assert result.code == 0 and result.codes("warning") == {"words-not-printed"}
    assert "the years of history" in result.finding("words-not-printed")["message"]


def test_a_run_verifies_and_answers_questions_without_the_holidays_package(issued, expected, monkeypatch):
    monkeypatch.setitem(sys.modules, "holidays", None)
    run = issued[1]
    assert plff("verify", run).code == 0 and plff("verify", run / f"{RUN.name}.pdf").code == 0
    assert plff("approve", run, "--on", "2027-08-01", "--out", "out", "--format", "html").code == 0
    approved = Path(f"{RUN}-approved")
    assert "issuer’s own method" in (approved / f"{approved.name}.html").read_text()
    assert plff("diff", run, approved).code == 0
    scenario = plff("scenarios", "--run", run, "--json").json["scenarios"][0]
    assert [week["plff"] for week in scenario["weeks"]] == issued[0].values
    explained = plff("explain", "--run", run, "--week", 7)
    day = date.fromisoformat(issued[0].json["weeks"][6]["peak_time"][:10])
    assert f"{reference.source_day(day, 2028, expected[1][6][0], {GAP}):%d/%m/%Y}" in explained.out


def _swap_days(history):
    days = history["base_years"][0]["source_days"]
    days[60:74] = days[67:74] + days[60:67]


@pytest.mark.parametrize(
    "change",
    [
        pytest.param(_swap_days, id="other days"),
        pytest.param(
            lambda one: one["base_years"][1]["source_days"].__setitem__(9, "2021-11-10"), id="a day with a gap"
        ),
        pytest.param(lambda one: one.update(energy_twh=42.5), id="another energy"),
    ],
)
def test_verify_rebuilds_the_load_from_the_stored_pairs(issued, change):
    shutil.copytree(issued[1], RUN)
    stored = json.loads((RUN / "manifest.json").read_text())
    change(stored["facts"]["history"])
    (RUN / "manifest.json").write_bytes(manifest.seal(schema.parse(json.dumps(stored).encode())))
    result = plff("verify", RUN, "--json")
    messages = [one["message"] for one in result.json["findings"] if one["code"] == "value-differs"]
    assert result.code == 1 and any("history" in message for message in messages)


def test_a_flag_beats_the_other_kind_of_load_in_the_settings_file(folder, issued):
    shared = ["capacity = 7500", "required = 7000", "peak = 7000", "energy = 42", 'format = "csv"']
    write("plff.toml", *shared, "[year.2025]", f"history = '{folder}'", "[year.2028]", 'forecast = "absent.csv"')
    assert plff("compute", "--year", 2028, "--history", folder, "--json").values == issued[0].values
    assert NOVEMBER.compute(forecast=NOVEMBER.write()).code == 0
    stored = json.loads(next(Path("out").glob("plff-2025-26*/manifest.json")).read_text())
    assert (stored["facts"]["history"], stored["settings"]["peak"]) == (None, None)
    assert plff("backtest", "--year", 2025, "--actuals", "load.csv", "--against", f"out/{stored['name']}").code == 0


@pytest.mark.parametrize(
    ("flags", "code", "words"),
    [
        pytest.param("--peak 4000 --energy 42", 2, "mean load of 4,795 MW", id="a peak below the mean"),
        pytest.param("--peak 7000 --energy 42000", 2, "in GWh, give it in TWh: --energy 42.", id="GWh"),
        pytest.param("--peak 7 --energy 42", 2, "--peak 7000", id="GW"),
        pytest.param("--peak 7000 --energy 4.2", 3, "error impossible-figures", id="a load below zero"),
        pytest.param("--peak 7000 --energy 56", 3, "doubt history-stretched", id="a flat year"),
        pytest.param("--peak 3500 --energy 21", 3, "load-scale: The load as built", id="half the capacity"),
        pytest.param("--peak 7000", 2, "Missing --energy", id="one figure"),
        pytest.param(
            "--peak 7000 --energy 42 --base-year 2019", 3, "error no-base-year", id="a year that is not there"
        ),
        pytest.param("--peak 7000 --energy 42 --base-year 2028", 2, "not before 2028/29", id="a year too late"),
        pytest.param("--peak 7000 --energy 42 --percentile 0.9", 2, "from 1 to 100", id="a fraction"),
        pytest.param("--peak 7000 --energy 42 --forecast a.csv", 2, "not both", id="a forecast as well"),
    ],
)
def test_figures_that_are_wrong(folder, flags, code, words):
    result = plff("check", "--year", 2028, "--history", folder / "2020.csv", *CAPACITY, *flags.split())
    assert result.code == code and words in result.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["check", *NOVEMBER.flags(), "--capacity", 7000, "--peak", 7000], "--peak would have no effect"),
        (["forecast", "--backcast", "--history", ".", *FIGURES], "Leave out --peak and --energy"),
        (["forecast", "--backcast", "--history", "."], "no table in it"),
        (["forecast", "--year", 2028, "--save-history", "here"], "Add --example"),
    ],
)
def test_flags_that_do_not_go_together(arguments, words):
    result = plff(*arguments)
    assert result.code == 2 and words in result.err


def test_only_whole_earlier_years_are_base_years():
    loads = history(*BASES)
    for index in range(19):
        del loads[at(GAP + timedelta(10 * index))]
    result = plff("forecast", "--year", 2022, "--history", save(loads), *FIGURES, "--json")
    assert result.json["base_years"] == [2020] and result.codes("warning") == {"history-year-unusable"}
    assert [(one["year"], one["reason"]) for one in result.json["years_left_out"]] == [
        (2021, "too-few-days"),
        (2022, "too-late"),
    ]
    assert "two base years" in plff("forecast", "--backcast", "--year", 2022, "--history", "history.csv").err


def test_a_flat_history_cannot_be_scaled():
    assert "flat" in forecast(save(dict.fromkeys(history(2020), 4000))).finding("impossible-figures")["message"]


def test_the_backcast_is_that_of_the_separate_calculation():
    loads, errors, alone, within = history(*BASES), [], [], []
    for year in BASES:
        own, others = history(year), [base for base in BASES if base != year]
        _, weeks = reference.build(loads, year, others, max(own.values()), sum(own.values()) / 2e6)
        for (_, low, built, high), week in zip(weeks, reference.weeks(year), strict=True):
            actual = max(own[moment] for moment in week)
            errors.append(built - actual)
            alone += [abs(low - actual), abs(high - actual)]
            within.append(low <= round(actual, 3) <= high)
    result = plff("forecast", "--backcast", "--history", save(loads), "--json").json
    assert result["years"] == list(BASES) and result["within_range"] == pytest.approx(mean(within), abs=1e-6)
    assert [result[key] for key in ("mean_absolute_error_mw", "bias_mw", "single_year_error_mw")] == pytest.approx(
        [mean(map(abs, errors)), mean(errors), mean(alone)], abs=0.002
    )


@needs_shared
def test_the_backcast_of_four_real_years_beats_one_base_year():
    feeds = [SHARED / f"data/eirgrid-feed/ALL_demandactual_{year}_Eirgrid.csv" for year in range(20, 24)]
    flags = [part for path in (*feeds, SHARED / "data/eirgrid-workbook") for part in ("--history", path)]
    result = plff("forecast", "--backcast", *flags, "--json").json
    assert result["years"] == [2020, 2021, 2022, 2023]
    assert result["mean_absolute_error_mw"] <= 0.95 * result["single_year_error_mw"]
    manual = (ROOT / "docs/forecast.md").read_text()
    assert all(f"{result[key]:.1f}" in manual for key in ("mean_absolute_error_mw", "single_year_error_mw"))


@pytest.mark.parametrize(
    ("seam", "share", "stops"),
    [
        pytest.param(date(2022, 1, 1), 0.83, True, id="a region from January"),
        pytest.param(date(2022, 1, 1), 1, False, id="the same series"),
        pytest.param(date(2021, 10, 1), 0.83, False, id="between base years"),
    ],
)
def test_a_step_where_two_files_meet_within_a_base_year_is_a_doubt(seam, share, stops):
    loads, first = dict(list(history(2020).items())[-96:]) | history(2021), at(seam, 0)
    save({time: load for time, load in loads.items() if time < first}, "past/a.csv")
    save({time: load * share for time, load in loads.items() if time >= first}, "past/b.csv")
    outcome = forecast("past")
    assert ("history-step" in outcome.codes(), outcome.code) == (stops, 3 * stops)
    if stops:
        today, yesterday = (loads[time] / loads[time - HALF_HOUR] for time in (first, first - timedelta(days=1)))
        said = f"falls at once by {1 - share * today / yesterday:.0%} at 01/01/2022 00:00, where b.csv follows a.csv"
        assert said in outcome.finding("history-step")["message"]


def test_a_synthetic_load_never_passes_for_real():
    shown = plff("forecast", "--example", "--save-history", "past", "--output", "example.xlsx")
    assert "(example data)" in shown.out and "The history is synthetic" in shown.out
    one_year = [
        "--history",
        Path("past/synthetic-history-2021-22.csv").rename("real.csv"),
        "--peak",
        7400,
        "--energy",
        45,
    ]
    built = plff("forecast", "--year", 2028, *one_year, "--strict", "--output", "own.csv", "--json")
    assert built.json["example"] and built.json["days_left_out"] == []
    week = ["compute", "--year", 2028, "--from", "2029-01-07", "--to", "2029-01-13", *CAPACITY, "--strict", "--json"]
    run = Path(f"{RUN}-example")
    for load in (["--forecast", "example.xlsx"], ["--forecast", "own.csv"], one_year):
        made = plff(*week, *load, "--format", "html")
        assert made.code == 0 and made.json["example"], made.err
        page = (run / f"{run.name}.html").read_text()
        assert "Its load is synthetic" in page and "load was supplied" not in page
        assert plff("submit", run, "--on", "2027-06-01", "--json").finding("example-run")
    assert plff("verify", run).code == 0
    assert plff(
        *week, "--forecast", run / "periods.csv", "--column", "load_mw", "--format", "csv", "--out", "again"
    ).json["example"]


def test_saving_the_history_overwrites_nothing():
    write("past/synthetic-history-2021-22.csv", "my own")
    assert "would overwrite" in plff("forecast", "--example", "--save-history", "past").err
