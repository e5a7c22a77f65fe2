"""Turns HTML into a tagged PDF/A-3 with WeasyPrint. It runs as a process of its own, started by `outputs.papers.pdf`.

That lets WeasyPrint load on another core while the inputs are read, keeps its banner off standard output when Pango
is missing, and fixes its clock without touching the caller's environment. A pickled job arrives on standard input, and
each answer is a pickled (outcome, content). For the paper of a run there are two answers: first the pages as they are
drawn, to which the caller replies with their text as issued, and then the PDF.
"""

import ctypes.util
import gc
import hashlib
import logging
import os
import pickle
import shutil
import signal
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from urllib.parse import unquote

BASE_URL = "file:///plff/"


class _Watched:
    """A page that remembers the marked content of each box, which WeasyPrint forgets once it has tagged them."""

    def __init__(self, page: Any) -> None:
        self._page = page
        self.tags: dict[Any, Any] = {}

    def __getattr__(self, name: str) -> Any:
        return getattr(self._page, name)

    def paint(self, stream: Any, scale: float) -> None:
        self._page.paint(stream, scale)
        self.tags = dict(stream._tags)


def typeset(job: dict[str, Any], tell: Callable[[str, object], None]) -> tuple[str, object]:
    from weasyprint import HTML, Attachment
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import FatalURLFetchingError, URLFetcher, URLFetcherResponse

    faults: list[str] = []  # WeasyPrint logs a picture that it cannot load or draw, and goes on without it

    class Listener(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if record.getMessage().startswith("Failed to"):
                faults.append(record.getMessage())

    logging.getLogger("weasyprint").addHandler(Listener(logging.ERROR))

    class OwnFilesOnly(URLFetcher):  # type: ignore[misc]
        """Serves the files that came with the job. It reaches neither the disk nor the network."""

        def fetch(self, url: str, headers: object = None) -> Any:
            if url.startswith("data:"):
                return super().fetch(url, headers)
            name = unquote(url).removeprefix(BASE_URL)
            if name not in job["files"]:
                faults.append(f"it tries to load {name}")
                raise FatalURLFetchingError(name)
            content, media_type = job["files"][name]
            return URLFetcherResponse(url, content, {"Content-Type": media_type})

    day = datetime(job["date"].year, job["date"].month, job["date"].day, tzinfo=UTC)
    os.environ["SOURCE_DATE_EPOCH"] = str(int(day.timestamp()))  # the time written into subset fonts
    attachments = [
        Attachment(string=content, name=name, description=name, created=day, modified=day, relationship="Data")
        for name, content in job["attachments"].items()
    ]
    pdf, undrawn, drawn = b"", set[int](), list[str]()

    def finish(document: Any, made: Any) -> None:
        undrawn.update(letter for font in document.fonts.values() for letter in font.missing)
        drawn.extend(letters for font in document.fonts.values() for letters in font.to_unicode.values())
        if job["passages"]:
            tell("drawn", _sheets(html.etree_element, document, made, job["passages"]))
            _carry(made, pickle.load(sys.stdin.buffer), day)

    with suppress(FatalURLFetchingError):
        html = HTML(string=job["html"], base_url=BASE_URL, url_fetcher=OwnFilesOnly(allowed_protocols=["data"]))
        options = {"attachments": attachments, "pdf_variant": "pdf/a-3a"}
        document = html.render(font_config=FontConfiguration(), **options)
        document.pages = [_Watched(page) for page in document.pages]
        pdf = document.write_pdf(finisher=finish, **options)
    return ("refused", faults[0]) if faults else ("done", (pdf, "".join(map(chr, undrawn)), "".join(drawn)))


def _sheets(root: Any, document: Any, pdf: Any, passage_tags: tuple[str, ...]) -> list[Any]:
    """For each page, what it draws and where in the HTML its text comes from. See `outputs.papers.scribe`."""
    places = {root: (0, False)}  # each element's passage, and whether that repeats from page to page
    for parent in root.iter():
        for child in parent:
            passage, repeats = places[parent]
            places[child] = (len(places) if child.tag in passage_tags else passage, repeats or child.tag == "thead")

    def boxes(box: Any, tags: Any, margin: int | None) -> Iterator[tuple[Any, ...]]:
        margin = id(box) if hasattr(box, "at_keyword") else margin
        if box in tags:
            passage, repeats = places.get(box.element, (0, False))
            kind = "repeated" if repeats else "text"
            if margin is not None:
                kind, passage = "margin", margin
            elif "::" in box.element_tag:
                kind = "generated"
            elif not hasattr(box, "text"):
                kind, passage = "chart" if box.element_tag.endswith("svg") else "picture", id(box)
            words = box.text if hasattr(box, "text") else "".join(box.element.itertext())  # a text may be empty
            yield tags[box]["mcid"], kind, passage, words
        for child in box.all_children():
            yield from boxes(getattr(child, "_box", child), tags, margin)  # a positioned box stands behind a proxy

    known: dict[int, Any] = {}
    sheets = []
    for page, entry in zip(document.pages, _pages(pdf), strict=True):
        stream = _at(pdf, entry["Contents"])
        canvas = (_content(stream), *_resources(pdf, _at(pdf, entry["Resources"]), known))
        sheets.append((canvas, list(boxes(page._page_box, page.tags, None)), tuple(map(round, entry["MediaBox"]))))
    return sheets


def _resources(pdf: Any, resources: Any, known: dict[int, Any]) -> Any:
    """The fonts and the drawings that can be called by name. `known` keeps those that are shared."""
    if id(resources) not in known:
        fonts = _at(pdf, resources["Font"])
        if id(fonts) not in known:
            known[id(fonts)] = {name: _font(pdf, _at(pdf, font)) for name, font in fonts.items()}
        called: dict[str, object] = {}
        for name, one in ((name, _at(pdf, reference)) for name, reference in resources["XObject"].items()):
            if one.extra["Subtype"] == "/Form":
                called[name] = (_content(one), *_resources(pdf, _at(pdf, one.extra["Resources"]), known))
            else:
                called[name] = hashlib.sha256(_content(one)).hexdigest()
        known[id(resources)] = (known[id(fonts)], called)
    return known[id(resources)]


def _font(pdf: Any, font: Any) -> tuple[bytes, bool, str]:
    outlines, is_wide = b"", font["Subtype"] == "/Type0"
    if is_wide:
        descriptor = _at(pdf, _at(pdf, font["DescendantFonts"][0])["FontDescriptor"])
        outlines = _content(_at(pdf, descriptor.get("FontFile2") or descriptor["FontFile3"]))
    return _content(_at(pdf, font["ToUnicode"])), is_wide, hashlib.sha256(outlines).hexdigest()


def _carry(pdf: Any, issued: bytes, day: datetime) -> None:
    """Give every page the text as issued, as a program's private data. It stays with a page that is copied."""
    import pydyf  # type: ignore[import-untyped]

    record = pydyf.Stream([issued], compress=True)
    pdf.add_object(record)
    modified = pydyf.String(day.strftime("D:%Y%m%d%H%M%SZ"))
    for page in _pages(pdf):
        own = pydyf.Dictionary({"LastModified": modified, "Private": record.reference})
        page.update({"LastModified": modified, "PieceInfo": pydyf.Dictionary({"plff": own})})


def _pages(pdf: Any) -> list[Any]:
    return [_at(pdf, reference) for reference in pdf.page_references]


def _at(pdf: Any, reference: bytes) -> Any:
    return pdf.objects[int(reference.split()[0])]


def _content(stream: Any) -> bytes:
    parts = (getattr(part, "data", part) for part in stream.stream)
    return b"\n".join(part if isinstance(part, bytes) else str(part).encode() for part in parts)


def main() -> None:
    gc.disable()  # the process lives for one paper
    channel, sys.stdout = sys.stdout.buffer, sys.stderr
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)  # so that the folder is removed

    def tell(outcome: str, content: object) -> None:
        pickle.dump((outcome, content), channel)
        channel.flush()

    if sys.platform == "linux":
        # WeasyPrint tries each library under several names, and finds it by its true one. Searching for the others
        # runs a compiler, which takes a quarter of a second in all and leaves a file behind if it is stopped.
        ctypes.util.find_library = lambda name: None
    try:
        import weasyprint  # noqa: F401
    except (OSError, ImportError) as error:
        pickle.load(sys.stdin.buffer)
        tell("no-pango", str(error))
        return
    job = pickle.load(sys.stdin.buffer)
    try:
        Path(job["folder"]).mkdir(0o700)
        tempfile.tempdir = job["folder"]  # WeasyPrint keeps its fonts there
        answer = typeset(job, tell)
    except OSError as error:
        answer = ("machine", error.strerror or str(error))
    finally:
        shutil.rmtree(job["folder"], ignore_errors=True)
    tell(*answer)
    os._exit(0)  # freeing a laid-out document takes longer than leaving it


if __name__ == "__main__":
    main()
