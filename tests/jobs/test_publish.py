"""`plff publish`."""

import csv
import shutil
from pathlib import Path

import pypdf
import pytest

import plff_cli
from plff_cli.runs import publish
from tests.jobs.record_support import APPROVAL, PUBLIC, RELEASED, approve, released_draft, released_record
from tests.support import OCTOBER, RUN, pages, plff, tree

PAPER = PUBLIC / "plff-2025-26-public.pdf"


def rows(each):
    return list(csv.DictReader((PUBLIC / f"plff-2025-26-public-by-{each}.csv").read_text().splitlines()))


def assert_nothing_private():
    text = " ".join(pages(PAPER))
    assert "Table 1: Approved PLFF values" in text and not pypdf.PdfReader(PAPER).attachments
    private = (".csv", "gaps-allowed", "has no load", "no warning", "approved table", "Comparison")
    assert [words for words in private if words in text] == []
    checked = plff("verify", shutil.copy(PAPER, "downloaded.pdf"), "--json")
    assert (checked.code, checked.json["recalculated"]) == (0, False), checked.err


def test_a_released_approval_is_published_without_what_is_private():
    shutil.copytree(RELEASED / APPROVAL, APPROVAL)
    result = plff("publish", APPROVAL, "--json").json
    assert sorted(result["files"]) == sorted(map(str, PUBLIC.iterdir())) and len(result["files"]) == 4
    assert_nothing_private()
    assert [(row["week"], row["plff"], row["reference"]) for row in rows("week")] == [
        ("7", "0.774", "SYNTHETIC"),
        ("8", "0.822", "SYNTHETIC"),
    ]
    assert len(rows("period")) == 96  # the forecast lacks one, which still has its week's value
    assert plff("diff", APPROVAL, PUBLIC / "plff-2025-26-public-by-week.csv", "--strict").code == 0

    public = tree(PUBLIC)
    replaced = approve(released_draft(), "--replace").json["superseded"]
    assert not PUBLIC.exists() and public in [tree(folder) for folder in Path("out/superseded").iterdir()]
    for run in (replaced, RUN):
        assert f"plff publish {APPROVAL}" in plff("publish", run, "--json").finding("not-approved")["message"]


@pytest.fixture
def october():
    """The week in which the clocks go back, with a gap, in a user's copy of the released templates."""
    flags = ("--allow-gaps", "--compare-with", "approved:2025", "--templates", RELEASED / "copied-templates")
    flags += ("--date", "2025-09-01")
    return OCTOBER.compute(*flags, forecast=OCTOBER.write(OCTOBER.rows()[1:])).values[0]


def test_the_tables_give_utc_times_across_the_clock_change(october):
    assert "words-not-printed" in approve(RUN, "--reference", "=REF", "--by", "A Test Body", formats="pdf").codes()
    assert plff("publish", APPROVAL).code == 0
    assert_nothing_private()
    shared = {"capacity_year": "2025/26", "week": "4", "plff": f"{october:.3f}", "approved_on": "2025-10-10"}
    shared["reference"] = "'=REF"
    week = {"start": "2025-10-22", "end": "2025-10-28"}
    assert rows("week") == [shared | week | {"from_utc": "2025-10-21T23:00:00Z", "until_utc": "2025-10-29T00:00:00Z"}]
    sunday = shared | {"day": "2025-10-26", "until_utc": "2025-10-27T00:00:00Z"}
    assert rows("day")[4] == sunday | {"from_utc": "2025-10-25T23:00:00Z"}
    assert rows("period")[4 * 48 + 49] == sunday | {"period": "50", "from_utc": "2025-10-26T23:30:00Z"}
    assert (len(rows("day")), len({row["from_utc"] for row in rows("period")})) == (7, 7 * 48 + 2)


def test_an_approval_that_is_replaced_meanwhile_is_not_published(monkeypatch):
    released_record()
    locked = publish.locked

    def after_a_colleague(out):
        monkeypatch.setattr(publish, "locked", locked)
        plff_cli.approve(RUN, on="2025-11-01", reference="ANOTHER", format="csv", replace=True)
        return locked(out)

    monkeypatch.setattr(publish, "locked", after_a_colleague)
    assert plff("publish", APPROVAL, "--json").codes() == {"not-approved"} and not PUBLIC.exists()
