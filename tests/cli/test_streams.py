"""Closed and full streams, and an early interrupt, as a shell gives them."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from plff_cli.cli.streams import Guarded
from tests.support import NOVEMBER, RUN

pytestmark = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
COMPUTE = " ".join(map(str, ["compute", *NOVEMBER.flags(), "--capacity", 7000, "--format", "csv"]))


@pytest.mark.parametrize(
    ("command", "code"),
    [
        (f"{COMPUTE} >&-", 0),
        (f"{COMPUTE} <&- >&- 2>&-", 0),
        (f"{COMPUTE} >/dev/full 2>/dev/full", 4),
        ("check --year 2025 --example 2>/dev/full", 0),
        (f"{COMPUTE} --sheet x --forecast absent.csv 2>&-", 3),
        ("compute --nonsense 2>/dev/full", 2),
        ("compute --nonsense 2>&-", 2),
        ("--version >/dev/full", 4),
    ],
)
def test_the_exit_code_is_still_the_true_one(command, code):
    NOVEMBER.write()
    done = subprocess.run(["sh", "-c", f'"$0" -m plff_cli {command}', sys.executable], capture_output=True, text=True)
    assert done.returncode == code and "Traceback" not in done.stderr
    if command.startswith(COMPUTE) and code == 0:
        assert (RUN / "plff-2025-26.csv").read_text().startswith("week,")


def test_a_closed_pipe_as_windows_reports_it_is_no_fault():
    class Gone(io.FileIO):
        def write(self, _):
            raise OSError(errno.EINVAL, "Invalid argument")

    with Gone(os.devnull, "w") as pipe:
        assert Guarded(pipe, descriptor=1).write("words") == 5


def test_a_file_name_is_no_pattern_on_windows():
    """typer would expand it there, and `scripts/wine.sh` shows the effect."""
    spy = "import typer; typer.Typer.__call__ = lambda _, **given: print(given['windows_expand_args'])"
    program = f"{spy}; from plff_cli.__main__ import main; main()"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "False\n"


INTERRUPTED_AT_START = """
import signal, sys
from plff_cli.__main__ import main

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job would ignore it
sys.addaudithook(lambda event, what: event == "import" and what[0] == "typer" and signal.raise_signal(signal.SIGINT))
main()
"""


def test_an_interrupt_while_the_program_loads_gives_no_traceback():
    done = subprocess.run([sys.executable, "-c", INTERRUPTED_AT_START, "--version"], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (130, "", "")
