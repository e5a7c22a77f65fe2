"""Whatever is not read as the load is harmless, or a doubt whose flags settle it either way."""

import math
import random
import string
from datetime import UTC, timedelta
from itertools import zip_longest

import pytest

from plff_cli.model.text import megawatts
from tests.inputs.load.support import DAYS, PEAK, assert_read, doubt, plain, saved, suggested, table
from tests.support import Window, plff, write


def beside(header, value, load="Demand (MW)"):
    return table(f"timestamp,{load},{header}", lambda t, v: f"{t:%F %R},{v},{value(t, v)}")


def by_region(header, value):
    return table(f"timestamp,IE Demand,NI Demand,{header}", lambda t, v: f"{t:%F %R},{v - 800:.1f},800,{value(t, v)}")


def higher(load):
    return round(load + 300, 1)


def wander(t):
    return math.sin(t.timestamp() / 70_000) + math.sin(t.timestamp() / 4_100) / 3


FINAL = plain("Half hour starting,Demand (MW)", higher)
OTHER_LOADS = {  # each with its code, and the load that the first suggestion gives
    "a column": ("rival-column", beside("Revised", lambda t, v: higher(v)), higher),
    "a load that is named for its wind": ("rival-column", beside("High wind", lambda t, v: higher(v)), higher),
    "another forecast": ("rival-column", beside("Demand forecast v2", lambda t, v: higher(v)), higher),
    "a column with no header": ("rival-column", beside("", lambda t, v: higher(v)), higher),
    "a column in GW": ("rival-column", beside("Final (GW)", lambda t, v: higher(v) / 1000), higher),
    "a total": ("rival-column", beside("Total", lambda t, v: higher(v)), higher),
    "demand with wind in its name": ("rival-column", beside("Demand incl. small wind", lambda t, v: higher(v)), higher),
    "a part to add": ("rival-column", beside("North", lambda t, v: v / 5), lambda v: v * 1.2),
    "a rival of the regions' sum": ("rival-column", by_region("Gross", lambda t, v: higher(v)), higher),
    "a rival of one region": ("rival-column", by_region("South v2", lambda t, v: higher(v - 800)), higher),
    "rows of another series": (
        "rival-column",
        table("timestamp,Series,Value", lambda t, v: [f"{t:%F %R},Demand,{v}", f"{t:%F %R},Revised,{higher(v)}"]),
        higher,
    ),
    "a sheet whose header fits less": ("rival-sheet", {"Final": FINAL, "Draft": plain()}, higher),
    "a sheet to add": (
        "rival-sheet",
        {"South": plain(), "North": table("When,Estimate", lambda t, v: f"{t:%F %R},{v / 5}")},
        lambda v: v * 1.2,
    ),
    "a column beside load_mw": ("rival-column", beside("Revised", lambda t, v: higher(v), "load_mw"), higher),
    "a title's unit": ("rival-title", ["Values in MWh", *plain()], None),
    "a note's unit": ("rival-title", [*plain("timestamp,Demand"), "Note: all figures are MWh"], None),
}


@pytest.mark.parametrize("name", OTHER_LOADS)
def test_a_doubt_says_what_would_change_and_each_flag_settles_it(name):
    code, content, change = OTHER_LOADS[name]
    found = doubt(DAYS.compute(forecast=saved(content)), code)
    *takes, leave = suggested(found)
    take = takes[name == "a rival of one region"]
    assert_read(content, *leave)
    other = change or (lambda load: load * 2)
    assert change is None or f"what was read {megawatts(PEAK)}" in found["message"]
    assert_read(content, *take, "--accept", "load-scale", change=other)


def changing(first, then, factor=1, load="Demand"):
    """The label changes on the last day, and the load is multiplied from there."""
    return table(
        f"Time,{load},Basis", lambda t, v: f"{t:%F %R},{v * factor},{then}" if t.day == 21 else f"{t:%F %R},{v},{first}"
    )


