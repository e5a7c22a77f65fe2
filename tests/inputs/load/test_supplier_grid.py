"""A grid of supplier units is added up as it is read. It must give just what reading it row by row gives."""

import random
from datetime import timedelta
from decimal import Decimal
from pathlib import Path

import pytest

from plff_cli.inputs.formats import text as text_format
from plff_cli.inputs.readers.load import read_periods, supplier_grid
from plff_cli.inputs.snapshot import snapshot
from plff_cli.model.errors import InputRefused
from plff_cli.model.settings.reading import Reading
from tests.inputs.support import assert_clean
from tests.support import DUBLIN, MARCH, NOVEMBER, OCTOBER, smooth_load, stamp, wall, write

UNITS = ["SU_1", "SU_2", "SU_3", "SU_4", "SU_5"]
HALF_HOUR = timedelta(minutes=30)


def day_and_period(moment):
    clock = moment.astimezone(DUBLIN)
    return f"{clock:%d/%m/%Y},{(moment - clock.replace(hour=0, minute=0, fold=0)) // HALF_HOUR + 1}"


def ends_under_one_date(moment):
    clock = moment.astimezone(DUBLIN)
    return f"{clock:%Y-%m-%d},{clock + HALF_HOUR:%H:%M}"


SPELLINGS = {"timestamp": stamp, "datetime": wall, "date,period": day_and_period}


def grid(times, spell, rng, *, by_unit):
    pairs = [(moment, unit) for moment in times for unit in UNITS]
    pairs.sort(key=lambda pair: pair[1] if by_unit else 0)
    return [(moment, [spell(moment), unit, f"{rng.uniform(-900, 200):.7f}", "x"]) for moment, unit in pairs]


def read(**reading):
    try:
        found = read_periods([snapshot(Path("load.csv"))], Reading(**reading), wanted="forecast")
    except InputRefused as refused:
        return list(refused.findings)
    return found.periods.rows(named=True), found.skipped.rows(), found.how, found.findings


@pytest.fixture
def summed(monkeypatch):
    """Whether each file that was read was taken as a grid. Blocks are small, so that runs straddle them."""
    monkeypatch.setattr(text_format, "BLOCK", 5000)
    taken, real = [], supplier_grid.read_grid

    def spy(*arguments):
        found = real(*arguments)
        taken.append(found is not None)
        return found

    monkeypatch.setattr(supplier_grid, "read_grid", spy)
    return taken


def row_by_row(**reading):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(supplier_grid, "read_grid", lambda *_: None)
        return read(**reading)


def around_the_change(window):
    return [one for one in window.times if one.astimezone(DUBLIN).weekday() in (5, 6)]


@pytest.mark.parametrize("by_unit", [False, True])
@pytest.mark.parametrize("header", SPELLINGS)
@pytest.mark.parametrize("window", [OCTOBER, MARCH], ids=["October", "March"])
def test_a_grid_is_summed_exactly_across_a_clock_change(summed, window, header, by_unit):
    times = around_the_change(window)
    assert len({one.astimezone(DUBLIN).utcoffset() for one in times}) == 2
    rows = grid(times, SPELLINGS[header], random.Random(1), by_unit=by_unit)
    write("load.csv", f"{header},supplier_unit,qmlf_mwh,source", *(",".join(cells) for _, cells in rows))
    expected = dict.fromkeys(times, Decimal(0))
    for moment, cells in rows:
        expected[moment] -= 2 * min(Decimal(cells[2]), 0)
    found = read()
    assert summed == [True]
    assert {row["time"]: row["load_mw"] for row in found[0]} == pytest.approx(
        {moment: float(load) for moment, load in expected.items()}, abs=1e-9, rel=0
    )
    assert found == row_by_row()


def set_cell(column, text):
    def change(rows, at):
        rows[at][column] = text(rows[at][column]) if callable(text) else text

    return change


def everywhere(column, text):
    def change(rows, at):
        old = rows[at][column]
        for row in rows:
            row[column] = text(rows, at) if row[column] == old else row[column]

    return change


def swap(rows, at):
    rows[at - 1], rows[at] = rows[at], rows[at - 1]


