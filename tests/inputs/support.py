"""Small files for the readers, and what their clean form gives."""

import csv
from datetime import datetime
from pathlib import Path

import xlsxwriter

from plff_cli.inputs.snapshot import snapshot
from plff_cli.inputs.table.columns import header_score
from plff_cli.inputs.table.opening import read_table
from plff_cli.model.columns.register import REGISTER
from plff_cli.model.settings.reading import Reading
from tests.support import DUBLIN, NOVEMBER, RUN, smooth_load, write

N = NOVEMBER


def loads():
    with (RUN / "periods.csv").open() as file:
        return {datetime.fromisoformat(row["timestamp"]): float(row["load_mw"]) for row in csv.DictReader(file)}


def assert_clean(window, outcome):
    assert outcome.code == 0, outcome.err
    assert loads() == {moment: smooth_load(moment) for moment in window.times}


def workbook(rows, name="load.xlsx", first_row=0):
    with xlsxwriter.Workbook(name, {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            for column, value in enumerate(row):
                if isinstance(value, tuple):
                    sheet.write_formula(first_row + index, column, value[0], None, value[1])
                else:
                    sheet.write(first_row + index, column, value)
    return name


def naive(moment):
    return moment.astimezone(DUBLIN).replace(tzinfo=None)


def capacity_of(*lines, name=None):
    N.write()
    outcome = N.compute("--register", name or write("register.csv", *lines))
    assert outcome.code == 0, outcome.err
    return outcome.json["capacity_mw"]


def table_of(name, **reading):
    """A file as the register's reader gets it: the table, and its rows by line."""
    table = read_table(snapshot(Path(name)), header_score(REGISTER), Reading(**reading))
    return table, {line: [text or "" for text in row] for batch in table.batches for line, *row in batch.rows()}
