"""Sets the pages of a PDF as they are now against its text as it was issued."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from plff_cli.model.errors import RESTORE
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import count, printable
from plff_cli.proof.issued import IssuedPage, IssuedText
from plff_cli.proof.pdf_file import Sheet

_ALIKE = 0.4  # the share of words that makes a page a changed copy of another, and not a stranger
_CONTEXT = 4  # words on either side of a change
_MOST_CHANGES = 12  # named on one page


@dataclass(frozen=True)
class PageCheck:
    differences: list[Finding]
    added: list[int]  # the file's pages that are no part of the paper, counted from 1


def check_pages(file: str, sheets: Sequence[Sheet], issued: IssuedText) -> PageCheck:
    places = _places(issued, sheets)
    faults, latest = [], -1
    for number, page in enumerate(issued.pages):
        name = f"{file}, page {number + 1}"
        if (place := places.get(number)) is None:
            faults.append(f"{name} of {len(issued.pages)}, is missing. It was issued as {excerpt(page.words)}.")
            continue
        name += f" (page {place + 1} of the file)" if place != number else ""
        faults += [f"{name}: {fault}." for fault in _faults(page, sheets[place])]
        faults += [f"{name}: it is out of order."] if place < latest else []
        latest = place
    added = [place + 1 for place in range(len(sheets)) if place not in places.values()]
    return PageCheck([finding("value-differs", fault, RESTORE, file) for fault in faults], added)


def excerpt(words: Sequence[str], most: int = 16) -> str:
    return f"'{printable(' '.join(words[:most]))[: most * 30]}{' ...' if len(words) > most else ''}'"


def _places(record: IssuedText, sheets: Sequence[Sheet]) -> dict[int, int]:
    """Where in the file each issued page now is, taking the closest likenesses first."""
    pages = record.pages
    # Two papers that are bound together may have a page in common, so the paper's own sheets come first.
    order = sorted(range(len(sheets)), key=lambda place: record.run_id.encode() not in (sheets[place].issued or b""))
    issued, present = [Counter(page.words) for page in pages], [Counter(sheet.drawing.words) for sheet in sheets]
    places: dict[int, int] = {}
    for number, page in enumerate(pages):
        same = (place for place in order if sheets[place].drawing.sha256 == page.drawing)
        if (place := next((one for one in same if one not in places.values()), None)) is not None:
            places[number] = place
    likenesses = [
        ((a & b).total() / max(a.total(), b.total(), 1), number, place)
        for number, a in enumerate(issued)
        if number not in places
        for place, b in enumerate(present)
    ]
    for likeness, number, place in sorted(likenesses, key=lambda one: -one[0]):
        if likeness >= _ALIKE and number not in places and place not in places.values():
            places[number] = place
    return places


def _faults(page: IssuedPage, sheet: Sheet) -> Iterator[str]:
    was, now = page.words, sheet.drawing.words
    if was != now:
        changes = [one[1:] for one in SequenceMatcher(None, was, now, False).get_opcodes() if one[0] != "equal"]
        for a, b, c, d in changes[:_MOST_CHANGES]:
            yield f"it was issued with {_around(was, a, b)}, and now has {_around(now, c, d)}"
        if more := len(changes[_MOST_CHANGES:]):
            yield f"it has {count(more, 'more change')}"
    elif sheet.drawing.sha256 != page.drawing or sheet.size != page.size:
        yield "its words are as issued, but it is not drawn as it was. Something is moved, covered or replaced"
    if sheet.has_overlay:
        yield "a comment, a stamp or a form field has been laid over it, which may hide what was issued"


def _around(words: Sequence[str], first: int, end: int) -> str:
    return excerpt(words[max(0, first - _CONTEXT) : end + _CONTEXT], 40)
