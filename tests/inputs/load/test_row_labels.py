"""Columns that give each reading its own unit, zone or interval."""

import pytest

from tests.inputs.load.support import DAYS, assert_read, saved, table


def changing(first, then, factor=1, load="Demand"):
    """The label changes on the last day, and the load is multiplied from there."""
    return table(
        f"Time,{load},Basis", lambda t, v: f"{t:%F %R},{v * factor},{then}" if t.day == 21 else f"{t:%F %R},{v},{first}"
    )


@pytest.mark.parametrize(
    ("unit", "factor"), [("MWh per half hour", 0.5), ("MWh/h", 1), ("kilowatts", 1000), ("MWh (15 min)", 0.25)]
)
def test_each_reading_is_converted_by_its_own_unit(unit, factor):
    assert_read(changing("MW", unit, factor))


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        (changing("", "MWh as settled", 0.5), "was read as MW"),
        (changing("Planning", "Settlement", 0.5), "where the load leaps"),
        (changing("Irish clock", "UTC clock"), "was read as Irish time"),
        (changing("Period start", "Period end"), "The stamps may not"),
        (changing("PT30M", "PT15M", load="Demand MWh"), "that of 30 minutes"),
    ],
    ids=["unit", "unknown words", "zone", "ends", "interval"],
)
def test_a_label_that_was_not_read(lines, said):
    findings = DAYS.compute("--json", forecast=saved(lines)).json["findings"]
    assert any(one["code"] == "rival-column" and said in one["message"] for one in findings), findings


@pytest.mark.parametrize("labels", [("Weekday", "Holiday"), ("EUR/MWh", "GBP/MWh")])
def test_a_harmless_label(labels):
    assert_read(changing(*labels))
