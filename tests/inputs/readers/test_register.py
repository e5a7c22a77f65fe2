"""Registers as people save them."""

from pathlib import Path

from tests.inputs.support import capacity_of
from tests.support import RUN


def test_a_register_as_a_german_excel_saves_it():
    lines = ["Kapazität;;;;", "", "CMU ID;Awarded Capacity (kW);Loss Factor;Status;Valid From"]
    lines += [
        "007;6.000.000,0;0,98;;01.10.2025",
        "Total Energies 1;1.200.000;100%;Active;13.09.25",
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
