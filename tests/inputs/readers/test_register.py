"""Registers as people save them."""

from pathlib import Path

import pytest

from tests.inputs.readers.registers import assert_quiet, doubts, run
from tests.inputs.support import capacity_of
from tests.support import RUN, write


def test_a_register_as_a_german_excel_saves_it():
    lines = ["Kapazität;;;;", "", "CMU ID;Awarded Capacity (kW);Loss Factor;Status;Valid From"]
    lines += [
        "007;6.000.000,0;0,98;;01.10.2025",
        "TotalEnergies 1;1.200.000;100%;Active;13.09.25",
        "C;5;1;TERMINATED;",
        "Total;7.200.005;;;",
    ]
    Path("register.csv").write_bytes("\r\n".join(lines).encode("cp1252"))
    assert capacity_of(name="register.csv") == 7080
    assert "\n4,007," in (RUN / "register.csv").read_text()


def test_an_owner_called_total_is_not_a_total_row():
    assert capacity_of("owner,cmu,capacity_mw", "Total,A,6000", "Other,B,1000", "Total,,7000") == 7000


def test_entries_that_reach_into_the_year_by_an_hour_are_outside_it():
    rows = ["A,6000,30/09/2024 23:00,30/09/2025 23:00", "A,7000,30/09/2025 23:00,30/09/2026 23:00"]
    rows += ["A,8000,30/09/2026 23:00,31/12/9999", "B,500,2026-09-30T22:00:00Z,"]
    assert capacity_of("cmu,capacity_mw,start_date,end_date", *rows) == 7000


def test_contract_dates_old_plant_and_sums():
    header = "cmu,capacity_mw,Contract Start Date,Contract End Date (dd/mm/yyyy),commissioning_date"
    rows = [
        "A,6500,01/10/2025,30/09/2026,",
        "B,500,01/10/2025,30/09/2026,15-Jun-68",
        "Sum NI,7000,,,",
        "C,9,01/10/2024,30/09/2025,",
    ]
    assert capacity_of(header, *rows) == 7000


