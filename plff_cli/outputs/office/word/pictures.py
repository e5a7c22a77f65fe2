"""Charts and the logo in a Word file."""

import base64
import io
import re
from typing import Any

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm
from PIL import Image, ImageOps

_WIDEST, _TALLEST = Mm(70), Mm(22)  # of a logo
_MOST_PIXELS = (2400, 2400)


def write_picture(paragraph: Any, content: bytes, description: str | None, **size: Mm) -> Any:
    paragraph.paragraph_format.keep_with_next = True
    shape = paragraph.add_run().add_picture(io.BytesIO(content), **size)
    shape._inline.docPr.set("descr", description or "")
    return shape


def write_image(paragraph: Any, source: Any) -> None:
    """An `img` whose picture is in its address."""
    match = re.fullmatch(r"data:image/([\w+]+);base64,(.*)", source.get("src", ""))
    if not match:
        return
    content, png = base64.b64decode(match[2]), io.BytesIO()
    is_svg = match[1] == "svg+xml"
    image = Image.new("RGBA", _svg_size(content)) if is_svg else _upright(content)
    image.save(png, "PNG")
    size = {"width": _WIDEST} if image.width * _TALLEST > image.height * _WIDEST else {"height": _TALLEST}
    shape = write_picture(paragraph, png.getvalue(), source.get("alt"), **size)
    if is_svg:  # Word draws the SVG in place of the blank picture that holds its size
        name = PackURI(f"/word/media/vector{shape._inline.docPr.id}.svg")
        part = Part(name, "image/svg+xml", content, paragraph.part.package)
        relation = paragraph.part.relate_to(part, RELATIONSHIP_TYPE.IMAGE)
        next(shape._inline.iter(qn("a:blip"))).append(
            parse_xml(
                f'<a:extLst {nsdecls("a", "r")}><a:ext uri="{{96DAC541-7B7A-43D3-8B79-37D633B846F1}}">'
                '<asvg:svgBlip xmlns:asvg="http://schemas.microsoft.com/office/drawing/2016/SVG/main" '
                f'r:embed="{relation}"/></a:ext></a:extLst>'
            )
        )


def _upright(content: bytes) -> Image.Image:
    """A photograph is turned as its camera recorded, which the PDF does too."""
    image = Image.open(io.BytesIO(content))
    image.thumbnail(_MOST_PIXELS)
    return ImageOps.exif_transpose(image).convert("RGBA")


def _svg_size(content: bytes) -> tuple[int, int]:
    """A small size in pixels with the drawing's proportions."""
    from defusedxml import ElementTree

    root = ElementTree.fromstring(content)
    stated = root.get("viewBox") or f"{root.get('width')} {root.get('height')}"
    numbers = [float(number) for number in re.findall(r"\d+\.?\d*", stated)]
    ratio = numbers[-2] / numbers[-1] if len(numbers) > 1 and numbers[-1] else 2
    return round(100 * min(max(ratio, 0.1), 20)), 100
