"""A title that tells the reader to adjust the load by another column."""

from tests.inputs.load.support import DAYS, assert_read, saved, table

LINES = table("Time,Demand MW,Drift", lambda t, load: f"{t:%Y-%m-%d %H:%M},{load:.1f},70")


def test_a_column_that_is_still_to_be_added():
    found = DAYS.compute("--json", forecast=saved(["Add the drift to each figure", *LINES])).json["findings"]
    assert [one["code"] for one in found if one["severity"] != "note"] == ["rival-title"]


def test_a_title_that_adds_no_column():
    assert_read(["Add comments below", *LINES])
