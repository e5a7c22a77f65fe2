"""The files that were once misread, each with its right result."""

import json
import re

import pytest

from tests.support import SHARED, needs_shared, plff

FOLDER = SHARED / "faults" / "formats"
CASES = json.loads((FOLDER / "cases.json").read_text()) if FOLDER.exists() else []


@needs_shared
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_it_is_read_rightly_or_stopped_by_its_name(case):
    outcome = plff(*(FOLDER / word if word == case["file"] else word for word in case["args"]), "--json")
    if outcome.code == 0:
        assert {"capacity_mw": outcome.json["capacity_mw"]} == case["want"]
    else:
        stops = " ".join(one["message"].partition("\n")[0] for one in outcome.json["findings"] if one["stops"])
        assert outcome.code == 3 and case["says"] and re.search(case["says"], stops.replace(case["file"], ""))