FAULTS = {
    "a lost row": lambda rows, at: rows.pop(at),
    "a lost last row": lambda rows, _: rows.pop(),
    "a word on an edge": lambda rows, _: set_cell(2, "tbc")(rows, 2),
    "a repeated row": lambda rows, at: rows.insert(at, list(rows[at])),
    "a row in place of the one before": lambda rows, at: rows.__setitem__(at - 1, list(rows[at])),
    "swapped rows": swap,
    "all of it twice": lambda rows, _: rows.extend(list(rows)),
    "a comment": lambda rows, at: rows.insert(at, ["# checked"]),
    "an empty line": lambda rows, at: rows.insert(at, [""]),
    "a short row": lambda rows, at: rows[at].pop(),
    "no stamp": set_cell(0, ""),
    "another stamp": set_cell(0, "2025-12-01 00:00"),
    "no unit": set_cell(1, ""),
    "another unit": set_cell(1, "SU_9"),
    "a padded unit": set_cell(1, " {} ".format),
    "no quantity": set_cell(2, ""),
    "a word": set_cell(2, "tbc"),
    "not a number": set_cell(2, "NaN"),
    "a padded number": set_cell(2, " -1.234"),
    "thousands": set_cell(2, '"-1,234"'),
    "brackets": set_cell(2, "(12.5)"),
    "a vast quantity": set_cell(2, "-9e7"),
    "one past the range": set_cell(2, "-2e8"),
    "a long number": set_cell(2, "0" * 40_000),
    "a long remark": set_cell(3, "x" * 40_000),
    "a unit of totals": everywhere(1, lambda *_: "Total"),
    "a unit named like a total": everywhere(1, lambda *_: "NI_total"),
    "a nameless unit": everywhere(1, lambda *_: ""),
    "one unit under two spellings": everywhere(1, lambda rows, at: " SU_1" if "SU_1" not in rows[at] else " SU_2"),
    "a period with a bad stamp": everywhere(0, lambda *_: "31/02/2025 00:00"),
    "a period off the half hour": everywhere(0, lambda *_: "2025-12-01 00:10"),
    "one period under two spellings": everywhere(0, lambda *_: stamp(NOVEMBER.times[0])),
}


@pytest.mark.parametrize("by_unit", [False, True])
@pytest.mark.parametrize("fault", FAULTS)
def test_any_fault_in_a_grid_is_found_as_it_is_row_by_row(monkeypatch, fault, by_unit):
    monkeypatch.setattr(text_format, "BLOCK", 2200)
    rows = [cells for _, cells in grid(NOVEMBER.times[:48], wall, random.Random(3), by_unit=by_unit)]
    FAULTS[fault](rows, 187)  # in a block that is split into numbers, and on none of the grid's edges
    write("load.csv", "timestamp,supplier_unit,qmlf_mwh,source", *map(",".join, rows))
    assert repr(read()) == repr(row_by_row())  # as text, where a load at fault equals itself


@pytest.mark.parametrize(
    ("header", "reading"),
    [
        ("qmlf_kwh", {}),
        ("qmlf", {"unit": "kWh"}),
        ("qmlf", {"where": (("supplier_unit!", "SU_2"),)}),
        ("qmlf", {"means": (("SU_2", "SU_1"),)}),
        ("qmlf", {"means": (("-1", "0"),)}),
        ("qmlf", {"stamps": "end", "timezone": "UTC"}),
    ],
)
def test_reading_flags_apply_to_a_grid(monkeypatch, header, reading):
    monkeypatch.setattr(text_format, "BLOCK", 2200)
    rows = grid(NOVEMBER.times[:48], wall, random.Random(2), by_unit=False)
    rows[187][1][2] = "-1"
    write("load.csv", f"timestamp,supplier_unit,{header},source", *(",".join(cells) for _, cells in rows))
    assert read(**reading) == row_by_row(**reading) != row_by_row(unit="MWh")


@pytest.mark.parametrize("separator", [",", ";"])
def test_midnight_ends_the_day_though_several_units_share_that_stamp(separator):
    lines = [
        f"{ends_under_one_date(moment)},{unit},{-smooth_load(moment) / 4}"
        for moment in NOVEMBER.times
        for unit in ("A", "B")
    ]
    write("load.csv", *(line.replace(",", separator) for line in ["date,time,supplier_unit,qmlf_mwh", *lines]))
    assert_clean(NOVEMBER, NOVEMBER.compute())
