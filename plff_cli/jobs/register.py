"""`plff register`: how a register was read, and how it adds up to C."""

from contextlib import suppress
from dataclasses import replace

import polars as pl

from plff_cli.inputs.readers.records import Records
from plff_cli.inputs.table import cell
from plff_cli.inputs.table.cells import as_text
from plff_cli.jobs.steps.calculating.counting import count_capacity, open_register, register_files
from plff_cli.jobs.steps.calculating.gate import figures_of, moved
from plff_cli.jobs.steps.calculating.input_files import read_inputs
from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.record.stored_runs import in_question, own_inputs
from plff_cli.jobs.steps.settings.given import parse_flags
from plff_cli.jobs.steps.settings.plff_settings import gather_plff
from plff_cli.model import text
from plff_cli.model.columns.register import AMENDMENTS
from plff_cli.model.findings import InputRefused, UsageError, refuse_errors
from plff_cli.model.results.explanations import Register
from plff_cli.model.settings.options import REGISTER, StrPath
from plff_cli.model.settings.plff import RegisterSettings
from plff_cli.model.settings.reading import field_key
from plff_cli.model.settings.run import flat, from_flat
from plff_cli.outputs.views.explanations import register_view
from plff_cli.rules import register as rules
from plff_cli.runs.stored import open_folder


def register(
    year: int | str | None = None,
    *,
    run: StrPath | None = None,
    config: StrPath | None = None,
    example: bool = False,
    output: StrPath | None = None,
    **options: object,
) -> Register:
    """Each entry's `counted_mw` is for the day with the largest total, so that they add up to `capacity_mw`.

    With `run`, the entries are those that a finished run stored.
    """
    flags = parse_flags(options, REGISTER)
    if run is None:
        given = gather_plff(year, flags, config, example)
        given.need("register")
        settings = given.settings(RegisterSettings)
        inputs = read_inputs(settings)
        refuse_errors(inputs.findings)
        read = open_register(inputs.sources, settings)
        result = _result(settings, count_capacity(read, settings), read.tables)
        figures = figures_of(settings, inputs.sources, result.bridge.total_mw, peak=None)
        result = replace(result, findings=(*result.findings, *moved(figures, settings.reading)))
        return export(result, register_view, output, inputs.sources, settings, config)

    question = in_question(year, run, flags, config, example)
    stored = question.calculation
    if stored.register is None or stored.facts.bridge is None:
        raise UsageError(f"--run {text.printable(run)} holds no register. Give the folder of a run that had one.")
    settings = from_flat(RegisterSettings, flat(stored.settings) | {"by": flags.get("by", RegisterSettings.by)})
    tables = []
    with suppress(InputRefused):  # its copies give only the headers, and the columns that were not read
        inputs = own_inputs(open_folder(next(filter(None, question.inputs))), stored.settings)
        refuse_errors(inputs.findings)
        tables = open_register(inputs.sources, settings).tables
    files = {path.name for path in register_files(settings)}
    findings = [one for one in stored.findings if one.file in files]
    daily = rules.capacity(stored.register, settings.year, settings.basis).daily
    result = _result(settings, rules.Capacity(daily, stored.register, stored.facts.bridge, findings), tables)
    return export(replace(result, run=question.run), register_view, output, question.inputs, settings, config)


def _result(settings: RegisterSettings, capacity: rules.Capacity, tables: list[Records]) -> Register:
    by, groups = _groups(tables, capacity.entries, settings.by)
    entries = rules.on_day(capacity.entries, settings.basis, capacity.bridge.day).with_columns(group=groups)
    return Register(
        settings=settings,
        tables=tuple(records.how for records in tables),
        bridge=capacity.bridge,
        least_mw=capacity.daily["capacity_mw"].sort()[0],
        entries=entries,
        left_out=rules.left_out_of_year(capacity.entries, settings.basis, capacity.bridge.day),
        by=by,
        totals=rules.totals_by_group(entries),
        findings=tuple(capacity.findings),
    )


def _groups(tables: list[Records], entries: pl.DataFrame, by: str) -> tuple[str, pl.Series]:
    """The name of the column that is asked for, and each row's text in it. A header beats a field's name."""
    label = name = field_key(by)
    texts: dict[tuple[str, str | None, int], str] = {}
    for records in reversed([one for one in tables if one.schema is not AMENDMENTS]):
        if (index := records.table.named(by)) is None:
            continue
        label, fields = records.table.label(index), {at: field for field, at in records.found.items()}
        if fields.get(index) in entries.columns:
            name = fields[index]
        else:
            sheet = records.table.sheet if entries["sheet"].count() else None  # an earlier release stored none
            cells = zip(records.cells["line"], as_text(records.cells[cell(index)]), strict=True)
            texts |= {(records.table.file, sheet, line): said for line, said in cells}
    if texts:
        return label, pl.Series([texts.get(place, "") for place in entries.select("file", "sheet", "line").rows()])
    if name not in entries.columns:
        known = list(dict.fromkeys(header for records in tables for header in records.table.header if header))
        raise UsageError(
            f"--by is {text.quoted(by)}, which is no column of the register's entries.{text.did_you_mean(by, known)} "
            f"Give {text.listed([*map(text.quoted, known), 'type', 'verdict'], 'or')}."
        )
    spell = text.year_label if name == "capacity_year" else text.trimmed if entries[name].dtype.is_float() else str
    return label, pl.Series(["" if value is None else spell(value) for value in entries[name]])
