"""A table against outturn."""

import pytest

from plff_cli.rules import comparison
from tests.rules.support import side


@pytest.mark.parametrize(
    ("plff", "error", "above"), [(0.625, 0, 0), (0.624, 0.001, 48), (0.549, 0.076, 96), (0.7, -0.075, 0)]
)
def test_backtest(plff, error, above):
    values = side().weeks.select("week", "start", "end", plff=plff)
    week = comparison.backtest(values, side(load=5003).calculation).row(0, named=True)
    assert [week[name] for name in ("plff", "outturn", "error", "periods_above", "peak_mw")] == [
        plff,
        0.625,
        error,
        above,
        5003,
    ]


def test_error_summary():
    assert comparison.error_summary([0.01, -0.03, 0.0]) == (0.013333333, -0.006666667)


def test_backtest_lists_weeks_in_order_with_their_peaks():
    outturn = side(weeks="iso").calculation
    weeks = comparison.backtest(outturn.weeks.select("week", "start", "end", "plff").reverse(), outturn)
    names = ["week", "start", "end", "peak_time"]
    assert weeks.select(names).rows() == outturn.weeks.select(names).rows()
