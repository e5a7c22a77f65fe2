"""Where a drawing puts its ink, in points from the page's lower left corner.

Clipping is not followed, so a box may be larger than its ink. What cannot be placed is taken to fill the page.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import NamedTuple

from plff_cli.proof.canvas import DEEPEST, SHOWS, Canvas, Font, Matrix, Operation, characters, operations, shown

Point = tuple[float, float]

IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)
_LETTERS = (0.1, 0.65)  # the band above the baseline that a word needs to be read, in ems. An underline is below it
_USUAL_WIDTH = 600  # thousandths of an em, for a font that states none
_SETTINGS = {b"Tc": "letter_gap", b"Tw": "word_gap", b"Tz": "stretch", b"TL": "leading", b"Ts": "rise", b"w": "pen"}
_FILLS = (b"f", b"F", b"f*", b"B", b"B*", b"b", b"b*")
_STROKES = (b"S", b"s", b"B", b"B*", b"b", b"b*")


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[Point], matrix: Matrix = IDENTITY, margin: float = 0) -> "Box":
        a, b, c, d, e, f = matrix
        xs, ys = zip(*((a * x + c * y + e, b * x + d * y + f) for x, y in points), strict=True)
        box = cls(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)
        return box if math.isfinite(sum(box)) else EVERYWHERE

    @property
    def corners(self) -> list[Point]:
        return [(self.left, self.bottom), (self.right, self.bottom), (self.right, self.top), (self.left, self.top)]

    def meets(self, other: "Box") -> bool:
        overlaps_across = self.left < other.right and other.left < self.right
        return overlaps_across and self.bottom < other.top and other.bottom < self.top


EVERYWHERE = Box(-math.inf, -math.inf, math.inf, math.inf)


class Ink(NamedTuple):
    box: Box
    word: str = ""
    is_clear: bool = False  # a tint, through which the page can be read
    is_light: bool = False
    figure: int | None = None  # numbers the chart or picture that it is part of


@dataclass
class _State:
    matrix: Matrix
    font: Font | None = None
    size: float = 0
    letter_gap: float = 0
    word_gap: float = 0
    stretch: float = 100
    leading: float = 0
    rise: float = 0
    pen: float = 1
    is_light: bool = False  # the colour of a fill
    opacity: float = 1
    multiplies: bool = False  # so that a light colour leaves what is dark as it was

    @property
    def is_clear(self) -> bool:
        return self.opacity <= 0.6 or (self.multiplies and self.is_light)


def is_light(colour: Sequence[float]) -> bool:
    """Whether dark text can be read through it. It is a grey, or RGB, or CMYK."""
    if len(colour) == 4:
        colour = [(1 - part) * (1 - colour[3]) for part in colour[:3]]
    weights = (0.3, 0.59, 0.11) if len(colour) == 3 else (1,)
    return sum(part * weight for part, weight in zip(colour, weights, strict=False)) >= 0.25


def points(coordinates: Sequence[float]) -> list[Point]:
    return list(zip(coordinates[::2], coordinates[1::2], strict=False))


def product(first: Sequence[float], then: Matrix) -> Matrix:
    (a, b, c, d, e, f), (g, h, i, j, k, m) = first, then
    return (a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + m)


def inks(canvas: Canvas, matrix: Matrix = IDENTITY) -> list[Ink]:
    return list(_Painter(canvas, _State(matrix), 0).inks())


class _Painter:
    def __init__(self, canvas: Canvas, state: _State, depth: int) -> None:
        self._canvas, self._depth = canvas, depth
        self._state = replace(state, matrix=product(canvas.matrix, state.matrix))
        self._saved: list[_State] = []
        self._path: list[list[Point]] = []
        self._line, self._along = IDENTITY, 0.0  # where a line of text starts, and how far it has come

    def inks(self) -> Iterator[Ink]:
        figures: list[int | None] = [None]
        for number, step in enumerate(operations(self._canvas.content, float)):
            if step.operator in (b"BDC", b"BMC"):
                figures.append(number if step.names[:1] == ["Figure"] else figures[-1])
            elif step.operator == b"EMC":
                figures[1:] = figures[1:-1]
            self._follow(step)
            for ink in self._painted(step):
                yield ink if figures[-1] is None else ink._replace(figure=figures[-1])

    def _follow(self, step: Operation) -> None:
        state = self._state
        match step.operator, step.numbers:
            case b"q", _:
                self._saved.append(replace(state))
            case b"Q", _ if self._saved:
                self._state = self._saved.pop()
            case b"cm", [*_, a, b, c, d, e, f]:
                state.matrix = product((a, b, c, d, e, f), state.matrix)
            case b"re", [*_, x, y, width, height]:
                self._path.append([*Box(x, y, x + width, y + height).corners, (x, y)])
            case b"m", [*_, x, y]:
                self._path.append([(x, y)])
            case b"l" | b"c" | b"v" | b"y", numbers if self._path:
                self._path[-1] += points(numbers)
            case b"h" | b"s" | b"b" | b"b*", _ if self._path:
                self._path[-1].append(self._path[-1][0])
            case b"g" | b"rg" | b"k" | b"sc" | b"scn" | b"cs", colour:
                state.is_light = is_light(colour)
            case b"gs", _ if step.names:
                self._state = replace(state, **self._canvas.style(step.names[-1]))
            case b"Tf", [*_, size] if step.names:
                state.font, state.size = self._canvas.font(step.names[-1]), size
            case b"BT", _:
                self._line, self._along = IDENTITY, 0
            case b"Tm", [*_, a, b, c, d, e, f]:
                self._line, self._along = (a, b, c, d, e, f), 0
            case b"Td" | b"TD", [*_, x, y]:
                state.leading = -y if step.operator == b"TD" else state.leading
                self._line, self._along = product((1, 0, 0, 1, x, y), self._line), 0
            case b"T*" | b"'" | b'"', _:
                self._line, self._along = product((1, 0, 0, 1, 0, -state.leading), self._line), 0
            case operator, [*_, value] if operator in _SETTINGS:
                vars(state)[_SETTINGS[operator]] = value

    def _painted(self, step: Operation) -> Iterator[Ink]:
        state, operator = self._state, step.operator
        if operator in SHOWS:
            yield from self._words(step)
        elif operator in (*_FILLS, *_STROKES, b"n"):
            path, self._path = self._path, []
            if operator in _FILLS:
                yield from (Ink(Box.around(part, state.matrix), "", state.is_clear, state.is_light) for part in path)
            if operator in _STROKES:
                margin = abs(state.pen) / 2 * max(map(abs, state.matrix[:4]))
                yield from (Ink(Box.around(side, state.matrix, margin)) for part in path for side in pairwise(part))
        elif operator == b"Do" and step.names and self._depth < DEEPEST:
            called = self._canvas.called(step.names[-1])
            if not isinstance(called, Canvas):
                yield Ink(Box.around(Box(0, 0, 1, 1).corners, state.matrix))
                return
            for ink in _Painter(called, state, self._depth + 1).inks():
                is_tinted = called.is_group and not ink.word and replace(state, is_light=ink.is_light).is_clear
                yield ink._replace(is_clear=ink.is_clear or is_tinted)
        elif operator in (b"Do", b"sh", b"BI"):
            yield Ink(EVERYWHERE)

    def _words(self, step: Operation) -> Iterator[Ink]:
        state, letters = self._state, []
        font, stretch = state.font or Font(b"", False, ""), state.stretch / 100
        for part in shown(step):
            if isinstance(part, float):
                self._along -= part / 1000 * state.size * stretch
                continue
            for code in (part[at : at + 1 + font.is_wide] for at in range(0, len(part), 1 + font.is_wide)):
                width = font.widths.get(int.from_bytes(code), _USUAL_WIDTH) / 1000 * state.size * stretch
                letters.append((characters(code, font), self._along, self._along + width))
                self._along += width + (state.letter_gap + state.word_gap * (code == b" ")) * stretch
        matrix = product(self._line, state.matrix)
        low, high = (state.rise + share * state.size for share in _LETTERS)
        for is_space, group in groupby(letters, lambda letter: letter[0].isspace()):
            texts, starts, ends = zip(*group, strict=True)
            if not is_space:
                box = Box(min(*starts, *ends), low, max(*starts, *ends), high)
                yield Ink(Box.around(box.corners, matrix), "".join(texts) or "\ufffd")
