"""Views of one year's values: the run, its inputs, one week, and a verification."""

from typing import Any

import polars as pl

from plff_cli.model import text
from plff_cli.model.record import HowRead
from plff_cli.model.results import Calculation, Check, Explanation, Published, Run, Setup, Verification
from plff_cli.model.text import fixed, megawatts, trimmed
from plff_cli.outputs.views import Grid, View, facts

_LIMITS = {"demand": "The demand term", "capacity": "The capacity term", "cap": "The cap of 1"}


def parameters(calculation: Calculation) -> dict[str, str | None]:
    settings, bridge = calculation.settings, calculation.facts.bridge
    basis = f"{bridge.counted:,} of {bridge.entries:,} entries, basis {settings.basis}" if bridge else "one total"
    return {
        "Window": f"{text.day(settings.from_)} to {text.day(settings.to)}, {settings.weeks} weeks, "
        f"days from {settings.day_start}",
        "FSQC values": f"{calculation.periods.height:,}",
        "Capacity, C": f"{megawatts(*calculation.capacity_range)} ({basis})",
        "Required, qCREQ": megawatts(settings.required),
        "Reserve, qCREQAR": megawatts(settings.reserve),
    }


def _status(calculation: Calculation) -> str:
    approval = calculation.facts.approval
    return f"approved on {text.long_day(approval.on)}" if approval else "proposed"


def whereabouts(run: Published) -> dict[str, str | None]:
    main = [path for path in run.files if path.stem == run.folder.name and path.parent == run.folder]
    paper = next((path for path in main if path.suffix == ".pdf"), None)
    return {
        "Folder": f"{run.folder}{' (unchanged: it already holds this run)' * run.unchanged}",
        "Earlier run": f"moved to {run.superseded}" if run.superseded else None,
        "Files": ", ".join(path.name for path in main if path != paper) or None,
        "Paper": str(paper) if paper else None,
    }


def run_view(run: Run) -> View:
    rows = [
        (str(week), text.day(start), text.day(end), fixed(plff), text.moment(time), fixed(load, 1), limit)
        for week, start, end, plff, time, load, limit in run.weeks.iter_rows()
    ]
    header = ("Week", "Start", "End", "PLFF", "Peak period", "Load MW", "Limit")
    compared = None
    if comparison := run.facts.comparison:
        compared = f"{len(comparison.changed)} of {comparison.weeks} weeks differ from {comparison.other}"
    return View(
        f"Product Load Following Factors {text.year_label(run.settings.year)}, {_status(run)}",
        [
            Grid("", header, rows, "rllrlrl", run.weeks["plff"].to_list()),
            facts(parameters(run) | {"Comparison": compared}),
            facts(whereabouts(run)),
        ],
        run.weeks,
        run.settings.example,
    )


def setup_view(setup: Setup) -> View:
    files = [("Wrote", str(path)) for path in setup.written] + [("Kept", str(path)) for path in setup.kept]
    config = "" if str(setup.config) == "plff.toml" else f" --config {setup.config}"
    steps = [
        ("1.", f"Set required, the Required Capacity in MW, in {setup.config}."),
        ("2.", "Fill in the forecast and the register, or name your own files there."),
        ("3.", f"plff check --year {setup.year}{config}"),
        ("4.", f"plff compute --year {setup.year}{config}"),
    ]
    return View(
        f"Capacity Year {text.year_label(setup.year)}", [Grid("", (), files), Grid("Next", (), steps)], pl.DataFrame()
    )


def _how_read(how: HowRead) -> Grid:
    return facts(
        {
            "Read as": f"{how.form}; {text.count(how.rows, 'row')}",
            "Columns": ", ".join(how.columns),
            "Unit": how.unit,
            "Zone": how.zone,
            "Interval": f"{how.minutes} minutes" if how.minutes else None,
            "Span": f"{text.moment(how.first)} to {text.moment(how.last)}, Irish time"
            if how.first and how.last
            else None,
        },
        how.file,
    )


