"""Supplier units are added up a batch at a time. The sums must be those of the rows, worked one by one."""

import random
from datetime import timedelta
from decimal import Decimal
from pathlib import Path

import pytest

from plff_cli.inputs.formats import text as text_format
from plff_cli.inputs.readers.load import read_periods
from plff_cli.inputs.snapshot import snapshot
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


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    """So that periods and units straddle them."""
    monkeypatch.setattr(text_format, "BLOCK", 4000)


def read(rows, header="timestamp", quantity="qmlf_mwh", **reading):
    """Each period's load, and the codes of the findings."""
    write("load.csv", f"{header},supplier_unit,{quantity},source", *map(",".join, rows))
    found = read_periods([snapshot(Path("load.csv"))], Reading(**reading), wanted="forecast")
    return dict(found.periods.select("time", "load_mw").rows()), {one.code for one in found.findings} - {
        "unused-columns"
    }


def by_hand(rows):
    loads = dict.fromkeys((moment for moment, _ in rows), Decimal(0))
    for moment, cells in rows:
        loads[moment] -= 2 * min(Decimal(cells[2]), 0)
    return {moment: float(load) for moment, load in loads.items()}


def around_the_change(window):
    return [one for one in window.times if one.astimezone(DUBLIN).weekday() in (5, 6)]


@pytest.mark.parametrize("by_unit", [False, True])
@pytest.mark.parametrize("header", SPELLINGS)
@pytest.mark.parametrize("window", [OCTOBER, MARCH], ids=["October", "March"])
def test_the_sums_are_exact_across_a_clock_change(window, header, by_unit):
    times = around_the_change(window)
    assert len({one.astimezone(DUBLIN).utcoffset() for one in times}) == 2
    rows = grid(times, SPELLINGS[header], random.Random(1), by_unit=by_unit)
    assert read([cells for _, cells in rows], header) == (by_hand(rows), set())


def test_the_sums_are_the_same_in_any_order():
    rows = grid(NOVEMBER.times[:48], stamp, rng := random.Random(4), by_unit=False)
    rng.shuffle(rows)
    assert read([cells for _, cells in rows]) == (by_hand(rows), set())


def test_a_date_on_a_days_first_row_is_carried_from_block_to_block():
    rows = grid(NOVEMBER.times[:96], lambda t: wall(t, "%F,%R"), random.Random(5), by_unit=False)
    lines = [cells if index % 240 == 0 else [cells[0][10:], *cells[1:]] for index, (_, cells) in enumerate(rows)]
    assert read(lines, "date,time") == (by_hand(rows), set())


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


HARMLESS = {  # the change, and the note that it gives
    "a repeated row": (lambda rows, at: rows.insert(at, list(rows[at])), {"repeats-dropped"}),
    "all of it twice": (lambda rows, _: rows.extend(list(rows)), {"repeats-dropped"}),
    "a repeat under another stamp": (
        lambda rows, _: rows.append([stamp(NOVEMBER.times[0]), *rows[0][1:]]),
        {"repeats-dropped"},
    ),
    "swapped rows": (swap, set()),
    "a comment": (lambda rows, at: rows.insert(at, ["# checked"]), {"ignored-rows"}),
    "a total": (lambda rows, at: rows.insert(at, [rows[at][0], "Total", "-900", "x"]), {"ignored-rows"}),
    "an empty line": (lambda rows, at: rows.insert(at, [""]), set()),
    "a padded unit": (set_cell(1, " {} ".format), set()),
    "a padded number": (set_cell(2, " {}".format), set()),
}
FAULTS = {
    "a lost row": (lambda rows, at: rows.pop(at), "supplier-gaps"),
    "a row in place of the one before": (lambda rows, at: rows.__setitem__(at - 1, list(rows[at])), "supplier-gaps"),
    "no quantity": (set_cell(2, ""), "supplier-gaps"),
    "another unit": (set_cell(1, "SU_9"), "supplier-gaps"),
    "a short row": (lambda rows, at: rows[at].pop(), "ragged-row"),
    "no stamp": (set_cell(0, ""), "bad-date"),
    "no unit": (set_cell(1, ""), "missing-value"),
    "a word": (set_cell(2, "tbc"), "bad-number"),
    "not a number": (set_cell(2, "NaN"), "bad-number"),
    "one past the range": (set_cell(2, "-2e8"), "out-of-range"),
    "a unit named like a total": (everywhere(1, lambda *_: "NI_total"), "possible-total"),
    "one unit under two spellings": (
        everywhere(1, lambda rows, at: " SU_1" if "SU_1" not in rows[at] else " SU_2"),
        "conflicting-values",
    ),
    "a period with a bad stamp": (everywhere(0, lambda *_: "31/02/2025 00:00"), "bad-date"),
    "a period off the half hour": (everywhere(0, lambda *_: "2025-12-01 00:10"), "bad-interval"),
    "one period under two spellings": (everywhere(0, lambda *_: stamp(NOVEMBER.times[0])), "conflicting-values"),
}


@pytest.mark.parametrize("by_unit", [False, True])
@pytest.mark.parametrize("name", HARMLESS)
def test_a_harmless_change_leaves_the_sums(name, by_unit):
    rows = grid(NOVEMBER.times[:48], wall, random.Random(3), by_unit=by_unit)
    lines = [list(cells) for _, cells in rows]
    HARMLESS[name][0](lines, 187)
    assert read(lines) == (by_hand(rows), HARMLESS[name][1])


@pytest.mark.parametrize("by_unit", [False, True])
@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_in_one_row_or_unit_is_found(name, by_unit):
    lines = [
        [*cells[:2], str(-500 - at / 99), "x"]
        for at, (_, cells) in enumerate(grid(NOVEMBER.times[:48], wall, random.Random(3), by_unit=by_unit))
    ]
    FAULTS[name][0](lines, 187)
    assert FAULTS[name][1] in read(lines)[1]


@pytest.mark.parametrize(("header", "reading"), [("qmlf_kwh", {}), ("qmlf", {"unit": "kWh"})])
def test_another_unit_of_energy(header, reading):
    rows = grid(NOVEMBER.times[:48], wall, random.Random(2), by_unit=False)
    lines = [[*cells[:2], str(Decimal(cells[2]) * 1000), "x"] for _, cells in rows]
    assert read(lines, quantity=header, **reading) == (by_hand(rows), set())


def test_a_filter_leaves_a_unit_out():
    rows = grid(NOVEMBER.times[:48], wall, random.Random(2), by_unit=False)
    loads, _ = read([cells for _, cells in rows], where=(("supplier_unit!", "SU_2"),))
    assert loads == by_hand([row for row in rows if row[1][1] != "SU_2"])


@pytest.mark.parametrize("separator", [",", ";"])
def test_midnight_ends_the_day_though_several_units_share_that_stamp(separator):
    lines = [
        f"{ends_under_one_date(moment)},{unit},{-smooth_load(moment) / 4}"
        for moment in NOVEMBER.times
        for unit in ("A", "B")
    ]
    write("load.csv", *(line.replace(",", separator) for line in ["date,time,supplier_unit,qmlf_mwh", *lines]))
    assert_clean(NOVEMBER, NOVEMBER.compute())
