"""Makes each file operation of a write fail in turn, as SQLite's tests do."""

import errno
import os
import pickle
import shutil
import sys
import traceback
from itertools import count
from pathlib import Path

import pytest

from plff_cli.model.findings import MachineError

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
_EVENTS = ("os.mkdir", "os.rename", "os.remove", "os.rmdir", "fcntl.flock")


def each_fault(fault, prepare, write, monkeypatch):
    """Yields in each folder that is left when one operation of `write` fails, with what `prepare` returned there.

    The writes are made in a child process, as an audit hook cannot be undone.
    """
    top = Path.cwd()
    if not (child := os.fork()):
        try:
            (top / "left.pickle").write_bytes(pickle.dumps(_Faults(fault, top).tried(prepare, write)))
            os._exit(0)
        finally:
            traceback.print_exc()
            os._exit(1)
    assert os.waitpid(child, 0)[1] == 0
    left = pickle.loads((top / "left.pickle").read_bytes())
    assert sum(was_stopped for _, _, was_stopped in left) >= 8
    for place, prepared, _ in left:
        monkeypatch.chdir(place)
        yield prepared
    monkeypatch.chdir(top)


class _Faults:
    def __init__(self, fault, top):
        self.fault, self.places = fault, (top / f"{fault}-{number}" for number in count())
        self.is_writing, self.done, self.failing, self.at_kills = False, 0, 0, []
        rename = os.rename
        sys.addaudithook(self.on_event)
        os.fsync = self.tick  # where a full disk shows, if write did not say so
        if fault == "interrupted":  # a signal is seen only once the system call is done
            os.rename = lambda *paths: self.tick(rename(*paths))

    def tried(self, prepare, write):
        """Each folder, what `prepare` returned in it, and whether the write was stopped."""
        left = []
        for failing in count():
            (place := next(self.places)).mkdir()
            os.chdir(place)
            prepared, was_stopped = prepare(), False
            self.is_writing, self.done, self.failing = True, 0, failing
            try:
                write()
            except (MachineError, KeyboardInterrupt):
                was_stopped = True
            self.is_writing = False
            left.append((place, prepared, was_stopped))
            if self.fault == "killed" or self.done <= self.failing:  # no operation is left to fail
                assert not was_stopped
                break
        return [*((copy, prepared, True) for copy in self.at_kills), *left]

    def on_event(self, event, arguments):
        if event in _EVENTS or (event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)):
            self.tick()

    def tick(self, *_):
        if not self.is_writing:
            return
        number, self.done = self.done, self.done + 1
        if self.fault == "killed":  # a kill leaves just what is on the disk at that moment
            self.is_writing = False
            self.at_kills.append(shutil.copytree(".", next(self.places), symlinks=True))
            self.is_writing = True
        elif number == self.failing or (number > self.failing and self.fault == "disk stays full"):
            if self.fault == "interrupted":
                raise KeyboardInterrupt
            raise OSError(errno.EACCES if self.fault == "no permission" else errno.ENOSPC, self.fault)
