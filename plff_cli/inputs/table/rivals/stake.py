"""What a rival reading could change."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import polars as pl

from plff_cli.inputs.table import HEAD_ROWS, Row, Table, cell, cures
from plff_cli.inputs.table.cells import as_text
from plff_cli.inputs.table.rivals import codes
from plff_cli.inputs.table.rivals.spare import Spare
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding
from plff_cli.model.text import count, first_few, quoted, trimmed

if TYPE_CHECKING:
    from plff_cli.inputs.readers.records import Records

_SHEET_ROWS = 5_000  # of another sheet are looked at
_LONGEST_CURE = 600  # characters


class Rival(NamedTuple):
    """One plausible meaning of a column that was not read."""

    frame: pl.DataFrame  # the table as it would then be read
    claim: str  # follows "could"
    cure: str  # follows "If so,"
    code: str = "rival-column"
    is_at_most: bool = False  # `frame` leaves out whole rows, of which only a part may be meant


class Stake:
    """Any table's stake is its rows. A table with a result of its own overrides this, as the register does."""

    year: int | None = None  # the Capacity Year that is asked for
    spread = 2.0  # how many times larger or smaller than a quantity its rival may be
    is_wary = False  # whether words that nothing shows to be harmless are in doubt, even with no word of state near

    def __init__(self, records: "Records") -> None:
        self.records, self.table, self.frame = records, records.table, records.frame

    @cached_property
    def bearing(self) -> set[int]:
        """The lines that the result rests on."""
        return set(self.frame["line"])

    @cached_property
    def unexplained(self) -> set[int]:
        """Those of `bearing` on which a word of ending would be news."""
        return self.bearing

    def text_at(self, index: int) -> dict[int, str]:
        """A column's cells by line."""
        lines, cells = self.records.cells["line"], self.records.cells[cell(index)]
        texts = [f"{number or 0:.15g}" for number in cells] if cells.dtype.is_numeric() else as_text(cells)
        return dict(zip(lines, texts, strict=True))

    @cached_property
    def spares(self) -> dict[int, Spare]:
        """The columns that were not read, by their place."""
        table = self.table
        has_comma = table.reading.decimal == "comma" or table.separator == ";"
        return {
            index: Spare(index, table.header[index], self.text_at(index), has_comma, table.reading.date_order)
            for index in self.records.unread
        }

    @cached_property
    def sheets(self) -> list[tuple[str, Table, list[Row]]]:
        """The workbook's other sheets, each with its name and its first rows."""
        found = []
        for other in self.table.others:
            with suppress(InputRefused):
                if (table := other.table()) and (batch := next(table.batches, None)) is not None:
                    rows = batch.head(_SHEET_ROWS).drop("line").iter_rows()
                    found.append(
                        (other.name, table, [[str(text or "").strip() for text in row] for row in rows if any(row)])
                    )
        return found

    @cached_property
    def meanings(self) -> dict[str, str]:
        """What the file says that its codes mean."""
        rows = [*self.table.titles, *(note.cells for note in self.table.notes)]
        for _, table, body in self.sheets:
            rows += [*table.titles, table.header, *body[:HEAD_ROWS], *(note.cells for note in table.notes)]
        return codes.meanings(rows)

    @property
    def lacks_losses(self) -> bool:
        """Whether the quantities could still need a loss factor."""
        return False

    def guesses(self, spare: Spare) -> list[Rival] | None:
        """The meanings that only this kind of table could give a column. None leaves it to the general ones."""
        return None

    def further_guesses(self, spare: Spare) -> Iterator[Rival]:
        """More meanings of its own, to be tried after the general ones for numbers."""
        return iter(())

    def is_plausible(self, name: str, spare: Spare) -> bool:
        """Whether numbers that are typical of an absent column could be that column here."""
        return True

    def is_of_another_year(self, heading: str, table: Table, rows: list[Row]) -> bool:
        """Whether another sheet is about a year that was not asked for."""
        return False

    def heads_another_year(self, heading: str) -> bool:
        """Whether a heading among the rows is all that says their year, and names one that was not asked for."""
        return False

    def from_headings(self, titles: list[str]) -> Iterator[Finding]:
        """Findings on titles that contradict what the table was read for."""
        return iter(())

    def effect(self, frame: pl.DataFrame) -> str | None:
        """A sentence on what would change if the table were `frame`, or None if nothing would."""
        if frame.height != self.frame.height:
            return f"The result rests on {count(self.frame.height, 'row')}, and would rest on {frame.height:,}."
        for name in self.frame.columns:
            if len(rows := self.frame[name].ne_missing(frame[name]).arg_true()):
                was, now = (
                    "empty" if (one := side[rows[0], name]) is None else trimmed(one, 6) for side in (self.frame, frame)
                )
                where = self.table.places.describe(self.frame[rows[0], "line"])
                return f"That would change {count(len(rows), 'row')}: on {where}, from {was} to {now}."
        return None

    def values(self, name: str) -> dict[int, float]:
        """A numeric column by line, without its empty cells."""
        return dict(self.frame.select("line", name).drop_nulls().iter_rows())

    def without(self, lines: set[int]) -> pl.DataFrame:
        return self.frame.filter(~pl.col("line").is_in(lines))

    def with_values(self, name: str, values: Mapping[int, object]) -> pl.DataFrame:
        """The table with other values in one column, on the lines that are given."""
        given = pl.Series([values.get(line) for line in self.frame["line"]], strict=False).cast(self.frame[name].dtype)
        return self.frame.with_columns(given.fill_null(self.frame[name]).alias(name))

    def at(self, lines: set[int]) -> str:
        """As in "line 3", or "lines 3 and 5"."""
        places = self.table.places
        if places.sheets or len(lines) == 1:
            return first_few([places.describe(line) for line in sorted(lines)])
        return f"lines {first_few(sorted(lines))}"

    def as_field(self, spare: Spare, name: str, frame: pl.DataFrame, claim: str, code: str = "rival-column") -> Rival:
        return Rival(frame, claim, f"pass {cures.to_map(self.table, spare.index, name)}", code)

    def as_exclusion(self, spare: Spare, texts: list[str], claim: str, code: str = "rival-column") -> Rival:
        """The reading in which the rows with some texts do not count. `claim` has a place for their lines."""
        lines = {line for line, text in spare.cells.items() if text in texts}
        flags = cures.to_leave_out(self.table, spare.index, texts)
        cure = f"pass {flags}"
        if len(flags) > _LONGEST_CURE:
            cure = f"pass --where 'HEADER!=TEXT' for each such text: {first_few([quoted(text) for text in texts])}"
        return Rival(self.without(lines), claim.format(self.at(lines & self.bearing)), cure, code)
