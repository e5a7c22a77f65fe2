"""The bytes of one input file."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import IO


@dataclass(frozen=True)
class Source:
    name: str
    size: int
    digest: Callable[[], str]  # gives the hash, which for a long file is worked out while it is read
    stream: IO[bytes]
    origin: Path | None = None  # the file that was read, whose readers bound those of a copy; None if made in memory
    encoding: str | None = None  # of a text file, as a run stored it; None to detect it

    @property
    def sha256(self) -> str:
        return self.digest()

    def rewound(self) -> IO[bytes]:
        """The content from its start. There is one stream, so one reader at a time, who must not close it."""
        self.stream.seek(0)
        return self.stream

    def read(self) -> bytes:
        return self.rewound().read()
