"""The words of one paragraph, with their emphasis, subscripts, formulas and fields."""

import re
from typing import Any

from plff_cli.outputs.office.word.equations import equation
from plff_cli.outputs.office.word.styles import element

_FONT_OF_TAG = {"strong": "bold", "b": "bold", "em": "italic", "i": "italic", "sub": "subscript", "sup": "superscript"}


def write_words(paragraph: Any, source: Any, fonts: frozenset[str] = frozenset()) -> None:
    """`fonts` are the properties of a Word font that are on."""
    write_text(paragraph, source.text, fonts, keeps_lines=source.tag == "pre" or source.getparent().tag == "pre")
    for child in source:
        write_node(paragraph, child, fonts)


def write_node(paragraph: Any, node: Any, fonts: frozenset[str] = frozenset()) -> None:
    """An inline element, and the text that follows it."""
    tail = node.tail
    if node.tag == "br":
        paragraph.add_run().add_break()
        tail = (tail or "").lstrip()
    elif isinstance(node.tag, str) and "math" in node.classes:
        paragraph._p.append(equation(node))
    elif isinstance(node.tag, str):
        write_words(paragraph, node, fonts | {_FONT_OF_TAG[node.tag]} if node.tag in _FONT_OF_TAG else fonts)
        if "label" in node.classes:
            paragraph.add_run("\t")
            tail = (tail or "").lstrip()
    write_text(paragraph, tail, fonts)


def write_text(
    paragraph: Any, words: str | None, fonts: frozenset[str] = frozenset(), *, keeps_lines: bool = False
) -> None:
    words = (words or "").rstrip("\n") if keeps_lines else re.sub(r"[ \n\t]+", " ", words or "")
    last = paragraph._p[-1] if len(paragraph._p) else None
    follows_space = last is None or last is paragraph._p.pPr or (last.text or "").endswith(" ")
    if words := words.lstrip(" ") if follows_space and not keeps_lines else words:
        run = paragraph.add_run(words)
        for name in sorted(fonts):
            setattr(run.font, name, True)


def write_field(paragraph: Any, instruction: str, shown: int = 1) -> None:
    paragraph._p.append(element(f'<w:fldSimple w:instr="{instruction}"><w:r><w:t>{shown}</w:t></w:r></w:fldSimple>'))