DOUBTS = {
    "a title that asks for more": ("rival-title", ["Add 2% for losses", *plain()], "Add 2% for losses"),
    "overrides on a few rows": ("rival-column", beside("Use", lambda t, v: 6300 if t.hour == 17 else ""), "6,300 MW"),
    "outturn, then forecast": (
        "rival-column",
        beside("Basis", lambda t, v: "Actual" if t.day == 19 else "Forecast"),
        "'Actual' and 'Forecast'",
    ),
    "one scenario, then another": ("rival-column", beside("Scenario", lambda t, v: "AB"[t.day % 2]), "'B' and 'A'"),
    "a sheet of corrections": (
        "rival-sheet",
        {"Load": plain(), "Changes": ["When,New value", "2025-11-20 17:30,6300"]},
        "reaches 6,300 MW",
    ),
    "a correction in a note": ("rival-title", [*plain(), "Note: 20 Nov 17:30 should read 6300"], "6300"),
    "a title's calendar year": ("rival-title", ["Demand for 2023", *plain()], "2023"),
    "a sheet of several scenarios": (
        "rival-sheet",
        {"Old": plain(), "New": table("When,P10,P90", lambda t, v: f"{t:%F %R},{v - 300},{higher(v)}")},
        megawatts(higher(PEAK)),
    ),
    "a second column of dates": (
        "rival-column",
        beside("Valid", lambda t, v: f"{t + timedelta(days=1):%F %R}"),
        "1 day later",
    ),
    "a header's year": ("rival-title", plain("timestamp,Demand 2024/25"), "2024/25"),
    "a title's year": ("rival-title", ["Demand forecast 2024/25", *plain()], "2024/25"),
    "a title's quantity": ("rival-title", ["Wind forecast", *plain("timestamp,MW")], "Wind forecast"),
    "a title's period ends": ("rival-title", ["Times are period ending", *plain()], "--stamps end"),
    "a zone that is not plainly the stamps'": ("zone-in-title", ["Converted from UTC", *plain()], "--timezone UTC"),
    "a zone that is denied": ("zone-in-title", ["Not UTC", *plain()], "--timezone UTC"),
    "another country": ("rival-title", ["Great Britain demand", *plain()], "the island's"),
    "two zones": ("zone-in-title", ["Irish time (GMT)", *plain()], "--timezone UTC"),
    "a zone against the header's": ("zone-in-title", ["Times are CET", *plain("Time (UTC),MW")], "Europe/Brussels"),
    "a bare year": ("rival-title", ["Demand forecast 2023", *plain()], "2023"),
    "a column to be added": (
        "rival-title",
        ["Add the drift to each figure", *beside("Drift", lambda t, v: 70)],
        "drift",
    ),
    "a label's unit": ("rival-column", changing("", "MWh as settled"), "were read as MW"),
    "a label's zone": ("rival-column", changing("Irish clock", "UTC clock"), "were read as Irish time"),
    "a label's ends": ("rival-column", changing("Period start", "Period end"), "the stamps may not"),
    "a label's interval": (
        "rival-column",
        table("Time,MWh,Basis", lambda t, v: f"{t:%F %R},{v / 2},{'PT15M' if t.day == 21 else 'PT30M'}"),
        "that of 30 minutes",
    ),
    "a label's year": ("rival-column", beside("Study", lambda t, v: "CY2023/24"), "2023/24"),
    "a label's region": ("rival-column", beside("Remark", lambda t, v: "NI not counted"), "the whole island's"),
    "a flag": ("rival-column", beside("Valid", lambda t, v: "N" if t.day == 20 else "Y"), "which rows are in use"),
    "a title's region": ("one-region", ["Demand forecast (ROI)", *plain()], "Ireland only"),
    "a note that leaves out the north": ("one-region", [*plain(), "Note: excludes Northern Ireland"], "Ireland only"),
    "a sheet's region": ("one-region", {"Ireland": plain()}, "Ireland only"),
    "a column's region": ("one-region", beside("Scope", lambda t, v: "ROI"), "Ireland only"),
}


@pytest.mark.parametrize("name", DOUBTS)
def test_a_doubt_names_what_it_saw(name):
    code, content, words = DOUBTS[name]
    assert words in doubt(DAYS.compute(forecast=saved(content)), code)["message"]


@pytest.mark.parametrize(
    ("unit", "factor"), [("MWh per half hour", 0.5), ("MWh/h", 1), ("kilowatts", 1000), ("MWh (15 min)", 0.25)]
)
def test_each_reading_is_converted_by_its_own_unit(unit, factor):
    assert_read(changing("MW", unit, factor))


def test_a_title_may_say_that_the_load_is_outturn():
    outcome = DAYS.compute(forecast=saved(["Actual system demand", *plain()]))
    assert (outcome.code, outcome.codes("warning")) == (0, {"outturn-demand"})


def test_a_flag_chooses_the_rows_whichever_model_is_in_use():
    def models(t, load):
        return [
            f"{t:%F %R},{name},{load if day == t.day % 2 else higher(load)},{day == t.day % 2}"
            for day, name in enumerate("AB")
        ]

    content = table("timestamp,Model,MW,In use", models)
    assert_read(content, *suggested(DAYS.compute(forecast=saved(content)).finding("conflicting-values"))[0])
    assert_read(content, *suggested(doubt(DAYS.compute("--where", "Model=A"), "rival-column"))[0])


