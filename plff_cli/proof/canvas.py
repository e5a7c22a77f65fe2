"""Reads the text that a PDF page draws, and hashes the drawing.

One reader serves when a paper is issued and when it is verified, so an untouched page reads the same both times,
whatever its script and its fonts. Its results are stored: what it makes of a page that plff wrote must never change.
"""

import hashlib
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

Matrix = tuple[float, float, float, float, float, float]

_LITERAL = rb"\((?:[^()\\]|\\.|\((?:[^()\\]|\\.)*+\))*+\)?"
_TOKEN = re.compile(
    rb"""(?P<number>[-+]?(?:\d+\.?\d*|\.\d+))
      | (?P<operator>[A-Za-z'"][A-Za-z0-9*]*)
      | (?P<name>/[^\s/<>\[\]()%%]*)
      | (?P<glyphs>\[(?:<(?:[0-9a-f]{2})*+>|-?\d++(?:\.\d++)?+(?=[<\]]))++\])  # a whole line, as WeasyPrint writes it
      | (?P<hex><[0-9A-Fa-f\s]*+>)
      | (?P<literal>%b)
      | %%[^\r\n]*"""
    % _LITERAL,
    re.VERBOSE | re.DOTALL,
)
# WeasyPrint turns the page over, and draws all of it between one q and its Q.
_NESTING = re.compile(
    rb"""(?P<turn>(?<!\S)1\.?0*\s+(?:0\.?0*\s+){2}-1\.?0*\s+0\.?0*\s+[\d.]+\s+cm\s+(?=q\s+0?\.75))
      | (?<!\S)(?P<nesting>[qQ])(?!\S) | %b | %%[^\r\n]*"""
    % _LITERAL,
    re.VERBOSE | re.DOTALL,
)
_HEX = re.compile(rb"<([0-9A-Fa-f]*)>")
_ESCAPES = {b"n": b"\n", b"r": b"\r", b"t": b"\t", b"b": b"\b", b"f": b"\f", b"\n": b"", b"\r": b""}
_MOVES = (b"BT", b"Tm", b"Td", b"TD", b"T*", b"'", b'"')
SHOWS = (b"Tj", b"TJ", b"'", b'"')
DEEPEST = 32  # of drawings within drawings


class Font(NamedTuple):
    to_unicode: bytes  # its map from codes to characters
    is_wide: bool  # whether a code takes two bytes
    sha256: str  # of its outlines
    widths: Mapping[int, float] = {}  # by code, in thousandths of an em


class Canvas(NamedTuple):
    """A page, or a drawing that a page calls by name."""

    content: bytes
    font: Callable[[str], Font | None]
    called: Callable[[str], "Canvas | str | None"]  # a picture is given as its hash
    # The rest serve only to place its ink.
    style: Callable[[str], Mapping[str, Any]] = lambda _: {}  # a named opacity, blend and pen
    matrix: Matrix = (1, 0, 0, 1, 0, 0)
    is_group: bool = False  # whether it is blended into the page as one


class Layers(NamedTuple):
    """A page's content, parted into what plff drew and what another program put before or after that."""

    own: bytes
    added: bytes


@dataclass
class TextRun:
    """Text that is drawn from one starting point."""

    text: str
    height: float  # of its baseline, in the page's own units
    tag: int | None  # the marked content that holds it


class Drawing(NamedTuple):
    runs: list[TextRun]
    sha256: str  # the same however the page's numbers and strings are spelled

    @property
    def words(self) -> list[str]:
        return [word for run in self.runs for word in run.text.split()]


class Operation(NamedTuple):
    operator: bytes
    numbers: list[float]
    names: list[str]
    codes: bytes
    source: bytes


def read_canvas(canvas: Canvas, tag: int | None = None, depth: int = 0) -> Drawing:
    runs: list[TextRun] = []
    digest, separator = hashlib.sha256(b"["), ""  # of the list of operations, as `ascii` would write it
    font, fonts, tags, height, has_moved, previous = None, [], [tag], 0.0, True, (b"", b"")
    for operator, numbers, names, codes, _ in operations(canvas.content):
        # A chart's labels are placed letter by letter, each after a Tr, and are to be read as words.
        is_next_letter = (*previous, operator) == (b"TJ", b"Tr", b"Tm") and numbers[-1:] == [height]
        previous = (previous[1], operator)
        if operator in _MOVES and not is_next_letter:
            height, has_moved = numbers[-1] if operator == b"Tm" and numbers else height, True
        if operator in SHOWS:
            if has_moved:
                runs.append(TextRun("", height, tags[-1]))
            runs[-1].text += characters(codes, font)
            has_moved = False
        elif operator == b"Tf" and names:
            font = canvas.font(names[0])
            names = [font.sha256 if font else ""]
        elif operator == b"q":
            fonts.append(font)
        elif operator == b"Q" and fonts:
            font = fonts.pop()
        elif operator in (b"BDC", b"BMC"):
            tags.append(int(numbers[0]) if "MCID" in names and numbers and abs(numbers[0]) < 2**31 else tags[-1])
        elif operator == b"EMC" and len(tags) > 1:
            tags.pop()
        elif operator == b"Do" and names and depth < DEEPEST:
            called = canvas.called(names[0])
            if isinstance(called, Canvas):
                inner = read_canvas(called, tags[-1], depth + 1)
                runs += inner.runs
                called, has_moved = inner.sha256, True
            names = [called or ""]
        digest.update(f"{separator}{(operator, numbers, names, codes)!a}".encode())
        separator = ", "
    digest.update(b"]")
    return Drawing(runs, digest.hexdigest())


