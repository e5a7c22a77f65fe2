"""`plff register`: how a register was read, and how it adds up to C."""

import polars as pl

from plff_cli.inputs.readers.records import Records
from plff_cli.inputs.readers.register import read_register
from plff_cli.inputs.snapshot import snapshot
from plff_cli.inputs.table import cell
from plff_cli.inputs.table.cells import as_text
from plff_cli.jobs.steps.calculating.counting import count_capacity
from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.settings.given import parse_flags
from plff_cli.jobs.steps.settings.plff_settings import gather_plff
from plff_cli.model import text
from plff_cli.model.errors import UsageError
from plff_cli.model.results.register import Register
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.settings.options import REGISTER
from plff_cli.model.settings.reading import field_key
from plff_cli.model.settings.register import RegisterSettings
from plff_cli.outputs.views.register import view
from plff_cli.rules import register as rules


def register(
    year: int | str,
    *,
    config: StrPath | None = None,
    example: bool | None = None,
    output: StrPath | None = None,
    **options: object,
) -> Register:
    """Each entry's `counted_mw` is for the day with the largest total, so that they add up to `capacity_mw`."""
    given = gather_plff(year, parse_flags(options, REGISTER), config, example)
    given.need("register")
    settings = given.settings(RegisterSettings)
    source = snapshot(settings.register)
    records = read_register(source, settings)
    capacity = count_capacity(records, settings.year, settings.basis)
    by, groups = _groups(records, capacity.entries, settings.by)
    entries = rules.on_day(capacity.entries, settings.basis, capacity.bridge.day).with_columns(group=groups)
    result = Register(
        settings=settings,
        how=records.how,
        bridge=capacity.bridge,
        least_mw=capacity.daily["capacity_mw"].sort()[0],
        entries=entries,
        left_out=rules.left_out_of_year(capacity.entries, settings.basis, capacity.bridge.day),
        by=by,
        totals=rules.totals_by_group(entries),
        findings=tuple(capacity.findings),
    )
    return export(result, view, output, {settings.register: source}, settings, config)


def _groups(records: Records, entries: pl.DataFrame, by: str) -> tuple[str, pl.Series]:
    """The name of the column that is asked for, and each row's text in it. A header beats a field's name."""
    table = records.table
    index = table.named(by)
    fields = {at: name for name, at in records.found.items()}
    if index is not None and index not in fields:
        return table.label(index), as_text(records.cells[cell(index)])
    name = field_key(by) if index is None else fields[index]
    if name not in entries.columns:
        known = [header for header in table.header if header]
        raise UsageError(
            f"--by is {text.quoted(by)}, which is no column of {table.file}.{text.did_you_mean(by, known)} "
            f"Give {text.listed([*map(text.quoted, known), 'type', 'verdict'], 'or')}."
        )
    spell = text.year_label if name == "capacity_year" else text.trimmed if entries[name].dtype.is_float() else str
    cells = pl.Series(["" if value is None else spell(value) for value in entries[name]])
    return name if index is None else table.label(index), cells
