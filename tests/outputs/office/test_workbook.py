"""The workbooks, as LibreOffice works them out. It is started once, on all of them."""

import subprocess
import zipfile
from pathlib import Path

import openpyxl

from tests.jobs.record_support import FIRST, sent_pdf, submit
from tests.support import NOVEMBER, RUN, needs_tool, pages, stamp, write

ACCEPT = ("--accept", "load-spike,capacity-varies,terminated-in-year")
BOOK = RUN / "plff-2025-26.xlsx"


def edited_inputs(basis):
    def compute(size, *flags):
        entries = ("A,7000,0.98,", f"B,{size},1,2025-11-19", "C,9,1,2027-01-01")
        write("r.csv", "cmu,capacity_mw,loss_factor,commissioning_date", *entries)
        return NOVEMBER.compute("--register", "r.csv", "--basis", basis, *flags, *ACCEPT, formats="xlsx").values

    NOVEMBER.write()
    before = compute(1100)
    assert [cell.value for cell in openpyxl.load_workbook(BOOK, data_only=True)["Weeks"]["D"][1:]] == before
    assert "xl/charts/chart1.xml" in zipfile.ZipFile(BOOK).namelist()
    book = openpyxl.load_workbook(BOOK)
    book["Parameters"]["B2"], book["Periods"]["C12"], book["Register"]["E3"] = 8400, 7900, 1140
    book["Periods"]["C400"] = 6500  # 0.8125 of 8,000 MW: a tie

    rows = NOVEMBER.rows()
    rows[10], rows[398] = f"{stamp(NOVEMBER.times[10])},7900", f"{stamp(NOVEMBER.times[398])},6500"
    NOVEMBER.write(rows)
    after = compute(1140, "--required", 8400)
    assert after == [0.952 if basis == "awarded" else 0.817, 0.813] and all(map(float.__ne__, before, after))
    return book, after


def terminations(basis):
    entries = ["A,6000,,", "PART,1000,400,2026-01-10", "WHOLE,200,,2026-03-01", "AFTER,50,,2027-01-01"]
    write("r.csv", "cmu,capacity_mw,terminated_mw,termination_date", *entries)
    flags = ("--register", "r.csv", "--basis", basis, *ACCEPT)
    assert NOVEMBER.compute(*flags, forecast=NOVEMBER.write(), formats="xlsx").code == 0
    return openpyxl.load_workbook(BOOK)


def sent():
    write("r.csv", "cmu,capacity_mw,commissioning_date", "GU_400010,6700,", "GU_400020,300,2025-11-19")
    flags = ("--register", "r.csv", "--basis", "per-period", "--reserve", 100, *ACCEPT)
    assert NOVEMBER.compute(*flags, forecast=NOVEMBER.write()).code == 0
    name = submit().json["files"][2]
    same, edited = openpyxl.load_workbook(name), openpyxl.load_workbook(name)
    assert {cell.value for cell in same["Periods"]["D"][1:]} == {6700, 7000}
    edited["Periods"]["C400"] = 6830  # in week 8: (6,830 + 100) / 7,000
    return {"sent": same, "sent, edited": edited}


def recalculated(books):
    """Saving a workbook drops its cached results, which forces the work."""
    names = {key: f"book-{number}.xlsx" for number, key in enumerate(books)}
    for key, name in names.items():
        books[key].save(name)
    options = [f"-env:UserInstallation={Path('profile').resolve().as_uri()}", "--headless", "--convert-to", "xlsx"]
    subprocess.run(["soffice", *options, "--outdir", "worked", *names.values()], check=True, capture_output=True)
    return {key: openpyxl.load_workbook(Path("worked", name), data_only=True) for key, name in names.items()}


def values(book):
    return [cell.value for cell in book["Weeks"]["D"][1:]]


def steps(book):
    return {total: f"{day:%F}" for day, total in reversed(list(book["Days"].iter_rows(2, values_only=True)))}


@needs_tool("soffice")
def test_the_formulas_give_plffs_values_follow_edits_and_terminations_and_check_table_1():
    books, expected = sent(), {}
    for basis in ("awarded", "per-period"):
        books[basis], expected[basis] = edited_inputs(basis)
        books[basis, "terminations"] = terminations(basis)
    worked = recalculated(books)

    assert {basis: values(worked[basis]) for basis in expected} == expected
    assert steps(worked["awarded", "terminations"]) == {6650: "2025-10-01"}
    assert steps(worked["per-period", "terminations"]) == {7250: "2025-10-01", 6850: "2026-01-10", 6650: "2026-03-01"}
    week_7, week_8 = values(worked["sent"])
    table = next(page for page in pages(sent_pdf(FIRST)) if "Table 1:" in page)
    assert f"18/11/2025 {week_7:.3f} 8 19/11/2025 25/11/2025 {week_8:.3f}" in table
    checked = list(worked["sent, edited"]["Check"].values)[1:]
    assert checked == [(7, week_7, week_7, "same"), (8, week_8, 0.99, "DIFFERS")]
