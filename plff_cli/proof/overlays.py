"""What has been laid over a page, be it an annotation or more page content, and what each thing hides."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

from plff_cli.model.results.verify import PAGE_CONTENT, Mark
from plff_cli.model.text import printable, quoted
from plff_cli.proof.canvas import Canvas, Layers
from plff_cli.proof.ink import EVERYWHERE, Box, Ink, Point, inks, is_light, points
from plff_cli.proof.pdf_objects import items, numbers, object_number, reach
from plff_cli.proof.table_1 import printed_week

_KINDS = {"/Text": "note", "/FreeText": "comment", "/Widget": "form field", "/Ink": "drawing"}
_LINES = ("/Underline", "/Squiggly")
_FRAMES = ("/Square", "/Link")
# These are judged by the ink of their appearance. Any other is judged by its whole rectangle.
_SHAPES = ("/Highlight", *_LINES, *_FRAMES, "/Circle", "/Ink", "/Line", "/Polygon", "/PolyLine")
_THIN = 3  # points, the widest pen of an underline
_ICON = 20  # points, at which a viewer shows a note whatever its rectangle
_NEVER_SHOWN = 2  # a flag of an annotation


class Overlays:
    """`form` opens the drawing in a stream. The page's own words are placed only if something lies over it."""

    def __init__(self, page: Any, canvas: Canvas, layers: Layers, form: Callable[[Any], Canvas]) -> None:
        self._page, self._canvas, self._layers, self._form = page, canvas, layers, form

    def marks(self, number: int) -> Iterator[Mark]:
        if added := inks(self._canvas._replace(content=self._layers.added)):
            yield Mark(number, PAGE_CONTENT, _text(added), self._covered(added), object_number(self._page))
        for annotation in items(reach(self._page, "/Annots")):
            subtype, corners = reach(annotation, "/Subtype"), numbers(annotation, "/Rect")[:4]
            box = Box.around(points(corners) or [(0, 0)])
            if subtype == "/Text":
                box = box._replace(right=max(box.right, box.left + _ICON), bottom=min(box.bottom, box.top - _ICON))
            appearances = _appearances(annotation)
            draws_nothing = not appearances and subtype in ("/Link", "/Popup") and _pen(annotation) <= _THIN
            if draws_nothing or box.left == box.right or box.bottom == box.top:
                continue
            drawn = [ink for stream in appearances for ink in self._appearance(stream, box)]
            ink = drawn if appearances and subtype in _SHAPES else _stated_ink(annotation, box)
            is_shown = not any(int(flags) & _NEVER_SHOWN for flags in numbers(annotation, "/F"))
            said = [one for one in (reach(annotation, "/Contents"), _field(annotation, "/V")) if isinstance(one, str)]
            text = printable(" / ".join(dict.fromkeys(filter(None, [*said, _text(drawn)]))))
            kind = "signature" if _field(annotation, "/FT") == "/Sig" else _KINDS.get(str(subtype), str(subtype)[1:])
            covered = self._covered(ink) if is_shown else ()
            where = object_number(annotation) or object_number(self._page)
            yield Mark(number, printable(kind.lower()), text, covered, where)

    def _appearance(self, stream: Any, box: Box) -> list[Ink]:
        """A viewer stretches the drawing's own box to the annotation's."""
        form = self._form(stream)
        own = Box.around(Box.around(points(numbers(stream, "/BBox")) or [(0, 0)]).corners, form.matrix)
        if own.left == own.right or own.bottom == own.top:
            return [Ink(box)]
        x, y = (box.right - box.left) / (own.right - own.left), (box.top - box.bottom) / (own.top - own.bottom)
        return inks(form, (x, 0, 0, y, box.left - x * own.left, box.bottom - y * own.bottom))

    def _covered(self, over: Sequence[Ink]) -> tuple[str, ...]:
        solid = [ink.box for ink in over if not ink.is_clear]
        hidden = [(box, word) for box, word in self._printed if any(map(box.meets, solid))] if solid else []
        lines: dict[int, list[str]] = {}
        for box, word in hidden:
            lines.setdefault(round(box.bottom), []).append(word)
        return tuple(dict.fromkeys(self._name(height, words) for height, words in lines.items()))

    def _name(self, height: int, words: list[str]) -> str:
        if row := printed_week(" ".join(word for box, word in self._printed if round(box.bottom) == height)):
            return f"week {row.week} of Table 1"
        return quoted(" ".join(words)) if all(words) else "a chart or a picture"

    @cached_property
    def _printed(self) -> list[tuple[Box, str]]:
        """Each word, and each chart or picture, which has no word."""
        own = [ink for ink in inks(self._canvas._replace(content=self._layers.own)) if ink.box != EVERYWHERE]
        figures: dict[int, list[Point]] = {}
        for ink in own:
            if ink.figure is not None:
                figures.setdefault(ink.figure, []).extend(ink.box.corners)
        words = [(ink.box, ink.word) for ink in own if ink.word and ink.figure is None]
        return words + [(Box.around(corners), "") for corners in figures.values()]


def _stated_ink(annotation: Any, box: Box) -> list[Ink]:
    """What a viewer draws for an annotation from its own entries."""
    subtype, pen = reach(annotation, "/Subtype"), _pen(annotation)
    if subtype == "/Highlight" and is_light(numbers(annotation, "/C") or [1]):
        return []
    if subtype in _LINES and pen <= _THIN:
        return []
    if subtype in _FRAMES and not numbers(annotation, "/IC"):
        return [Ink(Box.around(side, margin=pen)) for side in pairwise([*box.corners, box.corners[0]])]
    stated = [numbers(annotation, key) for key in ("/QuadPoints", "/L", "/Vertices")]
    stated += map(numbers, items(reach(annotation, "/InkList")))
    return [Ink(box), *(Ink(Box.around(points(one))) for one in stated if len(one) > 1)]


def _appearances(annotation: Any) -> list[Any]:
    """A tick box has one for each of its states."""
    normal = reach(annotation, "/AP", "/N")
    if not isinstance(normal, dict):
        return []
    return [normal] if hasattr(normal, "get_data") else [reach(normal, state) for state in normal]


def _pen(annotation: Any) -> float:
    return next(iter([*numbers(annotation, "/BS", "/W"), *numbers(annotation, "/Border")[2:]]), 1)


def _field(annotation: Any, key: str) -> Any:
    return reach(annotation, key) or reach(annotation, "/Parent", key)


def _text(drawn: Sequence[Ink]) -> str:
    return printable(" ".join(ink.word for ink in drawn if ink.word))
