"""Synthetic registers for 2026/27, and running `plff register` on them."""

import csv
import re
import shlex
from pathlib import Path

import xlsxwriter

from tests.support import plff

HEADER = ["CMU", "Capacity Year", "Awarded MW"]
AWARDS = [412, 95.5, 380, 48, 210, 17.5, 330, 64]
WHOLE = 1557
ODD = 3  # the row that a case singles out. It is on line 5, and has 48 MW


def rows(odd_year="2026/27"):
    return [[f"GU_40{n}010", odd_year if n == ODD else "2026/27", mw] for n, mw in enumerate(AWARDS)]


def one_in(usual, odd):
    return [odd if n == ODD else usual for n in range(len(AWARDS))]


def save(table, name="register.csv"):
    with Path(name).open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(table)
    return name


def with_column(header, cells, odd_year="2026/27"):
    return save([[*HEADER, header], *([*row, cell] for row, cell in zip(rows(odd_year), cells, strict=True))])


def book(table, change=None, **sheets):
    """`change` is given the workbook and its first sheet."""
    with xlsxwriter.Workbook("register.xlsx") as made:
        for name, content in {"Register": table, **sheets}.items():
            sheet = made.add_worksheet(name)
            for number, row in enumerate(content):
                sheet.write_row(number, 0, row)
        if change:
            change(made, made.worksheets()[0])
    return "register.xlsx"


def run(file, *flags):
    return plff("register", "--year", 2026, "--register", file, "--json", *flags)


def doubts(outcome):
    return [one for one in outcome.json["findings"] if one["severity"] != "note"]


def flags_in(sentence):
    """The reading flags of one sentence of a cure, as a shell would split them."""
    found = re.findall(r"""--(?:map|means|where|ignore|sheet) (?:"[^"]*"|'[^']*')|--accept [a-z-]+""", sentence)
    return shlex.split(" ".join(found))


def assert_settled(file, code, *, if_so, if_not, flags=()):
    """The one finding gives both values of C, and each of its cures gives its value under --strict."""
    (found,) = doubts(run(file, *flags))
    assert found["code"] == code
    assert f"C is {if_not:,g} MW, and would be {if_so:,g} MW." in found["message"]
    so, otherwise = re.split(r"If not,|If it does,|If it has no bearing,", found["message"])
    for cure, expected in ((so.partition("(or ")[0], if_so), (otherwise, if_not)):
        assert flags_in(cure), cure
        again = run(file, *flags, *flags_in(cure), "--strict")
        assert (again.code, again.json.get("capacity_mw")) == (0, expected), again.err


def assert_quiet(file, expected=WHOLE, *flags):
    outcome = run(file, "--strict", *flags)
    assert (outcome.code, outcome.json.get("capacity_mw")) == (0, expected), outcome.err
    return outcome
