"""Each write of submit, approve and publish fails in turn. The record is then whole, or `status` says what is wrong.

A command is run once, and what it asked of the disk is repeated for each fault, so that one paper serves them all.
"""

import shutil
from pathlib import Path

import pytest

import plff_cli
from plff_cli.jobs import publish, submit
from plff_cli.jobs.steps.issuing import run_folder
from plff_cli.runs import ledger
from tests.jobs.record_support import APPROVAL, FIRST, PUBLIC, SECOND, released_record
from tests.runs.faults import each_fault, needs_fork
from tests.support import RUN, plff, tree

pytestmark = [needs_fork, pytest.mark.filterwarnings("ignore:This process .* is multi-threaded")]
COMMANDS = {
    "submit": (["submit", RUN, "--on", "2025-10-01"], submit, "freeze"),
    "approve": (["approve", RUN, "--on", "2025-11-01", "--format", "csv", "--replace"], run_folder, "publish"),
    "publish": (["publish", APPROVAL], publish, "publish_files"),
}


def record():
    return {folder: tree(folder) for folder in (FIRST, SECOND, APPROVAL, PUBLIC) if folder.exists()}


def writes_of(command, module, writer, monkeypatch):
    """Runs the command, and returns a function that makes its writes again."""
    calls = []

    def noting(function):
        return lambda *given, **named: calls.append((function, given, named)) or function(*given, **named)

    with monkeypatch.context() as patch:
        for owner, name in ((module, writer), (ledger, "catch_up"), (ledger, "enter_public")):
            patch.setattr(owner, name, noting(getattr(owner, name)))
        assert plff(*command).code == 0
    return lambda: [function(*given, **named) for function, given, named in calls]


@pytest.mark.parametrize("name", COMMANDS)
def test_whichever_write_fails_the_record_is_whole_or_status_says_so(name, monkeypatch, tmp_path_factory):
    released_record()
    assert plff("status").code == 0
    start, before = shutil.copytree(".", tmp_path_factory.mktemp("start"), dirs_exist_ok=True), record()
    write = writes_of(*COMMANDS[name], monkeypatch)
    after = record()
    assert after != before and plff("status").code == 0

    def prepare():
        shutil.copytree(start, ".", dirs_exist_ok=True, copy_function=shutil.copyfile)

    seen = []
    for fault in ("full disk", "killed") if name == "submit" else ("full disk", "killed", "interrupted"):
        for _ in each_fault(fault, prepare, write, monkeypatch):
            state = (now := record(), Path(ledger.NAME).read_bytes())
            retired = [tree(folder) for folder in Path("out").glob("superseded/*")]
            assert all(now.get(folder) == files or files in retired for folder, files in before.items())
            assert PUBLIC not in now or now.get(APPROVAL) == before[APPROVAL]
            assert now in (before, after) or fault == "killed"
            if state not in seen:
                seen.append(state)
                assert now in (before, after) or plff_cli.status().exit_code == 1
                assert now != before or plff_cli.status().exit_code == 0
                if now != after:
                    write()
                    assert record() == after and plff_cli.status().exit_code == 0
    assert all(whole in [now for now, _ in seen] for whole in (before, after))
