"""`plff compute` on the bundled examples."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, plff, tree


@pytest.mark.parametrize("year", [2025, 2020])
def test_the_examples_give_the_approved_tables(year):
    outcome = plff("compute", "--year", year, "--example", "--format", "csv", "--json")
    folder = Path(outcome.json["folder"])
    approved = (ROOT / "fixtures" / "approved" / f"{year}.csv").read_text().partition("\n")[2]
    assert (folder / f"{folder.name}.csv").read_text() == approved
    assert folder.name.endswith("-example") and outcome.json["example"] and outcome.codes() == set()
    assert "synthetic" in outcome.err and "plff init" in outcome.err


def test_the_stored_examples_are_those_of_their_script():
    subprocess.run([sys.executable, ROOT / "fixtures" / "make_examples.py", "made"], check=True)
    assert len(tree("made")) == 4 and tree("made").items() <= tree(ROOT / "fixtures" / "examples").items()
