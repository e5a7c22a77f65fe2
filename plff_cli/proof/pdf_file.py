"""Opens a PDF that may come from anyone: its attachments, what each page draws, and what has been laid over that."""

import hashlib
import io
import logging
import traceback
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, starmap
from pathlib import Path
from typing import Any

from plff_cli.model import limits
from plff_cli.model.findings import PlffError, past_limit
from plff_cli.model.results.record import PAGE_CONTENT, Mark
from plff_cli.model.text import printable, quoted
from plff_cli.proof.canvas import Canvas, Drawing, Font, Layers, layers, read_canvas
from plff_cli.proof.ink import EVERYWHERE, Box, Ink, Point, inks, is_light, points
from plff_cli.proof.issued import printed_week

_SAME_LINE = 5.0  # the most by which a subscript stands below its line, in pixels
_CALL_BYTES = 256  # charged for each drawing that a page calls, so that empty ones count too
_KINDS = {"/Text": "note", "/FreeText": "comment", "/Widget": "form field", "/Ink": "drawing"}
_LINES = ("/Underline", "/Squiggly")
_FRAMES = ("/Square", "/Link")
# These are judged by the ink of their appearance. Any other is judged by its whole rectangle.
_SHAPES = ("/Highlight", *_LINES, *_FRAMES, "/Circle", "/Ink", "/Line", "/Polygon", "/PolyLine")
_THIN = 3  # points, the widest pen of an underline
_ICON = 20  # points, at which a viewer shows a note whatever its rectangle
_NEVER_SHOWN = 2  # a flag of an annotation


def reach(holder: Any, *keys: str) -> Any:
    """The object at the end of some keys, or None if the file is not built that way."""
    for key in keys:
        holder = holder.get_object() if hasattr(holder, "get_object") else holder
        holder = holder.get(key) if isinstance(holder, dict) else None
    return holder.get_object() if hasattr(holder, "get_object") else holder


def items(value: Any) -> list[Any]:
    return [reach(one) for one in value] if isinstance(value, list) else [] if value is None else [value]


def numbers(holder: Any, *keys: str) -> list[float]:
    return [one for one in items(reach(holder, *keys)) if isinstance(one, int | float) and abs(one) < 1e9]


def object_number(value: Any) -> int:
    """0 for an object that is written inside another."""
    return getattr(getattr(value, "indirect_reference", None), "idnum", 0)


def raw(stream: Any) -> bytes:
    from pypdf.generic import StreamObject

    return StreamObject.get_data(stream) if isinstance(stream, StreamObject) else b""


class Streams:
    """Unpacks streams within one allowance. Each is measured first, in little memory."""

    def __init__(self, file: str, limit: int, what: str) -> None:
        self._left = limit
        self._refusal = past_limit(file, f"{limit // limits.MIB} MiB for its {what}, unpacked")
        self._measured: set[int] = set()

    def charge(self, size: int) -> None:
        self._left -= size
        if self._left < 0:
            raise self._refusal

    def measure(self, streams: list[Any]) -> None:
        for stream in streams:
            self._measured.add(id(stream))
            if not self._is_deflated(stream):
                self.charge(len(self.unpacked(stream)))
                continue
            inflater, packed = zlib.decompressobj(), raw(stream)
            for at in range(0, len(packed), 2**14):  # each unpacks to 16 MiB at the most
                if not inflater.eof:
                    self.charge(len(inflater.decompress(packed[at : at + 2**14])))

    def unpacked(self, stream: Any) -> bytes:
        if id(stream) not in self._measured:
            self.measure([stream])
        if self._is_deflated(stream):
            return zlib.decompressobj().decompress(raw(stream))
        return bytes(stream.get_data()) if raw(stream) else b""

    @staticmethod
    def _is_deflated(stream: Any) -> bool:
        return items(reach(stream, "/Filter")) == ["/FlateDecode"] and not reach(stream, "/DecodeParms")


class Unreadable(Exception):
    """pypdf cannot make sense of the file."""

    def __init__(self, error: Exception, is_plffs: bool) -> None:
        super().__init__(error)
        self.is_plffs = is_plffs  # whether it had shown itself to be one of plff's papers by then


@dataclass(frozen=True)
class Sheet:
    """A page as it is now."""

    drawing: Drawing  # without its marks
    size: tuple[int, ...]  # of what a viewer shows
    issued: bytes | None  # the text as issued, if it carries that
    marks: tuple[Mark, ...]
    object_number: int

    @property
    def lines(self) -> list[str]:
        """Text that was drawn over its own comes first, so that it is never taken for the page that it was."""
        runs, lines = self.drawing.runs, list[list[str]]()
        for at, run in enumerate(runs):
            if not at or abs(run.height - runs[at - 1].height) > _SAME_LINE:
                lines.append([])
            lines[-1] += run.text.split()
        over = [mark.text for mark in self.marks if mark.kind == PAGE_CONTENT and mark.hides]
        return over + [" ".join(words) for words in lines]


@dataclass(frozen=True)
class PdfFile:
    keywords: str
    creator: str
    attachments: dict[str, bytes]
    sheets: list[Sheet]


def read_pdf(path: Path, data: bytes) -> PdfFile:
    """Raises `Unreadable` if it is damaged, and refuses one that is past a limit."""
    import pypdf

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # damage is reported as findings
    file = printable(path.name)
    with pypdf.apply_configuration(maximum_declared_stream_length=limits.PDF_BYTES):
        with _damage(file, is_plffs=False):
            reader = pypdf.PdfReader(io.BytesIO(data))
            keywords, creator = (str(reach(reader.trailer, "/Info", key) or "") for key in ("/Keywords", "/Creator"))
        with _damage(file, is_plffs=creator.startswith("plff ")):
            return PdfFile(keywords, creator, _attachments(file, reader), _sheets(file, reader))


