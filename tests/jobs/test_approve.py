"""`plff approve`."""

import shlex
import shutil
from pathlib import Path

import pypdf

from tests.jobs.record_support import (
    APPROVAL,
    DAYS,
    FIRST,
    SECOND,
    already_submitted,
    approve,
    bound,
    keep,
    released_draft,
    sent_pdf,
    year_status,
)
from tests.jobs.support import N, with_slipping_unit
from tests.support import MARCH, RUN, pages, plff, tree, write


def test_approve_reissues_the_runs_own_values():
    proposed = with_slipping_unit("2026-02-01", formats="pdf,csv").json
    N.write(N.rows(scale=0.9))
    flags = ("--on", "2025-09-30", "--reference", "REF-1", "--by", "A Test Body", "--json")
    assert plff("approve", RUN, *flags).finding("approved-before-paper")["stops"] and not APPROVAL.exists()
    approved = plff("approve", RUN, *flags, "--accept", "approved-before-paper").json
    folder = Path(f"{RUN}-approved")
    assert (approved["weeks"], approved["approved_on"], approved["folder"]) == (
        proposed["weeks"],
        "2025-09-30",
        str(folder),
    )
    text = pages(folder / f"{folder.name}.pdf")
    assert "Methodology and Approved Values" in text[0] and "REF-1" in text[0] and "A Test Body" in text[0]
    assert text[0].count("30th September 2025") == 1 and "approved-before-paper" not in " ".join(text)
    assert "Table 1: Approved PLFF values" in text[2] and "Proposed" not in " ".join(text)
    assert plff("verify", folder).code == 0

    before = tree(folder)
    N.compute("--date", "2025-09-01")
    again = plff("approve", RUN, "--on", "2025-10-01")
    assert (again.code, "--replace" in again.err, tree(folder)) == (2, True, before)
    assert tree(plff("approve", RUN, "--on", "2025-10-01", "--replace", "--json").json["superseded"]) == before
    assert plff("approve", folder, "--on", "2025-10-02", "--replace").code == 2


def test_a_run_that_does_not_verify_is_not_approved_explained_or_compared():
    N.compute(forecast=N.write())
    (RUN / "plff-2025-26.csv").write_text("week,start,end,plff\n")
    for command in (["approve", RUN, "--on", "2025-09-30"], ["explain", "--run", RUN, "--week", 7], ["diff", RUN, RUN]):
        assert plff(*command).code == 3
    assert not Path(f"{RUN}-approved").exists()


def test_a_draft_that_took_over_the_folder_is_refused_with_the_command_that_was_meant():
    already_submitted()
    N.compute(*DAYS, "--capacity", 7500, forecast=N.write())
    refused = approve(RUN, "--reference", "REF 1")
    assert (refused.code, APPROVAL.exists()) == (3, False)
    command = shlex.split(refused.finding("not-submitted")["message"].rpartition(": plff ")[2])
    approved = plff(*command, "--format", "csv", "--json")
    assert (approved.values, approved.json["reference"]) == ([0.774, 0.822], "REF 1")
    assert "approved-before-paper" not in approved.codes() and plff("verify", APPROVAL).code == 0
    assert "the approval of 10th October 2025" in N.compute(*DAYS).finding("on-record")["message"]


def test_the_sent_paper_finds_its_run_even_behind_a_cover_letter():
    already_submitted()
    already_submitted("one-total-no-annex", on="2025-10-05")
    earlier = approve(bound("letter.pdf", sent_pdf(FIRST)))
    assert earlier.values == [0.774, 0.822] and "earlier-submission" in earlier.codes()
    early = approve("submitted:2025", "--replace", "--accept", "approved-before-paper", on="2025-10-04")
    assert "before submission 2 of 5th October" in early.finding("approved-before-paper")["message"]
    assert early.values != earlier.values
    both = approve(bound("both.pdf", sent_pdf(FIRST), sent_pdf(SECOND)), "--replace")
    assert both.code == 2 and "the papers of 2 runs" in both.err


