"""A market of two units and two months of two periods each, small enough to work by hand.

January's pot is 1,000: 300 fixed, 400 variable, 300 ex-post. At FPF 0.5 the LOLP table's 0.64, 0.16, 0.04 and 0.01
become 0.8, 0.4, 0.2 and 0.1.

                              period 1   period 2
    forecast demand              100        150      fixed weights 0, 1
    forecast margin              200        150      variable weights 0.1, 0.2, so 1/3, 2/3
    outturn margin                 0        150      ex-post weights 0.8, 0.2
    gas, MWh × factors           100        100      200 MW × 0.5 h
    wind, MWh × factors            0         25      125 MW × 0.5 h × 0.8 × 0.5

    fixed     300 / (100 + 25) = 2.4                   gas 240     wind 60
    variable  400 / (100 + 25 × 2/3) = 24/7            gas 342.86  wind 57.14
    ex-post   300 / (100 + 25 × 0.2) = 20/7            gas 285.71  wind 14.29
"""

from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plff_cli.model.findings import InputRefused
from plff_cli.model.results.studies import SUMS, Market
from plff_cli.model.settings.fpf import FpfSettings
from plff_cli.rules import payments, study

TABLE = pl.DataFrame({"margin_mw": [0, 50, 100, 200], "lolp": [0.64, 0.16, 0.04, 0.01]})
POTS = {"2016-01": 1000, "2016-02": 10}


def market(available=((200, 200, 200, 200), (0, 125, 0, 0)), forecast_demand=(100, 150, 300, 450)):
    return Market(
        units=pl.DataFrame({"unit": ["gas", "wind"], "plant_type": ["Gas", "Wind"], "conventional": [True, False]}),
        system=pl.DataFrame(
            {
                "time": [datetime(2016, month, 1, hour, tzinfo=UTC) for month in (1, 2) for hour in (0, 1)],
                "month": ["2016-01", "2016-01", "2016-02", "2016-02"],
                "forecast_demand_mw": np.array(forecast_demand, float),
                "demand_mw": [200.0, 175, 100, 100],
            }
        ),
        available_mw=np.array(available, float),
        forecast_mw=np.array([[210, 210, 210, 190], [90, 90, 90, 90]], float),
        loss_factor=np.array([[1] * 4, [0.8] * 4]),
        price_factor=np.array([[1] * 4, [0.5] * 4]),
    )


def worked(data=None, pots=POTS, table=TABLE, **settings):
    files = dict.fromkeys(("units", "system", "availability"), Path())
    return study.study(data or market(), table, pots, FpfSettings(year=2018, **files, **{"factor": 0.5} | settings))


def test_each_units_three_payments():
    result = worked()
    assert result.monthly.select("month", "unit", "plant_type", *SUMS, "total").rows() == [
        ("2016-01", "gas", "Gas", 240, 342.86, 285.71, 868.57),
        ("2016-01", "wind", "Wind", 60, 57.14, 14.29, 131.43),
        ("2016-02", "gas", "Gas", 3, 4, 3, 10),
        ("2016-02", "wind", "Wind", 0, 0, 0, 0),
    ]
    assert result.payments.rows() == [
        ("gas", "Gas", 243, 346.86, 288.71, 878.57),
        ("wind", "Wind", 60, 57.14, 14.29, 131.43),
    ]
    assert result.pots.select("month", *SUMS, "total").rows() == [
        ("2016-01", 300, 400, 300, 1000),
        ("2016-02", 3, 4, 3, 10),
    ]
    assert (result.findings, result.settings.factor) == ((), 0.5)


def test_margins_weights_and_prices():
    result = worked()
    expected = {
        "forecast_margin_mw": [200, 150],
        "margin_mw": [0, 150],
        "ea_less_fua_mw": [-10, -10],
        "fixed_weight": [0, 1],
        "variable_weight": [1 / 3, 2 / 3],
        "ex_post_weight": [0.8, 0.2],
        "fixed_price": [0, 2.4],
        "variable_price": [8 / 7, 16 / 7],
        "ex_post_price": [16 / 7, 4 / 7],
    }
    for name, values in expected.items():
        assert result.periods[name].head(2).to_list() == pytest.approx(values), name
    assert result.lolp["output_lolp"].to_list() == pytest.approx([0.8, 0.4, 0.2, 0.1])


