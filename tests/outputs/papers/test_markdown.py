"""The issuer's Markdown loses no character."""

import re
from html import unescape

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plff_cli.outputs.papers.markdown import markdown_html, overfull_rows


def printed(source):
    return " ".join(unescape(re.sub("<[^>]*>", "", markdown_html(source, {}))).split())


@pytest.mark.parametrize(
    "source",
    [
        "C*DISP and qCREQ*DISP",
        "2*3*4 and (a+b)*c*(d) and x**2 + y**2",
        "C *DISP + qCREQ*DISP and 5 * 6 * 7",
        "load_mw and capacity_mw, *.csv and *.xlsx",
        r"C:\data\*.csv, \\server\share\_old and C:\_new",
        "R&D; &copy; &amp; &#35;",
        "[a](b) ![c](d) <http://e> <b>f</b>\n\n[g]: h",
        "1. one\n3. three\n7) seven",
        "The year was\n\n2025. It was cold.",
        "7,000 MW\n+ 200 MW",
        "1.\n2. after an empty item",
        ">5 MW of it",
    ],
)
def test_what_is_not_plainly_markup_prints_as_typed(source):
    assert printed(source) == " ".join(source.split())


@pytest.mark.parametrize(
    ("source", "html"),
    [
        ("*emphasis*, (**C*DISP**) and _this_.", "<em>emphasis</em>, (<strong>C*DISP</strong>) and <em>this</em>."),
        ("***both*** and `a*b`", "<em><strong>both</strong></em> and <code>a*b</code>"),
        (r"C\*DISP", "C*DISP"),
        ("- one\n- two", "<li>one</li>"),
        ("> As the Code says", "<blockquote>"),
        ("~~~ roughly\n7,000\n~~~", "roughly\n7,000"),
    ],
)
def test_markup_still_works(source, html):
    assert html in markdown_html(source, {})


@given(st.lists(st.sampled_from([" ", "*", "**", "_", "__", "\\", "&", "&#", ";", "#", "(", ")"]), max_size=12))
def test_no_mark_within_a_word_is_lost(marks):
    source = "amp".join(["", *marks, ""])
    assert printed(source) == source


@pytest.mark.parametrize(
    ("row", "lines"),
    [("| a | a | a |", [4]), ("a | b | 3", [4]), ("| a | b | |", []), (r"| a \| b | c |", []), ("| a |", [])],
)
def test_a_row_with_a_surplus_cell_is_found(row, lines):
    table = ["| A | B |", "|---|---|", "| 1 | 2 |", row]
    assert overfull_rows("\n".join(table)) == overfull_rows("\n".join(f"> {one}" for one in table)) == lines
