"""Verifying a PLFF run: the values are worked again, and compared with each place that states them."""

import json
import re
from datetime import date
from itertools import zip_longest

from plff_cli.jobs.steps.calculating import calculate
from plff_cli.jobs.steps.plff_files import printed_weeks
from plff_cli.jobs.steps.stored_runs import own_inputs, recalculate
from plff_cli.jobs.steps.verification.audit import Audit
from plff_cli.model import text
from plff_cli.model.errors import InputRefused
from plff_cli.model.results.compute import Calculation
from plff_cli.outputs import json as json_output
from plff_cli.outputs import tables
from plff_cli.runs.paper import Paper
from plff_cli.runs.stored import StoredRun, changed

_PEAK_ROW = re.compile(r"\d+ \d\d/\d\d/\d{4} \d\d:\d\d [\d,.]+ (?:demand|capacity|cap)\b")


def verify_plff(audit: Audit, run: StoredRun, paper: Paper | None) -> None:
    calculation = None
    with audit.step(f"FSQC of every period, worked again from the load and capacity in {run.label('periods.csv')}"):
        calculation = recalculate(run)
        audit.recalculated = True
        audit.compare_table(run, "periods.csv", tables.csv(tables.periods(calculation)))
        if calculation.periods.height != calculation.facts.periods:
            stated = f"{calculation.periods.height:,} periods, where the run states {calculation.facts.periods:,}"
            audit.differs(run.label("periods.csv"), f"it has {stated}.")
    if calculation is None:
        return
    audit.calculation = calculation
    if run.attachments is None or calculation.settings.attach == "inputs":
        with audit.step("Each period's load and capacity, and each register verdict, worked again from the inputs"):
            _from_inputs(audit, run, calculation)
    else:
        audit.not_checked.append("That the load and capacity follow from the input files, which the PDF does not carry")
    for name in run.manifest.files:
        if name == f"{run.manifest.name}.csv":
            with audit.step(f"The weekly values in {run.label(name)}"):
                audit.compare_table(run, name, tables.csv(tables.weekly(calculation), places=3))
        elif name == f"{run.manifest.name}.json":
            with audit.step(f"The weekly values in {run.label(name)}"):
                _json(audit, run, name, calculation)
    if paper:
        counted = f"{text.count(calculation.weeks.height, 'week')} from {calculation.periods.height:,} values"
        with audit.step(f"Table 1 as printed in {text.printable(paper.path.name)}: {counted}"):
            _table_1(audit, paper, calculation)
        _appendix_b(audit, paper, calculation)
        if not calculation.settings.templates:  # a user's own may word anything otherwise
            with audit.step("That the paper states the run's status, date, parameters and warnings"):
                _statements(audit, paper, calculation, run.manifest.date)


def _from_inputs(audit: Audit, run: StoredRun, calculation: Calculation) -> None:
    settings = calculation.settings
    again = calculate(settings, own_inputs(run, settings))
    audit.compare_table(run, "periods.csv", tables.csv(tables.periods(again)))
    if run.attachments is None:
        audit.compare_table(run, "register.csv", tables.csv(tables.register(again)))
    if (again.facts.bridge, again.facts.gaps) != (calculation.facts.bridge, calculation.facts.gaps):
        audit.differs(run.label("manifest.json"), "its gaps, or its bridge to C, are not those of the inputs.")


def _json(audit: Audit, run: StoredRun, name: str, calculation: Calculation) -> None:
    fresh = json.loads(json_output.stored(calculation))
    try:
        stored = json.loads(run.read(name) or b"")
        for key in ("year", "periods", "capacity_mw"):
            if stored[key] != fresh[key]:
                audit.differs(
                    run.label(name), f"{key} is {text.quoted(stored[key])}; recalculated, it is {fresh[key]}."
                )
        for ours, theirs in zip(fresh["weeks"], stored["weeks"], strict=True):
            for key in (key for key in theirs if theirs[key] != ours[key]):
                said = f"week {ours['week']} has {key} {text.quoted(theirs[key])}; recalculated, it is {ours[key]}."
                audit.differs(run.label(name), said)
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputRefused([changed(run.label(name), "is missing, or no longer lists the weeks")]) from None


def _table_1(audit: Audit, paper: Paper, calculation: Calculation) -> None:
    file, printed, worked = text.printable(paper.path.name), paper.table(), printed_weeks(calculation)
    if len(printed) != len(worked):
        lost = text.first_few([row.week for row in worked if row not in printed])
        audit.differs(
            file, f"Table 1 prints {len(printed)} weeks, not {len(worked)}. Not as recalculated: week {lost}."
        )
        return
    for theirs, ours in zip(printed, worked, strict=True):
        for name, said, right in zip(("the number", "the start", "the end", "the value"), theirs, ours, strict=True):
            if said != right:
                audit.differs(file, f"Table 1, week {ours.week}, prints {name} {said}; recalculated, it is {right}.")


def _appendix_b(audit: Audit, paper: Paper, calculation: Calculation) -> None:
    """The figures of Appendix B, where it is printed. A user's own templates may word it otherwise."""
    file, settings = text.printable(paper.path.name), calculation.settings
    stated = {
        "Capacity that counts, C ": text.megawatts(*calculation.capacity_range),
        **{f"{one.term}, {one.symbol} ": text.megawatts(one.mw) for one in settings.method.quantities},
        "FSQC values calculated ": text.trimmed(calculation.periods.height),
    }
    annex = paper.lines[paper.lines.index("Appendix B") :] if "Appendix B" in paper.lines else []
    lines = [(line, label + value) for label, value in stated.items() for line in annex if line.startswith(label)]
    if peaks := [row for line in annex for row in _PEAK_ROW.findall(line)]:
        rows = calculation.weeks.select("week", "peak_time", "peak_mw", "limit").iter_rows()
        worked = [f"{week} {text.moment(time)} {text.fixed(load)} {limit}" for week, time, load, limit in rows]
        wrong, lacking = [row for row in peaks if row not in worked], [row for row in worked if row not in peaks]
        lines += zip_longest(wrong, lacking, fillvalue="nothing")
    if lines or peaks:
        with audit.step("The parameters and the peak periods as printed in Appendix B"):
            for said, right in lines:
                if said != right:
                    audit.differs(file, f"Appendix B prints {text.quoted(said)}; recalculated, it is '{right}'.")


def _statements(audit: Audit, paper: Paper, calculation: Calculation, day: date) -> None:
    """What the bundled pages must say somewhere. Spaces are dropped, as lines may break anywhere."""
    settings, approval = calculation.settings, calculation.facts.approval
    status = "Approved" if approval else "Proposed"
    anywhere = [f"Methodology and {status} Values {text.long_day(day)}", f"Table 1: {status} PLFF values"]
    anywhere += [f"Approved on {text.long_day(approval.on)}"] if approval else []
    anywhere += [f"({found.code})" for found in calculation.findings if found.severity == "warning"]
    anywhere += [] if settings.no_annex else ["Table 2", "Checking this paper"]
    anywhere += ["Example data"] if settings.example else []
    in_method = [
        text.megawatts(*calculation.capacity_range),
        *(text.megawatts(one.mw) for one in settings.method.quantities),
    ]
    in_method.append(f"{calculation.periods.height:,} values")
    printed = "".join("".join(paper.lines).split())
    for statements, where in ((anywhere, printed), (in_method, printed.partition("Table1:")[0])):
        for statement in statements:
            if statement.replace(" ", "") not in where:
                audit.differs(
                    text.printable(paper.path.name), f"it does not say {text.quoted(statement)}, as its run does."
                )
