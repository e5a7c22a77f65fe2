"""A list as it was read: which of its rows count, and the names by which a remark could mean one."""

import re
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import polars as pl

from plff_cli.inputs.cells.numbers import NumberReader
from plff_cli.inputs.cells.texts import is_filled
from plff_cli.inputs.table import Table, cell, cures, header_words
from plff_cli.inputs.table.cells import as_text
from plff_cli.model.columns import Schema
from plff_cli.model.columns.descriptive import Descriptive
from plff_cli.model.how_read import Kind, Remark, Unread

Cells = Mapping[int, str]  # the texts of a column, by line

_LONGEST_NAME = 6  # words
_LEGAL_FORM = re.compile(r"(?i)[ ,]+(?:ltd|limited|dac|plc|llp|inc|gmbh)\.?$")
_SAYS_AWARD = re.compile("award|derat|contract|clear|oblig|won|^qc")


@dataclass(frozen=True, kw_only=True)
class Scope:
    """Which rows bear on the result."""

    mw: Mapping[int, float | None]  # by line, for each row that counts
    held: frozenset[int] = frozenset()  # the lines that belong to the year, but are late or terminated
    year: int | None = None  # the Capacity Year, where the list serves one
    is_dated: bool = False  # whether each row that counts says when it is in force
    is_whole: bool = True  # False for one table of several, which may well be one region's
    worked: tuple[Mapping[int, float], ...] = ()  # figures that plff worked out for each line


