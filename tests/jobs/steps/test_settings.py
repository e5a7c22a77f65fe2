"""Flags, plff.toml and the defaults."""

import json
import shlex
from datetime import date
from pathlib import Path

import pytest

import plff_cli
from plff_cli.jobs.steps.settings import given as settings
from tests.jobs.steps.support import YEAR, compute
from tests.support import NOVEMBER, RUN, plff, write


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ([], "--example"),
        (["--quiet"], "--example"),
        (["--strict"], "--example"),
        (["--required", 7000], "Missing --forecast or --history, and --register or --capacity."),
        (["--example", "--capacity", 7000], "never mixed"),
        (["--year", 2026], "plff init --year 2026"),
        (["--year", 2026, "--example"], "--year 2020 or 2025"),
        (["--year", "2025/27"], "such as 2025"),
        (["--example", "--from", "2025-09-30"], "cannot cross 1 October"),
        (["--example", "--from", "2026-02-01", "--to", "2026-01-01"], "is after"),
        (["--example", "--format", "pdf,odt"], "xlsx"),
        (["--capacity", 7000, "--register", "r.csv"], "not both"),
        (["--config", "absent.toml"], "cannot be read"),
        (["--timezone", "Mars/Base"], "Europe/Dublin"),
        *((["--required", bad], "--required is") for bad in ("0", "-1", "nan", "inf", "7,000")),
    ],
)
def test_wrong_usage(flags, words):
    outcome = compute(*flags)
    assert (outcome.code, outcome.out, list(Path().iterdir())) == (2, "", [])
    assert words in outcome.err


def test_a_settings_file_switches_the_example_off_unless_it_is_asked_for():
    write("plff.toml", "[report]", 'organisation = "Ours"')
    assert compute().code == 2
    folder = Path(compute("--example").json["folder"])
    assert json.loads((folder / "manifest.json").read_text())["settings"]["organisation"] is None


def test_a_flag_beats_the_file_which_beats_the_default():
    NOVEMBER.write(name="work/load.csv")
    write("work/plff.toml", "reserve = 50", "strict = true", *YEAR, "reserve = 70")
    write("r.csv", "cmu,capacity_mw", "A,3700", "B,3500")
    outturn = ["--register", "r.csv", "--forecast", NOVEMBER.write(header="timestamp,actual demand")]
    result = compute("--config", "work/plff.toml").json
    assert (result["reserve_mw"], result["capacity_mw"], result["folder"]) == (70, 7000, str("work" / RUN))
    assert compute("--config", "work/plff.toml", *outturn).codes("error") == {"strict"}
    result = compute("--config", "work/plff.toml", *outturn, "--reserve", 0, "--no-strict").json
    assert (result["reserve_mw"], result["capacity_mw"]) == (0, 7200)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("reserv = 1", "plff.toml, line 7: unknown key 'reserv'. Did you mean 'reserve'?"),
        ('basis = "all"', "line 7: basis is 'all': give awarded, long-stop or per-period."),
        ("allow-gaps = 1", "true or false"),
        ('logo = "C:\\users\\a.svg"', "line 7"),
        ('logo = "data\\new.svg"', "single quotes, as in 'data\\new.svg'"),
        ("[raport]", "Did you mean 'report'?"),
        ('[year."2025/26"]', "two tables"),
    ],
)
def test_faults_in_the_settings_file(line, words):
    write("plff.toml", *YEAR, line)
    outcome = compute()
    assert outcome.code == 2 and words in outcome.err, outcome.err


@pytest.mark.parametrize(("word", "year"), [("current", 2025), ("next", 2026), ("due", 2027), ("2025-26", 2025)])
def test_years_for_cron(monkeypatch, word, year):
    monkeypatch.setattr(settings, "today", lambda: date(2026, 7, 1))
    assert f"Capacity Year {year}/" in plff("init", "--year", word).out


def test_the_example_comes_unasked_only_to_a_person_with_no_tables():
    shown = plff("compute", "--year", 2025, "--format", "csv")
    assert shown.code == 0 and "synthetic" in shown.err
    assert plff("compute", "--year", 2025, "--format", "csv").code == 0  # its own run is no table of the user's
    with pytest.raises(plff_cli.UsageError, match="--example"):
        plff_cli.compute(2025)


@pytest.mark.parametrize(("load", "register"), [("a b.CSV", "z.csv"), ("data/demand.csv", "data/Awards.csv")])
def test_beside_the_users_tables_the_command_that_uses_them_is_printed(load, register):
    NOVEMBER.write(name=load)
    write(register, "cmu,capacity_mw", "A,7000")
    refused = plff("compute", "--year", 2025)
    assert refused.code == 2 and not Path("out").exists()
    words = shlex.split(next(line for line in refused.err.splitlines() if "plff compute" in line))
    window = ["--from", NOVEMBER.first, "--to", NOVEMBER.last, "--format", "csv", "--json"]
    assert words[-1] == "MW" and plff(*words[1:-1], 6500, *window).json["capacity_mw"] == 7000


def test_a_star_takes_the_last_match_by_name():
    NOVEMBER.write()
    write("plff.toml", *(line for line in YEAR if "capacity" not in line), 'register = "in[1]/awards-*.csv"')
    assert compute().code == 2 and "no file matches" in compute().err
    assert compute("--capacity", 7000).code == 0
    for month, capacity in (("2025-9", 7100), ("2025-10", 7150), ("2024-12", 7050)):
        write(f"in[1]/awards-{month}.csv", "cmu,capacity_mw", f"A,{capacity}")
    result = compute().json
    assert (result["capacity_mw"], Path(result["inputs"]["register"][0]).name) == (7150, "awards-2025-10.csv")
    assert "awards-2025-10.csv" in plff("compute", "--year", 2025, "--format", "csv").out


def test_notes_wait_for_verbose_but_check_prints_them():
    write("plff.toml", *YEAR, 'format = "csv"', 'accept = ["no-such-code"]')
    NOVEMBER.write()
    said = [plff(*words, "--year", 2025).err for words in (["scenarios"], ["scenarios", "-v"], ["check"])]
    assert ["note unused-accept" in one for one in said] == [False, True, True]