def wind(factor):
    """Wind's variable and ex-post revenue, from its share of the weight in period 2."""
    variable, ex_post = 0.04**factor / (0.04**factor + 0.01**factor), 0.04**factor / (0.04**factor + 0.64**factor)
    revenue = {
        "variable": 400 * 25 * variable / (100 + 25 * variable),
        "ex_post": 300 * 25 * ex_post / (100 + 25 * ex_post),
    }
    return revenue | {"combined": sum(revenue.values())}


@pytest.mark.parametrize("chosen", [0.5, 0.4])
@pytest.mark.parametrize("pot", ["variable", "ex_post", "combined"])
def test_sensitivity(chosen, pot):
    result = worked(factor=chosen)
    rows = result.sensitivity.filter(plant_type="Wind", pot=pot)
    factors = sorted({0.1, 0.25, 0.35, 0.5, 0.75, 1, chosen})
    assert rows["fpf"].to_list() == factors
    assert rows["revenue"].to_list() == [round(wind(factor)[pot], 2) for factor in factors]
    assert rows["change"].to_list() == pytest.approx([wind(factor)[pot] / wind(chosen)[pot] - 1 for factor in factors])
    low_to_high = result.summary.filter(plant_type="Wind", pot=pot)["change"].item()
    assert low_to_high == pytest.approx(wind(1)[pot] / wind(0.1)[pot] - 1)


def test_a_plant_type_that_earns_nothing_has_no_change():
    result = worked(market(available=((200,) * 4, (0,) * 4)))
    assert result.sensitivity.filter(plant_type="Wind")["change"].null_count() == 18


def test_the_annual_sum_is_shared_by_forecast_energy_and_split_as_asked():
    result = worked(pots=None, annual_sum=1000, split=(10, 20, 70))
    assert result.pots.select(*SUMS).rows() == [(25, 50, 175), (75, 150, 525)]
    assert [(one.code, "there are 2, not 12" in one.text) for one in result.findings] == [("part-year", True)]


def test_where_all_weights_are_zero_periods_weigh_equally():
    result = worked(market(forecast_demand=(100, 100, 300, 450)), table=TABLE.with_columns(lolp=0.0))
    assert result.periods.select(f"{name}_weight" for name in SUMS).row(0) == (0.5, 0.5, 0.5)
    assert {one.code for one in result.findings} == {"equal-weights"}
    assert [one.text for one in result.findings] == [
        "Forecast demand does not vary in 2016-01, so the fixed sum weighs all periods equally.",
        "LOLP is 0 at every margin in 2016-01, so the variable sum weighs all periods equally.",
        "LOLP is 0 at every margin in 2016-01 and 2016-02, so the ex-post sum weighs all periods equally.",
    ]


def test_a_sum_with_nobody_to_pay_is_refused_unless_it_is_nothing():
    idle = market(available=((200, 200, 200, 0), (0,) * 4))
    with pytest.raises(InputRefused, match=r"nobody-to-pay: In 2016-02, .* fixed sum"):
        worked(idle)
    result = worked(idle, split=(0, 50, 50))
    assert (result.payments["fixed"].to_list(), result.periods["fixed_price"].to_list()) == ([0, 0], [0] * 4)
    assert result.periods["fixed_weight"].to_list() == [0, 1, 0, 1]


@given(st.integers(0, 10**11), st.lists(st.just(0) | st.floats(1e-30, 1e9), min_size=1, max_size=30))
def test_every_pot_is_paid_out_in_full_to_the_cent(cents, weights):
    parts = payments.share_cents(cents, weights)
    shares = [weight / sum(weights) if any(weights) else 1 / len(weights) for weight in weights]
    assert sum(parts) == cents
    assert all(abs(p - cents * s) < 1.001 for p, s in zip(parts, shares, strict=True))