def test_a_confirmed_column_is_not_asked_about_again_but_a_new_one_is():
    saved(beside("Revised", lambda t, v: higher(v)))
    assert plff("confirm", *DAYS.flags(), "--capacity", 7000, "--yes").code == 0
    assert DAYS.compute(forecast=saved(beside("Revised", lambda t, v: v + 200))).code == 0
    outcome = DAYS.compute(forecast=saved(beside("Revised,Final", lambda t, v: f"{v + 200},{v + 100}")))
    assert "'Final'" in doubt(outcome, "rival-column")["message"]


HARMLESS_COLUMNS = {
    "Temperature": lambda t, v: round(8 + 3 * wander(t), 1),
    "Temperature forecast": lambda t, v: round(8 + 3 * wander(t), 1),
    "Price (€/MWh)": lambda t, v: round(v / 40, 2),
    "Wind (MW)": lambda t, v: round(3000 + 900 * wander(t)),
    "Generation": lambda t, v: round(v * 1.02),
    "Available (MW)": lambda t, v: round(8200 + 300 * wander(t)),
    "Cost (€)": lambda t, v: round(v * 1.1),
    "Gas (MW)": lambda t, v: round(1500 + 300 * wander(t)),
    "Issued": lambda t, v: f"{t - timedelta(days=1):%F %R}",
    "Lower": lambda t, v: round(v * 0.95),
    "P90": lambda t, v: round(v * 1.05),
    "Residual demand": lambda t, v: round(v - 500 - 100 * wander(t)),
    "Margin": lambda t, v: round(9400 - v),
    "Capacity": lambda t, v: 7000,
    "Day's peak": lambda t, v: 5400 + t.day,
    "Row": lambda t, v: 4000 + int(t.timestamp()) // 1800 % 1000,
    "Year": lambda t, v: t.year,
    "Rounded": lambda t, v: round(v),
    "Energy (MWh) in period": lambda t, v: v / 2,
    "Share of peak": lambda t, v: round(v / PEAK, 3),
    "Scenario": lambda t, v: "High wind",
    "Band": lambda t, v: "High demand" if v > 5000 else "Normal",
    "Holiday": lambda t, v: "Y" if t.day == 20 else "N",
    "Source": lambda t, v: "EirGrid",
    "Unit": lambda t, v: "MW",
    "Updated": lambda t, v: f"2025-06-20 09:{t.hour:02d}:17",
    "Ends": lambda t, v: f"{t + timedelta(minutes=30):%F %R}",
    "Shape from": lambda t, v: f"{t - timedelta(days=364):%F %R}",
    "UTC": lambda t, v: f"{t.astimezone(UTC):%F %R}",
}
LAST_YEAR = Window("2024-11-19", "2024-11-21")
HARMLESS = {
    "the regions' total": by_region("Total", lambda t, v: v),
    "a value that cannot be a day's peak": beside("Use", lambda t, v: 3000 if t.hour == 4 else ""),
    "a title that adds no column": ["Add comments below", *plain()],
    "a kind of day": changing("Weekday", "Holiday"),
    "the unit of a price": changing("EUR/MWh", "GBP/MWh"),
    "the year of the weather": beside("Weather year", lambda t, v: 2018),
    "last year's outturn": beside("2024 outturn (MW)", lambda t, v: higher(v), "2025 forecast (MW)"),
    "a total under each day": table(
        "Date,Time,Demand", lambda t, v: [f"{t:%F},{t:%R},{v}"] + [",Day total (MWh),99000"] * (f"{t:%R}" == "23:30")
    ),
    "parts that add up": beside("Homes,Firms", lambda t, v: f"{v * 0.4:.2f},{v * 0.6:.2f}"),
    "a summary beside the first rows": [
        f"{line},{figure}" for line, figure in zip_longest(plain(), [",", "Peak,6123", "Mean,4700"], fillvalue=",")
    ],
    "a pivot table's totals": table(
        "Date,Time,Sum of Demand", lambda t, v: [f"{t:%F},{t:%R},{v}"] + [f"{t:%F} Total,,9"] * (f"{t:%R}" == "23:30")
    ),
    "titles": [
        "EirGrid plc; Dublin; Ireland",
        "Demand forecast for Ireland and Northern Ireland 2025/26 on 2023/24 weather",
        "Annual energy 41000 GWh; issued 2025-06-20 10:00 UTC",
        *plain(),
    ],
    "titles that only seem to bear on it": [
        "Median scenario; average wind",
        "Based on 2023/24 actual demand",
        "For internal use only: EirGrid Group; Ireland",
        "Annual energy (GWh),41000",
        *plain("timestamp,MW"),
    ],
    "a country beside the island's load": beside("Country", lambda t, v: "Ireland", "All Island Demand"),
    "sheets": {
        "About": ["IE: Ireland", "NI: Northern Ireland", "Energy is in GWh on the summary"],
        "Load": plain(),
        "Wind": plain("timestamp,MW", lambda v: v * 0.7),
        "Weather": plain("timestamp,Degrees", lambda v: v / 500),
        "Peaks": ["Date,Demand (MW)", "2025-11-19,5500", "2025-11-20,5600", "2025-11-21,5700"],
        "Last year": plain(window=LAST_YEAR),
        "Copy": plain(),
        "Daily": ["Date,Peak,Mean", *(f"2025-11-{day},{5400 + day},{4600 + day}" for day in range(1, 30))],
        "Holidays": ["Date,Name", "2025-12-25,Christmas"],
        "Actuals": plain(change=higher),
    },
    "one version on every row": beside("Version", lambda t, v: 3),
}


