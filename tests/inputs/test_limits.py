import os
from pathlib import Path

import pytest

from plff_cli.model import limits
from tests.inputs.oversized import OVERSIZED
from tests.support import NOVEMBER, RUN, plff


@pytest.mark.parametrize("name", OVERSIZED)
def test_a_file_past_a_limit_is_refused(name):
    path = Path("big")
    OVERSIZED[name](path)
    outcome = NOVEMBER.compute(forecast=path)
    path.unlink()
    assert (outcome.code, outcome.codes()) == (3, {"over-limit"}), outcome.err


def test_a_vast_file_in_a_run_folder_is_reported_without_being_loaded(monkeypatch):
    NOVEMBER.compute(forecast=NOVEMBER.write())
    os.truncate(RUN / "periods.csv", limits.PDF_BYTES + 1)
    loaded, read_bytes = [], Path.read_bytes
    monkeypatch.setattr(Path, "read_bytes", lambda path: loaded.append(path.name) or read_bytes(path))
    outcome = plff("verify", RUN, "--json")
    assert (outcome.code, outcome.codes("error")) == (1, {"file-changed"})
    assert "manifest.json" in loaded and "periods.csv" not in loaded
