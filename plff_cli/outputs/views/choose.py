"""The view of each kind of result."""

from collections.abc import Callable
from typing import Any

from plff_cli.model import results, studies
from plff_cli.outputs.views import View, capacity, comparisons, payments, plff

_VIEWS: dict[type, Callable[[Any], View]] = {
    results.Run: plff.run_view,
    results.Check: plff.check_view,
    results.Setup: plff.setup_view,
    results.Explanation: plff.explain_view,
    results.Verification: plff.verify_view,
    results.Difference: comparisons.diff_view,
    results.Scenarios: comparisons.scenarios_view,
    results.Backtest: comparisons.backtest_view,
    studies.Derating: capacity.derating_view,
    studies.Delivery: capacity.delivery_view,
    studies.LossOfLoad: payments.lolp_view,
    studies.FpfRun: payments.fpf_view,
}


def view_of(result: results.Result) -> View:
    return _VIEWS[type(result)](result)
