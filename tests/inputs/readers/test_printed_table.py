"""Table 1, read back from Word files and from PDFs that plff may not have made."""

import shutil
from datetime import date

import docx
import pypdf
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

import plff_cli
from plff_cli.inputs.readers.weekly import read_table_1
from tests.support import NOVEMBER, RUN, plff, write

WEEKS = [(1, date(2025, 10, 1), date(2025, 10, 7), 0.872), (2, date(2025, 10, 8), date(2025, 10, 14), 1)]
FIRST, SECOND = "1 01/10/2025 07/10/2025 0.872", "2 08/10/2025 14/10/2025 1.000"


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(f"Week Number Start Date End Date PLFF Value\n{FIRST}\n{SECOND}", id="the 2025 layout"),
        pytest.param("01/10/2025 07/10/2025 1 0.872\n08/10/2025 14/10/2025 2 1.000", id="the 2020 layout"),
        pytest.param("\n".join(f"{FIRST} {SECOND}".split()), id="a cell on each line"),
        pytest.param(f"{FIRST}\nPage 3 of 5\nWeek Number Start Date\n{SECOND}", id="over two pages"),
        pytest.param(f"{FIRST} †\n2* 08/10/2025 14/10/2025 1", id="marks, and a value with no decimals"),
        pytest.param(f"We wrote 7 01/10/2025 07/10/2025 0.5 in error. Table 1: {FIRST} {SECOND}", id="a row quoted"),
    ],
)
def test_the_rows_are_found(text):
    assert read_table_1(text, "p.pdf").rows() == WEEKS


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("A letter dated 01/10/2025", "no-rows"),
        (f"{FIRST} {SECOND} and formerly {FIRST} {SECOND.replace('1.000', '0.9')}", "conflicting-values"),
        (FIRST.replace("07/10", "31/09"), "bad-date"),
        (FIRST.replace("0.872", "8.72"), "out-of-range"),
        (f"{FIRST} {FIRST}", "repeated-name"),
    ],
)
def test_what_is_no_table_is_refused(text, code):
    with pytest.raises(plff_cli.InputRefused) as refused:
        read_table_1(text, "p.pdf")
    assert [one.code for one in refused.value.findings] == [code]


@pytest.mark.parametrize("layout", [2025, 2020])
def test_a_number_changed_in_word_is_found_even_as_a_tracked_change(layout):
    before = NOVEMBER.compute("--layout", layout, forecast=NOVEMBER.write(), formats="docx").values
    assert plff("diff", RUN, RUN / "plff-2025-26.docx").code == 0
    document = docx.Document(RUN / "plff-2025-26.docx")
    table = next(one for one in document.tables if "12/11/2025" in [cell.text for cell in one.rows[1].cells])
    paragraph = table.rows[2].cells[3].paragraphs[0]
    paragraph.clear()
    for kind, tag, words in (("del", "delText", f"{before[1]:.3f}"), ("ins", "t", "0.123")):
        paragraph._p.append(parse_xml(f"<w:{kind} {nsdecls('w')}><w:r><w:{tag}>{words}</w:{tag}></w:r></w:{kind}>"))
    document.save("edited.docx")
    outcome = plff("diff", RUN, "edited.docx", "--json")
    assert (outcome.code, [(one["week"], one["a"], one["b"]) for one in outcome.json["changed"]]) == (
        1,
        [(8, before[1], 0.123)],
    )


def test_a_pdf_is_read_as_printed_with_or_without_its_attachments():
    NOVEMBER.compute(forecast=NOVEMBER.write(), formats="pdf")
    shutil.copy(RUN / "plff-2025-26.pdf", "first.pdf")
    second = NOVEMBER.compute("--capacity", 8000, formats="pdf").values
    pages = pypdf.PdfReader(RUN / "plff-2025-26.pdf").pages
    bare, mixed = pypdf.PdfWriter(), pypdf.PdfWriter(clone_from="first.pdf")
    del mixed.pages[2]
    for writer, name in ((bare, "bare.pdf"), (mixed, "mixed.pdf")):
        writer.add_page(pages[2])
        writer.write(name)
        assert plff("diff", "first.pdf", name).code == 3
        outcome = plff("diff", "first.pdf", name, "--accept", "read-as-printed", "--json")
        assert [one["b"] for one in outcome.json["changed"]] == second
        assert outcome.codes() == {"read-as-printed"}
    assert plff("explain", "--run", "mixed.pdf", "--week", 7).code == 3
    against = plff(
        "backtest",
        "--accept=read-as-printed",
        *NOVEMBER.flags()[:-2],
        "--capacity",
        8000,
        "--actuals",
        "load.csv",
        "--against",
        "bare.pdf",
        "--json",
    )
    assert against.json["mean_absolute_error"] == 0
    assert plff("diff", "first.pdf", write("broken.pdf", "%PDF-1.7")).code == 3
