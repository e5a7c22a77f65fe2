"""What reaches the terminal, a pipe and cron."""

import os
import sys

import pytest

from plff_cli.jobs.steps.settings import given as settings
from tests.jobs.steps.support import YEAR, compute
from tests.support import NOVEMBER, plff, process, write


def test_quiet_prints_only_warnings_and_errors():
    write("plff.toml", *YEAR, 'format = ["csv"]')
    NOVEMBER.write([*NOVEMBER.rows(), "Total,1"])
    assert process("compute", "--year", 2025, "--quiet") == type(compute())(0, "", "")
    NOVEMBER.write(header="timestamp,actual demand")
    outcome = plff("compute", "--year", 2025, "--quiet")
    assert (outcome.out, outcome.err.startswith("warning outturn-demand:")) == ("", True)


def test_a_pipe_gets_no_colour_and_an_ascii_locale_no_crash():
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "FORCE_COLOR": "1"}
    outcome = process("explain", "--year", 2020, "--week", 44, **ascii_only)
    assert outcome.code == 0 and "0.797" in outcome.out and "\x1b" not in outcome.out + outcome.err


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_colour_and_a_progress_bar_unless_no_color(no_color):
    import pexpect

    NOVEMBER.write(NOVEMBER.rows() * 450)  # over 8 MiB, which is more than is read in one step
    arguments = ["-m", "plff_cli", "check", *map(str, NOVEMBER.flags()), "--capacity", "7000"]
    environment = {**os.environ, "NO_COLOR": no_color, "TERM": "xterm"}
    child = pexpect.spawn(sys.executable, arguments, timeout=120, env=environment)
    shown = child.read().decode(errors="replace")
    assert child.wait() == 0, shown
    assert ("\x1b[" in shown, "Reading load.csv" in shown) == (not no_color, not no_color)


def test_a_bug_exits_5_without_a_traceback(monkeypatch):
    monkeypatch.delenv("PLFF_DEBUG")
    monkeypatch.setattr(settings, "today", lambda: 1 / 0)
    outcome = compute()
    assert outcome.code == 5 and "bug in plff" in outcome.err and "Traceback" not in outcome.err


def test_help_loads_neither_polars_nor_weasyprint():
    outcome = process("--help", PYTHONPROFILEIMPORTTIME="1")
    assert "typer" in outcome.err and "polars" not in outcome.err and "weasyprint" not in outcome.err
    assert outcome.out.index("backtest") < outcome.out.index("Other calculations") < outcome.out.index("derate")
