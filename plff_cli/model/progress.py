"""How far a long read has come. Readers report; whoever has a terminal may listen."""

from collections.abc import Callable
from contextvars import ContextVar

Listener = Callable[[str, int, int], None]  # file, done, total

listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(file: str, done: int, total: int) -> None:
    if tell := listener.get():
        tell(file, done, total)
