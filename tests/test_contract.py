"""The public names. Scripts rely on them, so a line here may gain a name and never lose one."""

import inspect
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import typer.main

import plff_cli
from plff_cli.cli.app import build_app
from plff_cli.cli.commands import COMMANDS
from tests.support import NOVEMBER, ROOT, RUN, plff, process

TABLE = "sheet decimal strict accept map means where ignore"
TIME = f"{TABLE} date-order timezone stamps"
LOAD = f"{TIME} column unit allow-gaps"
METHOD = f"{LOAD} year config register capacity required reserve basis weeks from to day-start"
HISTORY = "history peak energy base-year percentile"
INPUTS = f"{METHOD} {HISTORY} forecast example"
PAPER = "date format out organisation logo templates commentary summary"
WORDS = "required-source document-reference contact prepared-by checked-by forecast-source register-source"
FLAGS = {
    "init": "year config templates for",
    "forecast": f"{LOAD} {HISTORY} year config example output backcast save-history weeks day-start forecast-source",
    "register": f"{TABLE} date-order year config register basis by example output",
    "check": f"{INPUTS} output",
    "compute": f"{INPUTS} {PAPER} {WORDS} layout revision compare-with no-annex attach",
    "submit": "RUN on config out accept sign checked-by",
    "approve": "RUN on reference by replace config date format out sign accept commentary summary",
    "publish": "RUN config out sign accept",
    "status": "drafts config output out",
    "verify": "RUN trust config output",
    "explain": f"{INPUTS} output week run",
    "diff": f"A B {TABLE} date-order output week config",
    "scenarios": f"{INPUTS} output capacity-change demand-change run without",
    "backtest": f"{METHOD} output actuals against",
    "derate": f"FILE {TABLE} example output",
    "delivery": f"FILE {TABLE} example output substantial",
    "lolp": f"UNITS {LOAD} example output load",
    "fpf": f"{TIME} {PAPER} year config example units system availability lolp pots annual-sum factor split "
    "fairness gaming current-factor reasons",
}
TYPES = (
    "Backtest Calculation Check Delivery Derating Difference Explanation Finding FpfRun InputRefused LossOfLoad "
    "MachineError PlffError Run Scenario Scenarios Setup UsageError Verification __version__ "
    "Backcast Forecast Publication Register Status Submission"
)
WEEK = "week start end plff peak_time peak_mw limit"
COMPUTE = "year example periods capacity_mw required_mw reserve_mw folder files unchanged superseded weeks"
OWN = [*NOVEMBER.flags(), "--capacity", 7000]
JSON = {
    "compute": ([*OWN, "--format", "csv"], COMPUTE, {"weeks": WEEK}),
    "approve": ([RUN, "--on", "2027-09-30"], f"{COMPUTE} approved_on reference", {"weeks": WEEK}),
    "check": (OWN, "year example ok inputs", {"inputs": "file form rows columns unit zone minutes first last"}),
    "forecast": (
        ["--example"],
        "year example base_years peak_mw energy_twh given_peak_mw given_energy_twh percentile years_left_out "
        "days_left_out files weeks",
        {"weeks": "week start end peak_mw peak_time low_mw high_mw base_year real_day"},
    ),
    "register": (
        ["--year", 2025, "--example"],
        "year example basis capacity_mw bridge by totals left_out entries read_as",
        {"entries": "cmu line verdict reason reason_code counted_mw", "totals": "group entries awarded_mw counted_mw"},
    ),
    "submit": ([RUN, "--on", "2025-06-30"], "year submission submitted_on run_id folder files confidential_files", {}),
    "status": ([], "years", {"years": "year due state submissions approved_on attention runs"}),
    "init": (["--year", 2026], "year config files kept", {}),
    "explain": (
        [*OWN, "--week", 7],
        f"{WEEK} year example capacity_mw terms runner_up left_out left_out_of_year base_year real_day",
        {},
    ),
    "diff": (["approved:2025", RUN], "changed parameters entries without_cap", {"changed": "week a b causes"}),
    "verify": (
        [RUN],
        "ok recalculated example checked not_checked sha256 run_id verdict added_pages issuer_text signatures",
        {},
    ),
    "scenarios": (OWN, "year example base scenarios", {"scenarios": "name capacity_change_mw demand_change weeks"}),
    "backtest": (
        ["--year", 2025, "--actuals", "load.csv", "--against", RUN],
        "year capacity_mw required_mw mean_absolute_error bias weeks",
        {"weeks": "week start end plff outturn error periods_above peak_time peak_mw"},
    ),
    "derate": (
        ["--example"],
        "example units generators",
        {"units": "unit gdrcn_mw uncorrected_mw claim_holds", "findings": "code severity message file line"},
    ),
    "delivery": (["--example"], "example units", {"units": "unit current proposed"}),
    "lolp": (
        [ROOT / "fixtures/examples/2018/synthetic-units.csv", "--load", "load.csv"],
        "example capacity_mw table lole_hours hours units left_out_mw peak_mw",
        {"table": "margin_mw lolp"},
    ),
    "fpf": (
        None,  # the example, which is run once for all the tests
        "year example factor folder files unchanged superseded pots payments sensitivity "
        "current_factor units against_current",
        {"payments": "unit plant_type fixed variable ex_post total", "sensitivity": "plant_type pot fpf change"},
    ),
}


