"""The table of commands, in the order of `--help`. Each calls the function of its name in `jobs`.

Nothing heavy is imported here, as the command line and the public API both start from this table.
"""

from typing import NamedTuple

from plff_cli.model.settings import options


class Parameter(NamedTuple):
    """An argument of a job that is not a setting, and so has no key in plff.toml."""

    name: str
    metavar: str  # empty for a switch
    help: str
    needed: bool = False
    positional: bool = False
    short: tuple[str, ...] = ()  # other spellings of its flag
    repeats: bool = False


class Command(NamedTuple):
    name: str
    help: str
    example: str
    parameters: tuple[Parameter, ...]
    options: frozenset[str]  # the settings that it takes
    shows_notes: bool = False  # without -v


YEAR = Parameter("year", "YEAR", "Capacity Year: 2025, 2025/26, or current, next or due.", needed=True)
CONFIG = Parameter("config", "FILE", "Settings file. Default ./plff.toml.")
EXAMPLE = Parameter("example", "", "Use the bundled synthetic inputs.")
OUTPUT = Parameter("output", "FILE", "Also write the result as .csv, .xlsx or .pdf.")

# The settings that -h shows, as far as there is room for them.
USUAL = (
    *("capacity_change", "demand_change", "without", "delay", "actuals", "against", "by"),
    *("units", "system", "availability", "annual_sum", "factor"),
    *("forecast", "register", "capacity", "required", "reserve", "history", "peak", "energy", "out", "format"),
    *("basis", "sheet", "map", "where", "ignore", "sign", "checked_by", "commentary", "summary", "date", "accept"),
)


def _argument(name: str, help: str, *, needed: bool = True) -> Parameter:
    return Parameter(name, name.upper(), help, needed, positional=True)


_SIDE = "A run folder, a PDF, a Word file, a weekly CSV, submitted:YEAR or approved:YEAR."
_YEAR_OR_RUN = (
    Parameter("year", "YEAR", "Capacity Year. Not needed with --run."),
    Parameter("run", "RUN", "Read a finished run: its folder, its PDF, submitted:YEAR or approved:YEAR."),
)

