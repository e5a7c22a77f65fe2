import random

import polars as pl
import pytest

from plff_cli.inputs.formats import text as text_format
from plff_cli.model import progress
from tests.inputs.load.support import DAYS, assert_read, doubt, table
from tests.inputs.support import loads
from tests.support import NOVEMBER, OCTOBER, RUN, Window, plff, smooth_load, stamp, wall, write

HEADER = "timestamp,supplier_unit,qmlf_mwh"


def rows(window, spell=stamp):
    """Three consumers that add up to the clean load, and an exporter."""
    return [
        f"{spell(moment)},{unit},{quantity:.3f}"
        for moment in window.times
        for unit, quantity in (("A", 1000.1 - smooth_load(moment) / 2), ("B", -999.9), ("C", -0.2), ("EXPORTS", 75))
    ]


@pytest.mark.parametrize("form", ["csv", "shuffled", "wall", "by unit", "parquet", "two files"])
def test_supplier_units_give_the_values_of_their_total(form, monkeypatch):
    monkeypatch.setattr(text_format, "BLOCK", 5000)
    lines, name, more = rows(OCTOBER, wall if form in ("wall", "by unit") else stamp), "load.csv", []
    if form == "shuffled":
        random.Random(1).shuffle(lines)
    if form == "by unit":
        lines.sort(key=lambda line: line.split(",")[1])
    if form == "two files":
        lines, more = lines[1::2], ["--forecast", write("more.csv", HEADER, *lines[::2])]
    write(name, HEADER, *lines)
    if form == "parquet":
        pl.read_csv(name, try_parse_dates=True).write_parquet(name := "load.parquet")
    outcome = OCTOBER.compute(*more, forecast=name)
    assert (outcome.json["weeks"], outcome.codes()) == (OCTOBER.clean()["weeks"], set())
    assert (RUN / "periods.csv").read_bytes() == ("clean" / RUN.relative_to("out") / "periods.csv").read_bytes()
    assert plff("verify", RUN).code == 0


def test_repeats_totals_and_faults_are_checked_as_for_a_system_load():
    lines = rows(NOVEMBER)
    write("load.csv", HEADER, *lines, lines[5], f"{stamp(NOVEMBER.times[30])},Total,-9000")
    outcome = NOVEMBER.compute()
    assert (outcome.json["weeks"], outcome.codes()) == (NOVEMBER.clean()["weeks"], {"repeats-dropped", "ignored-rows"})
    write("load.csv", HEADER, *lines[4:], lines[5] + "1", lines[0] + "x")
    outcome = NOVEMBER.compute()
    assert outcome.codes("error") == {"conflicting-values", "bad-number"}
    assert "line 3 has" in outcome.finding("conflicting-values")["message"]
    write("load.csv", HEADER, *lines[4:])
    assert NOVEMBER.compute().codes() == {"missing-periods"}


def handed_over(is_lost):
    """One unit leaves and another takes its customers over on the second day."""

    def row(t, load):
        units = {"MAIN": 500 - load / 2, "OLD" if t.day == 19 else "NEW": -500}
        return [f"{t:%F %R},{unit},{mwh:.2f}" for unit, mwh in units.items() if not is_lost(t, unit)]

    return table(HEADER, row)


def test_units_may_join_and_leave():
    assert assert_read(handed_over(lambda t, unit: False)).codes() == {"supplier-changes"}


def test_a_unit_that_is_missing_at_night_hides_no_peak():
    write("load.csv", *handed_over(lambda t, unit: (unit, t.day, t.hour) == ("NEW", 21, 4)))
    assert DAYS.compute().json["weeks"] == DAYS.clean()["weeks"]


@pytest.mark.parametrize(
    ("is_lost", "words"),
    [
        (lambda t, unit: (unit, t.day, t.hour) == ("NEW", 20, 17), "Fill in 'NEW'"),
        (lambda t, unit: (unit, t.day) == ("MAIN", 20), "Fill in 'MAIN'"),
        (lambda t, unit: (unit, t.day) == ("NEW", 21) and t.hour > 12, "Fill in 'NEW'"),
        (lambda t, unit: unit == "NEW", "Fill in 'OLD'"),
    ],
    ids=["at the peak", "for a day", "a file cut short", "with no successor"],
)
def test_lost_rows_that_could_hide_a_peak(is_lost, words):
    write("load.csv", *handed_over(is_lost))
    assert words in DAYS.compute().finding("supplier-gaps")["message"]


def test_a_missing_unit_is_not_named_in_the_paper():
    write("load.csv", *handed_over(lambda t, unit: (unit, t.day, t.hour) == ("NEW", 20, 17)))
    assert doubt(DAYS.compute("--accept", "load-dip", "--accept", "load-stretch"), "supplier-gaps")
    assert DAYS.compute("--accept", "supplier-gaps,load-dip,load-stretch", formats="html").code == 0
    assert "NEW" not in (RUN / "plff-2025-26.html").read_text()


def test_supplier_units_and_a_system_load_are_not_mixed():
    write("units.csv", HEADER, *rows(NOVEMBER))
    assert NOVEMBER.compute("--forecast", "units.csv", forecast=NOVEMBER.write()).finding("mixed-inputs")