def layers(content: bytes, size: Sequence[int]) -> Layers:
    """If what comes before could change the look of plff's drawing, the page is not parted, and so is not as issued."""
    turn, depth = None, 0
    for token in _NESTING.finditer(content):
        if token.lastgroup == "turn" and not turn:
            turn = token
        elif turn and token.lastgroup == "nesting" and not (depth := depth + (1 if token[0] == b"q" else -1)):
            before, after = content[: turn.start()], content[token.end() :]
            if _leaves_no_trace(before, size):
                return Layers(content[turn.start() : token.end()], before + turn[0] + after)
            break
    return Layers(content, b"")


def _leaves_no_trace(content: bytes, size: Sequence[int]) -> bool:
    """Whether all that it sets is undone by its end, but for a clip to the whole page."""
    in_force: list[list[Operation]] = [[]]
    for step in operations(content):
        if "OC" in step.names or step.operator == b"BI":  # a layer that may be hidden, or bytes that are no operations
            return False
        if step.operator == b"q":
            in_force.append([])
        elif step.operator == b"Q":
            in_force[1:] = in_force[1:-1]
        else:
            in_force[-1].append(step)
    return all(
        step.operator in (b"W", b"n", b"BMC", b"BDC", b"EMC")
        or (step.operator, step.numbers) == (b"cm", [1, 0, 0, 1, 0, 0])
        or (step.operator == b"re" and [round(side, 0) for side in step.numbers] == list(size))
        for steps in in_force
        for step in steps
    )


def shown(step: Operation) -> Iterator[bytes | float]:
    """The strings of an operation that shows text, with the shifts between them."""
    for token in _TOKEN.finditer(step.source.replace(b"[", b" ", step.operator == b"TJ")):
        if token.lastgroup in ("hex", "literal"):
            yield _string(token[0])
        elif token.lastgroup == "number" and step.operator == b"TJ":
            yield float(token[0])


@lru_cache(4096)
def _rounded(number: bytes) -> float:
    return round(float(number), 2) + 0.0  # adding turns -0.0 into 0.0


def operations(content: bytes, number: Callable[[bytes], float] = _rounded) -> Iterator[Operation]:
    numbers: list[float] = []
    names: list[str] = []
    codes, start = b"", 0
    for token in _TOKEN.finditer(content):
        kind, raw = token.lastgroup, token[0]
        if kind == "number":
            numbers.append(number(raw))
        elif kind == "operator":
            yield Operation(raw, numbers, names, codes, content[start : token.start()])
            numbers, names, codes, start = [], [], b"", token.end()
        elif kind == "name":
            names.append(raw[1:].decode("latin-1"))
        elif kind == "glyphs":
            parts = _HEX.split(raw[1:-1])
            codes += bytes.fromhex(b"".join(parts[1::2]).decode())
            numbers += map(number, filter(None, parts[::2]))
        elif kind in ("hex", "literal"):
            codes += _string(raw)


def _string(token: bytes) -> bytes:
    if token.startswith(b"<"):
        return _unhexed(b"".join(token[1:-1].split()))
    return re.sub(rb"\\([0-7]{1,3}|.)", _unescaped, token[1:-1], flags=re.DOTALL)


def _unhexed(digits: bytes) -> bytes:
    return bytes.fromhex(digits.decode() + "0" * (len(digits) % 2))


def _unescaped(match: re.Match[bytes]) -> bytes:
    return bytes([int(match[1], 8) % 256]) if match[1][0] in b"01234567" else _ESCAPES.get(match[1], match[1])


def characters(codes: bytes, font: Font | None) -> str:
    if font is None or not font.to_unicode:
        return codes.decode("cp1252", errors="replace")
    known, step = _character_map(font.to_unicode), 1 + font.is_wide
    return "".join([known.get(int.from_bytes(codes[at : at + step]), "\ufffd") for at in range(0, len(codes), step)])


@lru_cache(32)
def _character_map(to_unicode: bytes) -> dict[int, str]:
    """The single codes of a font's map. WeasyPrint writes no ranges, so text in one is not plff's anyway."""
    blocks = (part.partition(b"endbfchar")[0] for part in to_unicode.split(b"beginbfchar")[1:])
    digits = [_unhexed(one) for block in blocks for one in _HEX.findall(block)]
    pairs = zip(digits[::2], digits[1::2], strict=False)
    return {int.from_bytes(code): letters.decode("utf-16-be", errors="replace") for code, letters in pairs}
