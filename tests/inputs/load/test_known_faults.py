"""The load files in ../shared/faults that once went wrong, each against its stated result."""

import json
import re

import pytest

from tests.support import SHARED, needs_shared, plff

FAULTS = SHARED / "faults"
LISTED = json.loads((FAULTS / "cases.json").read_text()) if FAULTS.is_dir() else []
CASES = [pytest.param(case, id=case["file"]) for case in LISTED if "plff" in case["want"]]


@needs_shared
@pytest.mark.parametrize("case", CASES)
def test_the_right_result_or_a_finding_that_names_the_cause(case):
    flags = [FAULTS / flag if (FAULTS / flag).is_file() else flag for flag in case["args"]]
    outcome = plff("compute", "--year", 2026, "--required", 6000, "--format", "csv", "--json", *flags)
    said = [one["message"] for one in outcome.json["findings"] if one["severity"] != "note"]
    if case["says"] and any(re.search(case["says"], message) for message in said):
        return
    assert outcome.code == 0, outcome.err
    assert {key: outcome.json["weeks"][0][key] for key in case["want"]} == case["want"]
