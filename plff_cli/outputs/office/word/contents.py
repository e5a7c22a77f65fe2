"""The table of contents, whose page numbers are fields that point at bookmarks on the headings."""

import math
from typing import Any

from docx.oxml.ns import qn

from plff_cli.outputs.office.word.runs import write_field, write_words
from plff_cli.outputs.office.word.styles import TEXT_HEIGHT, ask_to_update_fields, element

_LINE, _CHARACTERS = 13.5, 108  # points and characters in a line of body text
_PARAGRAPH_GAP, _ROW = 7, 14.5  # points
_EMU_IN_POINT = 12_700


class Contents:
    def __init__(self) -> None:
        self._headings: dict[str, Any] = {}
        self._entries: list[tuple[str, Any]] = []

    def heading(self, anchor: str, paragraph: Any) -> None:
        self._headings[anchor] = paragraph._p

    def entry(self, paragraph: Any, link: Any) -> None:
        write_words(paragraph, link)
        self._entries.append((link.get("href", "").removeprefix("#"), paragraph))

    def finish(self, document: Any) -> None:
        entries = [
            (self._headings[anchor], paragraph) for anchor, paragraph in self._entries if anchor in self._headings
        ]
        if not entries:
            return
        pages = _likely_pages(document)
        for number, (heading, paragraph) in enumerate(entries, 1):
            name = f"_Toc{number:09d}"
            heading.insert(1, element(f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>'))
            heading.append(element(f'<w:bookmarkEnd w:id="{number}"/>'))
            paragraph.add_run("\t")
            write_field(paragraph, rf"PAGEREF {name} \h", pages[heading])
        ask_to_update_fields(document)


def _likely_pages(document: Any) -> dict[Any, int]:
    """The page of each block, by a rough measure. It stands only until a word processor lays the pages out."""
    pages, page, used = {}, 1, 0.0
    for block in document.element.body:
        height = _height(block)
        if next(block.iter(qn("w:pageBreakBefore")), None) is not None or used + height > TEXT_HEIGHT.pt:
            page, used = page + 1, 0
        pages[block], used = page, used + height
    return pages


def _height(block: Any) -> float:
    if rows := block.findall(qn("w:tr")):
        return len(rows) * _ROW
    pictures = sum(int(extent.get("cy")) / _EMU_IN_POINT for extent in block.iter(qn("wp:extent")))
    characters = sum(len(words.text or "") for words in block.iter(qn("w:t"), qn("m:t")))
    return pictures + math.ceil(characters / _CHARACTERS) * _LINE + _PARAGRAPH_GAP
