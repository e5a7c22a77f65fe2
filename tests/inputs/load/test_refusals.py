"""A refusal names the true cause, and the flags that it suggests give the right load."""

import pytest

from tests.inputs.load.support import DAYS, assert_read, plain, saved, suggested, table
from tests.support import Window, smooth_load

WIDE = ",".join(f"S{number}x" for number in range(20))
GRID = [",".join(["When", *map(str, range(1, 49))])] + [
    ",".join([f"{DAYS.times[start]:%F}", *(str(smooth_load(t)) for t in DAYS.times[start : start + 48])])
    for start in (0, 48, 96)
]
REFUSALS = {  # the code, the file, words that the message must have, and flags that cure it (None: those it suggests)
    "scenarios in rows": (
        "conflicting-values",
        table("timestamp,Case,load_mw", lambda t, v: [f"{t:%F %R},Median,{v}", f"{t:%F %R},High,{v + 200}"]),
        "'Median' and 'High'",
        None,
    ),
    "scenarios under a field's name": (
        "conflicting-values",
        table("timestamp,Series,load_mw", lambda t, v: [f"{t:%F %R},Median,{v}", f"{t:%F %R},High,{v + 200}"]),
        "'Series'",
        None,
    ),
    "regions under unknown names": (
        "conflicting-values",
        table("timestamp,Part,load_mw", lambda t, v: [f"{t:%F %R},Upper,800", f"{t:%F %R},Lower,{v - 800:.1f}"]),
        "two regions",
        None,
    ),
    "two sheets": ("which-sheet", {"A": plain(), "B": plain(change=lambda v: v + 9)}, "MW in 'B'", ["--sheet", "A"]),
    "a sheet for each region, in other words": (
        "which-sheet",
        {"North": plain(change=lambda v: 800), "South": plain(change=lambda v: v - 800)},
        "two regions",
        None,
    ),
    "a final sheet with a row for each day": (
        "which-sheet",
        {"Draft": plain(change=lambda v: v + 9), "Final": GRID},
        "MW in 'Final'",
        ["--sheet", "Final"],
    ),
    "a time that was not recognised": (
        "missing-column",
        table("Date,Kellonaika,Load", lambda t, v: f"{t:%F},{t:%H.%M},{v}"),
        "several rows for each date",
        ["--map", "time=Kellonaika"],
    ),
    "many columns": (
        "which-column",
        table(f"timestamp,{WIDE},P50", lambda t, v: f"{t:%F %R},{'900,' * 20}{v}"),
        "'P50'",
        ["--column", "P50"],
    ),
    "scenarios by region": (
        "which-column",
        table("timestamp,IE P50,NI P50,IE P90,NI P90", lambda t, v: f"{t:%F %R},{v - 800:.1f},800,{v},900"),
        "ie_mw=HEADER",
        ["--map", "ie_mw=IE P50", "--map", "ni_mw=NI P50"],
    ),
    "daily peaks": ("bad-interval", ["Date,Load", "2025-11-19,5000", "2025-11-20,5100"], "one value every day", []),
    "no year, and another year's weekdays": (
        "bad-date",
        table("Day,Time,Load", lambda t, v: f"Mon {t:%d %b,%R},{v}"),
        "November 2025 is a Wednesday",
        [],
    ),
    "every day and month swapped": (
        "wrong-year",
        table("timestamp,load_mw", lambda t, v: f"{t:%Y-%d-%m %R},{v}", Window("2025-10-02", "2025-10-04")),
        "seem to be swapped",
        [],
    ),
    "past demand": ("wrong-year", plain(window=Window("2024-11-19", "2024-11-21")), "--peak and --energy", []),
    "other days of the year": ("wrong-year", plain(window=Window("2026-01-19", "2026-01-21")), "--from and --to", []),
    "a region is missing": (
        "missing-periods",
        table("timestamp,IE Load,NI Load", lambda t, v: f"{t:%F %R},{v},{'' if t.hour == 3 else 800}"),
        "no load for Northern Ireland",
        [],
    ),
    "a bad time, which is no gap": ("bad-date", [*plain()[:9], "2025-11-19 4h,4000", *plain()[10:]], "time of day", []),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_the_cause_and_its_cure(name):
    code, content, words, flags = REFUSALS[name]
    outcome = DAYS.compute(forecast=saved(content))
    assert outcome.codes("error") == {code}
    assert words in outcome.finding(code)["message"]
    if flags != []:
        assert_read(content, *(flags or suggested(outcome.finding(code))[0]))
