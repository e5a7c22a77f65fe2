"""From a register's files to the capacity that counts, and to what it would be if an unread column were a field."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import fields, replace
from pathlib import Path

from plff_cli.inputs.readers.register import RegisterRead, read_register
from plff_cli.inputs.unread.items import cure_by_mapping
from plff_cli.jobs.steps.calculating.gate import settled
from plff_cli.model.findings import InputRefused, doubts_of, refuse_errors
from plff_cli.model.how_read import Effect, Unread
from plff_cli.model.settings.plff import RegisterSettings, Settings
from plff_cli.model.settings.reading import FileReading, Pairs, Tally, field_key
from plff_cli.model.source import Source
from plff_cli.model.text import megawatts
from plff_cli.rules import register

_MOST_TRIALS = 10  # each is a reading of the whole file. The columns with the most MW at stake come first


def register_files(settings: Settings | RegisterSettings) -> list[Path]:
    return list(dict.fromkeys([settings.register, *settings.add_register])) if settings.register else []


def open_register(sources: Mapping[Path, Source], settings: Settings | RegisterSettings) -> RegisterRead:
    return read_register([sources[path] for path in register_files(settings)], settings)


def count_capacity(read: RegisterRead, settings: Settings | RegisterSettings) -> register.Capacity:
    """The capacity that counts, with all of the register's findings. It is refused if any is an error.

    Each open doubt about a column gains its effects, and offers only the flags that gave another result.
    """
    capacity = _counted(read, settings)
    found, trials = list(capacity.findings), 0
    for at, doubt in enumerate(found):
        item = doubt.item
        if not (item and item.could_be and trials < _MOST_TRIALS and settled([doubt], settings.reading)[0].stops):
            continue
        trials += len(item.could_be)
        effects = tuple(one for one in _effects(item, read, settings) if one.outcome != _outcome(capacity))
        kept = tuple((one.field, one.mapping) for one in effects)
        cure = cure_by_mapping(kept) + item.cure.removeprefix(cure_by_mapping(item.could_be))
        (found[at],) = doubts_of([replace(item, could_be=kept, effects=effects, cure=cure)])
    return replace(capacity, findings=found)


def _counted(read: RegisterRead, settings: Settings | RegisterSettings) -> register.Capacity:
    if read.entries.is_empty():
        raise InputRefused(read.findings)
    capacity = register.capacity(read.entries, settings.year, settings.basis, read.filtered)
    # What is said of the whole would mislead while some rows are unread.
    findings = read.findings + [one for one in capacity.findings if read.is_sound or (one.line and not one.is_doubt)]
    refuse_errors(findings)
    bridge = capacity.bridge if settings.method_version > 1 else replace(capacity.bridge, of_year=None)
    return replace(capacity, bridge=bridge, findings=findings)


def _outcome(capacity: register.Capacity) -> str:
    return f"C would be {megawatts(capacity.bridge.total_mw)}"


def _effects(item: Unread, read: RegisterRead, settings: Settings | RegisterSettings) -> Iterator[Effect]:
    """Each is found by reading the files again with a `--map`."""
    reading = settings.reading
    for field, headers in item.could_be:
        own = FileReading(**{one.name: getattr(reading.for_file(item.file), one.name) for one in fields(FileReading)})
        pairs: Pairs = (*(pair for pair in own.map if field_key(pair[0]) != field), (field, headers))
        tried = replace(reading, tally=Tally(), files={**reading.files, item.file: replace(own, map=pairs)})
        with suppress(InputRefused):
            again = read_register(read.sources, replace(settings, reading=tried))
            yield Effect(field, _outcome(_counted(again, settings)), headers)
