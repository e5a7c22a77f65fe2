"""The typesetter's process, started as the product starts it."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.support import NOVEMBER, RUN, process, write

# plff, which signals itself once the pages are drawn. The typesetter is then waiting for it, with its fonts on disk.
STOPPING = """
import signal
from plff_cli.__main__ import main
from plff_cli.outputs.papers.pdf import Typesetter

def answer_and_stop(worker, answer=Typesetter.answer):
    answer(worker)
    print(*worker.folder.iterdir(), flush=True)
    signal.raise_signal({stop})

Typesetter.answer = answer_and_stop
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job would ignore it
signal.signal(signal.SIGHUP, signal.SIG_DFL)
main()
"""


@pytest.mark.parametrize(
    ("stop", "code"),
    [(signal.SIGINT, 130), (signal.SIGHUP, 129), (signal.SIGKILL, -9)],
    ids=["interrupted", "hung up", "killed"],
)
def test_a_run_that_is_stopped_leaves_no_temporary_folder(stop, code):
    (temporary := Path("temporary").resolve()).mkdir()
    flags = [*NOVEMBER.flags(NOVEMBER.write()), "--capacity", 7000, "--no-annex"]
    command = [sys.executable, "-c", STOPPING.format(stop=int(stop)), "compute", *map(str, flags)]
    stopped = subprocess.run(command, env=os.environ | {"TMPDIR": str(temporary)}, capture_output=True, text=True)
    assert stopped.returncode == code and stopped.stdout.startswith(str(temporary)), stopped.stderr
    deadline = time.monotonic() + 60  # a typesetter that has lost its parent clears up by itself
    while list(temporary.iterdir()) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not list(temporary.iterdir()) and not RUN.exists()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems search for libraries in other ways")
def test_the_typesetter_starts_no_compiler_to_find_its_libraries():
    """One that was stopped half way, as the typesetter is by a refusal, would leave its temporary file."""
    for name in ("gcc", "ld"):
        Path(write(f"bin/{name}", "#!/bin/sh", f"echo > '{Path('started').resolve()}'")).chmod(0o755)
    flags = [*NOVEMBER.flags(NOVEMBER.write()), "--capacity", 7000, "--no-annex"]
    assert process("compute", *flags, PATH=str(Path("bin").resolve())).code == 0
    assert (RUN / "plff-2025-26.pdf").exists() and not Path("started").exists()


def test_without_pango_only_the_pdf_fails():
    write("stub/weasyprint.py", "print('-----banner-----')", "raise OSError(\"cannot load library 'libpango-1.0-0'\")")
    outcome = process("compute", "--year", 2020, "--example", "--json", PYTHONPATH="stub")
    assert (outcome.code, outcome.out, Path("out").exists()) == (4, "", False)
    assert "install" in outcome.err and "pango" in outcome.err and "harfbuzz" not in outcome.err
    assert (
        process("compute", "--year", 2020, "--example", "--format", "csv,json,xlsx,docx,html", PYTHONPATH="stub").code
        == 0
    )
