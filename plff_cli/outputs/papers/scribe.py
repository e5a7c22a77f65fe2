"""Writes down what each page of a PDF prints, and whose words they are.

The bundled templates are rendered a second time, with marks. There each figure knows its key, and any other number is
marked as untraced, so one that a template works out for itself is never taken for checked. A printed passage that is
the same in that rendering is plff's, with the marks that it has there. Any other comes from the issuer's templates.
"""

import hashlib
import json
import re
import secrets
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from difflib import SequenceMatcher
from itertools import groupby
from typing import Any, Literal, NamedTuple

from lxml.html import document_fromstring
from markupsafe import Markup, escape

from plff_cli.model.record import Manifest
from plff_cli.model.text import printable
from plff_cli.model.version import FORMAT
from plff_cli.outputs.papers.pdf import HEADINGS, PASSAGES, without_private_use
from plff_cli.proof.canvas import Canvas, Font, TextRun, read_canvas
from plff_cli.proof.issued import SPELLINGS, Figure, IssuedPage, IssuedText, Key, Piece, Role, squeezed


class Label(NamedTuple):
    role: Role
    figure: int | None = None


@dataclass
class Passage:
    text: str = ""  # without its spaces
    labels: list[Label] = field(default_factory=list)  # one for each character


class _Traced:
    _key: Key


_TRACED: dict[type, Any] = {
    kind: type(kind.__name__, (kind, _Traced), {}) for kind in (int, float, str, list, date, datetime)
}


def traced(value: Any, key: Key = ()) -> Any:
    """The same figures, each of which now knows its key. Arithmetic on one gives a plain number."""
    if isinstance(value, Mapping):
        return {name: traced(one, (*key, name)) for name, one in value.items()}
    if isinstance(value, list | tuple):
        made = _TRACED[list](traced(one, (*key, index)) for index, one in enumerate(value))
    elif type(value) is datetime:
        made = _TRACED[datetime].combine(value.date(), value.timetz())
    elif type(value) is date:
        made = _TRACED[date](value.year, value.month, value.day)
    elif type(value) in _TRACED:
        made = _TRACED[type(value)](value)
    else:
        return value
    made._key = key
    return made


class Marker:
    """The filters of one marked rendering, and the reading of what it produced."""

    def __init__(self) -> None:
        self.figures: list[tuple[Figure, str]] = []  # each with what it prints
        self._labels: list[Label] = []
        self._sign = f"\ufdd0{secrets.token_hex(8)}"  # which no user's text holds
        self._mark = re.compile(rf"{self._sign}(\d*);")

    def spelling(self, spell: Callable[..., str]) -> Callable[..., str]:
        name = next(name for name, one in SPELLINGS.items() if one is spell)

        def marked(*arguments: Any, **named: Any) -> str:
            words = spell(*arguments, **named)
            others_are_constants = all(isinstance(one, _Traced | str | int) for one in arguments)
            if named or not isinstance(arguments[0], _Traced) or not others_are_constants:
                return words
            keys = tuple(one._key if isinstance(one, _Traced) else one for one in arguments)
            self.figures.append((Figure(name, keys), printable(words)))
            return self._marked(words, Label("figure", len(self.figures) - 1))

        return marked

    def own(self, words: str) -> Markup:
        return Markup(self._marked(words if isinstance(words, Markup) else escape(printable(words)), Label("own")))

    def finalize(self, value: Any) -> Any:
        """Sees whatever a template prints from a variable."""
        if isinstance(value, _Traced):
            return printable(self.spelling(printable)(value))
        return value if isinstance(value, Markup) else self._marked(printable(value), Label("untraced"))

    def occurrence(self, label: Label) -> Label:
        """A figure may be printed more than once, and each time is checked apart."""
        if label.figure is None:
            return label
        self.figures.append(self.figures[label.figure])
        return label._replace(figure=len(self.figures) - 1)

    def passages(self, html: str) -> list[Passage]:
        page: Any = document_fromstring(re.sub(r"<[^<>]*>", lambda tag: self._mark.sub("", tag[0]), html))
        found: dict[Any, Passage] = {}
        opened: list[Label] = []
        for holder, words in _texts(page.body, page.body):
            for index, part in enumerate(self._mark.split(words)):
                if index % 2 and part:
                    opened.append(self.occurrence(self._labels[int(part)]))
                elif index % 2:
                    opened.pop()
                elif letters := squeezed(part):
                    passage = found.setdefault(holder, Passage())
                    passage.text += letters
                    passage.labels += [_label(holder.tag, letters, opened)] * len(letters)
        return list(found.values())

    def _marked(self, words: str, label: Label) -> str:
        self._labels.append(label)
        return f"{self._sign}{len(self._labels) - 1};{words}{self._sign};"


