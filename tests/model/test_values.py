"""Values that differ from one machine to another."""

import pickle
from importlib.resources import files

import polars as pl
import pytest

import plff_cli
from plff_cli.model import values
from tests.support import NOVEMBER, plff


@pytest.mark.parametrize("zone", ["localtime", "posixrules", "Factory", "posix/UTC", "zone.tab", "Europe", "../UTC"])
def test_a_name_that_is_no_zone_is_wrong_usage(zone):
    assert NOVEMBER.compute("--timezone", zone, forecast=NOVEMBER.write()).code == 2


def test_every_zone_is_taken_in_any_case_and_is_known_to_polars():
    zones = set(files("tzdata").joinpath("zones").read_text().split()) - {"Factory"}
    noon = pl.Series(["2025-01-15 12:00"]).str.to_datetime()
    assert values.zone("cet") == "CET"
    assert all(noon.dt.replace_time_zone(zone).null_count() == 0 for zone in zones)


def test_a_refusal_can_cross_to_another_process():
    with pytest.raises(plff_cli.InputRefused) as refused:
        plff_cli.compute(2025, forecast="absent.csv", capacity=7000, required=6500, format="csv")
    copy = pickle.loads(pickle.dumps(refused.value))
    assert (copy.findings, str(copy)) == (refused.value.findings, str(refused.value)) and copy.findings


def test_q_is_short_for_quiet():
    outcome = plff("derate", "--example", "-q")
    assert (outcome.code, outcome.out) == (0, "")