@dataclass(frozen=True)
class Listing:
    table: Table
    schema: Schema
    found: Mapping[str, int]  # where each field that was read is in the table
    used: Sequence[int]  # every column that was read
    cells: pl.DataFrame  # `line`, and every column. Of a series, only those that were read
    is_list: bool  # a row for each entry or unit, and not for each half hour
    scope: Scope
    own_unit: str | None  # of quantities whose headers give none, from the file's own settings
    totals: frozenset[int]  # the lines of the rows and notes that are totals

    @cached_property
    def texts(self) -> dict[int, dict[int, str]]:
        """Each column that was not read as numbers, as its text on each line. A cell such as "n/a" is empty."""
        rows = self.cells if self.is_list else self.cells.clear()
        pooled = {cells.name: as_text(cells) for cells in rows if isinstance(cells.dtype, pl.Categorical)}
        return {
            index: {line: text if is_filled(text) else "" for line, text in zip(rows["line"], cells, strict=True)}
            for index in self.table.besides()
            if (cells := pooled.get(cell(index))) is not None
        }

    def numbers(self, index: int) -> dict[int, float]:
        """Those cells of an unread column that are numbers."""
        table, cells = self.table, self.texts[index]
        column = pl.Series([text or None for text in cells.values()], dtype=pl.String)
        unit = "%" if any(text.endswith("%") for text in cells.values()) else "MW"
        values = NumberReader(table.source.separator, table.reading.decimal).values(column, unit)
        return {line: value for line, value in zip(cells, values, strict=True) if value is not None}

    @cached_property
    def unread_columns(self) -> list[int]:
        """The columns that neither the schema nor a reading flag accounts for.

        One from which `--where` only drops some rows is among them, since its other cells may still bear.
        """
        table = self.table
        chosen = {table.named(header) for header, _ in table.reading.where if not header.endswith("!")}
        return table.besides(*self.used, *table.ignored, *chosen)

    def describes(self, index: int) -> Descriptive | None:
        """The descriptive field that a column's header names."""
        header = header_words.name(self.table.header[index])
        fields = (one for one in self.schema.descriptive if not header.unit or one.holds in ("figures", "anything"))
        return next((one for one in fields if one.heads(header.words)), None)

    @property
    def quantities(self) -> list[str]:
        """The headers of the columns that were read as power."""
        return [self.table.header[index] for name, index in self.found.items() if self.schema[name].kind == "power"]

    @property
    def is_derated(self) -> bool:
        """Whether the quantity that was read is known to need no factor. A bare "MW" may be the installed size."""
        name = self.schema.summed
        header = self.table.header[self.found[name]] if name in self.found else name
        is_said = header.lower() == name or _SAYS_AWARD.search(header_words.name(header).key)
        return bool(is_said) or self.table.mapped(name) is not None

    @cached_property
    def name_columns(self) -> list[int]:
        """The columns, read or not, that hold the names and ids of units or of their owners."""
        read = [index for name, index in self.found.items() if name in (self.schema.label, "name", "generator")]
        unread = [index for index in self.unread_columns if (field := self.describes(index)) and field.holds == "names"]
        return [index for index in (*read, *unread) if index in self.texts]

    @cached_property
    def _names(self) -> dict[str, set[int]]:
        names: dict[str, set[int]] = {}
        for index in self.name_columns:
            for line, text in self.texts[index].items():
                key = "".join(re.findall(r"[^\W_]+", _LEGAL_FORM.sub("", text)))
                if key and not (key.isdigit() and len(key) < 5):
                    names.setdefault(_compared(key), set()).add(line)
        return names

    def named_in(self, text: str) -> set[int]:
        """The lines of the units that a text names, however it spaces or punctuates their names."""
        words = re.findall(r"[^\W_]+", text)
        spans = ("".join(words[at : at + n]) for at in range(len(words)) for n in range(1, _LONGEST_NAME + 1))
        return {line for span in spans for line in self._names.get(_compared(span), ())}

    def mw(self, lines: Iterable[int]) -> float | None:
        known = [mw for line in set(lines) if (mw := self.scope.mw.get(line)) is not None]
        return round(sum(known), 6) if known else None

    @property
    def labels(self) -> Cells:
        return self.texts.get(self.found.get(self.schema.label, -1), {})

    def in_sheets(self, lines: Iterable[int]) -> tuple[int, ...]:
        """The numbers that the user sees beside some rows."""
        return tuple(self.table.places.of(line)[1] for line in lines if line)

    def remarks(self, cells: Cells, by_unit: Container[str] = ()) -> tuple[Remark, ...]:
        """Each distinct text with its lines, and each of `by_unit` once for each unit. The rarest come first."""
        lines: dict[tuple[str, str], list[int]] = {}
        for line, text in cells.items():
            unit = self.labels.get(line, "") if text in by_unit else ""
            lines.setdefault((" ".join(text.split()), "" if unit == text else unit), []).append(line)
        found = (
            Remark(f"{unit}: {text}" if unit else text or "(blank)", self.in_sheets(own), self.mw(own), text)
            for (text, unit), own in lines.items()
        )
        return tuple(sorted(found, key=lambda one: (one.cell not in by_unit, len(one.lines), abs(one.mw or 0))))

    def to_leave_out(self, lines: Iterable[int]) -> str:
        """The flags that drop some rows by their names, if that drops no other row that counts."""
        labels, wanted = self.labels, set(lines)
        names = sorted({labels.get(line, "") for line in wanted})
        is_exact = all(line in wanted for line in self.scope.mw if labels.get(line) in names)
        if not (is_exact and all(names) and len(names) < 6):
            return ""
        return cures.to_leave_out(self.table, self.found[self.schema.label], names)

    def to_ignore(self, name: str) -> str:
        """A register is better confirmed, since `--ignore` would hide what a column or a sheet gains later."""
        return "" if self.scope.year else f"If it has no bearing, pass {cures.flag('--ignore', name)}."

    def item(self, kind: Kind, name: str, code: str | None, line: int | None = None, **details: Any) -> Unread:
        sheet, line = self.table.places.of(line) if line else (None, None)
        sheet = sheet or self.table.sheet
        return Unread(file=self.table.file, sheet=sheet, line=line, kind=kind, name=name, code=code, **details)


def _compared(name: str) -> str:
    """A name of a letter or two keeps its case, so that the unit A is not found in every sentence."""
    return name.casefold() if len(name) > 2 else name
