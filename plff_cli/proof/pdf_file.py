"""Opens a PDF that may come from anyone: its keywords, its attachments, and what each page draws."""

import hashlib
import io
import logging
import traceback
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby, pairwise, starmap
from pathlib import Path
from typing import Any

from plff_cli.model import limits
from plff_cli.model.errors import PlffError, past_limit
from plff_cli.model.results.verify import PAGE_CONTENT, Mark
from plff_cli.model.text import printable
from plff_cli.proof.canvas import Canvas, Drawing, Font, layers, read_canvas
from plff_cli.proof.overlays import Overlays
from plff_cli.proof.pdf_objects import Streams, items, numbers, object_number, raw, reach

_SAME_LINE = 5.0  # the most by which a subscript stands below its line, in pixels
_CALL_BYTES = 256  # charged for each drawing that a page calls, so that empty ones count too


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
        numbers, number = [], 0
        for before, run in zip([None, *self.drawing.runs], self.drawing.runs, strict=False):
            number += before is not None and abs(run.height - before.height) > _SAME_LINE
            numbers.append((number, run.text))
        lines = groupby(numbers, lambda pair: pair[0])
        over = [mark.text for mark in self.marks if mark.kind == PAGE_CONTENT and mark.hides]
        return over + [" ".join(word for _, words in line for word in words.split()) for _, line in lines]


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
    listed = {str(one.alternative_name or one.name): _embedded(one.pdf_object) for one in reader.attachment_list}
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


def _embedded(specification: Any) -> Any:
    found = reach(specification, "/EF", "/F")
    return reach(specification, "/EF", "/UF") if found is None else found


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
