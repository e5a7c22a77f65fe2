"""`plff status`."""

import contextlib
import shutil
import subprocess
from datetime import date
from pathlib import Path

import pytest

from tests.jobs.record_support import (
    APPROVAL,
    DAYS,
    FIRST,
    PUBLIC,
    RELEASED,
    SECOND,
    already_submitted,
    approve,
    released_draft,
    released_record,
    sent_pdf,
    year_status,
)
from tests.jobs.support import N
from tests.support import RUN, needs_tool, plff, tree, write

LEDGER, WEEKS = Path("plff-ledger.csv"), PUBLIC / "plff-2025-26-public-by-week.csv"


@pytest.fixture(autouse=True)
def set_today(monkeypatch):
    def to(day):
        monkeypatch.setattr("plff_cli.jobs.status.today", lambda: date.fromisoformat(day))

    to("2025-11-01")
    return to


def quietly(*flags, code=0):
    outcome = plff("status", "--quiet", *flags)
    assert (outcome.code, outcome.out) == (code, ""), outcome.err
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
    assert said in quietly(code=1) and said in " ".join(year_status()["attention"])


def edit_weeks():
    WEEKS.write_text(WEEKS.read_text().replace("0.841", "0.741"))


def swap_approval():
    shutil.rmtree(APPROVAL)
    shutil.copytree(RELEASED / APPROVAL, APPROVAL)


@pytest.fixture(scope="module")
def with_ledger(tmp_path_factory):
    with contextlib.chdir(folder := tmp_path_factory.mktemp("record")):
        released_record()
        assert plff("status").code == 0
    return folder


@pytest.mark.parametrize(
    ("harm", "said"),
    [
        (edit_weeks, f"{WEEKS} has changed since it was published"),
        (lambda: shutil.rmtree(PUBLIC), "is missing"),
        (lambda: [shutil.rmtree(one) for one in (APPROVAL, PUBLIC)], "no folder for the approval"),
        (lambda: shutil.rmtree(FIRST), "no folder for submission 1"),
        (lambda: shutil.rmtree("out"), "no folder for submission 1"),
        (swap_approval, "is not the approval that plff wrote there"),
        (lambda: shutil.copytree(APPROVAL, "out/plff-2026-27-approved"), "a run of another year"),
        (lambda: shutil.copytree(RUN, "out/plff-2026-27"), "a run of another year"),
        (lambda: shutil.copytree(PUBLIC, "out/plff-2026-27-public"), "public files of no approval"),
        (lambda: LEDGER.write_text(LEDGER.read_text() + "submitted,20"), "line 8: the ledger's line cannot be read"),
    ],
)
def test_the_ledger_shows_what_has_happened_to_the_record(harm, said, with_ledger):
    shutil.copytree(with_ledger, ".", dirs_exist_ok=True)
    assert quietly() == ""
    harm()
    assert said in quietly(code=1) and said in quietly(code=1)
    assert {one["state"] for one in plff("status", "--json").json["years"] if one["year"] != 2025} == {"none"}


def test_public_files_from_before_the_ledger_are_set_against_their_approval_and_the_cure_works():
    released_record()
    edit_weeks()
    command = quietly(code=1).strip().rpartition(": plff ")[2]
    assert plff(*command.split()).code == 0 and quietly() == ""
    assert plff("publish", APPROVAL, "--out", "site").code == 0
    assert approve(RUN, "--replace", "--reference", "NEW").code == 0
    assert "site/plff-2025-26-public holds the public files of an approval that was replaced" in quietly(code=1)
    shutil.rmtree("site")
    shutil.rmtree("out/superseded")
    assert quietly() == ""


def test_public_files_beside_an_approval_whose_manifest_lost_the_decision_are_reported():
    released_record()
    manifest = APPROVAL / "manifest.json"
    manifest.write_text(manifest.read_text().replace('"approval":', '"lost":'))
    assert "are not those of the approval" in quietly(code=1)


def test_a_record_that_is_moved_or_let_go_on_purpose_needs_no_attention(with_ledger):
    shutil.copytree(with_ledger, ".", dirs_exist_ok=True)
    Path("out").rename("runs")
    write("plff.toml", 'out = "runs"')
    assert quietly() == ""
    shutil.rmtree("runs")
    assert "delete its lines from plff-ledger.csv" in quietly(code=1)
    write(LEDGER, LEDGER.read_text().splitlines()[0])
    assert quietly() == ""


def test_a_ledger_that_cannot_be_written_stops_nothing():
    released_draft()
    LEDGER.symlink_to("absent/ledger.csv")
    assert "ledger-behind" in approve(RUN).codes() and year_status()["state"] == "approved"


@needs_tool("git")
def test_the_record_survives_git_with_windows_line_ends(with_ledger, monkeypatch):
    shutil.copytree(with_ledger, ".", dirs_exist_ok=True)
    assert plff("compute", "--year", 2025, "--format", "csv").code == 0
    git = ["git", "-c", "core.autocrlf=true", "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for command in ("init", "add .", "commit -m Record", "clone . clone"):
        subprocess.run([*git, *command.split()], check=True, capture_output=True)
    monkeypatch.chdir("clone")
    assert b"\r\n" in LEDGER.read_bytes() and plff("status").code == 0 and plff("verify", RUN).code == 0


def test_looking_in_the_wrong_place_is_not_silent():
    assert "warning no-record" in quietly(code=1)
    write("plff.toml", "[year.2025]")
    assert "There is no folder typo" in quietly("--out", "typo", code=1)
