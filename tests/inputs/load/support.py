"""Small synthetic loads, and running the flags that a finding suggests."""

import re
import shlex
from datetime import timedelta

import xlsxwriter

from tests.inputs.support import loads
from tests.support import DUBLIN, Window, half_hours, smooth_load, write

DAYS = Window("2025-11-19", "2025-11-21")
LONG = Window("2025-10-25", "2025-10-27")  # the clocks go back on the 26th
SHORT = Window("2026-03-28", "2026-03-30")  # and forward on the 29th
SUMMER = Window("2026-06-16", "2026-06-18")
PEAK = max(map(smooth_load, DAYS.times))


def local(moment):
    return moment.astimezone(DUBLIN)


def elapsed(moment, minutes):
    """How many steps of some minutes have passed since the moment's day began."""
    day = local(moment).date().isoformat()
    return (moment - half_hours(day, day)[0]) // timedelta(minutes=minutes)


def table(header, row, window=DAYS):
    """A header, then `row(clock time, load)` for each period. It may give a list of rows."""
    rows = (row(local(moment), smooth_load(moment)) for moment in window.times)
    return [header, *(line for one in rows for line in ([one] if isinstance(one, str) else one))]


def plain(header="timestamp,load_mw", change=lambda load: load, window=DAYS):
    return table(header, lambda t, load: f"{t:%Y-%m-%d %H:%M},{change(load):.1f}", window)


def saved(content):
    """Lines as load.csv, or sheets of lines as load.xlsx."""
    if not isinstance(content, dict):
        return write("load.csv", *content)
    with xlsxwriter.Workbook("load.xlsx", {"strings_to_numbers": True}) as book:
        for name, lines in content.items():
            sheet = book.add_worksheet(name)
            for index, line in enumerate(lines):
                sheet.write_row(index, 0, line.split(","))
    return "load.xlsx"


def doubt(outcome, code):
    """The one finding that stopped a run."""
    stopping = [one for one in outcome.json["findings"] if one["stops"]]
    assert (outcome.code, [one["code"] for one in stopping]) == (3, [code]), outcome.json["findings"]
    return stopping[0]


def assert_read(content, *flags, window=DAYS, change=lambda load: load):
    """The run passes `--strict`, with the clean load in every period."""
    outcome = window.compute("--strict", *flags, forecast=saved(content))
    assert outcome.code == 0, outcome.json["findings"]
    assert {time: round(load, 1) for time, load in loads().items()} == {
        moment: round(change(smooth_load(moment)), 1) for moment in window.times
    }
    return outcome


def suggested(finding):
    """Each run of flags in a finding's own cure, as a shell would split it."""
    runs = re.findall(r"""(?:--[a-z-]+ (?:"[^"]*"|[\w:/-]+) ?)+""", finding["message"].splitlines()[0])
    return [shlex.split(run) for run in runs]
