"""What a column's first cells show, which is all that is known when the columns are chosen."""

import re
from collections.abc import Callable

from plff_cli.inputs.table import Table

_COUNT = re.compile(r"[A-Za-z _]*([0-9]{1,3})(?:[.,]0+)?")


def sampled(table: Table, index: int) -> list[str]:
    """The first cells of a column that are not empty."""
    return [row[index].strip() for row in table.sample if row[index].strip()]


def mostly(table: Table, index: int, test: Callable[[str], object]) -> bool:
    """Whether most of a column's first cells pass a test."""
    texts = sampled(table, index)
    return sum(bool(test(text)) for text in texts) * 2 > len(texts)


def varies(table: Table, index: int) -> bool:
    return len(set(sampled(table, index))) > 1


def counts(table: Table, index: int) -> list[int]:
    """A column's first cells as small whole numbers, such as 7 or SP7. Nothing, unless nearly all are."""
    matches = [_COUNT.fullmatch(text) for text in sampled(table, index)]
    found = [int(match[1]) for match in matches if match]
    return found if len(found) * 10 >= len(matches) * 9 else []


def named(table: Table, names: str, among: list[int]) -> int | None:
    """Of some columns, the one whose header is the earliest of some names."""
    return table.find(names, *(index for index in range(len(table.header)) if index not in among))
