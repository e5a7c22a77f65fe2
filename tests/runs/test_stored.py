"""What users keep from earlier releases. Nothing under tests/stored is ever regenerated."""

import csv
import json
import re
import shutil
from pathlib import Path

import polars as pl
import pytest

from plff_cli import resources
from plff_cli.model.findings import finding
from plff_cli.outputs import tables
from plff_cli.rules import load_checks
from tests.support import NOVEMBER, ROOT, RUN, pages, plff, write

STORED = ROOT / "tests" / "stored"
FORMATS = sorted(STORED.glob("format-*"))
RUNS = sorted(path.parent for path in STORED.rglob("manifest.json"))
PAPERS = sorted(STORED.rglob("*.pdf"))
# How far each was verified by the release that was current when it was added.
VERIFIED = {row["path"]: row for row in csv.DictReader((STORED / "verified.csv").read_text().splitlines())}
# Each of these is of a kind that another stored run stands for when papers are issued, so it is only approved.
NEAR_COPIES = {
    "format-1/one-total-no-annex/plff-2025-26",
    "format-1/out/plff-2025-26",
    "format-1/per-period-attach-inputs/plff-2025-26",
    "format-2/layout-2020-attach-none/plff-2025-26",
    "format-2/out/plff-2025-26",
    "format-3/out/plff-2025-26",
}


def named(path):
    return path.relative_to(STORED).as_posix()


@pytest.mark.parametrize("path", [*RUNS, *PAPERS], ids=named)
def test_what_is_stored_verifies_as_fully_as_it_did(path):
    outcome = plff("verify", path if path.is_dir() else shutil.copy(path, "."), "--json")
    assert outcome.code == 0, outcome.err
    checked, then = " ".join(outcome.json["checked"]), VERIFIED[named(path)]
    figures = re.search(r"(\d+) figures that", checked)
    assert outcome.json["recalculated"] == (then["recalculated"] == "1")
    assert ("worked again from the inputs" in checked) == (then["from_inputs"] == "1")
    assert (figures[1] if figures else "0") == then["figures"]
    assert outcome.codes("warning") <= (set() if then["recalculated"] == "1" else {"not-recalculated"})


@pytest.mark.parametrize("folder", FORMATS, ids=named)
def test_stored_settings_and_runs_give_the_stored_values(folder):
    shutil.copytree(folder, ".", dirs_exist_ok=True)
    stored = json.loads((RUN / "plff-2025-26.json").read_text())["weeks"]
    assert plff("explain", "--run", RUN, "--week", 7, "--json").json["plff"] == stored[0]["plff"]
    assert plff("approve", RUN, "--on", "2025-09-30", "--format", "csv", "--replace", "--json").json["weeks"] == stored
    assert plff("compute", "--year", 2025, "--format", "csv", "--out", "again", "--json").json["weeks"] == stored


@pytest.mark.parametrize("run", [one for one in RUNS if one.name.startswith("plff")], ids=named)
def test_what_is_stored_is_carried_on_to_publication(run):
    folder = Path(shutil.copytree(run, Path("out", run.name)))
    weeks = json.loads(next(run.glob("plff-*.json")).read_text())["weeks"]
    if named(run) in NEAR_COPIES:
        assert plff("approve", folder, "--on", "2027-08-01", "--format", "csv", "--json").json["weeks"] == weeks
        return
    if not folder.name.endswith("-approved"):
        if "submission" not in folder.name:
            sent = plff("submit", folder, "--on", "2027-07-01", "--json")
            assert sent.code == 0, sent.err
            folder = sent.json["folder"]
        approved = plff("approve", folder, "--on", "2027-08-01", "--format", "csv", "--json")
        assert approved.code == 0 and approved.json["weeks"] == weeks, approved.err
        folder = approved.json["folder"]
    published = plff("publish", folder, "--json")
    assert published.code == 0 and plff("status").code == 0, published.err
    assert pl.read_csv(published.json["files"][1])["plff"].to_list() == [one["plff"] for one in weeks]


