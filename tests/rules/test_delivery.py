"""The Proportion of Delivered Capacity, against cases worked separately."""

import pytest

from plff_cli.rules import delivery
from tests.rules.support import DELIVERY


@pytest.mark.parametrize("case", DELIVERY.to_dicts(), ids=DELIVERY["unit"])
def test_delivery_cases(case):
    worked = delivery.units(DELIVERY, 90).filter(unit=case["unit"]).row(0, named=True)
    shared = [name for name in case if name in worked]
    assert len(shared) == 14
    assert {name: worked[name] for name in shared} == {name: case[name] for name in shared}


def test_delivery_working_and_no_threshold_for_substantial_completion():
    names = ("credited_mw", "current_deduction_mw", "proposed_deduction_mw", "new_award_mw", "proposed_completion")
    assert delivery.units(DELIVERY, None).select(names).row(0) == (60, 80, 50, 10, "minimum")
