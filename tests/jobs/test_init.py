"""`plff init`."""

import re
import tomllib
from pathlib import Path

import pytest

from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.options import OPTIONS
from tests.jobs.steps.support import compute
from tests.jobs.study_support import FEBRUARY
from tests.support import NOVEMBER, plff, stamp, tree, write


def test_init_starts_a_year_that_runs_once_filled_in_and_overwrites_nothing():
    assert plff("init", "--year", 2025).code == 0
    assert "Missing --required" in compute().err
    assert compute("--required", 7000).codes() == {"no-rows"}
    forecast = Path("2025/forecast.csv")
    forecast.write_text(forecast.read_text().replace(",\n", ",5600\n"))
    with Path("2025/register.csv").open("a") as register:
        register.write("A,7000,,,,,,,,2025/26,,\n")
    assert compute("--required", 7000).values == [0.8] * 52

    before = tree(".")
    assert plff("init", "--year", 2025, "--json").json["files"] == [] and tree(".") == before
    write("2026/register.csv", "mine")
    assert plff("init", "--year", 2026, "--templates", "own", "--json").json["kept"] == [str(Path("2026/register.csv"))]
    assert (
        Path("plff.toml").read_bytes().startswith(before["plff.toml"])
        and "[year.2026]" in Path("plff.toml").read_text()
    )
    assert Path("2026/register.csv").read_text() == "mine\n" and Path("own/paper.css").exists()


def add_rows(name, *rows):
    write(name, *Path(name).read_text().splitlines(), *rows)


def test_the_main_start_has_no_files_of_the_other_commands():
    plff("init", "--year", 2025)
    assert sorted(tree(".")) == ["2025/forecast.csv", "2025/register.csv", "plff.toml"]
    assert plff("init").code == plff("init", "--for", "fpf").code == plff("init", "--for", "compute").code == 2


def test_every_key_that_is_commented_out_is_a_setting():
    plff("init", "--year", 2025)
    plff("init", "--for", "fpf", "--year", 2018)
    text = Path("plff.toml").read_text() + Path("fpf-2018/plff.toml").read_text()
    keys = set(re.findall(r"^# ([a-z-]+) = ", text, re.MULTILINE))
    assert len(keys) > 18 and keys <= {flag(name).removeprefix("--") for name in OPTIONS}


@pytest.mark.parametrize(
    ("command", "row", "key", "value"),
    [
        ("derate", "A,yes,0.2,100,0.1,,10,30,10,,,,", "gdrcn_mw", 12),  # 0.2 × 100 × 1.1 − 10
        ("delivery", "A,90,80,100,0.5,120", "proposed", 1),
    ],
)
def test_a_blank_table_runs_once_filled_in_and_is_never_overwritten(command, row, key, value):
    assert f"plff {command} {command}.csv" in plff("init", "--for", command).out
    add_rows(f"{command}.csv", row)
    assert plff("init", "--for", command, "--json").json["kept"] == list(tree(".")) == [f"{command}.csv"]
    assert plff(command, f"{command}.csv", "--json").json["units"][0][key] == value


def test_the_blank_files_of_lolp():
    plff("init", "--for", "lolp")
    add_rows("lolp-units.csv", "A,100,10%,,")
    add_rows("lolp-load.csv", *(f"2016-02-01 {hour:02d}:00,50" for hour in range(24)))
    outcome = plff("lolp", "lolp-units.csv", "--load", "lolp-load.csv", "--json", "--strict")
    assert outcome.json["lole_hours"] == pytest.approx(2.4)


def test_the_blank_files_of_fpf():
    plff("init", "--for", "fpf", "--year", 2018)
    add_rows("fpf-2018/units.csv", "A,100,0.1,Gas,")
    add_rows("fpf-2018/system.csv", *(f"{stamp(moment)},{50 + i % 2},50" for i, moment in enumerate(FEBRUARY)))
    add_rows("fpf-2018/availability.csv", *(f"{stamp(moment)},A,100,100,," for moment in FEBRUARY))
    money = ["--annual-sum", 10, "--accept", "part-year"]
    outcome = plff("fpf", "--year", 2018, "--config", "fpf-2018/plff.toml", *money, "--format=csv", "--json")
    assert outcome.json["payments"][0]["total"] == 10


def year_of(path="plff.toml", year="2025"):
    return tomllib.loads(Path(path).read_text())["year"][year]


def test_given_inputs_are_written_relative_to_the_file_and_get_no_blank():
    NOVEMBER.write()
    write("r.csv", "Ref,Won", "A,7000")
    flags = [*NOVEMBER.flags(), "--register", "r.csv", "--map", "cmu=Ref", "--map", "capacity_mw=Won"]
    assert plff("init", *flags, "--config", "work/plff.toml", "--json").json["files"] == [str(Path("work/plff.toml"))]
    assert year_of("work/plff.toml")["forecast"] == ["../load.csv"] and year_of("work/plff.toml")["required"] == 6500
    assert compute("--config", "work/plff.toml").json["capacity_mw"] == 7000


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_year_that_is_there_gains_keys_and_keeps_its_comments(end):
    lines = ["# ours", '[year."2025/26"]', "capacity = 7000", "required = 1  # from the decision", "[year.2024]  # old"]
    Path("plff.toml").write_bytes(end.join([*lines, ""]).encode())
    assert plff("init", "--year", 2025, "--required", 6500, "--register", "r.csv").code == 0
    assert year_of(year="2025/26") == {"required": 6500, "register": "r.csv"}
    text = Path("plff.toml").read_bytes().decode()
    assert all(f"{words}{end}" in text for words in ("# ours", "# from the decision", "# old", '"r.csv"'))


def test_like_rolls_on_the_reading_and_not_the_figures():
    own = ["required = 7000", "reserve = 500", "forecast = 'a.csv'", "checked-by = 'Name'", "to = 2026-01-01"]
    kept = ["register = 'r-*.xlsx'", "basis = 'long-stop'", "where = ['(struck)!=yes']", "map = {capacity_mw = 'Won'}"]
    write("a.csv", "")
    write("plff.toml", "[year.2025]", *own, *kept, "[file.'a.csv']", "timezone = 'UTC'")
    assert plff("init", "--year", 2026, "--like", 2024).code == plff("init", "--year", 2025, "--like", 2025).code == 2
    assert "required" in plff("init", "--year", 2026, "--like", "2025/26").out
    rolled = {"register": "r-*.xlsx", "basis": "long-stop", "where": ["(struck)!=yes"], "map": ["capacity_mw=Won"]}
    assert year_of(year="2026") == rolled and sorted(tree(".")) == ["a.csv", "plff.toml"]
    plff("init", "--year", 2027, "--like", 2025, "--forecast", "b.csv")
    assert tomllib.loads(Path("plff.toml").read_text())["file"]["b.csv"] == {"timezone": "UTC"}
