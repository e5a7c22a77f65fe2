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


def rows():
    return [[f"GU_40{n}010", "2026/27", mw] for n, mw in enumerate(AWARDS)]


def one_in(usual, odd):
    return [odd if n == ODD else usual for n in range(len(AWARDS))]


def save(table, name="register.csv"):
    with Path(name).open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(table)
    return name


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


def assert_quiet(file, expected=WHOLE, *flags):
    outcome = run(file, "--strict", *flags)
    assert (outcome.code, outcome.json.get("capacity_mw")) == (0, expected), outcome.err
    return outcome