def _texts(element: Any, holder: Any) -> Iterator[tuple[Any, str]]:
    """Each printed text within an element, in order, with the element that holds its passage."""
    holder = element if element.tag in PASSAGES else holder
    if isinstance(element.tag, str) and element.tag != "style":  # a comment's tag is no string
        yield holder, element.text or ""
    for child in element:
        yield from _texts(child, holder)
        yield holder, child.tail or ""


def _label(tag: str, words: str, opened: list[Label]) -> Label:
    """`opened` are the marks around the words, the outermost first."""
    if tag == "svg":
        return Label("chart")
    if opened and opened[-1].role == "figure":  # even as a field in the issuer's own words
        return opened[-1]
    if Label("own") in opened:
        return Label("own")
    if tag in HEADINGS:
        return Label("heading")
    return Label("untraced" if opened and any(map(str.isdigit, words)) else "wording")


class _Box(NamedTuple):
    """A line of text or a picture, as the typesetter reports it."""

    tag: int  # of its marked content on the page
    kind: Literal["text", "repeated", "margin", "generated", "chart", "picture"]
    passage: int
    text: str  # as the HTML has it


@dataclass
class _Printed:
    """A passage as it is laid out."""

    kind: str
    boxes: list[tuple[int, _Box]] = field(default_factory=list)  # each with its page

    @property
    def text(self) -> str:
        return squeezed("".join(box.text for _, box in self.boxes))


@dataclass
class PaperScribe:
    run: Manifest
    attachments: Mapping[str, bytes]
    marked_html: Callable[[Marker], str]
    has_own_templates: bool
    has_own_styles: bool
    table: str | None  # the hash of the weeks, if the paper must print Table 1
    issued: IssuedText | None = None  # once the pages are drawn

    def prepare(self) -> Callable[[list[Any]], bytes]:
        marker = Marker()
        bundled = marker.passages(without_private_use(self.marked_html(marker)))

        def write_down(sheets: list[Any]) -> bytes:
            self.issued = self._issued(marker, bundled, sheets)
            return json.dumps(self.issued, default=vars).encode()

        return write_down

    def _issued(self, marker: Marker, bundled: list[Passage], sheets: list[Any]) -> IssuedText:
        printed = _passages(sheets)
        sources: dict[tuple[int, int | None], tuple[int, str, list[Label]]] = {}
        for number, (passage, labels) in enumerate(zip(printed, self._labels(marker, printed, bundled), strict=True)):
            for page, box in passage.boxes:
                words = squeezed(box.text)
                sources[page, box.tag] = (number, words, labels[: len(words)] or [self._unknown(passage)])
                labels = labels[len(words) :]
        drawings = [read_canvas(_canvas(*canvas)) for canvas, _, _ in sheets]
        stray = (len(printed), "", [Label("template" if self.has_own_templates else "untraced")])
        pages = [
            [piece for run in drawing.runs for piece in _pieces(run, *sources.get((page, run.tag), stray))]
            for page, drawing in enumerate(drawings)
        ]
        whole = _whole_figures(pages, [words for _, words in marker.figures])
        facts = self.run.facts
        return IssuedText(
            format=FORMAT,
            kind=self.run.kind,
            run_id=self.run.run_id,
            example=self.run.settings.get("example") is True,
            attachments={name: hashlib.sha256(content).hexdigest() for name, content in self.attachments.items()},
            has_own_templates=self.has_own_templates,
            status=("approved" if facts.approval else "proposed") if facts else None,
            table=self.table,
            figures=tuple(marker.figures[old][0] for old in whole),
            pages=tuple(
                IssuedPage(tuple(_renumbered(piece, whole) for piece in pieces), size, drawing.sha256)
                for pieces, drawing, (_, _, size) in zip(pages, drawings, sheets, strict=True)
            ),
        )

    def _labels(self, marker: Marker, printed: list[_Printed], bundled: list[Passage]) -> Iterator[list[Label]]:
        """For each printed passage, a label for each character. Order counts, so a row that has moved is not plff's."""
        texts = [passage.text for passage in printed]
        blocks = SequenceMatcher(None, texts, [one.text for one in bundled], autojunk=False).get_matching_blocks()
        in_order = {a + step: bundled[b + step] for a, b, size in blocks for step in range(size)}
        anywhere = {passage.text: passage for passage in bundled}
        for index, (passage, words) in enumerate(zip(printed, texts, strict=True)):
            if index in in_order and passage.kind not in ("margin", "generated"):
                yield in_order[index].labels
            elif words in anywhere and (passage.kind in ("repeated", "margin") or not self.has_own_templates):
                again = {label: marker.occurrence(label) for label in dict.fromkeys(anywhere[words].labels)}
                again[Label("heading")] = Label("wording")  # a title in the footer heads nothing
                yield [again[label] for label in anywhere[words].labels]
            else:
                yield [self._unknown(passage)] * len(words)

    def _unknown(self, passage: _Printed) -> Label:
        if passage.kind == "picture":
            return Label("own")
        if passage.kind == "generated" and not self.has_own_styles:
            return Label("wording")
        page = passage.boxes[0][0] + 1
        if passage.kind in ("generated", "margin") and re.fullmatch(rf"Page{page}of\d+|•", passage.text):
            return Label("wording")
        if self.has_own_templates:
            return Label("template")
        # Without templates, only the issuer's text can be laid out as other letters, as where a soft hyphen shows.
        return Label("chart" if passage.kind == "chart" else "own")


