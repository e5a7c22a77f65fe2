"""What is at stake in a register, which is C, and the meanings that only a register's columns can have."""

import re
from collections.abc import Iterator
from functools import cached_property

import polars as pl

from plff_cli.inputs.cells import texts
from plff_cli.inputs.readers import (
    register_auctions,
    register_quantities,
    register_repeats,
    register_terms,
    register_times,
)
from plff_cli.inputs.readers.records import Records
from plff_cli.inputs.table import Row, Table, header_words
from plff_cli.inputs.table.columns import is_loss_adjusted, rank
from plff_cli.inputs.table.only_columns import year_named
from plff_cli.inputs.table.rivals import vocabulary
from plff_cli.inputs.table.rivals.spare import Spare
from plff_cli.inputs.table.rivals.stake import Rival, Stake
from plff_cli.model import text
from plff_cli.model.findings import Finding, finding
from plff_cli.model.method import Basis, is_daily
from plff_cli.rules import register
from plff_cli.rules.entries import Entry, entries_of
from plff_cli.rules.verdicts import exclusion

_WHOLE_ISLAND = re.compile(r"(?i)all[ -]island|\bI?-?SEM\b|single electricity")
_NORTH = re.compile(r"(?i:northern ireland)|\bNI\b")
_SOUTH = re.compile(r"(?i:(?<!northern )\bireland)|\b(?:ROI|RoI|IE)\b")


class RegisterStake(Stake):
    year: int
    spread = 15.0  # wind is de-rated to about a tenth
    is_wary = True

    def __init__(self, records: Records, year: int, basis: Basis) -> None:
        super().__init__(records)
        self.year, self.basis = year, basis

    @cached_property
    def entries(self) -> dict[int, Entry]:
        return {entry.line: entry for entry in entries_of(self.frame, self.year)}

    @cached_property
    def bearing(self) -> set[int]:
        return {line for line, entry in self.entries.items() if not exclusion(entry, self.year, self.basis)}

    @cached_property
    def unexplained(self) -> set[int]:
        counted = [self.entries[line] for line in self.bearing]
        return {one.line for one in counted if one.capacity_mw > 0 and not (one.terminated_mw or one.termination_date)}

    @property
    def is_undated(self) -> bool:
        return not self.records.found.keys() & {"capacity_year", "start_date", "end_date"}

    def _daily(self, frame: pl.DataFrame) -> list[float]:
        totals = register.daily_totals(entries_of(frame, self.year), self.year, self.basis).values()
        return [float(total) for total in (totals if is_daily(self.basis) else [max(totals)])]

    @cached_property
    def _as_read(self) -> list[float]:
        return self._daily(self.frame)

    def effect(self, frame: pl.DataFrame) -> str | None:
        was, now = self._as_read, self._daily(frame)
        if all(abs(a - b) < 0.0005 for a, b in zip(was, now, strict=True)):
            return None
        return f"C is {text.megawatts(min(was), max(was))}, and would be {text.megawatts(min(now), max(now))}."

    def is_plausible(self, name: str, spare: Spare) -> bool:
        if name == "duration_years":
            last = {line: (self.entries[line].capacity_year or 0) + int(n) - 1 for line, n in spare.numbers.items()}
            return bool(register_times.carried_on(spare, last, self))
        is_derating = "derat" in header_words.name(spare.header).key
        return not is_derating and not is_loss_adjusted(self.quantity_header.key)

    @property
    def lacks_losses(self) -> bool:
        return "loss_factor" not in self.records.found and not is_loss_adjusted(self.quantity_header.key)

    @property
    def quantity_header(self) -> header_words.Name:
        return header_words.name(self.table.header[self.records.found["capacity_mw"]])

    def guesses(self, spare: Spare) -> list[Rival] | None:
        if spare.numbers and year_named(spare.header) not in (None, self.year) and not spare.is_about_ending:
            return []
        if self.is_undated and spare.years and (years := register_times.as_labelled_years(spare, self)):
            return years
        if (units := register_quantities.as_units(spare, self)) is not None:
            return units
        if repeats := [*register_repeats.as_versions(spare, self), *register_repeats.as_parts(spare, self)]:
            return repeats
        if (sides := register_quantities.as_side(spare, self)) is not None:
            return sides
        if (times := register_times.guesses(spare, self)) is not None:
            return [*times, *register_auctions.guesses(spare, self)]
        return [] if spare.numbers and register_quantities.follows_from_the_rest(spare, self) else None

    def further_guesses(self, spare: Spare) -> Iterator[Rival]:
        yield from register_repeats.as_replacements(spare, self)
        yield from register_auctions.guesses(spare, self)
        is_topic = spare.is_about_harmless_topic and header_words.name(spare.header).unit in (None, "%")
        if is_topic or spare.is_other_measure or spare.words & vocabulary.FLOORS:
            return
        yield from register_times.as_long_term(spare, self)
        yield from register_terms.as_length(spare, self)
        yield from register_quantities.guesses(spare, self)

    def is_of_another_year(self, heading: str, table: Table, rows: list[Row]) -> bool:
        column = self.records.schema["capacity_year"]
        own = [i for i, header in enumerate(table.header) if rank(header, column) is not None]
        years = (
            {texts.capacity_year(row[own[0]]) for row in rows} if own else register_times.years_in(heading, bare=True)
        )
        return bool(years) and self.year not in years

    def heads_another_year(self, heading: str) -> bool:
        years = register_times.years_in(heading)
        return self.is_undated and bool(years) and self.year not in years

    def from_headings(self, titles: list[str]) -> Iterator[Finding]:
        """A title or a sheet's name that gives another year, where no row gives one, or that gives one region."""
        file, title = self.table.file, " ".join(titles)
        years = register_times.years_in(title) or register_times.years_in(self.table.sheet or "")
        if years and self.year not in years and self.is_undated:
            said = text.listed(map(text.year_label, sorted(years)))
            message = (
                f"{file} is headed {said}, and its rows give no year. {self._taken_as} {text.year_label(self.year)}."
            )
            cure = "Check --year and the file. If it does hold for this year, pass --accept rival-title."
            yield finding("rival-title", message, cure, file)
        regions = [name for name, sign in (("Northern Ireland", _NORTH), ("Ireland", _SOUTH)) if sign.search(title)]
        if len(regions) == 1 and not _WHOLE_ISLAND.search(title) and not self._names_both_regions():
            message = f"{file} is headed {regions[0]} alone. {self._taken_as} the whole island."
            cure = "Give the whole island's register. If this is it, pass --accept rival-title."
            yield finding("rival-title", message, cure, file)

    @property
    def _taken_as(self) -> str:
        return f"Its {text.megawatts(max(self._as_read))} was taken as C for"

    def _names_both_regions(self) -> bool:
        cells = " | ".join(cell for row in self.table.sample for cell in row)
        return bool(_NORTH.search(cells) and _SOUTH.search(cells))
