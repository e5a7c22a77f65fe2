"""Zones that a title gives, and offsets that the stamps prove false."""

from datetime import UTC
from zoneinfo import ZoneInfo

import pytest

from tests.inputs.load.support import LONG, SHORT, SUMMER, assert_read, doubt, saved, suggested, table

CET = ZoneInfo("Europe/Brussels")


def in_zone(zone, window=SUMMER, offset=""):
    return table("timestamp,load_mw", lambda t, load: f"{t.astimezone(zone):%F %R}{offset},{load}", window)


@pytest.mark.parametrize(
    "content",
    [
        ["All times GMT (no daylight saving)", *in_zone(UTC)],
        ["Demand forecast 2025/26 (UTC)", *in_zone(UTC)],
        [*in_zone(CET), "Note: times are in CET"],
        {"About": ["Synthetic load", "All times are UTC"], "Data": in_zone(UTC)},
        ["Times are GMT/BST", *in_zone(ZoneInfo("Europe/Dublin"))],
    ],
    ids=["title", "brackets", "note", "sheet of notes", "Irish clocks"],
)
def test_a_title_that_names_the_zone_gives_the_zone(content):
    assert_read(content, window=SUMMER)


def test_the_flag_beats_the_title():
    assert_read(["All times are UTC", *in_zone(CET)], "--timezone", "CET", window=SUMMER)


@pytest.mark.parametrize("window", [LONG, SHORT], ids=["October", "March"])
@pytest.mark.parametrize(("zone", "offset"), [(ZoneInfo("Europe/Dublin"), "+00:00"), (CET, "+01:00")])
def test_clock_times_that_all_carry_the_winter_offset(window, zone, offset):
    content = in_zone(zone, window, offset)
    found = doubt(window.compute(forecast=saved(content)), "wrong-offset")
    assert_read(content, *suggested(found)[0], window=window)


@pytest.mark.parametrize("window", [LONG, SHORT], ids=["October", "March"])
def test_true_utc_stamps_are_let_be_though_a_day_is_given_twice(window):
    content = in_zone(UTC, window, "Z")
    assert_read(content + content[49:97], window=window)