def test_a_long_read_reports_its_progress(monkeypatch):
    monkeypatch.setattr(text_format, "BLOCK", 300_000)
    write("load.csv", HEADER, *rows(Window("2025-11-01", "2025-12-31")))
    seen = []
    token = progress.listener.set(lambda file, done, total: seen.append((file, done / total)))
    NOVEMBER.compute()
    progress.listener.reset(token)
    assert len(seen) > 1 and seen == sorted(seen) and seen[-1] == ("load.csv", 1)


@pytest.mark.parametrize(
    ("header", "spell"),
    [
        ("Date,Time", lambda t: f"{t:%d/%m/%Y,%H:%M}"),
        ("Date,Period", lambda t: f"{t:%d/%m/%Y},{t.hour * 2 + t.minute // 30 + 1}"),
    ],
)
def test_time_may_take_two_columns_in_any_table(header, spell):
    write("load.csv", f"{header},Supplier Unit,QMLF", *rows(NOVEMBER, spell))
    assert NOVEMBER.compute("--strict").json["weeks"] == NOVEMBER.clean()["weeks"]
    write("units.csv", "unit,capacity_mw,forced_outage_rate", "A,9000,0.25")
    NOVEMBER.write(NOVEMBER.rows(spell), f"{header},load_mw")
    assert plff("lolp", "units.csv", "--load", "load.csv", "--json").json["lole_hours"] == 14 * 24 * 0.25


def test_many_units_at_one_stamp_do_not_make_another_column_the_time():
    day = Window("2025-11-19", "2025-11-19")
    rows = [
        f"{stamp(t)},{t:%Y,%m,%d},2019-{unit % 12 + 1:02d}-01,{unit},{-smooth_load(t) / 200}"
        for t in day.times
        for unit in range(1, 101)
    ]
    day.write(rows, "timestamp,Year,Month,Day,Registered,supplier_unit,qmlf_mwh")
    assert day.compute().json["weeks"] == day.clean()["weeks"]


@pytest.mark.parametrize("separator", [",", ";"])
def test_a_column_of_units_is_checked_on_every_row(separator):
    lines = [f"{line},MWh" for line in rows(NOVEMBER)]

    def outcome(*flags, header=f"{HEADER},UOM"):
        write("load.csv", *(line.replace(",", separator) for line in [header, *lines]))
        return NOVEMBER.compute(*flags)

    assert outcome().codes("warning") == set()
    lines[1001] = lines[1001].removesuffix("h")
    found = outcome().finding("rival-column")
    assert (found["line"], "'MW'; the values there were read as MWh" in found["message"]) == (1003, True)
    assert outcome("--ignore", "UOM").codes("warning") == set()


def test_the_unit_of_another_column_is_harmless():
    write("load.csv", f"{HEADER},Import limit,UOM", *(f"{line},12,MW" for line in rows(NOVEMBER)))
    assert NOVEMBER.compute().codes("warning") == set()


@pytest.mark.parametrize(
    ("title", "cure"),
    [
        ("All quantities in MW", ["--unit", "MWh"]),
        ("Add 2% for losses", ["--accept", "rival-title"]),
        ("Times are period ending", ["--stamps", "start"]),
        ("Metered data for 2023/24", ["--accept", "rival-title"]),
        ("Metered quantities in MWh, Capacity Year 2025/26", None),
    ],
)
def test_titles_bear_on_supplier_units_as_on_a_system_load(title, cure):
    write("load.csv", title, "timestamp,supplier_unit,Metered Quantity", *rows(NOVEMBER))
    outcome = NOVEMBER.compute()
    assert outcome.codes("warning") == ({"rival-title"} if cure else set())
    if cure:
        assert NOVEMBER.compute("--strict", *cure).code == 0


def test_a_units_name_matches_whatever_its_case():
    lines = rows(NOVEMBER)
    write("load.csv", HEADER, *lines, *(line.replace(",B,", ",b,") for line in lines if ",B," in line))
    outcome = NOVEMBER.compute()
    assert (outcome.json["weeks"], outcome.codes()) == (NOVEMBER.clean()["weeks"], {"repeats-dropped"})


@pytest.mark.parametrize("mark", [".", ","])
def test_a_decimal_mark_that_is_shown_late_settles_the_blocks_before(monkeypatch, mark):
    monkeypatch.setattr(text_format, "BLOCK", 5000)
    lines = [f"{stamp(t)};{unit};{mwh}" for unit, mwh in (("A", "-999.125"), ("B", "-998.375")) for t in NOVEMBER.times]
    write("load.csv", HEADER.replace(",", ";"), *(line.replace(".", mark) for line in lines))
    assert NOVEMBER.compute().codes("error") == {"ambiguous-number"}
    lines += [f"{stamp(t)};C;-0.500" for t in NOVEMBER.times]
    write("load.csv", HEADER.replace(",", ";"), *(line.replace(".", mark) for line in lines))
    assert NOVEMBER.compute("--accept", "load-scale").code == 0
    assert set(loads().values()) == {2 * (999.125 + 998.375 + 0.5)}


@pytest.mark.parametrize("maps", [["qmlf_mwh=timestamp"], ["qmlf_mwh=qmlf_mwh", "supplier_unit=qmlf_mwh"]])
def test_one_column_cannot_be_mapped_to_a_number_and_to_something_else(maps):
    write("load.csv", HEADER, *rows(NOVEMBER))
    outcome = NOVEMBER.compute(*(word for one in maps for word in ("--map", one)))
    assert outcome.code == 3 and "cannot be both qmlf_mwh and" in outcome.finding("repeated-column")["message"]
