"""Standard streams that may be closed, full, or piped to a reader that has gone. None of that changes a verdict."""

import errno
import io
import os
import sys
from typing import Any, TextIO

from plff_cli.model.findings import MachineError

# A reader that has seen enough, such as head, is no fault. Windows reports that as EINVAL.
_NOBODY_READS = (errno.EPIPE, errno.EINVAL, errno.EBADF)


class Guarded:
    """A stream that goes to the null device after its first failure. Standard output raises a failure to store."""

    def __init__(self, stream: TextIO | None, descriptor: int) -> None:
        stream = stream or os.fdopen(descriptor, "w", closefd=False)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # cron's locale may be ASCII
        self._stream, self._needed = stream, descriptor == 1

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        if text == "":  # typer tries this to learn what kind of stream it has, and would hide a failure
            return 0
        try:
            self._stream.write(text)
            self._stream.flush()
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())  # or Python would try again at exit
            if self._needed and error.errno not in _NOBODY_READS:
                cure = "Free some space" if error.errno in (errno.ENOSPC, errno.EDQUOT) else "Check where it is sent"
                raise MachineError(f"Cannot write to standard output: {error.strerror}. {cure}.") from None
        return len(text)


def guard_streams() -> None:
    # A closed descriptor is filled, lest a file of the run be opened under its number.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)
    sys.stdout, sys.stderr = Guarded(sys.stdout, 1), Guarded(sys.stderr, 2)
