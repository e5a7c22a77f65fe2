"""Which of a table's headers is which of a schema's columns."""

import re
from difflib import get_close_matches

from plff_cli.inputs.table import HeaderScore, Row, Table, header_words
from plff_cli.inputs.time.columns import When
from plff_cli.model.columns import Column, Schema
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import listed, quoted
from plff_cli.model.units import is_energy

_LOSSES = re.compile("loss(adj|factor)|^[tdc]?laf")


def header_score(schema: Schema) -> HeaderScore:
    def score(row: Row) -> int:
        matched = [column for column in schema.columns if any(_rank(text, column) is not None for text in row if text)]
        return sum(10 if column.needed else 1 for column in matched)

    return score


def _rank(header: str, column: Column) -> int | None:
    return header_words.rank(
        header, f"{column.name}, {column.synonyms}", is_strict=column.kind not in ("text", "clock")
    )


def match_columns(table: Table, schema: Schema, when: When | None) -> tuple[dict[str, int], list[Finding]]:
    """Where each column is. A header that may hide a needed or a meant column stops the reading."""
    found = {"timestamp": when.stamp} if when else {}
    errors = []

    def error(code: str, text: str, cure: str) -> None:
        place = f"{table.file}, line {table.header_line}" if table.header_line else table.file
        errors.append(finding(code, f"{place}: {text}", cure, table.file, table.header_line))

    for column in (column for column in schema.columns if column.kind != "clock"):
        ranks = {i: rank for i, text in enumerate(table.header) if (rank := _rank(text, column)) is not None}
        # Among names the best will do. Among quantities and dates only the column's very name beats a synonym.
        best = [i for i in ranks if ranks[i] == min(ranks.values())]
        is_settled = column.kind == "text" or all(table.header[i].lower() == column.name for i in best)
        rivals = best if is_settled else list(ranks)
        if len(rivals) > 1:
            text = f"{listed(quoted(table.header[i]) for i in rivals)} could each be {column.name}."
            error("repeated-column", text, f"Name the right one {column.name}, and rename or remove the rest.")
        if when and set(rivals) & set(when.columns):
            error("missing-column", f"{column.name} holds dates or times.", "Check the header against its rows.")
        if rivals:
            found[column.name] = rivals[0]
            unit = header_words.name(table.header[rivals[0]]).unit
            if column.kind == "power" and unit and (unit == "%" or is_energy(unit)):
                error("suspect-column", f"{quoted(table.header[rivals[0]])} is in {unit}.", "Give it in MW.")

    taken = {*found.values(), *(when.columns if when else ())}
    spare = [text for index, text in enumerate(table.header) if text and index not in taken]
    absent = [column for column in schema.columns if column.name not in found]
    meant = {header_words.name(column.name).key: column.name for column in absent}
    for text in spare:
        near = [meant[key] for key in get_close_matches(header_words.name(text).key, meant, n=1, cutoff=0.8)]
        near += [
            one.name
            for one in absent
            if one.kind != "clock" and header_words.rank(text, f"{one.name}, {one.synonyms}") is not None
        ]
        if "loss_factor" in meant.values() and _LOSSES.search(header_words.name(text).key):
            near.append("loss_factor")
        if near:
            cure = f"Rename it to {near[0]} if it is just that, or to something unlike it if not."
            error("suspect-column", f"{quoted(text)} is not understood, but looks like {near[0]}.", cure)
    if missing := [column.name for column in absent if column.needed]:
        has = table.listed_header()
        needs = listed(column.name for column in schema.columns if column.needed)
        error(
            "missing-column", f"there is no {listed(missing, 'or')}; it has {has}.", f"A {schema.title} needs {needs}."
        )
    if any(error.code != "suspect-column" for error in errors):
        raise InputRefused(errors)
    return found, errors