def test_harmless_columns_all_together():
    cells = HARMLESS_COLUMNS.values()
    assert_read(beside(",".join(HARMLESS_COLUMNS), lambda t, v: ",".join(str(cell(t, v)) for cell in cells)))


@pytest.mark.parametrize("name", HARMLESS)
def test_harmless(name):
    assert_read(HARMLESS[name])


def test_an_island_that_is_not_the_sum_of_its_regions():
    content = by_region("All Island Demand", lambda t, v: higher(v))
    found = DAYS.compute(forecast=saved(content)).finding("regions-disagree")
    assert f"would be {megawatts(PEAK)}" in found["message"]
    assert_read(content, *suggested(found)[0])
    assert_read(content, "--accept", "regions-disagree", change=higher)


def test_a_file_that_names_no_region_beside_one_regions():
    write("north.csv", *plain("timestamp,NI Demand", lambda v: 800))
    content = plain(change=lambda v: v - 800)
    found = DAYS.compute("--forecast", "north.csv", forecast=saved(content)).finding("one-region")
    assert_read(content, "--forecast", "north.csv", *suggested(found)[0])


@pytest.mark.parametrize("seed", range(8))
def test_under_any_header_a_second_load_stops_the_run_and_a_column_of_another_size_does_not(seed):
    rng = random.Random(seed)

    def header():
        return "".join(rng.choices(string.ascii_lowercase, k=rng.randint(5, 9))).title() + rng.choice(
            ["", " (MW)", " 2"]
        )

    scale, shift, noise = rng.uniform(0.85, 1.15), rng.uniform(-400, 400), rng.choice([0, 30, 150])
    by_name = ("Generation", "Energy", "Cost", "Lower", "P90", "Residual", "Wind", "Available", "Margin", "Holiday")
    unnamed = [cell for name, cell in HARMLESS_COLUMNS.items() if name.split()[0] not in by_name]
    cells = rng.sample(unnamed, 3)
    names = ",".join(header() for _ in cells)
    assert_read(beside(names, lambda t, v: ",".join(str(cell(t, v)) for cell in cells)))

    def rival(load):
        return round(load * scale + shift + rng.uniform(-noise, noise), 1)

    as_column = beside(header(), lambda t, v: rival(v))
    as_rows = table(f"timestamp,load_mw,{header()}", lambda t, v: [f"{t:%F %R},{v},a", f"{t:%F %R},{rival(v)},b"])
    as_sheet = {header(): plain(), header(): plain(f"{header()},{header()}", rival)}
    assert DAYS.compute("--strict", forecast=saved(rng.choice([as_column, as_rows, as_sheet]))).code == 3


def units(header, more=lambda load: ""):
    return table(header, lambda t, v: [f"{t:%F %R},SU_{unit},{-v / 4}{more(v)}" for unit in (1, 2)])


UNITS = "timestamp,supplier_unit,qmlf_mwh"


@pytest.mark.parametrize(
    ("code", "content"),
    [
        ("rival-column", units(f"{UNITS},Resettled", lambda load: f",{-higher(load) / 4}")),
        ("rival-sheet", {"First": units(UNITS), "Second": units("When,Who,Amount")}),
        (None, units(f"{UNITS},QM,Loss factor,Charge (€)", lambda load: f",{-load / 4.1},1.02,{load / 3}")),
        (None, {"Data": units(UNITS), "Names": ["Code,Name", "SU_1,One", "SU_2,Two"]}),
    ],
)
def test_supplier_units(code, content):
    outcome = DAYS.compute(forecast=saved(content))
    assert outcome.codes("warning", "error") == {code} - {None}
    if code:
        assert_read(content, *suggested(outcome.finding(code))[-1])


def test_a_title_may_give_supplier_units_one_region():
    assert doubt(DAYS.compute(forecast=saved(["Ireland only", *units(UNITS)])), "one-region")
