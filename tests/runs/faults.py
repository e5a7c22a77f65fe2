"""Makes each file operation of a write fail in turn, as SQLite's tests do."""

import errno
import os
import sys
from pathlib import Path

import pytest

from plff_cli.model.errors import MachineError

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
_STOPPED, _UNTOUCHED = 4, 100


def each_fault(fault, prepare, write, monkeypatch):
    """Yields after each operation of `write` has failed in turn, in a fresh folder, with what `prepare` returned."""
    outcomes, top = [], Path.cwd()
    while _UNTOUCHED not in outcomes:  # until the fault comes after the last operation
        (place := top / f"{fault}-{len(outcomes)}").mkdir()
        monkeypatch.chdir(place)
        prepared = prepare()
        outcomes.append(_with_fault(write, len(outcomes), fault))
        assert outcomes[-1] in (0, _STOPPED, -9, _UNTOUCHED)
        yield prepared
    monkeypatch.chdir(top)
    assert outcomes.count(-9 if fault == "killed" else _STOPPED) >= 8


def _with_fault(write, step, fault):
    """In a child process, as neither a kill nor an audit hook can be undone. Returns what became of the write."""
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    steps, outcome, rename = iter(range(10_000)), 1, os.rename

    def tick(*_):
        number = next(steps)
        if number == step or (number > step and fault == "disk stays full"):
            if fault == "killed":
                os.kill(os.getpid(), 9)
            if fault == "interrupted":
                raise KeyboardInterrupt
            raise OSError(errno.EACCES if fault == "no permission" else errno.ENOSPC, fault)

    def on_event(event, arguments):
        is_write = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
        if is_write or event in ("os.mkdir", "os.rename", "os.remove", "os.rmdir", "fcntl.flock"):
            tick()

    try:
        sys.addaudithook(on_event)
        os.fsync = tick  # where a full disk shows, if write did not say so
        if fault == "interrupted":  # a signal is seen only once the system call is done
            os.rename = lambda *paths: tick(rename(*paths))
        write()
        outcome = 0 if next(steps) > step else _UNTOUCHED
    except (MachineError, KeyboardInterrupt):
        outcome = _STOPPED
    finally:
        os._exit(outcome)
