"""Gross De-Rated Capacity (New), against cases worked separately."""

from fractions import Fraction
from pathlib import Path

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plff_cli.rules import delivery, derating
from tests.rules.support import DELIVERY

HERE = Path(__file__).parent
DERATING = (
    pl.read_csv(HERE / "derating_cases.csv")
    .with_columns(variable=pl.col("variable") == "yes", generator=pl.col("case"), claimed_mw=None)
    .with_row_index("line")
)


def test_derating_cases():
    generators, units = derating.generators(DERATING), derating.units(DERATING)
    names = ("unit", "generator", "variable")
    assert generators.select(*names, "g_mw", "bound").rows() == DERATING.select(*names, "g", "bound").rows()
    assert generators.select("t_mw", "lower_mw", "upper_mw", "n_mw")[4:6].rows() == [
        (20, None, 22, 18),
        (80, 72, 84, 80),
    ]
    expected = DERATING.unique("unit", keep="first", maintain_order=True).select("unit", "line", "gdrcn", "uncorrected")
    assert units.select("unit", "line", "gdrcn_mw", "uncorrected_mw").rows() == expected.rows()
    assert units.select("clause", "total_mw", "gdrce_mw")[[0, 5, -1]].rows() == [
        ("E.8.2.5", 18, 10),
        ("E.8.2.8, aggregate of one", 80, 50),
        ("E.8.2.8", 20, 3),
    ]


@pytest.mark.parametrize(
    ("claimed", "holds"), [(7.001, True), (6.999, True), (7.0011, False), (0.0, False), (None, None)]
)
def test_a_claim_holds_to_a_kilowatt(claimed, holds):
    rows = DERATING.filter(unit="A1").with_columns(claimed_mw=pl.Series([None, claimed], dtype=pl.Float64))
    result = derating.units(rows).select("claimed_mw", "claim_holds", "uncorrected_mw")
    assert (result.row(0)[:2], result.dtypes) == ((claimed, holds), [pl.Float64, pl.Boolean, pl.Float64])


share, power = (st.integers(0, top).map(lambda n: n / 100) for top in (100, 50_000))
generator = st.fixed_dictionaries(
    {
        "unit": st.sampled_from("AB"),
        "variable": st.booleans(),
        **dict.fromkeys(("drft", "inctol", "dectol", "drfe"), share),
        **dict.fromkeys(("ict_mw", "ndrve_mw", "ndrvn_mw", "gdrce_mw", "ice_mw"), power),
    }
)


def results(rows):
    units = derating.units(pl.DataFrame(rows).with_columns(line=1, claimed_mw=None))
    return units.select("unit", "gdrcn_mw", "uncorrected_mw").sort("unit").rows()


@given(st.lists(generator, min_size=1, max_size=6), st.randoms())
def test_gdrcn_is_never_negative_and_row_order_does_not_matter(rows, rng):
    assert all(gdrcn >= 0 and old >= 0 for _, gdrcn, old in results(rows))
    assert results(rng.sample(rows, len(rows))) == results(rows)


@given(generator)
def test_an_aggregate_of_one_variable_generator_equals_e_8_2_5(row):
    row["variable"] = True
    x = {name: Fraction(str(value)) for name, value in row.items() if type(value) is float}
    e825 = max(0, min(x["drft"] * x["ict_mw"] * (1 + x["inctol"]), x["ndrve_mw"] + x["ndrvn_mw"]) - x["gdrce_mw"])
    empty = row | dict.fromkeys(x, 0.0)
    assert results([row])[0][1] == results([row, empty])[0][1] == float(e825)


def test_columns_keep_their_types_when_they_have_no_values():
    no_award, variable = delivery.units(DELIVERY.tail(1), None), DERATING.head(1)
    assert no_award.dtypes[2:13] == [
        *[pl.Float64] * 2,
        *[pl.String] * 2,
        *[pl.Float64] * 2,
        pl.Boolean,
        *[pl.Float64] * 4,
    ]
    assert (
        derating.units(variable)["uncorrected_mw"].dtype
        == derating.generators(variable)["lower_mw"].dtype
        == pl.Float64
    )
