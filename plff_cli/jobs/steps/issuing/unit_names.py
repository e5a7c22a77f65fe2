"""Whether a paper that is to leave the building names a unit, as a commentary or a file's name may."""

import re
from collections.abc import Iterable
from pathlib import Path

from plff_cli.model.findings import Finding, finding
from plff_cli.model.results.compute import Calculation
from plff_cli.model.text import count, first_few, quoted
from plff_cli.runs.lookup import page_texts

_SHORTEST = 4  # characters. A shorter name, like a bare number, cannot be told from the paper's own words and symbols


def named_units(calculation: Calculation, pdf: bytes, carried: Iterable[str] = ()) -> list[Finding]:
    """`carried` is text that the PDF holds beside its pages."""
    if (register := calculation.register) is None:
        return []
    names = {name for column in ("cmu", "name") if column in register.columns for name in register[column].drop_nulls()}
    words = " ".join([*page_texts(Path("paper.pdf"), pdf), *carried])
    found = sorted(name for name in names if _is_named(" ".join(name.split()), words))
    if not found:
        return []
    cure = (
        f"Take {first_few(list(map(quoted, found)))} out of your own text, settings and file names, and compute again."
    )
    return [finding("names-unit", f"The paper names {count(len(found), 'unit')} of the register.", cure)]


def _is_named(name: str, words: str) -> bool:
    is_distinct = len(name) >= _SHORTEST and any(map(str.isalpha, name))
    return is_distinct and name in words and bool(re.search(rf"(?<![^\W_]){re.escape(name)}(?![^\W_])", words))
