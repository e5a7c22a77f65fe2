"""The Proportion of Delivered Capacity, against cases worked separately."""

from pathlib import Path

import polars as pl
import pytest

from plff_cli.rules import delivery

HERE = Path(__file__).parent

DELIVERY = pl.read_csv(HERE / "delivery_cases.csv").rename({"case": "unit"}).with_row_index("line")


@pytest.mark.parametrize("case", DELIVERY.to_dicts(), ids=DELIVERY["unit"])
def test_delivery_cases(case):
    worked = delivery.units(DELIVERY, 90).filter(unit=case["unit"]).row(0, named=True)
    shared = [name for name in case if name in worked]
    assert len(shared) == 14
    assert {name: worked[name] for name in shared} == {name: case[name] for name in shared}


def test_delivery_working_and_no_threshold_for_substantial_completion():
    names = ("credited_mw", "current_deduction_mw", "proposed_deduction_mw", "new_award_mw", "proposed_completion")
    assert delivery.units(DELIVERY, None).select(names).row(0) == (60, 80, 50, 10, "minimum")
