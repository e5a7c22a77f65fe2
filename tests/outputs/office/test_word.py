"""The Word file."""

import base64
import io
from datetime import date

import docx
import pytest
from PIL import ExifTags, Image

from plff_cli.outputs.office.word import word_file
from plff_cli.outputs.papers.markdown import markdown_html
from tests.support import NOVEMBER, RUN


def test_the_word_file_has_real_headings_a_real_table_and_a_native_equation():
    Image.new("RGB", (90, 30), "teal").save("logo.png")
    week = NOVEMBER.compute("--logo", "logo.png", forecast=NOVEMBER.write(), formats="docx").json["weeks"][0]
    document = docx.Document(RUN / "plff-2025-26.docx")
    headings = [paragraph.text.strip() for paragraph in document.paragraphs if paragraph.style.name == "Heading 1"]
    assert headings == ["1. Summary", "2. Calculation", "Appendix A", "Appendix B"]
    assert [cell.text for cell in document.tables[0].rows[1].cells] == [
        "7",
        "12/11/2025",
        "18/11/2025",
        f"{week['plff']:.3f}",
    ]
    assert [len(document.element.xpath(f"//m:oMathPara//m:{tag}")) for tag in ("f", "nary")] == [2, 5]
    assert len(document.inline_shapes) == 2


def from_html(body):
    return docx.Document(io.BytesIO(word_file(f"<html><body>{body}</body></html>", {}, date(2025, 1, 1))))


def test_it_is_a_current_document_in_irish_english():
    document = from_html("<p>Words</p>")
    mode = document.settings.element.xpath('//w:compatSetting[@w:name="compatibilityMode"]/@w:val')
    assert (mode, set(document.styles.element.xpath("//w:lang/@w:val"))) == (["15"], {"en-IE"})


def test_a_photograph_is_turned_as_its_camera_recorded():
    image, saved = Image.new("RGB", (90, 30), "teal"), io.BytesIO()
    exif = image.getexif()
    exif[ExifTags.Base.Orientation] = 6
    image.save(saved, "JPEG", exif=exif)
    [shape] = from_html(
        f'<img src="data:image/jpeg;base64,{base64.b64encode(saved.getvalue()).decode()}">'
    ).inline_shapes
    assert shape.height / shape.width == pytest.approx(3, rel=0.01)


def test_the_contents_point_at_their_headings_pages():
    contents = '<ol class="contents"><li><a href="#a">One</a></li><li class="under"><a href="#b">Two</a></li></ol>'
    document = from_html(f'{contents}<h2 id="a" class="new-page">One</h2><h3 id="b" class="new-page">Two</h3>')
    marks = document.element.xpath("//w:bookmarkStart/@w:name")
    assert document.element.xpath("//w:fldSimple/@w:instr") == [rf"PAGEREF {mark} \h" for mark in marks]
    assert document.element.xpath("//w:fldSimple//w:t/text()") == ["2", "3"]


def test_no_word_of_a_commentary_is_lost():
    nested = markdown_html("3. outer *one*\n   - inner\n\n   after\n7. loose", {})
    document = from_html(
        f"<div>before{nested}<blockquote><p>quoted</p></blockquote><pre><code>a\n  b\n</code></pre></div>"
    )
    assert [(one.style.name, one.text) for one in document.paragraphs] == [
        ("Normal", "before"),
        ("Labelled", "3.\touter one"),
        ("List Bullet 2", "inner"),
        ("Labelled", "after"),
        ("Labelled", "7.\tloose"),
        ("Quote", "quoted"),
        ("Quote", "a\n  b"),
    ]
