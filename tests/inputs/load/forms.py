"""Writes one load series in a random combination of the forms that people's files take."""

import csv
import io
from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import polars as pl
import xlsxwriter

from tests.support import DUBLIN, HALF_HOUR, half_hours, smooth_load

DAYS = ("%Y-%m-%d", "%d/%m/%Y", "%d.%m.%Y", "%d-%b-%y", "%d %B %Y", "%m/%d/%Y", "%Y/%m/%d", "%a %d %b %Y", "%d/%m/%y")
TIMES = ("%H:%M", "%H:%M:%S", "%I:%M %p", "%H:%M:%S.000")
SHAPES = (
    "offset",
    "utc",
    "wall",
    "serial",
    "two",
    "gmt-offset",
    "interval",
    "end",
    "true-end",
    "period",
    "daily",
    "xml",
)
BRUSSELS = ZoneInfo("Europe/Brussels")


def table(rng, times):
    """A header and rows, with loads as floats. The shape is returned too."""
    shape, day, clock = rng.choice(SHAPES), rng.choice(DAYS), rng.choice(TIMES)
    minutes = 30 if shape in ("period", "daily") else rng.choice([30, 30, 15, 10, 5])
    unit = "MW" if shape in ("daily", "xml") else rng.choice(["MW", "MW", "GW", "kW", "MWh"])
    scale = {"MW": 1, "GW": 0.001, "kW": 1000, "MWh": minutes / 60 if minutes in (15, 30) else None}[unit]
    unit, scale = (unit, scale) if scale else ("MW", 1)
    step, count = timedelta(minutes=minutes), 30 // minutes
    readings = [
        (moment + step * index, smooth_load(moment) + 4 * (2 * index - count + 1))
        for moment in times
        for index in range(count)
    ]
    if shape == "daily":
        return shape, *_daily(rng, readings, day)

    def naive(moment, zone=DUBLIN):
        return moment.astimezone(zone).replace(tzinfo=None)

    both = f"{day} {clock}"
    header, spell = {
        "offset": (["timestamp"], lambda m: [m.astimezone(DUBLIN).isoformat(rng.choice("T "))]),
        "utc": (["Time (UTC)"], lambda m: [m.strftime(both)]),
        "wall": ([rng.choice(["DATE & TIME", "DateTime", "Zeitstempel"])], lambda m: [naive(m).strftime(both)]),
        "serial": (["timestamp"], lambda m: [round((naive(m) - datetime(1899, 12, 30)) / timedelta(days=1), 8)]),
        "two": (["Date", "Time"], lambda m: [naive(m).strftime(day), naive(m).strftime(clock)]),
        "gmt-offset": (
            ["DateTime", "GMT Offset"],
            lambda m: [naive(m).strftime(both), str((naive(m) - naive(m, UTC)).seconds // 3600)],
        ),
        "interval": (
            ["MTU (CET/CEST)"],
            lambda m: [" - ".join(naive(t, BRUSSELS).strftime(both) for t in (m, m + step))],
        ),
        "end": (["Period end"], lambda m: [(naive(m) + step).strftime(both)]),
        "true-end": (["timestamp"], lambda m: [naive(m + step).strftime(both)]),
        "period": (["Settlement Date", "Settlement Period"], lambda m: [naive(m).strftime(day), str(_period(m))]),
        "xml": (["StartTime", "EndTime"], lambda m: [naive(t, UTC).isoformat() for t in (m, m + step)]),
    }[shape]

    def value(load):
        return round(load * scale, 9)

    name = rng.choice(["load_{}", "Load ({})", "FORECAST DEMAND [{}]", " System Load Forecast {} "]).format(unit)
    regions = "none" if shape == "xml" else rng.choice(["none", "none", "columns", "rows"])
    if regions == "columns":
        header = [*header, f"ROI Load ({unit})", f"NI Load ({unit})"]
        rows = [[*spell(moment), value(load - 800), value(800.0)] for moment, load in readings]
    elif regions == "rows":
        header = [*header, "Region", name]
        rows = [
            [*spell(m), region, value(part)]
            for m, load in readings
            for region, part in (("IE", load - 800), ("NI", 800.0))
        ]
    else:
        header = [*header, "AggregatedForecast" if shape == "xml" else name]
        rows = [[*spell(moment), value(load)] for moment, load in readings]
    if shape in ("offset", "utc", "period", "gmt-offset") and rng.random() < 0.4:
        rng.shuffle(rows)
    elif shape != "true-end" and rng.random() < 0.2:
        rows.reverse()
    return shape, header, rows


def _period(moment):
    day = moment.astimezone(DUBLIN).date().isoformat()
    return (moment - half_hours(day, day)[0]) // HALF_HOUR + 1


def _daily(rng, readings, day):
    days = {}
    for moment, load in readings:
        days.setdefault(moment.astimezone(DUBLIN).strftime(day), []).append(load)
    width = max(48, *map(len, days.values()))
    label = rng.choice(["{}", "SP{}", "Period {}"])
    header = ["Date", *(label.format(number + 1) for number in range(width))]
    if all(len(loads) == 48 for loads in days.values()) and rng.random() < 0.6:
        late = rng.choice([0, 1])
        header[1:] = [f"{slot // 2:02d}:{slot % 2 * 30:02d}" for slot in range(late, 48 + late)]
    return header, [[name, *loads, *[""] * (width - len(loads))] for name, loads in days.items()]


def write_any(rng, times):
    """Returns the file's name, and what it is, for the message of a failure."""
    shape, header, rows = table(rng, times)
    if shape == "xml":
        return _xml(rng, header, rows), shape
    kind = rng.choice(["text"] * 4 + ["xlsx", "parquet"])
    if shape != "daily" and rng.random() < 0.3:
        order = rng.sample(range(len(header)), len(header))
        header, *rows = ([row[index] for index in order] for row in [header, *rows])
    if rng.random() < 0.3:
        header, rows = [*header, "Bemerkung"], [[*row, rng.choice(["", "geprüft", 'a "b"; c, d'])] for row in rows]
    if kind == "parquet":
        columns = [[None if cell == "" else cell for cell in column] for column in zip(*rows, strict=True)]
        pl.DataFrame(dict(zip(header, columns, strict=True))).write_parquet("load.parquet")
        return "load.parquet", (shape, kind, header, rows[0])
    if rng.random() < 0.3:
        header, rows = ["", *header], [[str(index), *row] for index, row in enumerate(rows)]
    sample = rows[0]
    if rng.random() < 0.3:
        rows.insert(rng.randrange(len(rows)), rng.choice([[], [""] * len(header)]))
    if rng.random() < 0.3:
        rows.append(["Total", *(99999.5 if type(cell) is float and cell < 40_000 else "" for cell in sample[1:])])
    titles = rng.choice(
        [[], [["Lastprognose, Übersicht"], []], [["Exported", "25/09/2025 14:02"], ["By", "planning"], []]]
    )
    everything = [*titles, header, *rows]
    how = _workbook(everything) if kind == "xlsx" else _text(rng, everything, has_serials=shape == "serial")
    return how[0], (shape, how, titles, header, sample)


def _text(rng, rows, has_serials):
    separator, comma = rng.choice([(",", False), (";", True), (";", False), ("\t", False), ("\t", True), (",", True)])
    thousands = "" if has_serials else rng.choice(["", "", "." if comma else ",", "\N{NO-BREAK SPACE}"])
    marks = str.maketrans({",": thousands, ".": "," if comma else "."})
    text = io.StringIO(newline="")
    end, quoting = rng.choice(["\n", "\r\n", "\r"]), rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    text.write(f"sep={separator}{end}" * (rng.random() < 0.2))
    writer = csv.writer(text, delimiter=separator, lineterminator=end, quoting=quoting)
    writer.writerows([f"{cell:,}".translate(marks) if type(cell) is float else cell for cell in row] for row in rows)
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
    Path("load.csv").write_bytes(text.getvalue().removesuffix(end * rng.choice([0, 1])).encode(encoding))
    return "load.csv", separator, comma, thousands, end, quoting, encoding


def _workbook(rows):
    with xlsxwriter.Workbook("load.xlsx") as book:
        book.add_worksheet("About").write(0, 0, "Synthetic test data")
        sheet = book.add_worksheet("Data")
        for index, row in enumerate(rows):
            sheet.write_row(index + 1, 1, row)
    return ("load.xlsx",)


def _xml(rng, header, rows):
    field, row = rng.choice(
        [(' {0}="{1}"', "<PUB_AnnualLoadFcst{}/>"), ("<{0}>{1}</{0}>", "<PUB_AnnualLoadFcst>{}</PUB_AnnualLoadFcst>")]
    )
    body = "\n".join(
        row.format("".join(field.format(*pair) for pair in zip(header, cells, strict=True))) for cells in rows
    )
    Path("load.xml").write_text(
        f'<?xml version="1.0"?>\n<OutboundData DatasetName="PUB_AnnualLoadFcst">\n{body}</OutboundData>'
    )
    return "load.xml"
