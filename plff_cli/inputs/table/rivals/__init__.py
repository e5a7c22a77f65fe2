"""Accounts for all that a list's reader did not read: each part is harmless, or a rival reading with its effect.

A part is judged by what it holds, and by whether some plausible meaning of it would change the `Stake`.
"""

from collections.abc import Iterator

from plff_cli.inputs.table import cures
from plff_cli.inputs.table.columns import rank
from plff_cli.inputs.table.rivals import colours, conditions, remarks, surroundings, words
from plff_cli.inputs.table.rivals.columns import first_rival
from plff_cli.inputs.table.rivals.sheets import from_sheets
from plff_cli.inputs.table.rivals.stake import Stake
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import count, first_few, quoted


def account(stake: Stake) -> list[Finding]:
    return [
        *_from_columns(stake),
        *_from_names(stake),
        *surroundings.from_marks(stake),
        *colours.from_colours(stake),
        *surroundings.from_header_notes(stake),
        *surroundings.from_notes(stake),
        *surroundings.from_title_unit(stake),
        *remarks.from_factors(stake),
        *remarks.from_groups(stake),
        *conditions.from_conditions(stake),
        *stake.from_headings([note.text for note in surroundings.titles(stake)]),
        *from_sheets(stake),
    ]


def _from_columns(stake: Stake) -> Iterator[Finding]:
    table, records = stake.table, stake.records
    mapped = [column for column in records.schema.columns if table.mapped(column.name) is not None]
    harmless = []
    for index in records.unread:
        is_displaced = any(rank(table.header[index], column) is not None for column in mapped)
        if is_displaced or not (found := first_rival(stake.spares[index], stake)):
            harmless += [quoted(table.header[index])] if table.header[index] and index not in table.filtered else []
            continue
        rival, effect = found
        text = (
            f"In {table.file}, the column {quoted(table.label(index))} was not read, and could {rival.claim}. {effect}"
        )
        cure = f"If so, {rival.cure}. If not, pass {cures.to_ignore(table, index)}."
        yield finding(rival.code, text, cure, table.file, table.header_line)
    if harmless:
        text = f"{table.file} has {count(len(harmless), 'column')} not used: {first_few(harmless, few=12)}."
        yield finding("unused-columns", text, "", table.file, table.header_line)


def _from_names(stake: Stake) -> Iterator[Finding]:
    """A name that carries a remark, as in "Unit 2 (terminated)"."""
    remarked = [lines for name, lines in surroundings.names(stake).items() if words.has_remark(name, stake.year)]
    lines = {line for some in remarked for line in some if line in stake.unexplained}
    if lines and (effect := stake.effect(stake.without(lines))):
        text = f"the name has a word of ending, but the row was read like any other. {effect}"
        cure = surroundings.either_way(stake, lines, "rival-mark")
        yield stake.table.places.at_lines("rival-mark", sorted(lines), text, cure)