def test_public_names():
    assert set(plff_cli.__all__) >= {*FLAGS, *TYPES.split()}
    assert all(getattr(plff_cli, name) for name in plff_cli.__all__)
    assert process("--version").out == f"plff {plff_cli.__version__}\n"


@pytest.mark.parametrize("name", FLAGS)
def test_flags_and_the_arguments_of_the_same_function(name):
    command = typer.main.get_command(build_app()).commands[name]
    spelled = {
        one.opts[0].removeprefix("--") if one.opts[0].startswith("--") else one.metavar or one.name
        for one in command.params
    }
    assert spelled >= {*FLAGS[name].split(), "json", "quiet"}
    assert "Example: plff " + name in command.help
    arguments = dict(inspect.signature(getattr(plff_cli, name)).parameters)
    keywords = {*arguments, *COMMANDS[name].options} - {"options"}
    of_printing = {"json", "quiet", "verbose", "h"}
    assert {one.rstrip("_").replace("_", "-") for one in keywords} == {one.lower() for one in spelled} - of_printing


@pytest.mark.parametrize("name", JSON)
def test_json_keys(name, request):
    arguments, keys, lists = JSON[name]
    NOVEMBER.write()
    if name == "status" or RUN in (arguments or ()):
        NOVEMBER.compute()
    result = request.getfixturevalue("example_study") if name == "fpf" else plff(name, *arguments, "--json").json
    assert set(result) >= {"format", "findings", *keys.split()} and result["format"] == 1
    assert all(set(names.split()) <= set(result[key][0]) for key, names in lists.items())


def test_a_misspelt_keyword_is_refused():
    with pytest.raises(plff_cli.UsageError, match="Did you mean 'reserve'"):
        plff_cli.compute(2025, reserv=100)


def test_shell_completion_offers_the_commands():
    outcome = process(_PLFF_COMPLETE="complete_bash", COMP_WORDS="plff de", COMP_CWORD="1")
    assert outcome.out.split() == ["derate", "delivery"]


def test_the_wheel_makes_the_paper_outside_the_checkout():
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", Path.cwd()], cwd=ROOT, check=True)
    zipfile.ZipFile(next(Path().glob("*.whl"))).extractall("site")
    assert Path("site/plff_cli/py.typed").exists()
    Path("site/plff_cli/bundled/templates/inputs.html").write_text("from the wheel")
    outcome = process("compute", "--year", 2020, "--example", "--format", "pdf,html", "--json", PYTHONPATH="site")
    assert outcome.code == 0 and "from the wheel" in Path(outcome.json["files"][1]).read_text()
