"""Reads the text that a PDF page draws, and hashes the drawing.

One reader serves when a paper is issued and when it is verified, so an untouched page reads the same both times,
whatever its script and its fonts. Its results are stored: what it makes of a page that plff wrote must never change.
"""

import hashlib
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

_TOKEN = re.compile(
    rb"""(?P<number>[-+]?(?:\d+\.?\d*|\.\d+))
      | (?P<operator>[A-Za-z'"][A-Za-z0-9*]*)
      | (?P<name>/[^\s/<>\[\]()%]*)
      | (?P<glyphs>\[(?:<(?:[0-9a-f]{2})*+>|-?\d++(?:\.\d++)?+(?=[<\]]))++\])  # a whole line, as WeasyPrint writes it
      | (?P<hex><[0-9A-Fa-f\s]*+>)
      | (?P<literal>\((?:[^()\\]|\\.|\((?:[^()\\]|\\.)*+\))*+\)?)
      | %[^\r\n]*""",
    re.VERBOSE | re.DOTALL,
)
_HEX = re.compile(rb"<([0-9A-Fa-f]*)>")
_ESCAPES = {b"n": b"\n", b"r": b"\r", b"t": b"\t", b"b": b"\b", b"f": b"\f", b"\n": b"", b"\r": b""}
_MOVES = (b"BT", b"Tm", b"Td", b"TD", b"T*", b"'", b'"')
_SHOWS = (b"Tj", b"TJ", b"'", b'"')
_DEEPEST = 32  # of drawings within drawings


class Font(NamedTuple):
    to_unicode: bytes  # its map from codes to characters
    is_wide: bool  # whether a code takes two bytes
    sha256: str  # of its outlines


class Canvas(NamedTuple):
    """A page, or a drawing that a page calls by name."""

    content: bytes
    font: Callable[[str], Font | None]
    called: Callable[[str], "Canvas | str | None"]  # a picture is given as its hash


@dataclass
class Run:
    """Text that is drawn from one starting point."""

    text: str
    height: float  # of its baseline, in the page's own units
    tag: int | None  # the marked content that holds it


class Drawing(NamedTuple):
    runs: list[Run]
    sha256: str  # the same however the page's numbers and strings are spelled

    @property
    def words(self) -> list[str]:
        return [word for run in self.runs for word in run.text.split()]


class _Operation(NamedTuple):
    operator: bytes
    numbers: list[float]
    names: list[str]
    codes: bytes


def read_canvas(canvas: Canvas, tag: int | None = None, depth: int = 0) -> Drawing:
    runs: list[Run] = []
    digest, separator = hashlib.sha256(b"["), ""  # of the list of operations, as `ascii` would write it
    font, fonts, tags, height, has_moved, previous = None, [], [tag], 0.0, True, (b"", b"")
    for operator, numbers, names, codes in _operations(canvas.content):
        # A chart's labels are placed letter by letter, each after a Tr, and are to be read as words.
        is_next_letter = (*previous, operator) == (b"TJ", b"Tr", b"Tm") and numbers[-1:] == [height]
        previous = (previous[1], operator)
        if operator in _MOVES and not is_next_letter:
            height, has_moved = numbers[-1] if operator == b"Tm" and numbers else height, True
        if operator in _SHOWS:
            if has_moved:
                runs.append(Run("", height, tags[-1]))
            runs[-1].text += _characters(codes, font)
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
        elif operator == b"Do" and names and depth < _DEEPEST:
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


def _operations(content: bytes) -> Iterator[_Operation]:
    numbers: list[float] = []
    names: list[str] = []
    codes = b""
    for token in _TOKEN.finditer(content):
        kind, raw = token.lastgroup, token[0]
        if kind == "number":
            numbers.append(_rounded(raw))
        elif kind == "operator":
            yield _Operation(raw, numbers, names, codes)
            numbers, names, codes = [], [], b""
        elif kind == "name":
            names.append(raw[1:].decode("latin-1"))
        elif kind == "glyphs":
            parts = _HEX.split(raw[1:-1])
            codes += bytes.fromhex(b"".join(parts[1::2]).decode())
            numbers += map(_rounded, filter(None, parts[::2]))
        elif kind == "hex":
            codes += _unhexed(b"".join(raw[1:-1].split()))
        elif kind == "literal":
            codes += re.sub(rb"\\([0-7]{1,3}|.)", _unescaped, raw[1:-1], flags=re.DOTALL)


@lru_cache(4096)
def _rounded(number: bytes) -> float:
    return round(float(number), 2) + 0.0  # adding turns -0.0 into 0.0


def _unhexed(digits: bytes) -> bytes:
    return bytes.fromhex(digits.decode() + "0" * (len(digits) % 2))


def _unescaped(match: re.Match[bytes]) -> bytes:
    return bytes([int(match[1], 8) % 256]) if match[1][0] in b"01234567" else _ESCAPES.get(match[1], match[1])


def _characters(codes: bytes, font: Font | None) -> str:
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
