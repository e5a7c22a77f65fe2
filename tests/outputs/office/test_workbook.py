"""The workbook."""

import zipfile

import openpyxl
import pytest

from tests.support import NOVEMBER, RUN, needs_tool, stamp, write
from tests.tools import recalculated

ACCEPT = ("--accept", "load-spike,capacity-varies,terminated-in-year")


@needs_tool("soffice")
@pytest.mark.parametrize("basis", ["awarded", "per-period"])
def test_libreoffice_recalculates_the_workbook_to_the_same_values(basis, office_profile):
    def compute(size, *flags):
        write(
            "r.csv",
            "cmu,capacity_mw,loss_factor,commissioning_date",
            "A,7000,0.98,",
            f"B,{size},1,2025-11-19",
            "C,9,1,2027-01-01",
        )
        return NOVEMBER.compute("--register", "r.csv", "--basis", basis, *flags, *ACCEPT, formats="xlsx").values

    NOVEMBER.write()
    before = compute(1100)
    cached = openpyxl.load_workbook(RUN / "plff-2025-26.xlsx", data_only=True)["Weeks"]
    assert [cell.value for cell in cached["D"][1:]] == before
    assert "xl/charts/chart1.xml" in zipfile.ZipFile(RUN / "plff-2025-26.xlsx").namelist()
    book = openpyxl.load_workbook(RUN / "plff-2025-26.xlsx")  # saving drops the cached results, which forces the work
    book["Parameters"]["B2"], book["Periods"]["C12"], book["Register"]["E3"] = 8400, 7900, 1140
    book["Periods"]["C400"] = 6500  # 0.8125 of 8,000 MW: a tie
    book.save("edited.xlsx")
    [worked] = recalculated(office_profile, "edited.xlsx")

    rows = NOVEMBER.rows()
    rows[10], rows[398] = f"{stamp(NOVEMBER.times[10])},7900", f"{stamp(NOVEMBER.times[398])},6500"
    NOVEMBER.write(rows)
    after = compute(1140, "--required", 8400)
    assert after == [0.952 if basis == "awarded" else 0.817, 0.813] and all(map(float.__ne__, before, after))
    assert [cell.value for cell in worked["Weeks"]["D"][1:]] == after


@needs_tool("soffice")
def test_the_formulas_follow_termination_dates(office_profile):
    entries = ["A,6000,,", "PART,1000,400,2026-01-10", "WHOLE,200,,2026-03-01", "AFTER,50,,2027-01-01"]
    write("r.csv", "cmu,capacity_mw,terminated_mw,termination_date", *entries)
    for basis in ("awarded", "per-period"):
        NOVEMBER.compute("--register", "r.csv", "--basis", basis, *ACCEPT, forecast=NOVEMBER.write(), formats="xlsx")
        openpyxl.load_workbook(RUN / "plff-2025-26.xlsx").save(f"{basis}.xlsx")
    awarded, per_period = recalculated(office_profile, "awarded.xlsx", "per-period.xlsx")

    def steps(book):
        days = book["Days"].iter_rows(2, values_only=True)
        return {total: f"{day:%F}" for day, total in reversed(list(days))}

    assert steps(awarded) == {6650: "2025-10-01"}
    assert steps(per_period) == {7250: "2025-10-01", 6850: "2026-01-10", 6650: "2026-03-01"}
