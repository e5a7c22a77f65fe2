"""Publishing under every failure: each file operation is made to fail in turn, as SQLite's tests do."""

import errno
import hashlib
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from pathlib import Path

import pytest
from filelock import FileLock

from plff_cli.inputs.snapshot import from_bytes, snapshot
from plff_cli.model.findings import MachineError
from plff_cli.model.record import Manifest
from plff_cli.runs import publish, record
from plff_cli.runs.stored import open_folder
from tests.runs.faults import each_fault, needs_fork
from tests.support import NOVEMBER, RUN, plff, tree, write

OUT = Path("out")


pytestmark = pytest.mark.filterwarnings("ignore:This process .* is multi-threaded")


def run_of(run_id, name="run", **settings):
    """The manifest and files of a run that holds nothing but its id."""
    about = {"format": 1, "version": "0", "kind": "plff", "date": date(2025, 1, 1), "inputs": (), "findings": ()}
    files = {"a.csv": run_id.encode(), "inputs/b.csv": from_bytes("b.csv", run_id.encode())}
    return Manifest(name=name, run_id=run_id, settings=settings, **about), files


def put(run_id):
    return publish.publish(OUT, *run_of(run_id))


@needs_fork
@pytest.mark.parametrize("fault", ["full disk", "disk stays full", "killed", "interrupted", "no permission"])
def test_whichever_operation_fails_a_run_is_whole_and_nothing_is_lost(fault, monkeypatch):
    def prepare():
        put("old")
        (OUT / "run" / "my notes.txt").write_text("mine")
        return tree(OUT / "run")

    for old in each_fault(fault, prepare, lambda: put("new"), monkeypatch):
        visible = [folder for folder in [OUT / "run", *OUT.glob("superseded/*")] if folder.exists()]
        assert all(open_folder(folder).damage() == [] for folder in visible)
        assert [tree(folder) for folder in visible].count(old) == 1
        if fault in ("full disk", "no permission", "interrupted"):
            assert (OUT / "run").exists()
        put("new")
        assert (OUT / "run" / "a.csv").read_text() == "new"
        assert [tree(folder) for folder in OUT.glob("superseded/*")] == [old]
        assert sorted(path.name for path in OUT.iterdir() if path.is_dir()) == ["run", "superseded"]


def freeze(run_id):
    manifest, files = run_of(run_id, year=2025)
    return publish.freeze(OUT, manifest, files, record.Receipt(1, date(2024, 6, 28), ()))


def test_submissions_at_once_get_different_numbers():
    with ThreadPoolExecutor(6) as pool:
        assert sorted(number for _, number in pool.map(freeze, "abcdef")) == [1, 2, 3, 4, 5, 6]
    assert sorted(one.run_id for one in record.entries(OUT)) == list("abcdef")


def test_runs_at_once_do_no_harm():
    NOVEMBER.write()
    command = [sys.executable, "-m", "plff_cli", "compute", *map(str, NOVEMBER.flags()), "--format", "csv", "--quiet"]
    runs = [subprocess.Popen([*command, "--capacity", capacity]) for capacity in ("7000", "7100", "7200")]
    assert [run.wait() for run in runs] == [0, 0, 0]
    folders = [RUN, *OUT.glob("superseded/*")]
    assert sorted(open_folder(folder).manifest.settings["capacity"] for folder in folders) == [7000, 7100, 7200]
    assert [plff("verify", folder).code for folder in folders] == [0, 0, 0]


def test_a_locked_or_unwritable_folder_is_the_machines_fault(monkeypatch):
    NOVEMBER.write()
    monkeypatch.setattr(publish, "LOCK_SECONDS", 0.05)
    OUT.mkdir()
    with FileLock(OUT / publish.LOCK):
        locked = NOVEMBER.compute()
    assert (locked.code, "locked" in locked.err, RUN.exists()) == (4, True, False)
    assert NOVEMBER.compute("--out", "load.csv/below").code == 4


def test_an_unchanged_rerun_changes_nothing_even_on_a_later_day(monkeypatch):
    NOVEMBER.write()
    NOVEMBER.compute()
    before = {path: path.stat().st_mtime_ns for path in OUT.rglob("*")}
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "2000000000")
    assert NOVEMBER.compute("--strict").json["unchanged"]
    assert {path: path.stat().st_mtime_ns for path in OUT.rglob("*")} == before
    assert not NOVEMBER.compute("--date", "2025-01-01").json["unchanged"]


def test_a_folder_of_the_users_own_is_left_where_it_is():
    NOVEMBER.write()
    write(RUN / "mine.txt", "mine")
    write(RUN / "manifest.json", "{}")
    before, refused = tree(RUN), NOVEMBER.compute()
    assert (refused.code, "plff did not write it" in refused.err, tree(RUN)) == (2, True, before)
    RUN.rename("out/mine")
    assert NOVEMBER.compute().code == 0


def test_a_damaged_run_is_kept_and_replaced():
    NOVEMBER.compute(forecast=NOVEMBER.write())
    (RUN / "manifest.json").write_text("{")
    assert NOVEMBER.compute().json["superseded"].endswith("-unknown")
    for _ in range(2):
        (RUN / "periods.csv").write_text("edited")
        assert not NOVEMBER.compute().json["unchanged"]
    assert [path.read_text() for path in OUT.glob("superseded/*/periods.csv")].count("edited") == 2
    assert plff("verify", RUN).code == 0


@pytest.mark.parametrize("size", [3, 40 * 2**20], ids=["kept in memory", "copied"])
def test_a_snapshot_outlives_a_save(size):
    Path("a").write_bytes(content := b"abc".ljust(size))
    source = snapshot(Path("a"))
    Path("a").write_bytes(b"changed")
    assert source.read() == content and source.sha256 == hashlib.sha256(content).hexdigest()


def test_a_file_is_written_through_a_symbolic_link_and_keeps_its_permissions():
    Path("shared").mkdir()
    Path("shared/real.csv").touch(0o600)
    Path("link.csv").symlink_to("shared/real.csv")
    publish.write_file(Path("link.csv"), b"new")
    assert Path("link.csv").is_symlink() and tree("shared") == {"real.csv": b"new"}
    assert Path("shared/real.csv").stat().st_mode & 0o777 == 0o600


def test_threads_write_their_own_files(monkeypatch):
    all_written = threading.Barrier(4, timeout=10)
    monkeypatch.setattr(os, "fsync", lambda _: all_written.wait())
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda name: publish.write_file(Path(name), name.encode()), "abcd"))
    assert tree(".") == {name: name.encode() for name in "abcd"}


@pytest.mark.parametrize(
    ("number", "cure"),
    [(errno.ENOSPC, "Free some space"), (errno.EACCES, "open in another program"), (errno.EIO, "Check the path")],
)
def test_the_cure_fits_the_fault(number, cure, monkeypatch):
    def refuse(*_):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(MachineError, match=cure) as raised:
        publish.write_file(Path("a.xlsx"), b"new")
    assert ("space," in str(raised.value), tree(".")) == (number == errno.ENOSPC, {})
