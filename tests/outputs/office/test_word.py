"""The Word file."""

import docx
from PIL import Image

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
