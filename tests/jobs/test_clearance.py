"""The one gate of submit, approve and publish."""

from pathlib import Path

from plff_cli.runs.stored import open_folder
from tests.jobs.record_support import APPROVAL, FIRST, PUBLIC, SPIKE, approve, keep, released_draft, submit, with_spike
from tests.jobs.support import N
from tests.runs.support import reseal
from tests.support import RUN, plff, write


def stopped_by(outcome):
    assert outcome.code == 3, outcome.err
    return {one["code"] for one in outcome.json["findings"] if one["stops"]} - {"strict"}


def test_an_open_doubt_of_an_earlier_release_stops_each_command_until_a_submission_accepts_it():
    with_spike()
    assert stopped_by(submit()) == stopped_by(approve(RUN)) == {"load-spike"}
    assert list(Path("out").glob("plff-*")) == [RUN] and "--accept load-spike" in submit().err
    assert submit("--accept", "load-spike").code == 0
    assert approve(RUN).err == "" and plff("publish", APPROVAL, "--quiet").err == "" and PUBLIC.exists()


def test_an_earlier_approval_with_an_open_doubt_is_published_only_if_its_submission_accepted_it():
    with_spike()
    assert approve(RUN, "--accept", "load-spike").code == 0
    reseal(APPROVAL, format=2, findings=SPIKE, settings=open_folder(RUN).manifest.settings)
    assert stopped_by(plff("publish", APPROVAL, "--json")) == {"load-spike"} and not PUBLIC.exists()
    keep(RUN, accepted=("load-spike",))
    assert plff("publish", APPROVAL).code == 0


def test_a_unit_named_in_an_earlier_approval_or_in_new_words_stops_before_anything_is_written():
    write("r.csv", "cmu,capacity_mw", "GU_400010,6700", "GU_400020,300")
    flags = ("--register", "r.csv", "--date", "2025-09-01", "--revision", "gu_400020 came on time")
    assert N.compute(*flags, "--accept", "names-unit", forecast=N.write()).code == 0
    assert stopped_by(submit("--checked-by", "The owner of GU_400010")) == {"names-unit"} and not FIRST.exists()
    assert stopped_by(approve(RUN, "--commentary", write("c.md", "And GU_400010."))) == {"names-unit"}
    assert not APPROVAL.exists() and approve(RUN).code == 0

    reseal(APPROVAL, format=2, findings=[], settings=open_folder(APPROVAL).manifest.settings | {"accept": []})
    assert stopped_by(plff("publish", APPROVAL, "--json")) == {"names-unit"} and not PUBLIC.exists()


def test_a_run_of_an_earlier_release_is_asked_what_that_release_only_noted():
    register = released_draft() / "inputs" / "synthetic-register.csv"
    header, *rows = register.read_text().splitlines()
    write(register, f"{header},Remark", f"{rows[0]},Contract torn up", *(f"{row}," for row in rows[1:]))
    reseal(RUN)
    assert stopped_by(submit()) == stopped_by(approve(RUN)) != set()
    assert "Contract torn up" in submit().err


def test_a_released_run_whose_inputs_would_be_refused_needs_accepting_and_its_approval_verifies():
    write(released_draft() / "inputs" / "synthetic-register.csv", "no longer,a register", "1,2")
    reseal(RUN)
    assert stopped_by(submit()) == {"not-reread"}
    checked = plff("verify", approve(RUN, "--accept", "not-reread").json["folder"], "--json")
    assert checked.code == 0 and "not-reread" in checked.codes()
