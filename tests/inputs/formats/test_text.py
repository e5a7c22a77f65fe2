"""CSV files that polars alone would misread without a word."""

import threading
from pathlib import Path

import pytest

from plff_cli.inputs.formats import text as text_format
from plff_cli.inputs.formats import text_rows
from tests.inputs.support import N, assert_clean
from tests.support import write


def test_a_path_is_not_a_glob():
    N.write(N.rows(scale=0.9), name="f1.csv")
    assert_clean(N, N.compute(forecast=N.write(name="f[1].csv")))


def test_line_numbers_count_quoted_line_breaks_and_blank_lines():
    N.write()
    write("register.csv", "cmu,capacity_mw,remark", 'A,7000,"two', 'lines"', "", "B,x,")
    assert N.compute("--register", "register.csv").finding("bad-number")["line"] == 5


def test_two_stray_quotation_marks_do_not_swallow_rows():
    N.write()
    write("register.csv", "cmu,capacity_mw,remark", 'A,6000,"new', "B,900,", 'C,100,5"')
    assert N.compute("--register", "register.csv").finding("ragged-row")["line"] == 2


def test_an_unquoted_thousands_comma_is_caught_even_before_an_empty_cell():
    N.write()
    write("register.csv", "cmu,capacity_mw,remark", "A,500,", "B,6,500,", "C,1,")
    assert N.compute("--register", "register.csv").finding("ragged-row")["line"] == 3


@pytest.mark.parametrize("quote", ["", '"'])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_blocks_may_end_anywhere(monkeypatch, quote, end):
    monkeypatch.setattr(text_format, "BLOCK", 997)
    remark = f'"two{end}lines"' if quote else "é"
    lines = ["timestamp,load_mw,remark", *(f"{row},{remark}" for row in N.rows())]
    Path("load.csv").write_bytes(end.join(lines).encode("utf-16" if quote else "utf-8"))
    assert_clean(N, N.compute())
    Path("load.csv").write_bytes(end.join([*lines, "oops,1,2"]).encode())
    assert N.compute().finding("bad-date")["line"] == 2 + 672 * (2 if quote else 1)


def test_abandoning_a_file_does_not_wait_for_the_block_that_is_read_ahead(monkeypatch):
    abandoned, waited = threading.Event(), []

    def split(block, *_):
        if block == b"second":
            waited.append(not abandoned.wait(5))

    monkeypatch.setattr(text_rows, "_plain_batch", split)
    blocks = text_rows._read_ahead(iter([b"first", b"second"]), ",", 1, set())
    assert next(blocks)[0] == b"first"
    blocks.close()
    abandoned.set()
    assert True not in waited
