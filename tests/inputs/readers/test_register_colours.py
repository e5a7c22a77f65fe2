"""Rows of a register that are marked only by how they look."""

import pytest

from tests.inputs.readers.registers import HEADER, ODD, WHOLE, assert_quiet, assert_settled, book, doubts, rows, run

TABLE = [HEADER, *rows()]
ROW, LESS = ODD + 1, WHOLE - 48
RED, GREY = {"bg_color": "#FFC7CE"}, {"bg_color": "#EEEEEE"}
BANDS = dict.fromkeys((1, 3, 5, 7), GREY)


def painted(looks, table=TABLE):
    def change(made, sheet):
        for row, look in looks.items():
            sheet.write_row(row, 0, table[row], made.add_format(look))

    return book(table, change)


MARKED = {
    "a fill": {ROW: RED},
    "a font colour": {ROW: {"font_color": "#999999"}},
    "italics": {ROW: {"italic": True}},
    "a fill among bands": BANDS | {ROW: RED},
    "the one row that is not green": {row: {"bg_color": "#C6EFCE"} for row in range(1, 9) if row != ROW},
}
PLAIN = {
    "bands": BANDS,
    "a header": {0: GREY},
    "every row": dict.fromkeys(range(9), GREY),
    "black on white": {ROW: {"bg_color": "#FFFFFF", "font_color": "#000000"}},
}


@pytest.mark.parametrize("looks", MARKED.values(), ids=MARKED)
def test_a_row_that_looks_unlike_the_rest(looks):
    assert_settled(painted(looks), "rival-mark", if_so=LESS, if_not=WHOLE)


@pytest.mark.parametrize("looks", PLAIN.values(), ids=PLAIN)
def test_colours_that_single_out_no_row(looks):
    assert_quiet(painted(looks))


def test_a_colour_that_repeats_a_column():
    table = [[*row, place] for row, place in zip(TABLE, ["Zq", *["IE"] * 5, *["NI"] * 3], strict=True)]
    assert_quiet(painted(dict.fromkeys((6, 7, 8), GREY), table))


def test_a_key_settles_a_colour_or_is_quoted():
    assert_quiet(painted({ROW: RED}, [*TABLE, [], ["Red = contact details to be updated"]]))
    (found,) = doubts(run(painted({ROW: RED}, [*TABLE, [], ["Red = handed back"]])))
    assert "Red = handed back" in found["message"]
