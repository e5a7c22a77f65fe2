"""Product Load Following Factors and related calculations for Ireland's Single Electricity Market.

The names in `__all__` are the public API; everything else is private. They are imported on first use, so that the
command line starts without polars.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from plff_cli.model.version import VERSION as __version__

if TYPE_CHECKING:
    from plff_cli.jobs.approve import approve
    from plff_cli.jobs.backtest import backtest
    from plff_cli.jobs.check import check
    from plff_cli.jobs.compute import compute
    from plff_cli.jobs.delivery import delivery
    from plff_cli.jobs.derate import derate
    from plff_cli.jobs.diff import diff
    from plff_cli.jobs.explain import explain
    from plff_cli.jobs.fpf import fpf
    from plff_cli.jobs.init import init
    from plff_cli.jobs.lolp import lolp
    from plff_cli.jobs.scenarios import scenarios
    from plff_cli.jobs.verify import verify
    from plff_cli.model.errors import InputRefused, MachineError, PlffError, UsageError
    from plff_cli.model.findings import Finding
    from plff_cli.model.results import (
        Backtest,
        Calculation,
        Check,
        Difference,
        Explanation,
        Run,
        Scenario,
        Scenarios,
        Setup,
        Verification,
    )
    from plff_cli.model.studies import Delivery, Derating, FpfRun, LossOfLoad

__all__ = [
    "Backtest", "Calculation", "Check", "Delivery", "Derating", "Difference", "Explanation", "Finding", "FpfRun",
    "InputRefused", "LossOfLoad", "MachineError", "PlffError", "Run", "Scenario", "Scenarios", "Setup", "UsageError",
    "Verification", "__version__", "approve", "backtest", "check", "compute", "delivery", "derate", "diff", "explain",
    "fpf", "init", "lolp", "scenarios", "verify",
]  # fmt: skip

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """A job lives in the module of its own name, and a type in the model."""
        if name in __all__:
            homes = [f"jobs.{name}"] if name.islower() else ["model.errors", "model.results", "model.studies"]
            for home in homes:
                if hasattr(module := import_module(f"plff_cli.{home}"), name):
                    return getattr(module, name)
        raise AttributeError(f"module 'plff_cli' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
