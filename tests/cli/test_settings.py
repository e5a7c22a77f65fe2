import json
import os
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

from plff_cli.jobs import settle
from tests.support import NOVEMBER, ROOT, RUN, plff, process, tree, write

YEAR = (
    "[year.2025]",
    'forecast = "load.csv"',
    "capacity = 7000",
    "required = 6500",
    "from = 2025-11-12",
    'to = "2025-11-25"',
)


def compute(*flags):
    return plff("compute", "--year", 2025, "--format", "csv", "--json", *flags)


@pytest.mark.parametrize("year", [2025, 2020])
def test_the_examples_give_the_approved_tables(year):
    outcome = plff("compute", "--year", year, "--format", "csv", "--json")
    folder = Path(outcome.json["folder"])
    approved = (ROOT / "fixtures" / "approved" / f"{year}.csv").read_text().partition("\n")[2]
    assert (folder / f"{folder.name}.csv").read_text() == approved
    assert folder.name.endswith("-example") and outcome.json["example"] and outcome.codes() == set()
    assert "synthetic" in outcome.err and "plff init" in outcome.err


def test_the_stored_examples_are_those_of_their_script():
    subprocess.run([sys.executable, ROOT / "fixtures" / "make_examples.py", "made"], check=True)
    assert len(tree("made")) == 4 and tree("made").items() <= tree(ROOT / "fixtures" / "examples").items()


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--quiet"], "--example"),
        (["--strict"], "--example"),
        (["--required", 7000], "Missing --forecast and --register or --capacity."),
        (["--example", "--capacity", 7000], "never mixed"),
        (["--year", 2026], "plff init --year 2026"),
        (["--year", 2026, "--example"], "--year 2020 or 2025"),
        (["--year", "2025/27"], "such as 2025"),
        (["--from", "2025-09-30"], "cannot cross 1 October"),
        (["--from", "2026-02-01", "--to", "2026-01-01"], "is after"),
        (["--format", "pdf,odt"], "xlsx"),
        (["--accept", "load-spikes"], "Did you mean 'load-spike'?"),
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
    write("r.csv", "cmu,capacity_mw", "A,3600", "A,3600")
    result = compute("--config", "work/plff.toml").json
    assert (result["reserve_mw"], result["capacity_mw"], result["folder"]) == (70, 7000, str("work" / RUN))
    assert compute("--config", "work/plff.toml", "--register", "r.csv").code == 3
    result = compute("--config", "work/plff.toml", "--register", "r.csv", "--reserve", 0, "--no-strict").json
    assert (result["reserve_mw"], result["capacity_mw"]) == (0, 7200)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("reserv = 1", "plff.toml, line 7: unknown key 'reserv'. Did you mean 'reserve'?"),
        ('basis = "all"', "line 7: basis is 'all': give awarded, long-stop or per-period."),
        ("allow-gaps = 1", "true or false"),
        ('logo = "C:\\users\\a.svg"', "line 7"),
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
    monkeypatch.setattr(settle, "today", lambda: date(2026, 7, 1))
    assert f"Capacity Year {year}/" in plff("init", "--year", word).out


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


def test_quiet_prints_only_warnings_and_errors():
    write("plff.toml", *YEAR, 'format = ["csv"]')
    NOVEMBER.write([*NOVEMBER.rows(), "Total,1"])
    assert process("compute", "--year", 2025, "--quiet") == type(compute())(0, "", "")
    NOVEMBER.write(NOVEMBER.rows()[::2])
    outcome = plff("compute", "--year", 2025, "--quiet")
    assert (outcome.out, outcome.err.startswith("warning hourly-readings:")) == ("", True)


def test_a_pipe_gets_no_colour_and_an_ascii_locale_no_crash():
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "FORCE_COLOR": "1"}
    outcome = process("explain", "--year", 2020, "--week", 44, **ascii_only)
    assert outcome.code == 0 and "0.797" in outcome.out and "\x1b" not in outcome.out + outcome.err


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_colour_and_a_progress_bar_unless_no_color(no_color):
    import pty

    NOVEMBER.write()
    small_blocks = "import plff_cli.inputs.formats.text as t, plff_cli.__main__ as m; t.BLOCK = 5000; m.main()"
    ours, theirs = pty.openpty()
    command = [sys.executable, "-c", small_blocks, "check", *map(str, NOVEMBER.flags()), "--capacity", "7000"]
    subprocess.run(
        command, stdout=theirs, stderr=theirs, env={**os.environ, "NO_COLOR": no_color, "TERM": "xterm"}, check=True
    )
    shown = os.read(ours, 100_000).decode(errors="replace")
    assert ("\x1b[" in shown, "Reading load.csv" in shown) == (not no_color, not no_color)


def test_a_bug_exits_5_without_a_traceback(monkeypatch):
    monkeypatch.delenv("PLFF_DEBUG")
    monkeypatch.setattr(settle, "today", lambda: 1 / 0)
    outcome = compute()
    assert outcome.code == 5 and "bug in plff" in outcome.err and "Traceback" not in outcome.err


def test_help_loads_neither_polars_nor_weasyprint():
    outcome = process("--help", PYTHONPROFILEIMPORTTIME="1")
    assert "typer" in outcome.err and "polars" not in outcome.err and "weasyprint" not in outcome.err
    assert outcome.out.index("backtest") < outcome.out.index("Other calculations") < outcome.out.index("derate")
