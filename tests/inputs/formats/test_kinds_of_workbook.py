"""What the user sees in a workbook is read alike from each kind, or else plff says that it cannot see it."""

from datetime import date, datetime, time
from itertools import product

import pytest

from tests.inputs.formats.books import WRITERS, Cell, Sheet, save
from tests.inputs.support import N, assert_clean, naive, table_of
from tests.support import plff, smooth_load

every_kind = pytest.mark.parametrize("kind", WRITERS)
with_merges = pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
with_marks = pytest.mark.parametrize("kind", ["xlsx", "xls"])
HEADER = ["cmu", "capacity_mw"]


def register(name, *flags):
    return plff("register", "--year", 2026, "--register", name, "--json", *flags)


def capacity_of(name):
    outcome = register(name)
    assert outcome.code == 0, outcome.err
    return outcome.json["capacity_mw"]


@with_merges
def test_a_merged_status_ends_every_entry_that_it_covers(kind):
    rows = [[*HEADER, "status"], ["A", 6500, "Active"], ["B", 100, Cell("Terminated", down=2)], ["C", 400]]
    assert capacity_of(name=save(kind, rows)) == 6500


@with_merges
def test_a_merged_title_and_a_header_of_two_rows(kind):
    rows = [
        [Cell("Synthetic register", across=4)],
        [Cell("CMU", down=2), Cell("Capacity", across=2), None, Cell("Status", down=2)],
        [None, "Awarded", "Terminated"],
        ["A", 7100, 100, "Active"],
    ]
    table, read = table_of(save(kind, rows))
    assert table.header == ["CMU", "Capacity Awarded", "Terminated", "Status"]
    assert ([title.cells for title in table.titles], read) == (
        [["Synthetic register", "", "", ""]],
        {4: ["A", "7100", "100", "Active"]},
    )


@every_kind
def test_a_number_keeps_its_digits_and_loses_its_noise(kind):
    numbers = {1e-30: "1e-30", 0.123456789012345: "0.123456789012345", 0.1 + 0.2: "0.3", -40: "-40"}
    _, read = table_of(save(kind, [HEADER, *(["A", number] for number in numbers)]))
    assert [row[1] for row in read.values()] == list(numbers.values())


@with_merges
@pytest.mark.parametrize("header", ["loss_factor", "Loss factor (%)"])
def test_a_cell_shown_as_a_percentage_is_a_fraction(kind, header):
    assert capacity_of(name=save(kind, [[*HEADER, header], ["A", 7000, Cell(0.98, percent=True)]])) == 6860


@with_marks
def test_marks_are_columns(kind):
    rows = [
        HEADER,
        [Cell("A", struck=True), Cell(1, struck=True)],
        ["B", Cell(2, struck=True)],
        ["C", Cell("24", raised="1")],
        ["D", Cell(4, down=2)],
        [Cell("E", fill="red")],
    ]
    table, read = table_of(save(kind, Sheet(rows, hidden_rows=[3])))
    assert table.header == [*HEADER, "(struck)", "(hidden)", "(colour)", "(footnote)", "(merged)"]
    assert list(read.values()) == [
        ["A", "1", "yes", "", "", "", ""],
        ["B", "2", "in capacity_mw", "", "", "", ""],
        ["C", "24", "", "yes", "", "¹", ""],
        ["D", "4", "", "", "", "", ""],
        ["E", "4", "", "", "red", "", "capacity_mw"],
    ]


@with_marks
def test_a_struck_row_stops_the_run_until_it_is_left_out(kind):
    name = save(kind, [HEADER, ["A", 7000], [Cell("B", struck=True), Cell(400, struck=True)], ["C", 100]])
    assert register(name).finding("rival-mark")["stops"]
    outcome = register(name, "--where", "(struck)!=yes")
    assert (outcome.code, outcome.json["capacity_mw"]) == (0, 7100)
    assert register(save(kind, [HEADER, ["A", 7000]]), "--where", "(struck)!=yes").code == 0


UNSEEN = {
    "struck text": Sheet([HEADER, ["A", 7000], [Cell("B", struck=True), 1]]),
    "hidden rows": Sheet([HEADER, ["A", 7000], ["B", 1]], hidden_rows=[2]),
    "comments": Sheet([HEADER, ["A", Cell(7000, comment="Withdrawn")]]),
    "merged cells": Sheet([[*HEADER, "status"], ["A", 7000, Cell("Terminated", down=2)], ["B", 1]]),
    "superscripts": Sheet([HEADER, ["A", Cell("24", raised="1")]]),
}


@pytest.mark.parametrize(("kind", "sign"), sorted(set(product(["ods", "xlsb"], UNSEEN)) - {("ods", "merged cells")}))
def test_what_cannot_be_seen_stops_the_run_where_the_file_shows_signs_of_it(kind, sign):
    outcome = register(save(kind, UNSEEN[sign]))
    assert outcome.code == 3 and f"shows signs of {sign}, which" in outcome.finding("unseen-marks")["message"]


def test_a_mark_that_cannot_be_seen_cannot_choose_the_rows():
    outcome = register(save("ods", UNSEEN["struck text"]), "--where", "(struck)!=yes", "--accept", "unseen-marks")
    assert "--where cannot see" in outcome.finding("unreadable-file")["message"]


@every_kind
def test_a_plain_sheet_goes_through(kind):
    assert capacity_of(name=save(kind, [HEADER, ["A", 7000], ["B", 0.5]])) == 7000.5


@pytest.mark.parametrize("kind", ["xlsx", "xls", "xlsb"])
def test_a_bare_serial_number_is_no_date_in_a_1904_workbook(kind):
    name = save(kind, [[*HEADER, "commissioning_date"], ["A", 12_000], ["B", 400, 44_938]], is_1904=True)
    assert (
        register(name).codes("error") == {"bad-date"} and "from 1904" in register(name).finding("bad-date")["message"]
    )


@every_kind
def test_a_1904_workbook_with_a_column_of_times(kind):
    rows = [[naive(moment).date(), naive(moment).time(), smooth_load(moment)] for moment in N.times]
    assert_clean(N, N.compute(forecast=save(kind, [["Date", "Time", "Load"], *rows], is_1904=True)))


@every_kind
def test_other_sheets_are_offered_to_the_reader(kind):
    sheets = {"Now": [HEADER, ["A", 1]], "Old": Sheet([HEADER, ["A", 2]], is_hidden=True), "Memo": [["A has closed"]]}
    table, read = table_of(save(kind, sheets))
    others = [(one.name, one.is_hidden, one.table().sample) for one in table.others]
    assert (read, others) == ({2: ["A", "1"]}, [("Old", True, [["A", "2"]]), ("Memo", False, [["A has closed"]])])


@every_kind
def test_dates_and_times(kind):
    rows = [HEADER, ["A", 7], [datetime(2026, 10, 1, 17, 30), date(2026, 2, 3)], ["C", time(6)]]
    read = table_of(save(kind, rows))[1]
    assert (read[3], read[4]) == (["2026-10-01 17:30:00", "2026-02-03 00:00:00"], ["C", "06:00:00"])
