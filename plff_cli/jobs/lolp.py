"""`plff lolp`: the loss-of-load probability table, and the expectation for a load."""

from typing import Unpack

from plff_cli.inputs.readers.fleet import outage_data, read_load_series, read_units
from plff_cli.inputs.snapshot import snapshot
from plff_cli.jobs.steps.export import export
from plff_cli.jobs.steps.input_files import file_or_example
from plff_cli.jobs.steps.settings import parse_flags
from plff_cli.model.errors import collecting, refuse_errors
from plff_cli.model.findings import Finding
from plff_cli.model.results.lolp import LossOfLoad
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.settings.reading import Reading, TimeOptions
from plff_cli.rules import lolp as rules


def lolp(
    units: StrPath | None = None,
    *,
    load: StrPath | None = None,
    example: bool = False,
    output: StrPath | None = None,
    **options: Unpack[TimeOptions],
) -> LossOfLoad:
    """The table has a row for every MW of margin. With `load`, the expectation is over the hours that it covers."""
    reading = Reading(**parse_flags(options, TimeOptions))
    path = file_or_example(units, example, "2018/synthetic-units.csv")
    load_path = None if load is None else file_or_example(load, example, "")
    findings: list[Finding] = []
    with collecting(findings):
        fleet = read_units(snapshot(path), reading, need_names=False)
        findings += fleet.findings
    if load_path:
        with collecting(findings):
            loads, hours_each, found = read_load_series(snapshot(load_path), reading)
            findings += found
    refuse_errors(findings)
    outages = outage_data(fleet)
    table = rules.lolp_table(outages)
    result = LossOfLoad(
        table=table,
        units=len(outages),
        capacity_mw=table["margin_mw"][-1],
        lole_hours=rules.expectation(table, loads.to_numpy(), hours_each) if load_path else None,
        hours=len(loads) * hours_each if load_path else None,
        example=example,
        findings=tuple(findings),
    )
    return export(result, output, [path, load_path], reading)
