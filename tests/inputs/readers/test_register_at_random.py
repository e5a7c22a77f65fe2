"""A good register gains a column, a sheet, a merge or a mark, under a header that is drawn at random."""

import random
import string
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import plff_cli
from tests.inputs.readers.registers import book, save

STATES = [("Yes", "No"), ("", "x"), ("TRUE", "FALSE"), (1, 0), ("Live", "Frozen"), ("In", "Out"), ("A", "W")]
REMARKS = ["Lapsed in May", "Handed back", "Bid too high", "Will miss the year", "Boiler beyond repair", "Torn up"]


class Good:
    """Entries of 2026/27, one of which is singled out, and one of an earlier year."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.awards = [round(rng.uniform(10, 450), 1) for _ in range(rng.randint(4, 20))]
        self.odd = rng.randrange(len(self.awards) - 1)
        self.total = sum(self.awards[:-1])
        self.table = [["cmu", "capacity_year", "capacity_mw"]]
        self.table += [[f"GU_4{n:03}10", "2026/27", mw] for n, mw in enumerate(self.awards)]
        self.table[-1][1] = "2023/24"
        self.less = self.total - self.awards[self.odd]

    def word(self):
        letters = string.ascii_lowercase.replace("w", "")  # a header that ends in "kw" gives a unit
        return "".join(self.rng.choices(letters, k=self.rng.randint(4, 9))).title()

    def day(self, first, days):
        return (first + timedelta(days=self.rng.randrange(days))).strftime(self.rng.choice(["%Y-%m-%d", "%d %b %Y"]))

    def each(self, draw):
        return [draw() for _ in self.awards]

    def among(self, *choices):
        return self.each(lambda: self.rng.choice(choices))

    def one_in(self, usual, odd, at=None):
        return [odd if n == (self.odd if at is None else at) else usual for n in range(len(self.awards))]

    def widened(self, *columns):
        header = [*self.table[0], *(f"{self.word()} {self.word()}" for _ in columns)]
        return [header, *([*row, *cells] for row, *cells in zip(self.table[1:], *columns, strict=True))]

    def column(self, cells):
        return save(self.widened(cells))

    def sheet(self, *columns, only=slice(None)):
        header, *rows = ([row[0], *row[3:]] for row in self.widened(*columns))
        return book(self.table, **{self.word(): [[self.word(), *header[1:]], *rows[only]]})


def another_quantity(good):
    cells = [round(mw * good.rng.uniform(0.5, 0.95), 1) for mw in good.awards]
    return good.column(cells), sum(cells[:-1])


def struck(good):
    row = good.odd + 1
    return book(
        good.table, lambda made, s: s.write_row(row, 0, good.table[row], made.add_format({"font_strikeout": 1}))
    )


def merged_state(good):
    first = min(good.odd, len(good.awards) - 3)
    table = good.widened(good.each(str))
    file = book(table, lambda made, sheet: sheet.merge_range(first + 1, 3, first + 2, 3, "Ended", made.add_format()))
    return file, good.total - sum(good.awards[first : first + 2])


CHANGES = {
    "another quantity": another_quantity,
    "a state": lambda g: (g.column(g.one_in(*g.rng.choice(STATES))), g.less),
    "a remark": lambda g: (g.column(g.one_in("", g.rng.choice(REMARKS))), g.less),
    "an unknown word": lambda g: (g.column(g.one_in("", g.word())), g.less),
    "a sale": lambda g: (g.column(g.one_in("Buy", "Sell")), g.less - g.awards[g.odd]),
    "an end": lambda g: (g.column(g.one_in("", g.day(date(2020, 1, 1), 2400))), g.less),
    "a delay": lambda g: (g.column(g.one_in("", g.day(date(2027, 10, 1), 900))), g.less),
    "a part": lambda g: (g.column(g.one_in("", 9.5)), g.total - 9.5),
    "a duration": lambda g: (g.column(g.one_in(1, g.rng.randint(4, 15), len(g.awards) - 1)), sum(g.awards)),
    "a sheet": lambda g: (g.sheet(only=slice(g.odd, g.odd + 1)), g.less),
    "a sheet of states": lambda g: (g.sheet(g.one_in(*g.rng.choice(STATES))), g.less),
    "a struck row": lambda g: (struck(g), g.less),
    "a merged state": merged_state,
}
HARMLESS = [
    lambda g: g.each(lambda: f"{g.word()} {g.rng.choice(['Power', 'Energy Ltd', 'Wind Farm'])}"),
    lambda g: g.among("Gas", "Wind", "Battery", "Demand Side Unit", "Distillate"),
    lambda g: g.among("Cork", "Down", "Mayo", "Antrim", "Dublin"),
    lambda g: g.among("IE", "NI"),
    lambda g: g.among("T-4", "T-1", "T-3 2024/25"),
    lambda g: g.among(46000, 46150, 83050, 147580),
    lambda g: [f"€{mw * 46000:,.2f}" for mw in g.awards],
    lambda g: g.each(lambda: g.rng.randint(400000, 599999)),
    lambda g: g.each(lambda: f"PT_{g.rng.randint(400000, 599999)}"),
    lambda g: g.each(lambda: f"{g.word().lower()}@example.org"),
    lambda g: g.each(lambda: g.day(date(2018, 1, 1), 3000)),
    lambda g: g.each(lambda: g.rng.randint(1965, 2025)),
    lambda g: g.each(lambda: f"{g.rng.randint(10, 97)}%"),
    lambda g: g.among(g.word()),
]


def read(file):
    """C, or None if the file is refused, and the warnings and errors."""
    try:
        result = plff_cli.register(2026, register=file)
    except plff_cli.InputRefused as refused:
        return None, [one.message for one in refused.findings if one.severity != "note"]
    return result.capacity_mw, [one.message for one in result.findings if one.severity != "note"]


@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
@settings(max_examples=6)
@given(seed=st.integers(0, 2**32))
def test_c_is_never_wrong_without_a_warning(change, seed):
    file, true = change(Good(seed))
    capacity, warnings = read(file)
    assert warnings or capacity == pytest.approx(true)


@settings(max_examples=40)
@given(seed=st.integers(0, 2**32))
def test_harmless_columns_and_sheets_never_get_a_warning(seed):
    good = Good(seed)
    columns = [draw(good) for draw in good.rng.sample(HARMLESS, 4)]
    file = good.sheet(*columns) if good.rng.random() < 0.25 else save(good.widened(*columns))
    assert read(file) == (pytest.approx(good.total), [])
