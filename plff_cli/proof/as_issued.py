"""Sets the pages of a PDF as they are now against its text as it was issued."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher

from plff_cli.model.text import count, first_few, printable, quoted
from plff_cli.proof.issued import IssuedPage, IssuedText
from plff_cli.proof.pdf_file import Sheet

_CHANGED = "Something is moved, covered or replaced"
_ALIKE = 0.4  # the share of words that makes a page a changed copy of another, and not a stranger
_CONTEXT = 4  # words on either side of a change
_MOST_CHANGES = 12  # named on one page
_MOST_FROM_ANOTHER = 3  # named on a page of another run


def page_faults(issued: IssuedText, sheets: Sequence[Sheet], places: Mapping[int, int]) -> Iterator[str]:
    """Each begins with the page that it is about."""
    latest = -1
    for number, page in enumerate(issued.pages):
        if (place := places.get(number)) is None:
            yield f"page {number + 1} of {len(issued.pages)}, is missing. It was issued as {excerpt(page.words)}."
            continue
        sheet, name = sheets[place], _page_name(number, place)
        yield from (f"{name}: {fault}." for fault in _faults(page, sheet, _other_run(issued, sheet)))
        if place < latest:
            yield f"{name}: it is out of order."
        latest = place


def overlay_faults(sheets: Sequence[Sheet], places: Mapping[int, int]) -> Iterator[str]:
    """What has been put over the paper's pages, or between them. This needs no text as issued."""
    for number, place in sorted(places.items()):
        for mark in (one for one in sheets[place].marks if one.hides):
            says = f", which says {quoted(mark.text)}," if mark.text else ""
            yield f"{_page_name(number, place)}: {mark.name}{says} covers {first_few(mark.covers)}."
    for place in range(min(places.values(), default=0), max(places.values(), default=0)):
        if place not in places.values():
            opening = excerpt(sheets[place].drawing.words)
            yield f"page {place + 1} of the file was put between the paper's own pages. It begins {opening}."


def _page_name(number: int, place: int) -> str:
    return f"page {number + 1}" + (f" (page {place + 1} of the file)" if place != number else "")


def excerpt(words: Sequence[str], most: int = 16) -> str:
    return f"'{printable(' '.join(words[:most]))[: most * 30]}{' ...' if len(words) > most else ''}'"


def places_of(record: IssuedText, sheets: Sequence[Sheet]) -> dict[int, int]:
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
    for number in (one for one in range(len(pages)) if one not in places):  # another year's page has few words alike
        place = places[number - 1] + 1 if number - 1 in places else places.get(number + 1, 0) - 1
        if 0 <= place < len(sheets) and place not in places.values() and _other_run(record, sheets[place]):
            places[number] = place
    return places


def _other_run(issued: IssuedText, sheet: Sheet) -> str | None:
    """The run that a page came from, if it is another."""
    match = re.search(rb'"run_id": "(\w+)"', sheet.issued or b"")
    return match[1].decode() if match and match[1].decode() != issued.run_id else None


def _faults(page: IssuedPage, sheet: Sheet, other_run: str | None) -> Iterator[str]:
    was, now = page.words, sheet.drawing.words
    if was != now:
        changes = [one[1:] for one in SequenceMatcher(None, was, now, False).get_opcodes() if one[0] != "equal"]
        said = [f"it was issued with {_around(was, a, b)}, and now has {_around(now, c, d)}" for a, b, c, d in changes]
        most = _MOST_FROM_ANOTHER if other_run else _MOST_CHANGES
        said[most:] = [f"it has {count(len(said) - most, 'more change')}"] if said[most:] else []
        yield from [f"it comes from another run, {quoted(other_run)}: {'; '.join(said)}"] if other_run else said
    elif sheet.drawing.sha256 != page.drawing or sheet.size != page.size:
        source = other_run and f"It comes from another run, {quoted(other_run)}"
        yield f"its words are as issued, but it is not drawn as it was. {source or _CHANGED}"


def _around(words: Sequence[str], first: int, end: int) -> str:
    return excerpt(words[max(0, first - _CONTEXT) : end + _CONTEXT], 40)
