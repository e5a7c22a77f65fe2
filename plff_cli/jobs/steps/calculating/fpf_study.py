"""The first half of the Flattening Power Factor study: read the inputs, check them, and work out the payments."""

from dataclasses import replace

from plff_cli.inputs.readers import fleet, market
from plff_cli.jobs.steps.calculating.input_files import Inputs
from plff_cli.model.errors import collecting, refuse_errors
from plff_cli.model.findings import Finding
from plff_cli.model.results.fpf import Study
from plff_cli.model.settings.fpf import FpfSettings
from plff_cli.rules import lolp
from plff_cli.rules import study as rules


def study(settings: FpfSettings, inputs: Inputs) -> Study:
    refuse_errors(inputs.findings)
    sources = inputs.sources
    findings: list[Finding] = []
    units = system = data = table = pots = None
    with collecting(findings):
        units = fleet.read_units(
            sources[settings.units], settings.reading, need_names=True, need_rates=not settings.lolp
        )
        findings += [*units.findings, *fleet.assumptions(units)]
    with collecting(findings):
        system, found = market.read_system(sources[settings.system], settings.reading)
        findings += found
    with collecting(findings):
        names = units.frame["unit"].drop_nulls().to_list() if units else []
        rows, records = market.read_availability(sources[settings.availability], settings.reading, names)
        found = records.findings
        if units is not None and system is not None:
            data, found = market.assemble(units, system, rows, records)
        findings += found
        del rows, records  # the largest things in memory, and no longer needed
    if settings.lolp:
        with collecting(findings):
            table, found = fleet.read_lolp_table(sources[settings.lolp], settings.reading, settings.lolp_factor)
            findings += found
    if settings.pots and system is not None:
        with collecting(findings):
            pots, found = market.read_pots(sources[settings.pots], settings.reading, sorted(set(system["month"])))
            findings += found
    refuse_errors(findings)
    assert units is not None and data is not None
    worked = rules.study(data, lolp.lolp_table(fleet.outage_data(units)) if table is None else table, pots, settings)
    return replace(worked, findings=(*findings, *worked.findings))
