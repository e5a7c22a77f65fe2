"""The user's logo and templates. They are checked here, as WeasyPrint would leave a bad one out without a word."""

import binascii
import io
import os
import re
import warnings
from contextlib import suppress
from pathlib import Path

from plff_cli import resources
from plff_cli.inputs.formats.decoding import decoded
from plff_cli.inputs.snapshot import from_bytes, read_whole
from plff_cli.model import limits
from plff_cli.model.findings import UsageError
from plff_cli.model.source import Source
from plff_cli.model.text import listed, printable, quoted

_PAGE_FILES = (".html", ".css", ".svg", ".png", ".jpg", ".jpeg", ".ttf", ".otf", ".woff", ".woff2")


def read_logo(path: Path) -> Source:
    content, place = read_whole(path, "--logo", limits.BRANDING_BYTES), f"--logo {printable(path)}"
    if fault := _picture_fault(content, place) if _is_picture(content) else _svg_fault(content, place):
        raise UsageError(f"{place} is not a sound SVG, PNG or JPEG ({quoted(fault)}). Export it again.")
    return from_bytes(printable(path.name), content)


def _is_picture(content: bytes) -> bool:
    return content.startswith((b"\x89PNG", b"\xff\xd8"))


def _picture_fault(content: bytes, place: str) -> str | None:
    """A picture's size is read from its header, so one that is too large is refused before it is unpacked."""
    from PIL import Image

    too_large = UsageError(f"{place} is past the limit of {limits.LOGO_PIXELS:,} pixels. Export it at a smaller size.")
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            image = Image.open(io.BytesIO(content))
        if image.width * image.height > limits.LOGO_PIXELS:
            raise too_large
        image.load()
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, SyntaxError, ValueError, EOFError) as error:  # Pillow's words for a damaged picture
        return str(error)
    return "it is in CMYK, where this PDF/A needs RGB" if image.mode == "CMYK" else None


def _svg_fault(content: bytes, place: str) -> str | None:
    from defusedxml import ElementTree

    _check_drawing(content, place)
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, ValueError, LookupError) as error:  # also entities, and an unknown encoding
        return str(error)
    return None if root.tag == "{http://www.w3.org/2000/svg}svg" else "its root is not svg, in the SVG namespace"


def _check_drawing(svg: bytes, place: str) -> None:
    """Refuse an SVG that has too much to draw, or that holds a picture which is too large."""
    if svg.count(b"<") - svg.count(b"</") > limits.SVG_ELEMENTS:
        raise UsageError(f"{place} is past the limit of {limits.SVG_ELEMENTS:,} elements. Export it as a PNG.")
    for embedded in re.finditer(rb";base64,([^\"')]*)", svg):
        with suppress(binascii.Error):
            if _is_picture(picture := binascii.a2b_base64(re.sub(rb"&#\w+;", b"", embedded[1]) + b"==")):
                _picture_fault(picture, f"A picture in {place}")  # a page that draws a damaged one says so


def read_markdown(path: Path, flag: str) -> Source:
    content = read_whole(path, flag, limits.MARKDOWN_BYTES)
    words = decoded(content)
    if "\0" in words or content.startswith((b"%PDF", b"{\\rtf")):
        raise UsageError(f"{flag} {printable(path)} is not text. Save it as plain text or Markdown.")
    if not words.strip():
        raise UsageError(f"{flag} {printable(path)} is empty. Write something in it, or leave out {flag}.")
    return from_bytes(printable(path.name), content)


def read_templates(folder: Path) -> list[Source]:
    """The pages, styles, pictures and fonts in a folder. Links that lead out of it are not followed."""
    if not folder.is_dir():
        raise UsageError(f"--templates {printable(folder)} is not a folder. plff init --templates DIR makes one.")
    paths = []
    for parent, folders, files in os.walk(folder):
        folders[:] = [
            name for name in folders if not (name.startswith(".") or Path(parent, name, "manifest.json").exists())
        ]
        paths += [Path(parent, name) for name in files if name.lower().endswith(_PAGE_FILES)]
    paths = sorted(path for path in paths if path.is_file() and path.resolve().is_relative_to(folder.resolve()))
    if sum(path.stat().st_size for path in paths) > limits.BRANDING_BYTES:
        most = limits.BRANDING_BYTES // limits.MIB
        raise UsageError(f"--templates {printable(folder)} holds over {most} MiB. Give it a folder of its own.")
    sources = []
    for path in paths:
        name = printable(path.relative_to(folder).as_posix())
        content = read_whole(path, "--templates", limits.BRANDING_BYTES)
        if _is_picture(content):
            _picture_fault(content, f"{name}, in --templates,")  # a page that draws a damaged one says so
        elif name.lower().endswith(".svg"):
            _check_drawing(content, f"{name}, in --templates,")
        sources.append(from_bytes(name, content))
    bundled = sorted(path.name for path in resources.TEMPLATES.iterdir())
    if not any(source.name in bundled for source in sources):
        raise UsageError(f"--templates {printable(folder)} would change nothing. It needs {listed(bundled, 'or')}.")
    return sources
