"""Reads a small register on a second thread while the load is read, which saves about 5% of a run with no PDF."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial

from plff_cli.inputs.file_kinds import kind_of_source
from plff_cli.inputs.readers.register import read_register
from plff_cli.inputs.table.records import Records
from plff_cli.jobs.steps.input_files import Inputs
from plff_cli.model import limits
from plff_cli.model.settings.plff import Settings


@contextmanager
def reading_register(settings: Settings, inputs: Inputs) -> Iterator[Callable[[], Records] | None]:
    """Gives a function that returns the register's rows or raises its refusal. None if there is no register to read."""
    if not settings.register or not (source := inputs.sources.get(settings.register)):
        yield None
        return
    read = partial(read_register, source, settings)
    is_shared = any(source is inputs.sources.get(path) for path in (*settings.forecast, *settings.history))
    # A source has one stream. Any kind of file but text may unpack to far more than its size.
    if is_shared or source.size > limits.MIB or kind_of_source(source) != "text":
        yield read
    else:
        with ThreadPoolExecutor(1) as pool:
            yield pool.submit(read).result
