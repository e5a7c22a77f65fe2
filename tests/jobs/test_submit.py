"""`plff submit`, and the names of what it keeps."""

import json
import shutil
import subprocess
import zipfile
from dataclasses import replace
from pathlib import Path

import pypdf

from plff_cli.runs import manifest
from plff_cli.runs.stored import open_folder
from tests.jobs.record_support import (
    APPROVAL,
    DAYS,
    FIRST,
    RELEASED,
    SECOND,
    already_submitted,
    approve,
    released_draft,
    released_record,
    sent_pdf,
    submit,
)
from tests.jobs.support import N, expected
from tests.support import RUN, pages, plff, tree, write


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
    first = submit("--checked-by", "A. Tester").json
    assert (first["year"], first["submission"], first["submitted_on"]) == (2025, 1, "2025-09-30")
    assert (first["run_id"], first["folder"]) == ("a43eee61a0d6", str(FIRST))
    names = ["plff-2025-26.pdf", "plff-2025-26.csv", "plff-2025-26.xlsx", "SHA256SUMS"]
    assert first["files"] == [str(FIRST / "send" / name) for name in names] and len(tree(FIRST / "send")) == 4
    assert first["confidential_files"] == [str(FIRST / "confidential" / "plff-2025-26-annex.pdf")]
    assert tree(RUN) == before and "Checked by A. Tester" in pages(sent_pdf(FIRST))[0].replace(":", "")
    assert json.loads((FIRST / "submission.json").read_text())["checked_by"] == "A. Tester"
    if shutil.which("sha256sum"):
        sums = subprocess.run(["sha256sum", "-c", "SHA256SUMS"], cwd=FIRST / "send", capture_output=True, text=True)
        assert (sums.returncode, sums.stdout) == (0, "".join(f"{name}: OK\n" for name in names[:3]))
    kept = tree(FIRST)

    draft = N.compute(*DAYS, "--capacity", 7500, forecast=N.write())
    assert "submission 1 of 30th September 2025" in draft.finding("on-record")["message"]
    assert N.compute(*DAYS, "--capacity", 7500, "--strict", "--quiet").err == "" and tree(FIRST) == kept
    checked = plff("verify", "submitted:2025", "--json")
    assert checked.code == 0 and "added-files" not in checked.codes()
    assert plff("diff", "submitted:2025/26", FIRST / "send" / "plff-2025-26.csv").code == 0
    assert plff("diff", "submitted:2025", RUN).code == 1
    assert "A. Tester" in pages(approve(FIRST, formats="pdf").json["files"][0])[0]


def test_the_number_of_a_deleted_submission_is_not_used_again():
    released_record()
    assert plff("status").code == 0
    shutil.rmtree(FIRST)
    assert submit().json["folder"] == str(SECOND)
    shutil.rmtree(SECOND)
    shutil.copytree(RELEASED.with_name("format-2") / FIRST, FIRST)
    refused = approve("submitted:2025", "--replace")
    assert refused.code == 2 and "is submission 2" in refused.err


def test_a_nightly_draft_joins_the_years_own_record():
    released_record()
    nightly = plff("compute", "--year", 2025, "--out", "nightly", "--format", "csv", "--json").json["folder"]
    assert submit(run=nightly).json["folder"] == str(SECOND)
    assert approve(nightly, "--replace", "--accept", "approved-before-paper").json["folder"] == str(APPROVAL)
    assert [path.name for path in Path("nightly").glob("plff-*")] == [RUN.name] and plff("status").code == 0


def test_the_example_an_approval_and_a_changed_run_are_refused():
    plff("compute", "--year", 2020, "--example", "--format", "csv")
    assert submit(run="out/plff-2020-21-example").codes() == {"example-run"}
    N.compute(forecast=N.write())
    assert submit(run=approve(RUN, on="2027-01-01").json["folder"]).code == 2
    (RUN / "periods.csv").write_text("edited")
    assert submit().code == 3 and not list(Path("out").glob("*submission*"))


def test_a_manifest_cannot_name_files_outside_the_submission():
    N.compute(forecast=N.write())
    (RUN / manifest.NAME).write_bytes(manifest.seal(replace(open_folder(RUN).manifest, name="../../../elsewhere")))
    assert submit().codes() == {"file-changed"} and not FIRST.exists()


def test_nothing_sent_names_a_unit_though_the_run_attaches_its_inputs():
    write("r.csv", "cmu,capacity_mw,commissioning_date", "GU_400010,6700,", "GU_400020,300,")
    N.compute("--register", "r.csv", "--attach", "inputs", "--date", "2025-09-01", forecast=N.write(), formats="pdf")
    sent = submit()
    assert "paper-made" in sent.codes() and b"GU_400020" in everything_in(RUN / "plff-2025-26.pdf")
    assert [name for name in sent.json["files"] if b"GU_4000" in everything_in(Path(name))] == []
    checked = plff("verify", shutil.copy(sent_pdf(FIRST), "received.pdf"), "--json").json
    assert (checked["ok"], checked["recalculated"], checked["run_id"]) == (True, True, sent.json["run_id"])
    assert approve("received.pdf").values == [week[3] for week in expected()]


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
