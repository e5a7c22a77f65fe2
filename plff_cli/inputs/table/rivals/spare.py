"""A column that was not read, and what its header and its cells show it to hold."""

import re
from calendar import monthrange
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import TypeVar

from plff_cli.inputs.cells import dates, texts
from plff_cli.inputs.table import header_words
from plff_cli.inputs.table.rivals import vocabulary
from plff_cli.model.units import TO_MEGA, is_energy

T = TypeVar("T")

_NUMBER = re.compile(r"([-+]?\d[\d ,.']*) ?(?:MW|y|yrs?|years?)?", re.IGNORECASE)
_NEVER = "2958465"  # the last day that a spreadsheet has
_SERIAL = re.compile(rf"(?:[2-5]\d{{4}}|73050)(?:\.0+)?|{_NEVER}")
_QUARTER = re.compile(r"([QH])([1-4])[ /-]*(20\d\d)|(20\d\d)[ /-]*([QH])([1-4])", re.IGNORECASE)


@dataclass(frozen=True)
class Spare:
    index: int
    header: str
    cells: Mapping[int, str]  # by line
    decimal_comma: bool = False
    date_order: str | None = None

    @cached_property
    def filled(self) -> dict[int, str]:
        return {line: text for line, text in self.cells.items() if texts.is_filled(text)}

    @property
    def is_full(self) -> bool:
        return len(self.filled) == len(self.cells)

    @property
    def is_constant(self) -> bool:
        return len({text.casefold() for text in self.cells.values()}) == 1

    @property
    def words(self) -> set[str]:
        """Those of the header."""
        return {word for word in header_words.name(self.header).words if not word.isdigit()}

    @property
    def is_about_harmless_topic(self) -> bool:
        """Whether every word of the header is harmless. "Auction" is, and "Auction result" is not."""
        words = {word.rstrip("0123456789") if word != "co2" else word for word in self.words}
        if words <= {"auction", "trade"}:  # alone, it may head an outcome as well as a name
            return False
        is_person = header_words.name(self.header).words[-1:] == ("by",) and words & vocabulary.CLERKS
        is_topic = words & vocabulary.TOPICS and words <= vocabulary.TOPICS | vocabulary.FILLERS
        return bool(is_person or is_topic or self._is_clerical)

    @property
    def _is_clerical(self) -> bool:
        """Whether the header asks about the office or the plant's make-up, as "Invoice sent" and "Dual fuel" do."""
        rest, attributes = vocabulary.ATTRIBUTES.subn(" ", self.header.replace("_", " "))
        words = set(header_words.name(rest).words)
        has_subject = attributes or words & (vocabulary.DEALINGS | {"bank", "name", "meter"})
        return bool(has_subject) and words <= vocabulary.CLERICAL_HEADER

    @property
    def is_about_ending(self) -> bool:
        return bool(vocabulary.ENDING.search(" ".join(header_words.name(self.header).words)))

    @property
    def is_other_measure(self) -> bool:
        """Whether the header says that the numbers are money, energy or the like."""
        name = header_words.name(self.header)
        is_money = (
            self.words & vocabulary.MONEY and not (name.unit and "/" not in self.header) and "years" not in self.words
        )
        is_measure = vocabulary.MEASURES.search(self.header.replace("_", " ")) or is_energy(name.unit or "")
        return bool(vocabulary.CURRENCY.search(self.header) or is_money or is_measure)

    @cached_property
    def numbers(self) -> dict[int, float]:
        """In MW, where the header gives another unit of power."""
        scale = TO_MEGA.get(header_words.name(self.header).unit or "", 1.0)
        return {line: number * scale for line, number in self._mostly(self._number).items()}

    @cached_property
    def days(self) -> dict[int, date]:
        """A month or a quarter is taken at its first day."""
        if serials := self._serial_days():
            return serials
        spellings = [parts[0] for text in self.filled.values() if (parts := dates.parts(text))]
        order = self.date_order or dates.settle_order(spellings)[0]
        return self._mostly(lambda text: texts.day(text, order) if _is_day(text) else _rough_day(text))

    @cached_property
    def last_days(self) -> dict[int, date]:
        """As `days`, but a month or a quarter is taken at its last day."""
        return {line: _last_day(self.filled[line], day) for line, day in self.days.items()}

    def _serial_days(self) -> dict[int, date]:
        """A spreadsheet's day numbers, such as 45730. Prices and ids are of that size too, so more must show it."""
        serials = {line: text for line, text in self.filled.items() if self.numbers.get(line)}
        if not serials or not all(_SERIAL.fullmatch(text) for text in serials.values()) or self.is_other_measure:
            return {}
        days = {line: dates.day(text[:5], "dmy") if text != _NEVER else date.max for line, text in serials.items()}
        found = {line: day for line, day in days.items() if day}
        distinct = set(found.values())
        is_said = (
            self.is_about_ending or self.words & vocabulary.WHEN or vocabulary.BEGINNING.search(self.header.lower())
        )
        if is_said or date.max in distinct:
            return found
        is_round = len(distinct) > 1 and all(self.numbers[line] % 10 == 0 for line in serials)
        is_sparse = len(serials) <= 0.75 * len(self.cells) and not is_round
        at_edges = sum(day.day == 1 or (day + timedelta(days=1)).day == 1 for day in distinct)
        is_calendar = at_edges > 1 and 2 * at_edges > len(distinct)
        return found if (is_sparse or is_calendar) and not self.is_about_harmless_topic else {}

    @cached_property
    def spans(self) -> dict[int, tuple[date, date]]:
        def span(text: str) -> tuple[date, date] | None:
            halves = re.split(r" (?:-|–|to) |–", text)
            days = [texts.day(half, self.date_order or "dmy") for half in halves if dates.is_date(half)]
            return (days[0], days[1]) if len(days) == 2 and days[0] and days[1] else None

        return self._mostly(span)

    @cached_property
    def years(self) -> dict[int, int]:
        """Calendar years or Capacity Years."""
        return self._mostly(
            lambda text: int(text[:4]) if re.fullmatch(r"19\d\d(\.0)?|9999", text) else texts.capacity_year(text)
        )

    def _mostly(self, read: Callable[[str], T | None]) -> dict[int, T]:
        """What the cells read as, if at least half of the distinct texts do."""
        known = {text: value for text in set(self.filled.values()) if (value := read(text)) is not None}
        found = {line: known[text] for line, text in self.filled.items() if text in known}
        return found if 2 * len(known) >= len(set(self.filled.values())) else {}

    def _number(self, text: str) -> float | None:
        if not (match := _NUMBER.fullmatch(text)):
            return None
        digits = re.sub("[ ']", "", match[1])
        is_comma = bool(re.search(r",(\d\d?|\d{4,})$|^0,", digits)) or (self.decimal_comma and "," in digits)
        try:
            number = float(digits.replace(".", "").replace(",", ".") if is_comma else digits.replace(",", ""))
        except ValueError:
            return None
        return number if abs(number) < 1e15 else None


def _is_day(text: str) -> bool:
    return dates.is_date(text) or bool(re.fullmatch(r"20[1-4]\d[01]\d[0-3]\d", text))


def _rough_day(text: str) -> date | None:
    if match := _QUARTER.fullmatch(text):
        kind, part, year = (match[1], match[2], match[3]) if match[1] else (match[5], match[6], match[4])
        return date(int(year), min((int(part) - 1) * (3 if kind.upper() == "Q" else 6) + 1, 12), 1)
    is_month = re.fullmatch(r"[A-Za-z]{3,9}[ -]\d\d(\d\d)?|\d\d?/20\d\d", text) and (month := dates.month(text))
    return date(max(int(month[:4]), 1), int(month[5:]), 1) if is_month and month else None


def _last_day(text: str, first: date) -> date:
    if _is_day(text) or not _rough_day(text):
        return first
    months = (3 if "Q" in text.upper() else 6) if _QUARTER.fullmatch(text) else 1
    month = min(first.month + months - 1, 12)
    return date(first.year, month, monthrange(first.year, month)[1])
