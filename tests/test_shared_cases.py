"""The files of ../shared/faults/doubts and offices, each run as its `cases.json` says."""

import json
import re
import shutil
from pathlib import Path

import pytest

from tests.support import SHARED, needs_shared, plff

pytestmark = needs_shared
FAULTS = SHARED / "faults"
READING_FLAGS = ("--map", "--where", "--sheet", "--timezone")


def cases(folder):
    path = FAULTS / folder / "cases.json"
    return [pytest.param(case, id=case["what"]) for case in (json.loads(path.read_text()) if path.exists() else [])]


def copied(folder, arguments):
    """The files that a case names, in the test's own folder."""
    return {
        Path(shutil.copy(FAULTS / folder / one, ".")).name for one in arguments if (FAULTS / folder / one).is_file()
    }


def assert_right(outcome, want):
    assert outcome.code == 0, outcome.err
    result = outcome.json if "capacity_mw" in want else outcome.json["weeks"][0]
    assert {key: result[key] for key in want} == pytest.approx(want, abs=0.0006)


@pytest.mark.parametrize("case", cases("doubts"))
def test_a_doubtful_file_is_right_or_stops_with_nothing_written(case):
    files = copied("doubts", case["args"])
    outcome = plff(*case["args"], "--json")
    if outcome.code == 0 and case["want"]:
        assert_right(outcome, case["want"])
        return
    stopping = " ".join(one["message"] for one in outcome.json["findings"] if one["stops"])
    assert outcome.code == 3 and re.search(case["says"] or ".", stopping), outcome.err
    assert {path.name for path in Path().iterdir()} == files


@pytest.mark.parametrize("case", cases("offices"))
def test_an_offices_file_is_right_and_silent_once_confirmed_and_never_wrong_before(case):
    arguments = case["args"]
    copied("offices", arguments)
    flagged = next((at for at, one in enumerate(arguments) if one in READING_FLAGS), None)
    bare = plff(*arguments[:flagged], "--json")
    if bare.code == 0:
        assert_right(bare, case["want"])
    else:
        assert bare.code == 3, bare.err
    inputs = [one for one in arguments[1:] if one not in ("--format", "csv")]
    confirmed = plff("confirm", *inputs, "--yes")
    assert confirmed.code == 0, confirmed.err
    outcome = plff(*arguments, "--json")
    assert_right(outcome, case["want"])
    assert outcome.err == ""
