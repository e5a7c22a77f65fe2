"""Sheets, files and rows that together make one load."""

from datetime import UTC

import pytest

from tests.inputs.load.support import DAYS, assert_read, plain, saved, table
from tests.support import write

SOUTH, NORTH = plain(change=lambda load: load - 800), plain(change=lambda load: 800)
EARLY, LATE = plain()[:49], [plain()[0], *plain()[49:]]


def bulk(t, load):
    """ENTSO-E's file of every area, each at its own interval."""
    areas = [("Czech Republic (CZ)", "CZ", 7000), ("Ireland (IE)", "IE", load - 800), ("NIE CTA", "NIE", 800)]
    areas += [("Northern Italy (IT-North)", "IT_NORD", 20_000)] * (t.minute == 0)
    return [f"{t.astimezone(UTC):%F %T}\t{name}\t{code}\t{mw:.1f}\t2026-01-05 10:48:37" for name, code, mw in areas]


JOINED = {
    "a sheet for each region": ({"ROI": SOUTH, "Northern Ireland": NORTH}, []),
    "regions named by title": ({"A": ["Demand: Ireland", *SOUTH], "B": ["Demand: NI", *NORTH]}, []),
    "a region whose header fits less": ({"IE": SOUTH, "NI": ["When,Estimate", *NORTH[1:]]}, []),
    "the island beside its regions": ({"IE": SOUTH, "NI": NORTH, "All Island": plain()}, []),
    "sheets in other words": ({"South": SOUTH, "North": NORTH}, ["--means", "South=IE", "--means", "North=NI"]),
    "sheets in time": ({"Wed": EARLY, "Rest": LATE}, []),
    "named sheets in time": ({"Wed": EARLY, "Rest": LATE, "Old": SOUTH}, ["--sheet", "Rest", "--sheet", "Wed"]),
    "several areas": (table("DateTime(UTC)\tAreaDisplayName\tAreaMapCode\tTotalLoad[MW]\tUpdateTime(UTC)", bulk), []),
    "regions under an unknown header": (
        table("timestamp,TSO,load_mw", lambda t, v: [f"{t:%F %R},EirGrid,{v - 800:.1f}", f"{t:%F %R},SONI,800"]),
        [],
    ),
    "regions in other words": (
        table("timestamp,Region,load_mw", lambda t, v: [f"{t:%F %R},South,{v - 800:.1f}", f"{t:%F %R},North,800"]),
        ["--means", "South=IE", "--means", "North=NI"],
    ),
    "quantities in rows": (
        table("timestamp,Metric,Value", lambda t, v: [f"{t:%F %R},Demand,{v}", f"{t:%F %R},Wind,{v * 0.9:.0f}"]),
        [],
    ),
    "kinds in rows": (
        table("timestamp,Type,MW", lambda t, v: [f"{t:%F %R},Actual,{v + 50}", f"{t:%F %R},Forecast,{v}"]),
        [],
    ),
    "a half-hourly forecast beside quarter-hourly outturn": (
        table(
            "timestamp,Actual demand,Forecast demand",
            lambda t, v: [f"{t:%F %R},{v + 9},{v}", f"{t:%F %H}:{t.minute + 15},{v + 9},-"],
        ),
        [],
    ),
    "a unit on each row": (
        table("timestamp,Value,UoM", lambda t, v: f"{t:%F %R},{v / 2},MWh" if t.day == 20 else f"{t:%F %R},{v},MW"),
        [],
    ),
    "every field mapped": (
        table("a,b,c,d,e", lambda t, v: f"2025-06-20,{t:%F},{t:%R},{v - 800:.1f},800"),
        ["--map", "date=b", "--map", "time=c", "--map", "ie_mw=d", "--map", "ni_mw=e"],
    ),
    "supplier units mapped": (
        table("timestamp,Who,Taken", lambda t, v: f"{t:%F %R},SU_1,{-v / 2}"),
        ["--map", "supplier_unit=Who", "--map", "qmlf_mwh=Taken"],
    ),
}


@pytest.mark.parametrize("name", JOINED)
def test_one_load(name):
    content, flags = JOINED[name]
    assert_read(content, *flags)


def test_the_island_beats_the_regions_only_where_it_has_a_reading():
    def regions(t, load):
        return f"{t:%F %R},{load - (800 if t.day > 19 else 700):.1f},800"

    write("regions.csv", *table("timestamp,IE Demand,NI Demand", regions))
    assert_read(EARLY, "--forecast", "regions.csv")


def test_files_named_for_their_regions_are_added():
    assert DAYS.compute("--strict", forecast=write("Ireland_forecast.csv", *plain())).code == 0
    outcome = DAYS.compute("--forecast", write("ni.csv", *NORTH), forecast=write("demand_roi.csv", *SOUTH))
    assert outcome.json["weeks"] == DAYS.clean()["weeks"]


def test_a_fault_names_its_sheet():
    spiked = [*LATE[:9], "2025-11-20 04:00,6900", *LATE[10:]]
    found = DAYS.compute(forecast=saved({"Wed": EARLY, "Rest": spiked})).finding("load-spike")
    assert (found["file"], found["line"]) == ("load.xlsx", 10)
    assert "sheet 'Rest', line 10" in found["message"]