DATED = "cmu,capacity_year,capacity_mw,start_date,end_date"
TERMS = "cmu,capacity_year,capacity_mw,Duration"
READ = {
    "a long award under its first year": ([DATED, "A,2026/27,6500,,", "B,2024/25,500,2024-10-01,2034-09-30"], 7000),
    "a duration that is not needed": (
        [TERMS.replace("Duration", "Contract length"), "A,2026,7000,TBC", "B,2025,5,1"],
        7000,
    ),
    "headers made of a field's words": (
        [
            "CMU Ref,Owner,First Capacity Year,Duration (years),Award (MW),Expected Commissioning",
            *("A,North Power,2024/25,10,7000,", "B,South Power,2026/27,1,500,15/01/2028"),
        ],
        7000,
    ),
    "an award beside other quantities": (
        ["CMU Code,Installed MW,Awarded De-Rated Capacity MW", "A,7900,7000"],
        7000,
    ),
    "totals with no name": (
        ["Area,cmu,capacity_mw", "IE,A,4000", "IE,B,1000", ",,5000", "NI,C,2000", "NI total,,2000", ",,7000"],
        7000,
    ),
    "durations": ([TERMS, "A,2026/27,6500,1", "B,2024/25,500,10 years", "C,2024/25,300,2"], 7000),
    "a duration from a start": (
        ["cmu,capacity_mw,start_date,Term (years)", "A,7000,2025-10-01,2", "B,9,2025-10-01,1"],
        7000,
    ),
    "an award listed in each year with its dates": (
        [
            DATED,
            *(f"A,{year},{mw},2024-10-01,2034-09-30" for year, mw in ((2024, 1), (2025, 2), (2026, 7000), (2027, 4))),
        ],
        7000,
    ),
    "an award listed in each year with its duration": (
        [TERMS, *(f"A,{year},7000,10" for year in (2024, 2025, 2026))],
        7000,
    ),
    "an award listed with the years that remain": (
        [TERMS, "A,2025,6500,3", "A,2026,6500,2", "B,2026,500,1"],
        7000,
    ),
    "two long awards of one unit": ([TERMS, "A,2023,6000,10", "A,2024,1000,10", "B,2026,0,1"], 7000),
    "years that end on 1 October": (
        [DATED, "A,2025,6000,2025-10-01,2026-10-01", "A,2026,7000,2026-10-01,2027-10-01"],
        7000,
    ),
    "a sale, however it is signed": (
        ["cmu,capacity_mw,Buy/Sell", "A,7000,B", "B,300,B", "A,100,Sell", "B,-200,S"],
        7000,
    ),
    "a termination date": (["cmu,capacity_mw,Termination Date", "A,7000,2027-10-01", "B,500,2026-10-01"], 7000),
    "a part with its date": (
        ["cmu,capacity_mw,terminated_mw,termination_date", "A,6500,100,2030-01-01", "B,600,100,2025-01-01"],
        7000,
    ),
    "entry numbers that restart": (["cmu,capacity_year,capacity_mw,entry", "A,2025,6000,1", "A,2026,7000,1"], 7000),
    "TBC where no date is needed": (
        [
            "cmu,capacity_year,capacity_mw,status,commissioning_date,long_stop_date",
            *("A,2026,7000,active,,TBC", "B,2026,500,terminated,TBC,", "C,2028,500,active,Q3 2028,"),
        ],
        7000,
    ),
    "a trade between two loss factors": (
        ["cmu,capacity_mw,loss_factor,end_date", "A,7000,1,", "A,-100,1,2026-12-31", "B,100,0.98,2026-12-31"],
        7000,
    ),
}
DOUBTED = {
    "a year outside the entry's dates": ([DATED, "A,2026,1,,", "B,2026,5,2024-10-01,2025-09-30"], "bad-entry"),
    "dates outside the entry's year": ([DATED, "A,2026,1,,", "B,2024,5,2026-10-01,2027-09-30"], "bad-entry"),
    "TBC on an entry that would count": (["cmu,capacity_mw,commissioning_date", "A,1,", "B,5,TBC"], "bad-date"),
    "one entry in two cases": (["cmu,entry,capacity_mw", "gu_1,1,5", "GU_1,1,6"], "repeated-name"),
    "a termination inside the year": (
        ["cmu,capacity_mw,termination_date", "A,1,", "B,5,2027-03-14"],
        "terminated-in-year",
    ),
    "one award or two": ([TERMS, "B,2026,1,1", "A,2025,60,10", "A,2026,50,10"], "listed-twice"),
}


@pytest.mark.parametrize(("lines", "expected"), READ.values(), ids=READ)
def test_what_is_read_without_a_warning(lines, expected):
    assert_quiet(write("register.csv", *lines), expected)


@pytest.mark.parametrize(("lines", "code"), DOUBTED.values(), ids=DOUBTED)
def test_what_is_refused_or_doubted(lines, code):
    assert [(one["code"], one["line"]) for one in doubts(run(write("register.csv", *lines)))] == [(code, 3)]


def test_a_word_of_the_users_own_under_a_header_of_their_own():
    file = write("register.csv", "Plant,Qty won,Where it stands", "A,7000,Live", "B,500,Ended early")
    flags = ["--map", "cmu=Plant", "--map", "capacity_mw=Qty won", "--map", "status=Where it stands"]
    assert '--means "WORD=active"' in run(file, *flags).err
    assert_quiet(file, 7000, *flags, "--means", "Ended early=terminated")


@pytest.mark.parametrize("header", ["Installed MW", "Awarded New Capacity"])
def test_a_quantity_that_may_be_another_is_not_inferred_and_the_cure_names_each_likely_header(header):
    outcome = run(write("register.csv", f"Plant,Fuel,{header}", "A,Gas,6000", "B,Gas,1000"))
    assert f'for cmu, --map "cmu=Plant"; for capacity_mw, --map "capacity_mw={header}".' in " ".join(
        outcome.err.split()
    )


def test_sums_under_the_names_of_places_are_pointed_out():
    lines = ["A,4000", "B,1000", "Ireland,5000", "C,1200", "D,800", "Northern Ireland,2000"]
    assert (
        "2 lines in all: 4 and 7" in run(write("register.csv", "cmu,mw", *lines)).finding("possible-total")["message"]
    )
