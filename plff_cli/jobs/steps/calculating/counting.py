"""From a register's files to the capacity that counts."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from plff_cli.inputs.readers.register import RegisterRead, read_register
from plff_cli.jobs.steps.calculating.effects import with_effects
from plff_cli.model.errors import InputRefused, refuse_errors
from plff_cli.model.settings.plff import Settings
from plff_cli.model.settings.reading import Reading
from plff_cli.model.settings.register import RegisterSettings
from plff_cli.model.source import Source
from plff_cli.model.text import megawatts
from plff_cli.rules import register


def register_files(settings: Settings | RegisterSettings) -> list[Path]:
    return list(dict.fromkeys([settings.register, *settings.add_register])) if settings.register else []


def open_register(sources: Mapping[Path, Source], settings: Settings | RegisterSettings) -> RegisterRead:
    return read_register([sources[path] for path in register_files(settings)], settings)


def count_capacity(read: RegisterRead, settings: Settings | RegisterSettings) -> register.Capacity:
    """The capacity that counts, with all of the register's findings. It is refused if any is an error."""

    def said(capacity: register.Capacity) -> str:
        return f"C would be {megawatts(capacity.bridge.total_mw)}"

    def outcome(reading: Reading) -> str:
        return said(_counted(read_register(read.sources, replace(settings, reading=reading)), settings))

    capacity = _counted(read, settings)
    return replace(capacity, findings=with_effects(capacity.findings, settings.reading, outcome, said(capacity)))


def _counted(read: RegisterRead, settings: Settings | RegisterSettings) -> register.Capacity:
    if read.entries.is_empty():
        raise InputRefused(read.findings)
    capacity = register.capacity(read.entries, settings.year, settings.basis, read.filtered)
    # What is said of the whole would mislead while some rows are unread.
    findings = read.findings + [one for one in capacity.findings if read.is_sound or (one.line and not one.is_doubt)]
    refuse_errors(findings)
    bridge = capacity.bridge if settings.method_version > 1 else replace(capacity.bridge, of_year=None)
    return replace(capacity, bridge=bridge, findings=findings)