def test_odd_cents_go_to_the_largest_remainders_then_the_earliest():
    assert payments.share_cents(10, [1, 2, 4]) == [1, 3, 6]
    assert payments.share_cents(11, [1, 1, 1]) == payments.share_cents(11, [0, 0, 0]) == [4, 4, 3]
    assert [payments.to_cents(euro) for euro in (1.005, 1.004, 0.1)] == [101, 100, 10]


def test_statistics():
    variable = [float(price) for price in range(1, 13)]
    periods = pl.DataFrame(
        {
            "time": range(12, 0, -1),
            "variable_price": variable,
            "ex_post_price": [39.0, 11, *[1] * 10],
            "ea_less_fua_mw": [-120.0, *[0] * 11],
        }
    )
    names = ("pot", "highest", "mean", "median", "periods_above_twice_mean", "ea_less_fua_mw", "top_ea_less_fua_mw")
    assert study.statistics(periods).select(*names, "top_shared", "top_times").rows() == [
        ("variable", 12, 6.5, 6.5, 0, -10, 0, 8, list(range(1, 11))),
        ("ex_post", 39, 5, 1, 2, -10, -12, 8, [12, 11, *range(1, 9)]),
    ]


@pytest.mark.parametrize("order", [1, -1])
def test_the_highest_prices_are_described_in_the_same_way_however_ties_fall(order):
    """Eight periods stand above the tenth variable price and four share it. All 14 share the ex-post price."""
    prices = {"variable_price": [9.0] * 8 + [5.0] * 4 + [1.0] * 2, "ea_less_fua_mw": [0.0] * 11 + [-120.0, 0, 50]}
    periods = pl.DataFrame({"time": range(14)[::order], "ex_post_price": 1.0, **prices})
    names = ("tenth", "tied_periods", "peak_periods", "peak_ea_less_fua_mw", "peak_shared")
    assert study.statistics(periods).select(names).rows() == [(5, 4, 12, -10, 12), (1, 14, 14, -5, 12)]


def test_a_year_of_many_units():
    """Twelve months of three periods. Thirty units, each of its own type, are available at 0.1 MW."""
    names, grid = [f"U{number * 7 % 30}" for number in range(30)], np.full((30, 36), 0.1)
    times = [datetime(2016, month, 1, hour, tzinfo=UTC) for month in range(1, 13) for hour in range(3)]
    data = replace(
        market(),
        units=pl.DataFrame({"unit": names, "plant_type": names, "conventional": True}),
        system=pl.DataFrame(
            {
                "time": times,
                "month": [f"{t:%Y-%m}" for t in times],
                "forecast_demand_mw": [0.1, 1.1, 3.1] * 12,
                "demand_mw": 0.1,
            }
        ),
        available_mw=grid,
        forecast_mw=grid * 3,
        loss_factor=grid * 10,
        price_factor=grid * 10,
    )
    result = worked(data, pots=None, annual_sum=1200)
    assert result.findings == ()
    assert result.periods["fixed_weight"].head(3).to_list() == pytest.approx([0, 0.25, 0.75])  # never flattened
    assert result.periods.select("forecast_margin_mw", "margin_mw", "ea_less_fua_mw").row(0) == (8.9, 2.9, -6)
    assert result.payments["unit"].to_list() == result.summary["plant_type"].head(30).to_list() == names
    assert result.statistics["pot"].to_list() == ["variable", "ex_post"]


def test_one_plant_type_and_margins_free_of_floating_point_noise():
    data = market(forecast_demand=(299.9, 300, 300, 450))
    result = worked(replace(data, units=data.units.with_columns(plant_type=pl.lit("All"))), split=(100, 0, 0))
    assert result.summary.rows() == [("All", pot, None) for pot in ("variable", "ex_post", "combined")]
    assert result.sensitivity["change"].dtype == pl.Float64
    assert result.periods["forecast_margin_mw"][0] == 0.1