def _findings_table(result: Check | Verification) -> pl.DataFrame:
    rows = [(one.severity, one.code, one.file, one.line, one.message) for one in result.findings]
    schema = {"severity": pl.String, "code": pl.String, "file": pl.String, "line": pl.Int64, "message": pl.String}
    return pl.DataFrame(rows, schema, orient="row")


def check_view(check: Check) -> View:
    severities = [found.severity for found in check.findings]
    tally = text.listed(text.count(severities.count(name), name) for name in ("error", "warning", "note"))
    verdict = f"{'Ready to compute' if check.ok else 'Refused'}: {tally}."
    title = f"Inputs for Capacity Year {text.year_label(check.settings.year)}"
    return View(title, [*map(_how_read, check.files), verdict], _findings_table(check), check.settings.example)


def explain_view(result: Explanation) -> View:
    week, settings = result.week, result.settings
    peak, *others = result.periods.to_dicts()
    load, capacity = trimmed(peak["load_mw"], 6), trimmed(peak["capacity_mw"], 6)
    terms = {
        "demand": f"({load} × 0.5 + {trimmed(settings.reserve, 6)} × 0.5) / ({capacity} × 0.5)",
        "capacity": f"{capacity} / {trimmed(settings.required, 6)}",
        "cap": "1",
    }
    rows = [
        (name, working, fixed(peak[f"{name}_term"], 6), "binds" * (name == week["limit"]))
        for name, working in terms.items()
    ]
    blocks: list[str | Grid] = [
        facts(
            {
                "Days": f"{text.day(week['start'])} to {text.day(week['end'])}",
                "Peak period": _period(peak),
                "Runner-up": _period(others[0]) if others else None,
            }
        ),
        "FSQC = min((load × DISP + qCREQAR × DISP) / (C × DISP), C / qCREQ, 1)",
        Grid("", ("Term", "With its numbers", "Value", ""), rows, "llrl"),
        f"{_LIMITS[week['limit']]} binds. To three decimals, the week's value is {fixed(week['plff'])}.",
    ]
    if result.left_out is None:
        blocks.append("No register is at hand, so there are no entries to show.")
    elif result.left_out.is_empty():
        blocks.append("Every entry of the register counts.")
    else:
        entries = [
            (str(line), cmu, entry or "", fixed(award), reason)
            for line, cmu, entry, award, _, reason in result.left_out.iter_rows()
        ]
        blocks.append(Grid("Register entries left out", ("Line", "CMU", "Entry", "Award MW", "Why"), entries, "rllrl"))
    return View(
        f"Week {week['week']} of {text.year_label(settings.year)}: PLFF {fixed(week['plff'])}",
        blocks,
        result.periods.drop("day"),
        settings.example,
        more={} if result.left_out is None else {"Left out": result.left_out},
    )


def _period(row: dict[str, Any]) -> str:
    return f"{text.moment(row['time'])}, load {megawatts(row['load_mw'])}, FSQC {fixed(row['fsqc'], 6)}"


def verify_view(result: Verification) -> View:
    errors = sum(found.severity == "error" for found in result.findings)
    if errors:
        verdict = f"NOT VERIFIED: {text.count(errors, 'difference')} found."
    else:
        verdict = "Verified." if result.recalculated else "Unchanged since it was issued, but not recalculated."
    steps = [("Agrees", step) for step in result.checked] + [("Not checked", step) for step in result.not_checked]
    blocks: list[str | Grid] = [Grid("", (), steps), verdict]
    if run := result.calculation:
        warnings = ", ".join(dict.fromkeys(one.code for one in run.findings if one.severity == "warning"))
        values = {"Values": f"{text.year_label(run.settings.year)}, {_status(run)}"}
        blocks.insert(0, facts(values | parameters(run) | {"Its warnings": warnings or "none"}))
    return View(f"Verification of {result.path}", blocks, _findings_table(result), result.example)
