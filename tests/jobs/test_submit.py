"""`plff submit`, and the names of what it keeps."""

import shutil
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import openpyxl
import pypdf

from plff_cli.runs import manifest
from plff_cli.runs.stored import open_folder
from tests.jobs.record_support import (
    DAYS,
    FIRST,
    RELEASED,
    SECOND,
    already_submitted,
    approve,
    released_draft,
    sent_pdf,
    submit,
)
from tests.jobs.support import N, expected
from tests.runs.support import reseal
from tests.support import RUN, needs_tool, pages, plff, tree, write
from tests.tools import recalculated

REGISTER = ("cmu,capacity_mw,commissioning_date", "GU_400010,6700,", "GU_400020,300,2025-11-19")


def everything_in(path):
    """All the text of a file that is sent, with whatever it carries."""
    if path.suffix == ".pdf":
        carried = [data for versions in pypdf.PdfReader(path).attachments.values() for data in versions]
        return b" ".join([*carried, *(page.encode() for page in pages(path))])
    if path.suffix == ".xlsx":
        with zipfile.ZipFile(path) as book:
            return b" ".join(map(book.read, book.namelist()))
    return path.read_bytes()


def test_a_submission_is_numbered_and_outlasts_the_draft():
    before = tree(released_draft())
    first = submit().json
    assert (first["year"], first["submission"], first["submitted_on"]) == (2025, 1, "2025-09-30")
    assert (first["run_id"], first["folder"]) == ("a43eee61a0d6", str(FIRST))
    assert first["files"] == [str(FIRST / "send" / f"plff-2025-26.{suffix}") for suffix in ("pdf", "csv", "xlsx")]
    assert sent_pdf(FIRST).read_bytes() == before["plff-2025-26.pdf"] and tree(RUN) == before
    kept = tree(FIRST)

    draft = N.compute(*DAYS, "--capacity", 7500, forecast=N.write())
    assert "submission 1 of 30th September 2025" in draft.finding("on-record")["message"]
    assert N.compute(*DAYS, "--capacity", 7500, "--strict", "--quiet").err == "" and tree(FIRST) == kept
    checked = plff("verify", "submitted:2025", "--json")
    assert checked.code == 0 and "added-files" not in checked.codes()
    assert plff("diff", "submitted:2025/26", FIRST / "send" / "plff-2025-26.csv").code == 0
    assert plff("diff", "submitted:2025", RUN).code == 1

    assert submit(run=FIRST, on="2025-10-01").json["submission"] == 2
    assert tree(SECOND).keys() == kept.keys() and open_folder(SECOND).damage() == []


def test_the_example_an_approval_and_a_changed_run_are_refused():
    plff("compute", "--year", 2020, "--format", "csv")
    assert submit(run="out/plff-2020-21-example").codes() == {"example-run"}
    N.compute(forecast=N.write())
    assert submit(run=approve(RUN).json["folder"]).code == 2
    (RUN / "periods.csv").write_text("edited")
    assert submit().code == 3 and not list(Path("out").glob("*submission*"))


def test_a_manifest_cannot_name_files_outside_the_submission():
    N.compute(forecast=N.write())
    (RUN / manifest.NAME).write_bytes(manifest.seal(replace(open_folder(RUN).manifest, name="../../../elsewhere")))
    assert submit().codes() == {"file-changed"} and not FIRST.exists()


def test_a_warning_needs_accepting_and_nothing_sent_names_a_unit():
    write("r.csv", "cmu,capacity_mw,end_date", "GU_400010,6700,", "GU_400020,300,2026-03-31")
    N.compute("--register", "r.csv", "--attach", "inputs", forecast=N.write(), formats="pdf")
    refused = submit()
    assert (refused.code, "--accept capacity-varies" in refused.err, FIRST.exists()) == (3, True, False)
    write("plff.toml", 'accept = ["capacity-varies"]')
    sent = submit()
    assert {"capacity-varies", "paper-made"} <= sent.codes()
    assert b"GU_400020" in everything_in(RUN / "plff-2025-26.pdf")
    assert [name for name in sent.json["files"] if b"GU_4000" in everything_in(Path(name))] == []
    checked = plff("verify", shutil.copy(sent_pdf(FIRST), "received.pdf"), "--json").json
    assert (checked["ok"], checked["recalculated"], checked["run_id"]) == (True, True, sent.json["run_id"])
    assert approve("received.pdf").values == [week[3] for week in expected()]


