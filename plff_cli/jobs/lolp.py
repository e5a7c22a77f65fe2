"""`plff lolp`: the loss-of-load probability table, and the expectation for a load."""

from collections.abc import Sequence
from os import PathLike

from plff_cli.inputs.readers.fleet import left_out, outage_data, read_lolp_load, read_units
from plff_cli.inputs.snapshot import distinct_names, snapshot
from plff_cli.jobs.steps.calculating.input_files import file_or_example
from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.settings.given import parse_flags, parsed
from plff_cli.model import limits, values
from plff_cli.model.findings import Finding, UsageError, collecting, refuse_errors
from plff_cli.model.results.studies import LossOfLoad
from plff_cli.model.settings.options import LOAD, StrPath
from plff_cli.model.settings.reading import Reading
from plff_cli.outputs.views.studies import lolp_view
from plff_cli.rules import lolp as rules


def lolp(
    units: StrPath | None = None,
    *,
    load: StrPath | Sequence[StrPath] | None = None,
    example: bool = False,
    output: StrPath | None = None,
    **options: object,
) -> LossOfLoad:
    """The table has a row for every MW of margin. With `load`, the expectation is over the hours that it covers."""
    reading = Reading(**parse_flags(options, LOAD))
    path = file_or_example(units, example, "2018/synthetic-units.csv")
    given = [load] if isinstance(load, str | PathLike) else load or []
    load_paths = list(dict.fromkeys(file_or_example(one, example, "") for one in given))
    names = dict(zip([path, *load_paths], distinct_names([path, *load_paths]), strict=True))
    sources, loads = {}, None
    findings: list[Finding] = []
    with collecting(findings):
        sources[path] = snapshot(path, names[path])
        fleet = read_units(sources[path], reading, need_names=False)
        findings += fleet.findings
    if load_paths:
        with collecting(findings):
            sources |= {one: snapshot(one, names[one]) for one in load_paths}
            loads, found = read_lolp_load([sources[one] for one in load_paths], reading)
            findings += found
    refuse_errors(findings)
    outages = outage_data(fleet)
    is_workbook = output is not None and parsed("--output", values.path, output).suffix.lower() == ".xlsx"
    if is_workbook and sum(capacity for capacity, _ in outages) > limits.WORKBOOK_FLEET_MW:
        raise UsageError(
            f"A workbook has a row for each MW, and this fleet is past the limit of {limits.WORKBOOK_FLEET_MW:,} MW "
            "for one. End the name of --output with .csv."
        )
    table = rules.lolp_table(outages)
    lole_hours = hours = peak_mw = None
    if loads is not None:
        load_mw, hours_each = loads["load_mw"].to_numpy(), loads["minutes"].to_numpy() / 60
        lole_hours, hours, peak_mw = rules.expectation(table, load_mw, hours_each), hours_each.sum(), load_mw.max()
        findings += rules.spikes(table, loads)
    result = LossOfLoad(
        table=table,
        units=len(outages),
        capacity_mw=table["margin_mw"][-1],
        left_out_mw=left_out(fleet),
        lole_hours=lole_hours,
        hours=hours and float(hours),
        peak_mw=None if peak_mw is None else float(peak_mw),
        example=example,
        findings=tuple(findings),
    )
    return export(result, lolp_view, output, sources, reading, feeds="lolp")
