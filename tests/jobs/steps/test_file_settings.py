"""The four reading flags, and the settings that one file has for itself."""

import json
import shutil
from pathlib import Path

import pytest

import plff_cli
from tests.support import NOVEMBER as N
from tests.support import RUN, pages, plff, write

REGISTER = ["Unit,Qty won,Status,Score", "A,6000,Active,6100", "B,1000,Active,900", "C,500,Ended early,400"]
FLAGS = ["--map", "capacity_mw=Qty won", "--means", "ended  EARLY=terminated", "--ignore", "Score"]
YEAR = ["[year.2025]", "required = 6500", f"from = {N.first}", f"to = {N.last}", 'forecast = "in/load.csv"']
YEAR += ['register = "in/r[1].csv"']
OWN = ['[file."in/r[1].csv"]', 'map = { capacity_mw = "Qty won" }', 'means = { "Ended early" = "terminated" }']
OWN += ['ignore = ["Score"]', '[file."in/l*.csv"]', 'where = { Scenario = "Median" }', 'column = "P50"']


def scenarios(name="load.csv", header="timestamp,load_mw,Scenario"):
    rows = [f"{row},{label}" for label, scale in (("Low", 0.9), ("Median", 1)) for row in N.rows(scale=scale)]
    return N.write(rows, header, name)


def project(*lines):
    scenarios("work/in/load.csv", "timestamp,P50,Scenario"), write("work/in/r[1].csv", *REGISTER)
    return ["--year", 2025, "--config", Path(write("work/plff.toml", *lines)).resolve()]


def test_each_flag_applies_to_the_file_that_has_what_it_names():
    scenarios()
    outcome = N.compute("--register", write("r.csv", *REGISTER), *FLAGS, "--where", "scenario=median", "--strict")
    assert outcome.values == [week["plff"] for week in N.clean()["weeks"]]


@pytest.mark.parametrize(
    "flag",
    [
        ("--map", "status=Nothing"),
        ("--map", "no_such_field=cmu"),
        ("--means", "Gone=terminated"),
        ("--where", "Scenario=Low"),
        ("--where", "cmu!=Z"),
        ("--ignore", "Score"),
    ],
)
def test_a_flag_that_applies_to_no_file_is_an_error(flag):
    N.write()
    outcome = N.compute("--register", write("r.csv", "cmu,capacity_mw", "A,7000"), *flag)
    assert outcome.code == 2 and "applies to no file" in outcome.err and not RUN.exists()


def test_a_value_that_no_row_has_is_refused_with_those_that_there_are():
    scenarios()
    outcome = N.compute("--where", "Scenario=Median", "--where", "Scenario=Lwo")
    assert "'Low' and 'Median'" in outcome.finding("no-rows")["message"]


def test_a_command_with_no_settings_file_takes_the_flags():
    units = write("u.csv", "Name,Size,FOR,Site", "A,100,0.1,in", "B,50,0.1,out")
    result = plff_cli.lolp(units, map={"capacity_mw": "Size", "forced_outage_rate": "FOR"}, where="Site=in")
    assert result.capacity_mw == 100


def test_a_files_settings_beat_the_years_and_are_replayed_without_the_machines_paths():
    flags = project(*YEAR, 'column = "Other"', *OWN)
    made = plff("compute", *flags, "--strict", "--attach", "inputs", "--out", "out", "--json")
    assert made.values == [week["plff"] for week in N.clean()["weeks"]]
    manifest = (RUN / "manifest.json").read_text()
    assert json.loads(manifest)["settings"]["files"]["r[1].csv"]["map"] == [["capacity_mw", "Qty won"]]
    assert "work" not in manifest
    shutil.rmtree("work")
    paper = shutil.copy(RUN / "plff-2025-26.pdf", "sent.pdf")
    assert "Qty won" not in " ".join(pages(paper))
    for run in (RUN, paper):
        outcome = plff("verify", run)
        assert outcome.code == 0 and "worked again from the inputs" in " ".join(outcome.out.split())


def test_the_forecasts_column_is_not_asked_of_the_actuals():
    flags = project(*YEAR, *OWN)
    assert plff("compute", *flags, "--format", "csv", "--out", "out").code == 0
    outcome = plff("backtest", *flags, "--against", RUN, "--actuals", N.write(name="actual.csv"), "--json")
    assert (outcome.code, outcome.json["mean_absolute_error"]) == (0, 0)


def test_a_flag_beats_a_files_table_and_adds_to_it():
    flags = project(*YEAR, *OWN)
    assert plff("compute", *flags, "--format", "csv", "--json", "--where", "Unit!=B").json["capacity_mw"] == 6000
    low = plff("compute", *flags, "--format", "csv", "--json", "--where", "Scenario=Low")
    assert max(low.values) < max(week["plff"] for week in N.clean()["weeks"])


def test_check_says_as_what_each_column_was_read():
    inputs = plff("check", *project(*YEAR, *OWN), "--json").json["inputs"]
    meanings = {one["name"]: one["meaning"] for how in inputs for one in how["read_as"]}
    assert (
        meanings.items()
        >= {"Qty won": "capacity_mw", "Score": "ignored, as asked", "Scenario": "chooses the rows"}.items()
    )


FAULTS = {
    "a misspelt path": (['[file."in/lod.csv"]', 'unit = "GW"'], "matches no file. Did you mean 'in/load.csv'?"),
    "a path with no quotes": (["[file.load.csv]", 'unit = "GW"'], "in quotation marks"),
    "a setting of the whole run": (['[file."in"]', "strict = true"], "strict is for the whole run"),
    "a key that finds nothing": (['[file."in"]', 'ignore = "Nothing"'], 'in [file."in"]'),
    "half a pair": (['[file."in"]', 'map = "capacity_mw"'], "give two parts"),
    "too large": (["#" * 300_000], "past the limit"),
    "too deep": ([".".join("a" * 5000) + " = 1"], "more than 16 parts"),
}


@pytest.mark.parametrize("case", FAULTS)
def test_a_fault_in_the_settings_file(case):
    outcome = plff("check", *project(*YEAR, *OWN, *FAULTS[case][0]))
    assert outcome.code == 2 and FAULTS[case][1] in " ".join(outcome.err.split())
