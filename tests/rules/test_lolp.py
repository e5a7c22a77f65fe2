import math
from fractions import Fraction
from itertools import accumulate

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plff_cli.rules import lolp
from tests import reference


@given(st.lists(st.tuples(st.integers(0, 40), st.integers(0, 100)), min_size=1, max_size=7))
def test_agrees_with_enumeration(units):
    table = lolp.lolp_table([(size, percent / 100) for size, percent in units])
    expected = reference.lolp_by_enumeration([(size, Fraction(percent, 100)) for size, percent in units])
    assert table["margin_mw"].to_list() == list(range(len(expected)))
    assert table["lolp"].to_list() == pytest.approx(list(map(float, expected)), rel=1e-12, abs=0)
    assert table["lolp"].max() <= 1


def test_the_far_tail_is_intact():
    assert lolp.lolp_table([(10, 0.01)] * 20)["lolp"][199] == pytest.approx(1e-40, rel=1e-12, abs=0)


def test_capacities_round_to_the_nearest_mw_with_halves_up():
    assert [lolp.whole_mw(size) for size in (0.49, 0.5, 2.5, 17.6)] == [0, 1, 3, 18]


def test_a_margin_between_rows_takes_the_lower_row():
    table = pl.DataFrame({"margin_mw": [0, 100, 200], "lolp": [0.5, 0.1, 0.01]})
    margins = np.array([-0.001, 0, 99.9, 100, 100.3 - 0.3 - 1e-13, 5000])
    assert lolp.look_up(table, margins).tolist() == [1, 0.5, 0.5, 0.1, 0.1, 0.01]


def test_a_loss_is_capacity_strictly_below_load():
    table = lolp.lolp_table(
        [(100, 0.1), (50, 0.2)]
    )  # 150 MW with chance 0.72, 100 with 0.18, 50 with 0.08, 0 with 0.02
    loads = np.array([0, 50, 100, 100.5, 150, 151])
    assert lolp.expectation(table, loads, 0.5) == pytest.approx((0 + 0.02 + 0.10 + 0.28 + 0.28 + 1) / 2)


def test_a_probability_is_never_above_one():
    fleet = [(1, 1.0), *((size, size / 101) for size in range(1, 40))]
    assert [lolp.lolp_table(fleet[:count])["lolp"].max() <= 1 for count in range(2, 40)] == [True] * 38


@pytest.mark.parametrize("rate", [Fraction(1, 20), Fraction(1, 2), Fraction(19, 20)])
def test_a_fleet_whose_tails_are_too_small_for_a_float_is_still_binomial(rate):
    count = 1200
    ways = [math.comb(count, out) * rate**out * (1 - rate) ** (count - out) for out in range(count + 1)]
    more_than = [float(1 - at_most) for at_most in accumulate(ways)]
    table = lolp.lolp_table([(3, float(rate))] * count)["lolp"]
    assert table.gather_every(3).to_list() == pytest.approx(more_than, rel=1e-9, abs=1e-310)