def _passages(sheets: list[Any]) -> list[_Printed]:
    found: dict[object, _Printed] = {}
    for page, (_, boxes, _) in enumerate(sheets):
        for box in map(_Box._make, boxes):
            key = (box.kind, box.passage, None if box.kind == "text" else page)
            found.setdefault(key, _Printed(box.kind)).boxes.append((page, box))
    return list(found.values())


def _canvas(content: bytes, fonts: Mapping[str, Any], called: Mapping[str, Any]) -> Canvas:
    def drawing(name: str) -> Canvas | str:
        return called[name] if isinstance(called[name], str) else _canvas(*called[name])

    return Canvas(content, lambda name: Font(*fonts[name]), drawing)


def _pieces(run: TextRun, passage: int, source: str, labels: list[Label]) -> Iterator[Piece]:
    """A run's text, cut where its label changes. `labels` are those of `source`, the same text as the HTML has it."""
    if len(set(labels)) == 1:
        yield Piece(f"{run.text} ", passage, *labels[0])
        return
    letters = squeezed(run.text)
    if letters != source:  # some scripts are drawn in another order, and only the issuer's text is in those
        placed = [Label("own")] * len(letters)
        for a, b, size in SequenceMatcher(None, letters, source, autojunk=False).get_matching_blocks():
            placed[a : a + size] = labels[b : b + size]
        labels = placed
    spaced = re.findall(r"\s*\S\s*", f"{run.text} ")
    for label, group in groupby(zip(spaced, labels, strict=True), lambda pair: pair[1]):
        yield Piece("".join(letter for letter, _ in group), passage, *label)


def _whole_figures(pages: list[list[Piece]], meant: list[str]) -> dict[int, int]:
    """The figures that the pages print just as they were spelled, with their new numbers."""
    printed: dict[int, str] = {}
    for piece in (piece for pieces in pages for piece in pieces):
        if piece.figure is not None:
            printed[piece.figure] = printed.get(piece.figure, "") + piece.text
    whole = [number for number, words in printed.items() if squeezed(words) == squeezed(meant[number])]
    return {old: new for new, old in enumerate(whole)}


def _renumbered(piece: Piece, whole: Mapping[int, int]) -> Piece:
    if piece.figure is None:
        return piece
    return piece._replace(role="figure" if piece.figure in whole else "untraced", figure=whole.get(piece.figure))
