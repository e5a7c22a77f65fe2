"""What a file says that its own codes mean, on a sheet of its own or in a note such as "X = terminated"."""

import re
from collections.abc import Iterable

from plff_cli.inputs.table import Row, is_number

_CODE = re.compile(r"\w{1,4}")
_DEFINITION = re.compile(r"(?<!\w)(\w{1,4}) ?(?:=|:| [-–] |means ) ?([^;,=:]+?)(?= ?(?:[;,.]|$|\w{1,4} ?=))")


def meanings(rows: Iterable[Row]) -> dict[str, str]:
    """Each short code, in lower case, and the words that stand beside it."""
    found: dict[str, str] = {}
    for row in rows:
        cells = [text.strip() for text in row if text.strip()]
        if len(cells) in (2, 3) and _CODE.fullmatch(cells[0]) and not any(map(is_number, cells[1:])):
            found[cells[0].casefold()] = ": ".join(cells[1:])
        else:
            found |= {code.casefold(): words for code, words in _DEFINITION.findall(" ".join(cells)[:500])}
    return found