def test_a_released_paper_that_carries_nothing_is_submitted_and_still_finds_its_run():
    released_draft(place := "long-stop-2020-attach-none")
    assert submit().code == 0
    shutil.rmtree(RUN)
    assert approve(shutil.copy(RELEASED / place / RUN.name / "plff-2025-26.pdf", "sent.pdf")).code == 0


def test_a_released_run_is_refused_for_an_unread_column_that_its_release_only_noted():
    register = released_draft() / "inputs" / "synthetic-register.csv"
    header, *rows = register.read_text().splitlines()
    write(register, f"{header},De-rated", *(f"{row},{0.9 * float(row.split(',')[1])}" for row in rows))
    reseal(RUN)
    assert "--accept rival-column" in submit().finding("strict")["message"]


def test_a_released_run_whose_inputs_would_now_be_refused_needs_accepting_and_its_approval_verifies():
    write(released_draft() / "inputs" / "synthetic-register.csv", "no longer,a register", "1,2")
    reseal(RUN)
    assert "--accept not-reread" in submit().finding("strict")["message"]
    checked = plff("verify", approve(RUN).json["folder"], "--json")
    assert checked.code == 0 and "not-reread" in checked.codes()


def test_two_submits_at_once_get_different_numbers():
    command = [sys.executable, "-m", "plff_cli", "submit", released_draft(), "--on", "2025-09-30", "--quiet"]
    assert [one.wait() for one in [subprocess.Popen(command) for _ in range(2)]] == [0, 0]
    assert sorted(Path("out").glob("*submission*")) == [FIRST, SECOND]


def test_a_name_is_looked_up_in_the_out_folder_of_the_settings_file():
    already_submitted()
    write("office/plff.toml", "[year.2025]", 'out = "runs"')
    shutil.move("out", "office/runs")
    assert plff("explain", "--run", "submitted:2025", "--week", 7, "--config", "office/plff.toml").code == 0
    nightly = N.compute(
        "--config", "office/plff.toml", "--out", "nightly", "--compare-with", "submitted:2025", forecast=N.write()
    )
    assert nightly.code == 0, nightly.err
    for name, said in {
        "submitted:2025": "no submission for 2025/26 in out",
        "submitted:soon": "names no year",
        "approved:2026": "no approval for 2026/27 in out",
        "approved:2025": "the table that comes with plff",
    }.items():
        refused = plff("publish", name)
        assert refused.code == 2 and said in refused.err


@needs_tool("soffice")
def test_libreoffice_recalculates_the_workbook_to_table_1(office_profile):
    write("r.csv", *REGISTER)
    N.compute("--register", "r.csv", "--basis", "per-period", "--reserve", 100, forecast=N.write())
    book = openpyxl.load_workbook(submit().json["files"][2])  # saving drops the cached results, which forces the work
    assert {cell.value for cell in book["Periods"]["D"][1:]} == {6700, 7000}
    book.save("same.xlsx")
    book["Periods"]["C400"] = 6830  # in week 8: (6,830 + 100) / 7,000
    book.save("edited.xlsx")

    same, edited = recalculated(office_profile, "same.xlsx", "edited.xlsx")
    week_7, week_8 = (cell.value for cell in same["Weeks"]["D"][1:])
    table = next(page for page in pages(sent_pdf(FIRST)) if "Table 1:" in page)
    assert f"18/11/2025 {week_7:.3f} 8 19/11/2025 25/11/2025 {week_8:.3f}" in table
    assert list(edited["Check"].values)[1:] == [(7, week_7, week_7, "same"), (8, week_8, 0.99, "DIFFERS")]
