"""What the user sees in a workbook is read alike from xlsx, xls, ods and xlsb."""

from datetime import date, datetime, time

import fastexcel
import pytest

from tests.inputs.formats.books import WRITERS, Cell, Sheet, save
from tests.inputs.support import N, assert_clean, capacity_of, naive, table_of
from tests.support import smooth_load

pytestmark = pytest.mark.parametrize("kind", WRITERS)
HEADER = ["cmu", "capacity_mw"]


def test_a_merged_status_ends_every_entry_that_it_covers(kind):
    rows = [[*HEADER, "status"], ["A", 6500, "Active"], ["B", 100, Cell("Terminated", down=2)], ["C", 400]]
    assert capacity_of(name=save(kind, rows)) == 6500


def test_a_merged_title_and_a_header_of_two_rows(kind):
    rows = [
        [Cell("Synthetic register", across=4)],
        [Cell("CMU", down=2), Cell("Capacity", across=2), None, Cell("Status", down=2)],
        [None, "Awarded", "Terminated"],
        ["A", 7100, 100, "Active"],
    ]
    table, read = table_of(save(kind, rows))
    assert table.header == ["CMU", "Capacity Awarded", "Terminated", "Status"]
    assert (table.titles, read) == ([["Synthetic register", "", "", ""]], {4: ["A", "7100", "100", "Active"]})


def test_a_number_keeps_its_digits_and_loses_its_noise(kind):
    numbers = {1e-30: "1e-30", 0.123456789012345: "0.123456789012345", 0.1 + 0.2: "0.3", -40: "-40"}
    _, read = table_of(save(kind, [HEADER, *(["A", number] for number in numbers)]))
    assert [row[1] for row in read.values()] == list(numbers.values())


@pytest.mark.parametrize("header", ["loss_factor", "Loss factor (%)"])
def test_a_cell_shown_as_a_percentage_is_a_fraction(kind, header):
    assert capacity_of(name=save(kind, [[*HEADER, header], ["A", 7000, Cell(0.98, percent=True)]])) == 6860


def test_marks_are_kept_beside_the_cells(kind):
    rows = [
        HEADER,
        [Cell("A", struck=True), Cell(1, struck=True)],
        ["B", Cell(2, struck=True)],
        ["C", Cell("24", raised="1")],
        ["D", Cell(4, down=2, comment="Withdrawn")],
        ["E"],
    ]
    table, read = table_of(save(kind, Sheet(rows, hidden_rows=[3])))
    assert [row[1] for row in read.values()] == ["1", "2", "24", "4", "4"]
    assert set(table.marks) == {
        ("struck", 2, None, ""),
        ("struck", 3, 1, "2"),
        ("footnote", 4, 1, "¹"),
        ("hidden", 4, None, ""),
        ("merged", 6, 1, "4"),
        *([] if kind == "xls" else [("comment", 5, 1, "Withdrawn")]),
    }


def test_a_1904_workbook_with_a_column_of_times(kind):
    rows = [[naive(moment).date(), naive(moment).time(), smooth_load(moment)] for moment in N.times]
    assert_clean(N, N.compute(forecast=save(kind, [["Date", "Time", "Load"], *rows], is_1904=True)))


def test_other_sheets_are_offered_to_the_reader(kind):
    sheets = {"Now": [HEADER, ["A", 1]], "Old": Sheet([HEADER, ["A", 2]], is_hidden=True), "Memo": [["A has closed"]]}
    table, read = table_of(save(kind, sheets))
    others = [(one.name, one.is_hidden, one.table().sample) for one in table.others]
    assert (read, others) == ({2: ["A", "1"]}, [("Old", True, [["A", "2"]]), ("Memo", False, [["A has closed"]])])


def test_another_reader_finds_the_same_in_the_files_of_these_tests(kind):
    name = save(
        kind, [HEADER, ["A", 7], ["B", 0.25], [datetime(2026, 10, 1, 17, 30), date(2026, 2, 3)], ["C", time(6)]]
    )
    theirs = fastexcel.read_excel(name).load_sheet(0, dtypes="string").to_polars().rows()
    ours = list(table_of(name)[1].values())
    assert ours == [["A", "7"], ["B", "0.25"], ["2026-10-01 17:30:00", "2026-02-03 00:00:00"], ["C", "06:00:00"]]
    assert [list(row) for row in theirs[:2]] == ours[:2] and theirs[2][0].replace("T", " ") == ours[2][0]
