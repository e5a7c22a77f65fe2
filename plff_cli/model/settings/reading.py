"""The settings that say how to read what a file leaves open, and how to treat warnings."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypedDict

from plff_cli.model import values
from plff_cli.model.findings import CODES
from plff_cli.model.settings.declare import Panel, Storage, choice, setting, switch
from plff_cli.model.text import did_you_mean
from plff_cli.model.units import TO_MEGA

_PANEL = Panel.READING


def _code(value: Any) -> str:
    if (code := values.text(value)) not in CODES:
        raise ValueError(f"give the code of a finding.{did_you_mean(code, CODES)}".rstrip("."))
    return code


@dataclass(frozen=True, kw_only=True)
class Reading:
    column: str | None = setting(values.text, "NAME", "The column that holds the load.", _PANEL, bars_example=True)
    sheet: tuple[str, ...] = setting(
        values.several(values.text, commas=False),
        "NAME",
        "Sheet to read. Repeatable.",
        _PANEL,
        (),
        repeats=True,
        bars_example=True,
    )
    unit: str | None = choice(
        tuple(TO_MEGA), "Unit of the load. Default: the header's, else MW.", _PANEL, bars_example=True
    )
    timezone: str | None = setting(
        values.zone,
        "ZONE",
        "Zone of stamps with no offset. Default: the header's, else Irish time.",
        _PANEL,
        bars_example=True,
    )
    stamps: str | None = choice(
        ("start", "end"), "Whether a stamp starts or ends its period.", _PANEL, bars_example=True
    )
    date_order: str | None = choice(
        ("dmy", "mdy"),
        "Day first or month first, in dates such as 01/10/2025.",
        _PANEL,
        synonyms={"day-first": "dmy", "month-first": "mdy", "day": "dmy", "month": "mdy"},
        bars_example=True,
    )
    decimal: str | None = choice(
        ("point", "comma"), "The decimal mark, where a file does not show it.", _PANEL, bars_example=True
    )
    allow_gaps: bool = switch("Leave out periods with no load, and list them in the paper.", _PANEL)
    strict: bool = switch("Refuse the run on any warning that is not accepted.", _PANEL, storage=Storage.RECORDED)
    accept: tuple[str, ...] = setting(
        values.several(_code),
        "CODE",
        "A warning that --strict lets pass. Repeatable.",
        _PANEL,
        (),
        repeats=True,
        storage=Storage.RECORDED,
    )


class TableOptions(TypedDict, total=False):
    sheet: str | Sequence[str] | None
    decimal: str | None
    strict: bool | None
    accept: str | Sequence[str] | None


class DatedTableOptions(TableOptions, total=False):
    date_order: str | None


class TimeOptions(DatedTableOptions, total=False):
    timezone: str | None
    stamps: str | None


class LoadOptions(TimeOptions, total=False):
    column: str | None
    unit: str | None
    allow_gaps: bool | None
