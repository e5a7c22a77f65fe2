# Written by `make docs` from plff_cli/cli/commands.py.
from plff_cli.jobs.approve import approve as approve
from plff_cli.jobs.backtest import backtest as backtest
from plff_cli.jobs.check import check as check
from plff_cli.jobs.compute import compute as compute
from plff_cli.jobs.delivery import delivery as delivery
from plff_cli.jobs.derate import derate as derate
from plff_cli.jobs.diff import diff as diff
from plff_cli.jobs.explain import explain as explain
from plff_cli.jobs.forecast import forecast as forecast
from plff_cli.jobs.fpf import fpf as fpf
from plff_cli.jobs.init import init as init
from plff_cli.jobs.lolp import lolp as lolp
from plff_cli.jobs.scenarios import scenarios as scenarios
from plff_cli.jobs.verify import verify as verify
from plff_cli.model.errors import InputRefused as InputRefused
from plff_cli.model.errors import MachineError as MachineError
from plff_cli.model.errors import PlffError as PlffError
from plff_cli.model.errors import UsageError as UsageError
from plff_cli.model.findings import Finding as Finding
from plff_cli.model.results.backtest import Backtest as Backtest
from plff_cli.model.results.check import Check as Check
from plff_cli.model.results.compute import Calculation as Calculation
from plff_cli.model.results.compute import Run as Run
from plff_cli.model.results.delivery import Delivery as Delivery
from plff_cli.model.results.derate import Derating as Derating
from plff_cli.model.results.diff import Difference as Difference
from plff_cli.model.results.explain import Explanation as Explanation
from plff_cli.model.results.forecast import Backcast as Backcast
from plff_cli.model.results.forecast import Forecast as Forecast
from plff_cli.model.results.fpf import FpfRun as FpfRun
from plff_cli.model.results.init import Setup as Setup
from plff_cli.model.results.lolp import LossOfLoad as LossOfLoad
from plff_cli.model.results.scenarios import Scenario as Scenario
from plff_cli.model.results.scenarios import Scenarios as Scenarios
from plff_cli.model.results.verify import Verification as Verification

__version__: str