def test_stored_runs_verify_whatever_is_reworded_or_tightened(monkeypatch):
    NOVEMBER.write()
    write("r.csv", "cmu,capacity_mw,status", "A,7000,", "B,5,terminated")
    assert NOVEMBER.compute("--register", "r.csv", formats="pdf").code == 0
    for template in Path(shutil.copytree(resources.TEMPLATES, "reworded")).glob("*.html"):
        template.write_text(re.sub(r"(<(?:h\d|caption|th|p)>)", r"\1Reworded ", template.read_text()))
    monkeypatch.setattr(resources, "TEMPLATES", Path("reworded"))
    as_written = tables.register
    monkeypatch.setattr(tables, "register", lambda run: as_written(run).with_columns(reason=pl.lit("Reworded")))
    monkeypatch.setattr(load_checks, "parameters", lambda *_: [finding("strict", "A new check refuses everything.")])
    assert NOVEMBER.compute("--out", "refused").code == 3
    for run in [RUN, RUN / "plff-2025-26.pdf", *(folder / RUN for folder in FORMATS)]:
        outcome = plff("verify", run, "--json")
        assert outcome.code == 0 and outcome.json["verdict"].startswith("Verified."), outcome.err


def compute_with(templates, formats="pdf,docx,html"):
    shutil.copytree(STORED / "format-1", ".", dirs_exist_ok=True)
    outcome = plff("compute", "--year", 2025, "--templates", templates, "--format", formats, "--out", "again")
    assert outcome.code == 0, outcome.err
    assert plff("verify", "again/plff-2025-26").code == 0
    paper = Path("again/plff-2025-26/plff-2025-26")
    return " ".join(
        pages(paper.with_suffix(".pdf")) if "pdf" in formats else paper.with_suffix(".html").read_text().split()
    )


def test_a_copy_of_the_released_templates_still_makes_the_paper():
    assert "Trading in capacity obligations has to reckon with" in compute_with("copied-templates")
    report = plff("verify", "again/plff-2025-26/plff-2025-26.pdf", "--json").json
    assert report["verdict"].startswith("Verified in part.")
    assert any("The Required Capacity is 6,500 MW" in one["text"] for one in report["issuer_text"])


@pytest.mark.parametrize("name", sorted(path.name for path in (STORED / "format-1" / "copied-templates").iterdir()))
def test_one_released_template_works_among_todays(name):
    Path("one").mkdir()
    shutil.copy(STORED / "format-1" / "copied-templates" / name, "one")
    formats = {"plff-annex.html": "pdf,docx", "fpf.html": "html", "report.html": "html"}.get(name, "docx,html")
    assert "Table 1: Proposed PLFF values" in compute_with("one", formats)


def test_a_template_that_extends_the_bundled_one_keeps_its_blocks():
    text = compute_with("own-templates", "html")
    assert "A summary in our own words, for 2025/26, with 6,500 MW required." in text and "Our own footer" in text


def test_a_copy_of_the_templates_of_1_1_still_makes_the_fpf_paper():
    outcome = plff("fpf", "--year", 2018, "--example", "--templates", STORED / "format-2" / "copied-templates")
    assert outcome.code == 0, outcome.err
    assert (
        "Basis Units" in (text := " ".join(pages("out/fpf-2018-example/fpf-2018-example.pdf"))) and "withheld" in text
    )


@pytest.mark.parametrize("layout", ["2025", "2020"])
def test_a_copy_of_the_templates_of_1_1_still_makes_the_paper(layout):
    shutil.copytree(STORED / "format-2", ".", dirs_exist_ok=True)
    outcome = plff("compute", "--year", 2025, "--templates", "copied-templates", "--layout", layout, "--out", "again")
    assert outcome.code == 0, outcome.err
    text = " ".join(pages("again/plff-2025-26/plff-2025-26.pdf"))
    assert "Table 1: Proposed PLFF values" in text and "SYN/1" in text and "0.841" in text
    assert plff("verify", "again/plff-2025-26").code == 0
