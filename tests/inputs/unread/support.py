"""Synthetic registers for 2026/27 with something added that plff does not read."""

import csv
import re
import shlex
from pathlib import Path

import xlsxwriter

from tests.support import plff

HEADER = ["CMU", "Capacity Year", "Awarded MW"]
AWARDS = [412, 95.5, 380, 48, 210, 17.5, 330, 64]
WHOLE = 1557
ODD = 3  # the row that a case singles out: GU_403010, on line 5, with 48 MW
WITHOUT_ODD = 1509


def table(odd_year="2026/27", **columns):
    """The register, with further columns given by their headers."""
    rows = [[f"GU_40{n}010", odd_year if n == ODD else "2026/27", mw] for n, mw in enumerate(AWARDS)]
    return [[*HEADER, *columns], *([*row, *more] for row, *more in zip(rows, *columns.values(), strict=True))]


def undated():
    return [[row[0], row[2]] for row in table()]


def one_in(usual, odd):
    return [odd if n == ODD else usual for n in range(len(AWARDS))]


def save(rows, name="register.csv", separator=","):
    with Path(name).open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, delimiter=separator).writerows(rows)
    return name


def book(rows, looks=None, change=None, **sheets):
    """`looks` gives the format of some rows, by their place among the entries. `change` is given the first sheet."""
    with xlsxwriter.Workbook("register.xlsx") as made:
        for name, content in ({"Register": rows, **sheets} if rows else sheets).items():
            sheet = made.add_worksheet(name)
            for number, row in enumerate(content):
                look = (looks or {}).get(number - 1) if name == "Register" else None
                sheet.write_row(number, 0, row, look and made.add_format(look))
        if change:
            change(made.worksheets()[0])
    return "register.xlsx"


def run(file, *flags):
    return plff("register", "--year", 2026, "--register", file, "--json", *flags)


def capacity(file, *flags):
    """C, from a run that raises no doubt."""
    outcome = run(file, *flags)
    assert outcome.code == 0, outcome.err
    return outcome.json["capacity_mw"]


def only_doubt(file, *flags):
    outcome = run(file, *flags)
    stopping = [one for one in outcome.json["findings"] if one["stops"]]
    assert (outcome.code, [one["severity"] for one in stopping]) == (3, ["warning"]), outcome.err
    return stopping[0]


def flags_in(doubt):
    """Each reading flag that a cure offers, as a shell would split it."""
    found = re.findall(r"""--(?:map|where|ignore|sheet) (?:"[^"]*"|'[^']*')""", doubt["message"])
    return [shlex.split(one) for one in found]
