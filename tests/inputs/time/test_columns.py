"""Dates and times that are spread over columns, numbered through the day, or laid out as a grid."""

from datetime import UTC, datetime, timedelta
from itertools import groupby
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from plff_cli.inputs.readers.load import read_periods
from plff_cli.inputs.snapshot import snapshot
from plff_cli.model.settings.reading import Reading
from tests.inputs.load.support import DAYS, LONG, SHORT, SUMMER, assert_read, elapsed, local, saved, table
from tests.inputs.support import loads
from tests.support import HALF_HOUR, smooth_load

ATHENS = ZoneInfo("Europe/Athens")
QUARTER = timedelta(minutes=15)


def first(t, text, when):
    return format(t, text) if when else "," * text.count(",")


def is_midnight(t):
    return (t.hour, t.minute) == (0, 0)


def eastern(t):
    start, end = (moment.astimezone(ATHENS) for moment in (t, t.astimezone(UTC) + HALF_HOUR))
    return " - ".join(f"{m:%d/%m/%Y %H:%M}" + f" ({m:%Z})" * (m.hour in (2, 3, 4)) for m in (start, end))


def serial(t):
    return round((t.replace(tzinfo=None) - datetime(1899, 12, 30)) / timedelta(days=1), 4)


FORMS = {
    "year, month, day and time": ("Year,Month,Day,Time", lambda t: f"{t.year},{t.month},{t.day},{t:%H:%M}"),
    "months by name": ("Day,Month,Year,Period", lambda t: f"{t.day},{t:%B},{t:%y},{elapsed(t, 30) + 1}"),
    "the year in the month": ("Month,Day,Time", lambda t: f"{t:%b-%y},{t.day},{t:%H:%M}"),
    "a Capacity Year": ("Year,Month,Day,Time", lambda t: f"2025/26,{t.month},{t.day},{t:%H:%M}"),
    "five columns": ("year,month,day,hour,minute", lambda t: f"{t.year},{t.month},{t.day},{t.hour},{t.minute}"),
    "hours from 1, with minutes": ("Date,Hour,Min", lambda t: f"{t:%F},{t.hour + 1},{t.minute}"),
    "minutes that end periods": ("Date,Hour,Minute", lambda t: f"{t:%F},{t.hour},{t.minute + 30}"),
    "a time and AM or PM": ("Date,Time,AM/PM", lambda t: f"{t:%F},{t:%I:%M},{t:%p}"),
    "an hour, a minute and AM or PM": ("Date,Hour,Minute,", lambda t: f"{t:%F},{t:%I},{t:%M},{t:%p}"),
    "counted hours in halves": ("Date,Hour,Interval", lambda t: f"{t:%F},{elapsed(t, 60) + 1},{t.minute // 30 + 1}"),
    "clock hours in halves": ("Date,Hour,Half Hour", lambda t: f"{t:%F},{t.hour + 1},{t.minute // 30 + 1}"),
    "decimal hours": ("Date,Hour", lambda t: f"{t:%F},{t.hour + t.minute / 60:g}"),
    "times without their zeros": ("Date,Time", lambda t: f"{t:%F},{t.hour * 100 + t.minute}"),
    "periods under an unknown header": ("Date,Slot", lambda t: f"{t:%F},{elapsed(t, 30) + 1}"),
    "periods from 0": ("Date,Period", lambda t: f"{t:%F},{elapsed(t, 30)}"),
    "a date on its first row": ("Date,Time", lambda t: f"{first(t, '%F', is_midnight(t))},{t:%H:%M}"),
    "parts on their first row": ("Year,Month,Day,Time", lambda t: f"{first(t, '%Y,%m,%d', is_midnight(t))},{t:%R}"),
    "the run's date first": ("Date,Slot", lambda t: f"2025-06-20,{t:%F %R}"),
    "the export's time first": ("Timestamp,Delivery,At", lambda t: f"2025-06-20 09:14:07,{t:%F},{t:%R}"),
    "a weekday beside the date": ("Day,When,Time", lambda t: f"{t:%A},{t:%F},{t:%R}"),
    "a column of zones": ("timestamp,Zone", lambda t: f"{t:%F %R},{t:%Z}"),
    "one zone on every row": ("timestamp,tz", lambda t: f"{t.astimezone(UTC):%F %R},UTC"),
    "the zone on one of two stamps": ("Time,Local time", lambda t: f"{t.astimezone(UTC):%F %R},{t:%F %R}"),
    "EET and EEST": ("MTU (EET/EEST)", eastern),
    "serials cut to four decimals": ("timestamp", serial),
    "seconds since 1970": ("timestamp", lambda t: int(t.timestamp())),
    "a date key": ("DateKey,HH", lambda t: f"{t:%Y%m%d},{elapsed(t, 30) + 1}"),
    "the time before the date": ("timestamp", lambda t: f"{t:%R %d/%m/%Y}"),
    "a zone's name": ("timestamp,Clock", lambda t: f"{t.astimezone(ATHENS):%F %R},Europe/Athens"),
    "a trading date from 23:00": ("Trade Date,Time", lambda t: f"{t + timedelta(hours=1):%F},{t:%R}"),
    "the length beside the time": ("Date,Interval,Begins", lambda t: f"{t:%F},30,{t:%R}"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_across_both_changes_of_the_clocks(form):
    header, spell = FORMS[form]
    for window in (LONG, SHORT):
        lines = table(f"{header},Demand (MW)", lambda t, load: f"{spell(t)},{load}", window)
        read = read_periods([snapshot(Path(saved(lines)))], Reading(), wanted="forecast")
        assert [one.message for one in read.findings if one.severity != "note"] == []
        assert read.periods.select("time", "load_mw").rows() == [(t, smooth_load(t)) for t in window.times]


def extra_in_place(t):
    return 25 if t.fold else t.hour + 1


@pytest.mark.parametrize(
    ("window", "hour"),
    [
        (LONG, lambda t: elapsed(t, 60) + 1),
        (LONG, lambda t: elapsed(t, 60)),
        (LONG, extra_in_place),
        (LONG, lambda t: t.hour + 1),
        (SHORT, lambda t: elapsed(t, 60) + 1),
        (SHORT, lambda t: t.hour + 1),
    ],
    ids=["1 to 25", "0 to 24", "25 after 2", "2 twice", "1 to 23", "no 2"],
)
def test_numbered_hours(window, hour):
    lines = table("Date,Hour,Load", lambda t, load: [f"{t:%F},{hour(t)},{load}"] * (t.minute == 0), window)
    assert window.compute("--accept", "hourly-readings", forecast=saved(lines)).codes("warning", "error") == {
        "hourly-readings"
    }
    assert loads() == {moment: smooth_load(moment.replace(minute=0)) for moment in window.times}


def test_periods_of_a_quarter_hour():
    def rows(t, load):
        return [f"{t:%F},{elapsed(t, 15) + part},{load + (10 if part == 1 else -10):.1f}" for part in (1, 2)]

    assert_read(table("Date,Period,Load", rows, LONG), window=LONG)


def days(window):
    return {day: list(map(smooth_load, times)) for day, times in groupby(window.times, lambda t: local(t).date())}


@pytest.mark.parametrize(
    ("window", "corner", "label"),
    [
        (DAYS, "Time", lambda n: f"{n // 2:02d}:{n % 2 * 30:02d}"),
        (LONG, "Period", lambda n: n + 1),
        (SHORT, "", lambda n: n + 1),
    ],
)
def test_a_day_in_each_column(window, corner, label):
    held = days(window)
    rows = [
        [label(number), *(day[number] if number < len(day) else "" for day in held.values()), 4500]
        for number in range(max(map(len, held.values())))
    ]
    rows = [[corner, *(f"{day:%d/%m/%Y}" for day in held), "Average"], *rows, ["Max", *map(max, held.values()), ""]]
    assert_read(["Demand forecast", *(",".join(map(str, row)) for row in rows)], window=window)


def test_a_day_in_each_row_by_the_quarter_hour():
    header = ",".join(["Year,Month,Day", *(f"{n // 4:02d}:{n % 4 * 15:02d}" for n in range(96))])
    rows = [f"{day:%Y,%m,%d}," + ",".join(f"{v},{v}" for v in held) for day, held in days(DAYS).items()]
    assert_read([header, *rows])


@pytest.mark.parametrize("is_end", [False, True], ids=["starts", "ends"])
@pytest.mark.parametrize("fine_days", [(19,), (20,), (21,)])
def test_energy_is_converted_by_each_readings_own_interval(fine_days, is_end):
    def rows(t, load):
        if t.day in fine_days:
            return [f"{t + QUARTER * (part + is_end):%F %R},{load / 4}" for part in (0, 1)]
        return f"{t + HALF_HOUR * is_end:%F %R},{load / 2}"

    assert "interval-changes" in assert_read(table("timestamp,Demand (MWh)", rows)).codes()


def test_a_leap_where_the_interval_changes_is_a_warning():
    def rows(t, load):
        return [f"{t + QUARTER * part:%F %R},{load / 2}" for part in range(1 + (t.day == 21))]

    outcome = DAYS.compute(forecast=saved(table("timestamp,Demand (MWh)", rows)))
    assert "30 to 15 minutes at 21/11/2025 00:00" in outcome.finding("interval-jump")["message"]


def test_a_few_missing_quarters_are_no_change_of_interval():
    def rows(t, load):
        return [f"{t + QUARTER * part:%F %R},{load / 4}" for part in range(1 + (t.hour not in (3, 4)))]

    assert DAYS.compute(forecast=saved(table("timestamp,Demand (MWh)", rows))).codes() == set()
    assert loads() == {moment: smooth_load(moment) for moment in DAYS.times}


def test_each_region_has_its_own_interval():
    def rows(t, load):
        return [f"{t:%F %R},NI,400", *(f"{t + QUARTER * part:%F %R},IE,{(load - 800) / 4}" for part in (0, 1))]

    assert_read(table("timestamp,Region,Demand (MWh)", rows))


@pytest.mark.parametrize("is_converted", [False, True], ids=["as published", "put into Irish time"])
def test_semos_report_as_csv(is_converted):
    def row(t, load):
        start = t if is_converted else t.astimezone(UTC)
        return f"{t + 2 * HALF_HOUR:%F},{start:%FT%T},{start + HALF_HOUR:%FT%T},{load - 800:.1f},800,{load}"

    header = "TradeDate,StartTime,EndTime,LoadForecastROI,LoadForecastNI,AggregatedForecast"
    assert_read(table(header, row, SUMMER), window=SUMMER)