GROUPS = {
    "Product Load Following Factors": (
        Command(
            "init",
            "Start a commented plff.toml, or add a year. Inputs that you give are written into it.",
            "--year 2026 --forecast load.xlsx --register register.xlsx --required 7000",
            (
                YEAR._replace(needed=False),
                CONFIG,
                Parameter("like", "YEAR", "Start from this year's settings, without its own figures and forecast."),
                Parameter("templates", "DIR", "Also copy the paper's templates here, to edit."),
                Parameter("for_", "COMMAND", "Write blank input files for derate, delivery, lolp or fpf instead."),
            ),
            options.INIT,
        ),
        Command(
            "forecast",
            "Build a year's half-hourly load from demand history, a peak and an energy.",
            "--year 2028 --history demand/ --peak 7400 --energy 45 --output load.csv",
            (
                Parameter("year", "YEAR", "Capacity Year. Not needed with --backcast or --example."),
                Parameter("backcast", "", "Test the method: build each year of the history from the others."),
                Parameter("save_history", "FOLDER", "With --example: write its synthetic history here."),
                *(CONFIG, EXAMPLE, OUTPUT),
            ),
            options.FORECAST,
        ),
        Command(
            "register",
            "Show how the register was read: its totals, the bridge to C, and what was left out and why.",
            "--year 2025 --register register.xlsx --by Jurisdiction",
            (*_YEAR_OR_RUN, CONFIG, EXAMPLE, OUTPUT),
            options.REGISTER,
        ),
        Command(
            "check",
            "Say how each input is read, and list every finding. Makes no run folder.",
            "--year 2025 --forecast load.xlsx --register register.csv --required 7000",
            (YEAR, CONFIG, EXAMPLE, OUTPUT),
            options.INPUTS,
            shows_notes=True,
        ),
        Command(
            "confirm",
            "Show what was not read and every other doubt, ask about them, and save the answers.\n\n"
            "It needs only the inputs that it is given. With no terminal it only lists them.",
            "--year 2028 --register register.xlsx",
            (
                *(YEAR, CONFIG),
                Parameter("yes", "", "Confirm everything as it is now read, without asking."),
                Parameter("reason", "TEXT", "Your reason, which is recorded with what you confirm."),
            ),
            options.CONFIRM,
        ),
        Command(
            "compute",
            "Work out the weekly values and write the paper.\n\n"
            "From cron: plff compute --year due --config /srv/plff/plff.toml --quiet",
            "--year 2025 --forecast load.csv --register register.csv --required 7000",
            (YEAR, CONFIG, EXAMPLE),
            options.COMPUTE,
        ),
        Command(
            "submit",
            "Verify a run, keep a numbered copy that nothing replaces, and write the files to send.\n\n"
            "A doubt or a warning refuses the run, as under --strict. Here --out defaults to the year's own.",
            "out/plff-2028-29 --on 2027-06-28",
            (
                _argument("run", "The run's folder, or its PDF."),
                Parameter("on", "DATE", "The day on which it is sent.", needed=True),
                CONFIG,
            ),
            options.SUBMIT,
        ),
        Command(
            "approve",
            "Reissue a verified run's own values as approved. If the year has submissions, it must be one of them.\n\n"
            "Here --date defaults to the day of the approval, --format to the run's own, and --out to the year's own.",
            "submitted:2028 --on 2027-09-30",
            (
                _argument("run", "What was approved: the PDF that was sent, a run folder, or submitted:YEAR."),
                Parameter("on", "DATE", "The day of the approval.", needed=True),
                Parameter("reference", "TEXT", "The decision's reference."),
                Parameter("by", "TEXT", "The approving body."),
                Parameter("replace", "", "Move an earlier approval under superseded/."),
                CONFIG,
            ),
            options.APPROVE,
        ),
        Command(
            "publish",
            "From an approved run, write the paper and the tables that may be made public.\n\n"
            "Here --out defaults to the run's place.",
            "approved:2028",
            (_argument("run", "The approval: its folder, its PDF, or approved:YEAR."), CONFIG),
            options.PUBLISH,
        ),
        Command(
            "status",
            "Show each year's deadline, draft, submissions and approval.\n\n"
            "Under --quiet it prints only what needs attention. It exits 1 if the record is damaged or missing.",
            "--config /srv/plff/plff.toml --quiet",
            (
                Parameter("drafts", "DIR", "Also compare the drafts in this folder, such as a nightly job's."),
                CONFIG,
                OUTPUT,
            ),
            options.STATUS,
        ),
        Command(
            "verify",
            "Check that a run or a PDF is as it was issued, and recalculate it. Exits 1 on a difference.",
            "plff-2025-26.pdf",
            (
                _argument("run", "A run folder, its PDF on its own, submitted:YEAR or approved:YEAR."),
                Parameter("trust", "CERT.pem", "Exit 1 unless an intact signature chains to this certificate."),
                *(CONFIG, OUTPUT),
            ),
            frozenset(),
        ),
        Command(
            "explain",
            "Show how one week's value came about.",
            "--year 2025 --week 9",
            (
                Parameter("week", "WEEK", "A week's number, or a date in it.", needed=True),
                *(*_YEAR_OR_RUN, CONFIG, EXAMPLE, OUTPUT),
            ),
            options.INPUTS,
        ),
        Command(
            "diff",
            "List the weeks that differ, and why. Exits 1 if any does.",
            "approved:2025 out/plff-2025-26",
            (
                _argument("a", _SIDE),
                _argument("b", _SIDE),
                Parameter("week", "N", "Compare this week alone."),
                CONFIG,
                OUTPUT,
            ),
            options.DATED_TABLE,
        ),
        Command(
            "scenarios",
            "Give the weekly values for every combination of capacity and demand change.",
            "--year 2025 --capacity-change=-300,0 --demand-change=0,5%",
            (*_YEAR_OR_RUN, CONFIG, EXAMPLE, OUTPUT),
            options.SCENARIOS,
        ),
        Command(
            "backtest",
            "Set outturn FSQC against a table of values, in that table's weeks.",
            "--year 2020 --actuals demand.csv --against approved:2020",
            (YEAR, CONFIG, OUTPUT),
            options.BACKTEST,
        ),
    ),
    "Other calculations": (
        Command(
            "derate",
            "Work out Gross De-Rated Capacity (New). Exits 1 if a claimed figure does not hold.",
            "--example",
            (_argument("file", "A row for each generator.", needed=False), EXAMPLE, OUTPUT),
            options.TABLE,
        ),
        Command(
            "delivery",
            "Work out the Proportion of Delivered Capacity, under the current and the proposed rule.",
            "--example",
            (
                _argument("file", "A row for each unit.", needed=False),
                Parameter("substantial", "PERCENT", "Threshold of Substantial Completion. No default."),
                *(EXAMPLE, OUTPUT),
            ),
            options.TABLE,
        ),
        Command(
            "lolp",
            "Build the loss-of-load probability table, and the expectation for a load.",
            "units.csv --load load.csv --output lolp.csv",
            (
                _argument("units", "Capacities and forced outage rates.", needed=False),
                Parameter("load", "FILE", "A load, in any form that compute reads. Repeatable.", repeats=True),
                *(EXAMPLE, OUTPUT),
            ),
            options.LOAD,
        ),
        Command(
            "fpf",
            "Work out capacity payments and write the Flattening Power Factor paper.",
            "--year 2018 --units units.csv --system system.csv --availability ea.csv --annual-sum 500e6",
            (YEAR._replace(help="The calendar year that names the paper."), CONFIG, EXAMPLE),
            options.FPF,
        ),
    ),
}
COMMANDS = {command.name: command for group in GROUPS.values() for command in group}

# Each public name, and the module that it lives in.
PUBLIC = {
    **{name: f"jobs.{name}" for name in COMMANDS},
    **dict.fromkeys(("Setup", "Check", "Confirmation"), "model.results.inputs"),
    **dict.fromkeys(("Register", "Explanation", "Difference"), "model.results.explanations"),
    **dict.fromkeys(("Backcast", "Forecast", "Scenario", "Scenarios", "Backtest"), "model.results.forecasts"),
    **dict.fromkeys(("Submission", "Publication", "Status", "Verification"), "model.results.record"),
    **dict.fromkeys(("Derating", "Delivery", "LossOfLoad", "FpfRun"), "model.results.studies"),
    **dict.fromkeys(("Calculation", "Run"), "model.results.compute"),
    **dict.fromkeys(("InputRefused", "MachineError", "PlffError", "UsageError"), "model.findings"),
    "Finding": "model.findings",
}