def test_a_paper_that_is_cut_short_never_sent_or_from_elsewhere_is_refused():
    shutil.copy(released_draft("one-total-no-annex") / "plff-2025-26.pdf", "elsewhere.pdf")
    already_submitted()
    assert approve("elsewhere.pdf").codes() == {"run-not-found"}
    assert approve(released_draft("one-total-no-annex") / "plff-2025-26.pdf").codes() == {"not-submitted"}
    writer = pypdf.PdfWriter(clone_from=sent_pdf(FIRST))
    writer.remove_page(2)
    writer.write("short.pdf")
    assert (approve("short.pdf").code, approve(write("notes.txt", "words")).code) == (3, 2)
    assert not APPROVAL.exists()


def test_with_no_submissions_a_superseded_run_is_still_approved_by_its_paper():
    shutil.copy(released_draft() / "plff-2025-26.pdf", "sent.pdf")
    N.compute(*DAYS, "--capacity", 7500, forecast=N.write())
    approved = approve("sent.pdf")
    assert (approved.values, approved.json["folder"]) == ([0.774, 0.822], str(APPROVAL))
    assert "warning superseded-run" in approved.err


def test_settings_that_cannot_be_read_stop_an_approval():
    released_draft()
    write("plff.toml", 'sgin = "key.p12"')
    refused = approve(RUN)
    assert (refused.code, "sgin" in refused.err, APPROVAL.exists()) == (2, True, False)


def test_the_approved_paper_has_its_own_words_and_never_asks_for_approval():
    def said(*flags):
        outcome = approve(RUN, "--replace", *flags, formats="html")
        assert outcome.code == 0 and plff("verify", APPROVAL).code == 0, outcome.err
        return (APPROVAL / f"{APPROVAL.name}.html").read_text(), "words-left-out" in outcome.codes()

    flags = ("--date", "2025-09-01", "--summary", write("s.md", "Kindly endorse these."), "--commentary", "c.md")
    write("c.md", "Demand rose.")
    N.compute(*flags, forecast=N.write())
    text, is_remarked = said()
    assert "Kindly" not in text and "Demand rose." in text and is_remarked
    text, is_remarked = said(
        "--summary", write("t.md", "As decided."), "--commentary", write("d.md", "{{ required }}!")
    )
    assert "As decided." in text and "6,500" in text and "Demand rose." not in text and not is_remarked
    write("c.md", "We seek your APPROVAL.")
    N.compute(*flags)
    assert "We seek" not in said()[0]


def test_windows_that_share_no_day_keep_their_own_draft_submission_and_approval():
    write("plff.toml", "date = 2025-09-01")
    N.compute(forecast=N.write())
    november = tree(RUN)
    march = MARCH.compute(forecast=MARCH.write())
    draft = Path(march.json["folder"])
    assert (draft.name, tree(RUN)) == ("plff-2025-26-from-2026-03-25", november) and "other-window" in march.codes()
    assert MARCH.compute().json["unchanged"]
    keep(RUN)
    assert "plff submit" in approve(draft).finding("not-submitted")["message"]
    keep(draft)
    assert (approve(RUN).json["folder"], year_status()["state"]) == (str(APPROVAL), "submitted")
    assert approve(draft).json["folder"] == f"{draft}-approved" and approve(draft).code == 2
    assert (year_status()["state"], year_status()["attention"]) == ("approved", [])
    assert not Path("out/superseded").exists()


def test_a_window_that_overlaps_two_others_replaces_both():
    write("plff.toml", "date = 2025-09-01")
    N.write()
    for first, last in (("2025-11-12", "2025-11-18"), ("2025-11-19", "2025-11-25")):
        approve(N.compute("--from", first, "--to", last).json["folder"])
    assert N.compute().json["folder"] == str(RUN) and approve(RUN).code == 2
    assert approve(RUN, "--replace").code == 0
    assert sorted(Path("out").glob("plff-*")) == [RUN, APPROVAL] and len(list(Path("out/superseded").iterdir())) == 4
    assert plff("status").code == 0 and Path("plff-ledger.csv").read_text().count("replaced,") == 2
