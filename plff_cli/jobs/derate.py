"""`plff derate`: Gross De-Rated Capacity (New)."""

import polars as pl

from plff_cli.inputs.readers.derating import read_derating
from plff_cli.inputs.snapshot import snapshot
from plff_cli.jobs.steps.calculating.input_files import file_or_example
from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.settings.given import parse_flags
from plff_cli.model.findings import refuse_errors
from plff_cli.model.results.studies import Derating
from plff_cli.model.settings.options import TABLE, StrPath
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import quoted, trimmed
from plff_cli.outputs.views.studies import derate_view
from plff_cli.rules import derating


def derate(
    file: StrPath | None = None,
    *,
    example: bool = False,
    output: StrPath | None = None,
    **options: object,
) -> Derating:
    """Work out each unit's GDRCN, and check any claimed figure. A claim that fails is a result, not a refusal."""
    reading = Reading(**parse_flags(options, TABLE))
    path = file_or_example(file, example, "synthetic-derate.csv")
    source = snapshot(path)
    records = read_derating(source, reading)
    refuse_errors(records.findings)
    units, lone = derating.units(records.frame), records.frame.filter(pl.col("unit").is_unique())
    text = "a lone unit that is not variable is worked as an aggregate of one."
    records = records.flagging("lone-generator", lone.filter(variable=False)["line"].to_list(), text)
    lines = lone.filter(variable=True).drop_nulls(["drfe", "ice_mw"])["line"].to_list()
    text = "a lone variable unit falls under E.8.2.5, which never had the fault that was corrected in E.8.2.8."
    cure = "Its uncorrected_mw is what the old E.8.2.8 would have given an aggregate of one."
    records = records.flagging("never-miswritten", lines, text, cure)
    for unit in units.filter(claim_holds=False).iter_rows(named=True):
        claimed, worked = trimmed(unit["claimed_mw"], 6), trimmed(unit["gdrcn_mw"], 6)
        text = f"{quoted(unit['unit'])} claims {claimed} MW, but its GDRCN is {worked} MW."
        records = records.flagging("claim-differs", [unit["line"]], text)
    result = Derating(
        units=units,
        generators=derating.generators(records.frame),
        given=records.frame,
        example=example,
        findings=tuple(records.findings),
    )
    return export(result, derate_view, output, {path: source}, reading)
