"""`plff status`."""

import shutil
from datetime import date
from pathlib import Path

import pytest

from tests.jobs.record_support import (
    APPROVAL,
    DAYS,
    FIRST,
    RELEASED,
    SECOND,
    already_submitted,
    approve,
    released_draft,
    sent_pdf,
    year_status,
)
from tests.jobs.support import N
from tests.support import RUN, plff, tree, write


@pytest.fixture(autouse=True)
def set_today(monkeypatch):
    def to(day):
        monkeypatch.setattr("plff_cli.jobs.status.today", lambda: date.fromisoformat(day))

    to("2025-11-01")
    return to


def quietly(*flags):
    outcome = plff("status", "--quiet", *flags)
    assert (outcome.code, outcome.out) == (0, "")
    return outcome.err


def test_a_year_goes_from_none_to_approved():
    def standing():
        year = year_status()
        return year["due"], year["state"], year["submissions"], year["approved_on"], quietly()

    write("plff.toml", "[year.2025]")
    assert standing() == ("2024-07-01", "none", 0, None, "")
    released_draft()
    assert standing() == ("2024-07-01", "draft", 0, None, "")
    already_submitted()
    assert standing() == ("2024-07-01", "submitted", 1, None, "")
    approve(RUN)
    assert standing() == ("2024-07-01", "approved", 1, "2025-10-10", "")
    assert "approval of submission 1" in plff("status", "--output", "status.csv").out
    assert Path("status.csv").read_text().splitlines()[2].startswith("2027,2026-07-01,none,0")


def test_released_folders_show_and_examples_and_copies_do_not():
    shutil.copytree(RELEASED / "out", "out")
    shutil.copytree(RUN, "out/plff-2026-27 - Copy")
    plff("compute", "--year", 2020, "--example", "--format", "csv")
    before = tree("out")
    assert [(one["year"], one["state"]) for one in plff("status", "--json").json["years"]] == [
        (2025, "approved"),
        (2027, "none"),
    ]
    assert (year_status()["approved_on"], quietly(), tree("out")) == ("2025-09-30", "", before)


@pytest.mark.parametrize(
    ("today", "said"),
    [
        ("2024-05-31", ""),
        ("2024-06-01", "2025/26 is due on 1st July 2024, in 30 days"),
        ("2024-07-01", "2025/26 is due on 1st July 2024, today"),
        ("2024-07-02", "2025/26 was due on 1st July 2024, 1 day ago"),
        ("2024-08-01", ""),
    ],
)
def test_a_deadline_needs_attention_until_something_is_submitted(today, said, set_today):
    set_today(today)
    released_draft()
    assert said in quietly() and bool(quietly()) == bool(said)
    already_submitted()
    assert quietly() == ""


def test_the_year_that_is_due_is_watched_before_anyone_has_started_it(set_today):
    set_today("2026-06-20")
    write("plff.toml", "[year.2025]")
    assert "2027/28 is due on 1st July 2026, in 11 days" in quietly()


def test_a_draft_is_compared_by_its_values_with_what_is_in_force():
    already_submitted()
    N.compute(*DAYS, "--capacity", 7160, forecast=N.write())  # another run, with the same values
    assert quietly() == ""
    N.compute(*DAYS, "--capacity", 8000, "--out", "nightly")
    assert quietly() == ""
    # Week 8 peaks at 5,884.7 MW, which is 0.822 of 7,160 MW and 0.736 of 8,000 MW.
    said = "submission 1 of 30th September 2025 in 2 weeks. The largest change is in week 8, from 0.822 to 0.736."
    assert said in quietly("--drafts", "nightly") and plff("status", "--drafts", "absent").code == 2

    already_submitted("one-total-no-annex", on="2025-10-01")
    assert quietly() == ""
    approve(FIRST)
    assert "differs from the approval of 10th October 2025" in year_status()["attention"][0]
    released_draft()
    assert quietly() == ""


@pytest.mark.parametrize(
    ("harm", "said"),
    [
        (lambda: sent_pdf(FIRST).write_bytes(b"other"), "send/plff-2025-26.pdf does not match its hash"),
        (lambda: (FIRST / "submission.json").unlink(), "submission.json is missing"),
        (lambda: (APPROVAL / "manifest.json").write_text("{"), "the approval in out/plff-2025-26-approved is damaged"),
        (lambda: (SECOND / "manifest.json").unlink(), "has no manifest.json"),
        (lambda: shutil.rmtree(FIRST), "no folder for submission 1"),
        (lambda: shutil.rmtree(SECOND), "is of run a43eee61a0d6, which no submission holds"),
        (lambda: shutil.copytree(FIRST, "out/plff-2025-26-submission-3"), "not submitted under that number"),
    ],
)
def test_a_damaged_record_needs_attention(harm, said):
    already_submitted("one-total-no-annex", on="2025-09-01")
    already_submitted()
    shutil.copytree(RELEASED / APPROVAL, APPROVAL)
    harm()
    assert said in quietly() and said in " ".join(year_status()["attention"])


def test_looking_in_the_wrong_place_is_not_silent():
    assert "warning no-record" in quietly()
    write("plff.toml", "[year.2025]")
    assert "There is no folder typo" in quietly("--out", "typo")