def foreign_text(path: Path, data: bytes) -> str:
    """The text of a PDF with any kind of font. This is slow."""
    import pypdf

    with _damage(printable(path.name), is_plffs=False):
        return "\n".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(data)).pages)


def _attachments(file: str, reader: Any) -> dict[str, bytes]:
    listed = {}
    for one in reader.attachment_list:
        found = reach(one.pdf_object, "/EF", "/F")
        listed[str(one.alternative_name or one.name)] = reach(one.pdf_object, "/EF", "/UF") if found is None else found
    streams = Streams(file, limits.ATTACHMENT_BYTES, "attachments")
    streams.measure(list(listed.values()))
    return {name: streams.unpacked(stream) for name, stream in listed.items()}


def _sheets(file: str, reader: Any) -> list[Sheet]:
    if len(reader.pages) > limits.PDF_PAGES:
        raise past_limit(file, f"{limits.PDF_PAGES:,} pages")
    streams = Streams(file, limits.DRAWING_BYTES, "pages")
    streams.measure([stream for page in reader.pages for stream in _contents(page)])
    return list(starmap(_Pages(streams).sheet, enumerate(reader.pages, 1)))


@contextmanager
def _damage(file: str, *, is_plffs: bool) -> Iterator[None]:
    """pypdf raises all kinds of error on a damaged file. One raised in plff's own code is a bug, and goes on."""
    from pypdf.errors import LimitReachedError

    try:
        yield
    except (PlffError, MemoryError):
        raise
    except LimitReachedError as error:
        raise past_limit(file, f"the PDF reader ({printable(error)})") from None
    except Exception as error:
        modules = [frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_tb(error.__traceback__)]
        if isinstance(error, zlib.error) or not modules[-1].startswith("plff_cli"):
            raise Unreadable(error, is_plffs) from None
        raise


def _contents(page: Any) -> list[Any]:
    return items(reach(page, "/Contents"))


class _Pages:
    def __init__(self, streams: Streams) -> None:
        self.streams = streams
        self._fonts: dict[int, Font] = {}
        self._issued: dict[int, bytes] = {}

    def sheet(self, number: int, page: Any) -> Sheet:
        content = b"\n".join(map(self.streams.unpacked, _contents(page)))
        record = reach(page, "/PieceInfo", "/plff", "/Private")
        if record is not None and id(record) not in self._issued:
            self._issued[id(record)] = self.streams.unpacked(record)
        canvas, size = self._canvas(content, reach(page, "/Resources")), _shown_size(page)
        parts = layers(content, size)
        marks = tuple(Overlays(page, canvas, parts, self._form).marks(number))
        drawing = read_canvas(canvas._replace(content=parts.own))
        return Sheet(drawing, size, self._issued.get(id(record)), marks, object_number(page))

    def _canvas(self, content: bytes, resources: Any) -> Canvas:
        def called(name: str) -> Canvas | str:
            stream = reach(resources, "/XObject", f"/{name}")
            self.streams.charge(_CALL_BYTES)
            if reach(stream, "/Subtype") != "/Form":
                return hashlib.sha256(raw(stream)).hexdigest()
            return self._form(stream, resources)

        def style(name: str) -> dict[str, Any]:
            named = reach(resources, "/ExtGState", f"/{name}")
            stated = {"opacity": numbers(named, "/ca"), "pen": numbers(named, "/LW")}
            stated["multiplies"] = [blend in ("/Multiply", "/Darken") for blend in items(reach(named, "/BM"))]
            return {key: values[0] for key, values in stated.items() if values}

        return Canvas(content, lambda name: self._font(reach(resources, "/Font", f"/{name}")), called, style)

    def _form(self, stream: Any, resources: Any = None) -> Canvas:
        self.streams.measure([stream])  # again for each call, as it is read again
        canvas = self._canvas(self.streams.unpacked(stream), reach(stream, "/Resources") or resources)
        a, b, c, d, e, f = stated if len(stated := numbers(stream, "/Matrix")) == 6 else canvas.matrix
        return canvas._replace(matrix=(a, b, c, d, e, f), is_group=reach(stream, "/Group") is not None)

    def _font(self, font: Any) -> Font:
        if id(font) not in self._fonts:
            inner = next(iter(items(reach(font, "/DescendantFonts"))), None)
            files = [reach(inner, "/FontDescriptor", key) for key in ("/FontFile2", "/FontFile3")]
            outlines = hashlib.sha256(b"".join(map(self.streams.unpacked, files))).hexdigest()
            to_unicode = self.streams.unpacked(reach(font, "/ToUnicode"))
            self._fonts[id(font)] = Font(to_unicode, inner is not None, outlines, _widths(font, inner))
        return self._fonts[id(font)]


def _widths(font: Any, inner: Any) -> dict[int, float]:
    """Each list of widths follows its first code. WeasyPrint writes no ranges of one width."""
    stated = items(reach(inner, "/W")) or [reach(font, "/FirstChar"), reach(font, "/Widths")]
    lists = [(first, one) for first, one in pairwise(stated) if isinstance(first, int) and isinstance(one, list)]
    return {code: width for first, one in lists for code, width in enumerate(numbers(one), first)}


def _shown_size(page: Any) -> tuple[int, ...]:
    whole = numbers(page, "/MediaBox")
    sides = zip((max, max, min, min), whole, numbers(page, "/CropBox") or whole, strict=False)
    return tuple(round(inner(one, other)) for inner, one, other in sides)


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
