"""CSV files that polars alone would misread without a word."""

import gzip
import json
from dataclasses import replace
from pathlib import Path

import pytest

from plff_cli.inputs.formats import text as text_format
from plff_cli.inputs.formats.decoding import encoding_of
from plff_cli.inputs.snapshot import from_bytes, snapshot
from plff_cli.inputs.table.columns import header_score
from plff_cli.inputs.table.opening import read_table
from plff_cli.model.columns.register import REGISTER
from plff_cli.model.settings.reading import Reading
from tests.inputs.support import N, assert_clean, table_of
from tests.support import RUN, write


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


@pytest.mark.parametrize(
    "name", ["Unit 1, Quay Road,\nSouth Point, Harbour", "Unit 1\nQuay Road, South Point, Harbour\nCork", "a,b\nc,d"]
)
def test_a_quoted_cell_may_hold_separators_and_line_ends(name):
    _, read = table_of(write("r.csv", "cmu,capacity_mw,name", f'A,6000,"{name}"', "B,1000,Bay"))
    assert list(read.values()) == [["A", "6000", name], ["B", "1000", "Bay"]]


SAVED = {
    "as formulas": ["cmu,capacity_mw", '="007",="6,000"', '"=""B""",1000'],
    "each line in quotation marks": ['"cmu,capacity_mw"', '"007,""6,000"""', '"B,1000"'],
    "those beside empty cells": ['"cmu,capacity_mw";;', '"007,""6,000""";;', '"B,1000";;'],
}


@pytest.mark.parametrize("case", SAVED)
def test_what_a_spreadsheet_wraps_round_the_cells_is_taken_off(case):
    assert table_of(write("r.csv", *SAVED[case]))[1] == {2: ["007", "6,000"], 3: ["B", "1000"]}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_each_encoding_gives_the_same_letters(encoding):
    Path("r.csv").write_bytes("cmu,capacity_mw,name\r\nA,7000,Cnoc Uí Bhriain – €\r\n".encode(encoding))
    assert table_of("r.csv")[1] == {2: ["A", "7000", "Cnoc Uí Bhriain – €"]}


def test_the_encoding_is_found_far_down_a_file_and_inside_an_archive():
    data = b"name\n" + b"plain\n" * 100_000 + "Dún Laoghaire\n".encode("cp1252")
    assert encoding_of(from_bytes("a", data)) == encoding_of(from_bytes("a", gzip.compress(data))) == "Windows-1252"


def test_a_run_stores_each_inputs_encoding_and_a_stored_one_is_believed():
    N.write()
    Path("r.csv").write_bytes("cmu,capacity_mw\nDún,7000\n".encode("cp1252"))
    assert N.compute("--register", "r.csv").code == 0
    inputs = json.loads((RUN / "manifest.json").read_text())["inputs"]
    assert {one["name"]: one["encoding"] for one in inputs} == {"load.csv": "UTF-8", "r.csv": "Windows-1252"}
    source = replace(snapshot(Path("r.csv")), encoding="cp1251")
    assert read_table(source, header_score(REGISTER), Reading()).sample == [["Dъn", "7000"]]
