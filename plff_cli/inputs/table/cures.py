"""The reading flags as a cure spells them, ready to paste into a shell."""

import re
import shlex

from plff_cli.inputs.table import Table
from plff_cli.model.settings.reading import folded
from plff_cli.model.text import printable


def flag(name: str, value: str) -> str:
    value = printable(" ".join(value.split()))
    return f"{name} {shlex.quote(value)}" if re.search(r'["$`\\!]', value) else f'{name} "{value}"'


def name_of(table: Table, index: int) -> str:
    """The header, or the column's place where that would not single it out."""
    header = table.header[index]
    is_clear = [folded(text) for text in table.header].count(folded(header)) == 1 and not re.search("=|!$", header)
    return header if header and is_clear else f"column {index + 1}"


def to_map(table: Table, index: int, field: str) -> str:
    return flag("--map", f"{field}={name_of(table, index)}")


def to_ignore(table: Table, index: int) -> str:
    return flag("--ignore", name_of(table, index))


def to_keep(table: Table, index: int, text: str) -> str:
    return flag("--where", f"{name_of(table, index)}={text}")


def to_leave_out(table: Table, index: int, texts: list[str]) -> str:
    return " ".join(flag("--where", f"{name_of(table, index)}!={text}") for text in texts)
