from pathlib import Path

import pytest

from tests.inputs.oversized import OVERSIZED
from tests.support import NOVEMBER


@pytest.mark.parametrize("name", OVERSIZED)
def test_a_file_past_a_limit_is_refused(name):
    path = Path("big")
    OVERSIZED[name](path)
    outcome = NOVEMBER.compute(forecast=path)
    path.unlink()
    assert (outcome.code, outcome.codes()) == (3, {"over-limit"}), outcome.err
