"""Finds out where each word of a paper comes from, by rendering the bundled templates a second time with marks.

In that rendering each figure knows its key, and leaves a mark wherever it is printed. Any other number is marked as
untraced, so one that a template works out for itself is never taken for checked. The paper itself holds no marks.
"""

import re
import secrets
from collections.abc import Callable, Mapping
from datetime import date, datetime
from html.parser import HTMLParser
from typing import Any, NamedTuple

from markupsafe import Markup, escape

from plff_cli.model.text import printable
from plff_cli.proof.issued import SPELLINGS, Figure, Key, Role

HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6", "caption")
# The elements that hold a passage. A row is one passage, so that its cells cannot be matched apart.
PASSAGES = (*HEADINGS, "p", "li", "tr", "figcaption", "pre", "div", "section", "blockquote", "svg", "body")
_UNPRINTED = ("head", "style")


class Label(NamedTuple):
    role: Role
    figure: int | None = None


class Passage(NamedTuple):
    text: str  # without its spaces
    labels: list[Label]  # one for each character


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
        self.figures: list[Figure] = []
        self.spelled: list[str] = []
        self._labels: list[Label] = []
        self._sign = f"\ufdd0{secrets.token_hex(8)}"  # which no user's text holds
        self._mark = re.compile(rf"{self._sign}(\d*);")

    def spelling(self, spell: Callable[..., str]) -> Callable[..., str]:
        name = next(name for name, one in SPELLINGS.items() if one is spell)

        def marked(*arguments: Any, **named: Any) -> str:
            words, keys = (
                spell(*arguments, **named),
                [one._key if isinstance(one, _Traced) else one for one in arguments],
            )
            others_are_constants = all(isinstance(one, _Traced | str | int) for one in arguments)
            if named or not isinstance(arguments[0], _Traced) or not others_are_constants:
                return words
            self.figures.append(Figure(name, tuple(keys)))
            self.spelled.append(printable(words))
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
        self.spelled.append(self.spelled[label.figure])
        return label._replace(figure=len(self.figures) - 1)

    def passages(self, html: str) -> list[Passage]:
        parser = _Passages(self._mark, lambda number: self.occurrence(self._labels[number]))
        parser.feed(re.sub(r"<[^<>]*>", lambda tag: self._mark.sub("", tag[0]), html))
        parser.close()
        return [Passage("".join(letters), labels) for letters, labels in parser.passages]

    def _marked(self, words: str, label: Label) -> str:
        self._labels.append(label)
        return f"{self._sign}{len(self._labels) - 1};{words}{self._sign};"


class _Passages(HTMLParser):
    def __init__(self, mark: re.Pattern[str], label_of: Callable[[int], Label]) -> None:
        super().__init__()
        self.passages: list[tuple[list[str], list[Label]]] = []
        self._mark, self._label_of = mark, label_of
        self._elements: list[tuple[str, tuple[list[str], list[Label]]]] = []
        self._open: list[Label] = []

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag in PASSAGES or tag in _UNPRINTED:
            self._elements.append((tag, ([], [])))

    def handle_endtag(self, tag: str) -> None:
        if self._elements and self._elements[-1][0] == tag:
            self._elements.pop()

    def handle_data(self, data: str) -> None:
        for index, part in enumerate(self._mark.split(data)):
            if index % 2 == 0:
                self._add("".join(part.split()))
            elif part:
                self._open.append(self._label_of(int(part)))
            else:
                self._open.pop()

    def _add(self, words: str) -> None:
        if not words or not self._elements or self._elements[-1][0] in _UNPRINTED:
            return
        tag, (letters, labels) = self._elements[-1]
        if not letters:
            self.passages.append((letters, labels))
        letters += words
        labels += [self._label(tag, words)] * len(words)

    def _label(self, tag: str, words: str) -> Label:
        if tag == "svg":
            return Label("chart")
        if self._open and self._open[-1].role == "figure":  # even as a field in the issuer's own words
            return self._open[-1]
        if Label("own") in self._open:
            return Label("own")
        if tag in HEADINGS:
            return Label("heading")
        return Label("untraced" if self._open and any(map(str.isdigit, words)) else "wording")
