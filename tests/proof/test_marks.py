"""What another program lays over a paper is judged by where it lies, whether or not the paper is signed."""

import random
import re
from pathlib import Path

import pypdf
import pytest
from pypdf import annotations
from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, FloatObject, NameObject, TextStringObject

from tests.runs.keys import countersigned, make_key
from tests.runs.support import add_letter, draw, failure, saved
from tests.support import ROOT, plff

TABLE = 2  # the page of Table 1, counted from 0
MARGIN = (5, 300, 55, 340)
OLD_PAPERS = Path(__file__).with_name("papers")  # made by plff 1.1 from synthetic inputs, with templates that lie


def pdf_object(value):
    if isinstance(value, dict):
        return DictionaryObject({NameObject(key): pdf_object(one) for key, one in value.items()})
    if isinstance(value, list | tuple):
        return ArrayObject(map(pdf_object, value))
    if isinstance(value, str):
        return NameObject(value) if value.startswith("/") else TextStringObject(value)
    return FloatObject(value) if isinstance(value, int | float) else value


def place_of(page, pattern, width=24):
    """The box around the last text that matches, as pypdf finds it."""
    found = []

    def visit(text, page_matrix, matrix, *_):
        if re.match(pattern, text.strip()):
            found.append(pypdf.mult(matrix, page_matrix)[4:])

    page.extract_text(visitor_text=visit)
    x, y = found[-1]
    return (x - 1, y - 2, x + width, y + 8)


def last_value(writer):
    return place_of(writer.pages[TABLE], r"0\.\d{3}$")


def annotate(writer, subtype, box, drawing=None, resources=None, page=TABLE, **entries):
    entries = {"/Type": "/Annot", "/Subtype": f"/{subtype}", "/Rect": box} | {f"/{k}": v for k, v in entries.items()}
    if drawing:
        form = DecodedStreamObject()
        form.set_data(drawing.encode())
        form.update(pdf_object({"/Subtype": "/Form", "/BBox": [0, 0, 10, 10], "/Resources": resources or {}}))
        entries["/AP"] = {"/N": writer._add_object(form)}
    writer.add_annotation(page, pdf_object(entries))


def stamped(writer, box, *, over=True):
    """As a tool that stamps pages does: it merges another page's content into this one."""
    stamp = pypdf.PdfWriter()
    add_letter(stamp)
    draw(stamp.pages[0], f"BT /F 8 Tf {box[0]} {box[1] + 2} Td (0.999) Tj ET".encode())
    writer.pages[TABLE].merge_page(stamp.pages[0], over=over)


def painted(writer, box):
    """Straight after the page's own content, which leaves the page upside down."""
    x, y, right, top = box
    patch = f"\n1 g {x} {841.89 - top} {right - x} {top - y} re f"
    draw(writer.pages[TABLE], writer.pages[TABLE].get_contents().get_data() + patch.encode())


def highlighted(writer, box, colour="ffff00"):
    x, y, right, top = box
    corners = pdf_object([x, top, right, top, x, y, right, y])
    writer.add_annotation(TABLE, annotations.Highlight(rect=box, quad_points=corners, highlight_color=colour))


MULTIPLY = {"/ExtGState": {"/M": {"/BM": "/Multiply"}}}
SOLID = {
    "comment": lambda writer, box: writer.add_annotation(TABLE, annotations.FreeText(text="0.999", rect=box)),
    "note": lambda writer, box: writer.add_annotation(TABLE, annotations.Text(text="0.999", rect=box)),
    "stamp": lambda writer, box: annotate(writer, "Stamp", box, "1 g 0 0 10 10 re f BT /F 2 Tf (0.999) Tj ET"),
    "form field": lambda writer, box: annotate(writer, "Widget", box, FT="/Tx", T="value", V="0.999"),
    "page content": stamped,
}
DISGUISED = {
    "white patch": painted,
    "content beneath": lambda writer, box: stamped(writer, box, over=False),
    "black highlight": lambda writer, box: highlighted(writer, box, "000000"),
    "opaque highlight": lambda writer, box: annotate(writer, "Highlight", box, "1 1 0 rg 0 0 10 10 re f"),
    "highlight that writes": lambda writer, box: annotate(
        writer, "Highlight", box, "/M gs BT /F 9 Tf (9) Tj ET", MULTIPLY
    ),
    "thick underline": lambda writer, box: annotate(writer, "Underline", box, "9 w 0 5 m 10 5 l S"),
    "strike-out": lambda writer, box: annotate(writer, "StrikeOut", box),
    "filled box": lambda writer, box: annotate(writer, "Square", box, IC=[1, 1, 1]),
    "unknown kind": lambda writer, box: annotate(writer, "Novel", box),
}
CLEAR = {
    "highlight": highlighted,
    "drawn highlight": lambda writer, box: annotate(
        writer, "Highlight", box, "/M gs 1 1 0 rg 0 0 10 10 re f", MULTIPLY
    ),
    "underline": lambda writer, box: annotate(writer, "Underline", box),
    "drawn underline": lambda writer, box: annotate(writer, "Underline", box, "0 1 m 10 1 l S"),
    "frame": lambda writer, box: annotate(writer, "Square", (box[0] - 4, box[1], box[2] + 4, box[3] + 1)),
}


@pytest.fixture(scope="module")
def signed_paper(paper, tmp_path_factory):
    folder = tmp_path_factory.mktemp("signed")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        make_key("issuer")
        return folder / countersigned(paper, "issuer.p12", "Issuer")


@pytest.fixture(params=["unsigned", "signed"])
def writer(request):
    """A signed paper is added to, as a viewer does, so that what was signed stays in the file."""
    if request.param == "signed":
        return pypdf.PdfWriter(request.getfixturevalue("signed_paper"), incremental=True)
    return pypdf.PdfWriter(clone_from=request.getfixturevalue("paper"))


def verified(writer):
    """What a change that does no harm gives: it passes, unless it came after a signature."""
    outcome = plff("verify", saved(writer), "--json")
    expected = (1, {"changed-after-signing"}) if writer.incremental else (0, set())
    assert (outcome.code, outcome.codes("error")) == expected, outcome.err
    assert any("Table 1 as printed" in line for line in outcome.json["checked"])
    if writer.incremental:
        assert "The signed version is intact" in outcome.finding("changed-after-signing")["message"]
        assert "The pages are as issued. The values follow from the data." in outcome.json["verdict"]
    return outcome


def differences(outcome):
    return [one["message"] for one in outcome.json["findings"] if one["code"] == "value-differs"]


def test_whatever_covers_a_value_fails_and_names_its_week(writer):
    box, marks = last_value(writer), [*SOLID.values(), *DISGUISED.values()]
    for mark in marks:
        if mark not in (painted, DISGUISED["content beneath"]):
            mark(writer, box)
    outcome = failure(saved(writer))
    assert [one["hides"] for one in outcome.json["marks"]] == [True] * (len(marks) - 2)
    assert all(re.search(r"page 3: .* covers week 8 of Table 1\.", one) for one in differences(outcome))
    assert len(differences(outcome)) == len({(one["kind"], one["text"]) for one in outcome.json["marks"]})
    assert "The pages are not as issued." in outcome.json["verdict"]
    assert not any("figures that" in line or "word" in line for line in outcome.json["checked"])
    assert ("changed-after-signing" in outcome.codes()) == writer.incremental


@pytest.mark.parametrize("name", ["white patch", "content beneath"])
def test_page_content_fails_however_it_is_added(paper, name):
    writer = pypdf.PdfWriter(clone_from=paper)
    DISGUISED[name](writer, last_value(writer))
    assert "covers week 8 of Table 1" in failure(saved(writer)).err


def test_content_that_makes_the_page_invisible_fails(paper):
    writer = pypdf.PdfWriter(clone_from=paper)
    draw(writer.pages[TABLE], b"3 Tr\n" + writer.pages[TABLE].get_contents().get_data())
    assert "page 3: its words are as issued, but it is not drawn as it was" in failure(saved(writer)).err


def test_any_added_content_gives_a_verdict(paper):
    chance, writer = random.Random(0), pypdf.PdfWriter(clone_from=paper)
    operators = "q Q cm re m l c h f S b* n BT Tf Td TD Tm T* ' Tj TJ gs Do sh w k BDC EMC"
    parts = [*operators.split(), "/F", "(a)", "[<41>5]", "0", "-7", ".5", "9" * 400, "1 0 0 1 9 9", "1 0 0 1 9 9"]
    for number, page in enumerate(writer.pages):
        noise = " ".join(chance.choices(parts, k=500))
        draw(page, page.get_contents().get_data() + f" {noise}".encode())
        annotate(writer, "Ink", MARGIN, noise, page=number)
    assert {one["page"] for one in failure(saved(writer)).json["marks"]} == {1, 2, 3, 4}


def test_a_covered_word_or_chart_is_named(paper):
    writer = pypdf.PdfWriter(clone_from=paper)
    annotate(writer, "Stamp", place_of(writer.pages[0], "Methodology", 20), page=0)
    x, y, *_ = place_of(writer.pages[3], "Figure 1")
    annotate(writer, "Stamp", (x, y + 80, x + 5, y + 85), page=3)
    cover, chart = differences(failure(saved(writer)))
    assert "page 1: a stamp covers 'Methodology'." in cover and "page 4: a stamp covers a chart" in chart


def test_what_hides_nothing_passes_and_is_listed_with_every_figure_checked(writer, paper):
    box = last_value(writer)
    for mark in CLEAR.values():
        mark(writer, box)
    for mark in SOLID.values():
        mark(writer, MARGIN)
    outcome = verified(writer)
    marks = outcome.json["marks"]
    assert len(marks) == len(CLEAR) + len(SOLID) and not any(one["hides"] for one in marks)
    assert all({"page": 3, "kind": kind, "text": "0.999", "hides": False} in marks for kind in SOLID)
    assert "It has 10 marks that hide nothing." in outcome.json["verdict"]
    clean = plff("verify", paper, "--json").json["checked"]
    assert outcome.json["checked"] == [line.replace(paper.name, "changed.pdf") for line in clean]
    assert not writer.incremental or "Added since: added page content on page 3, a highlight on page 3" in outcome.err


@pytest.mark.parametrize("release", ["format-1", "format-2"])
def test_a_stored_paper_is_judged_in_the_same_way(release):
    writer = pypdf.PdfWriter(clone_from=ROOT / "tests/stored" / release / "out/plff-2025-26/plff-2025-26.pdf")
    page = next(number for number, one in enumerate(writer.pages) if "Table 1:" in one.extract_text())
    box = place_of(writer.pages[page], r"0\.\d{3}$")
    annotate(writer, "Highlight", box, page=page)
    verified(writer)
    annotate(writer, "Stamp", box, page=page)
    assert "covers week 8 of Table 1" in failure(saved(writer)).err


@pytest.mark.parametrize("hides", [True, False])
def test_the_picture_of_a_second_signature_is_judged_by_where_it_lies(signed_paper, hides):
    make_key("regulator")
    box = last_value(pypdf.PdfReader(signed_paper)) if hides else MARGIN
    outcome = plff("verify", countersigned(signed_paper, "regulator.p12", on_page=TABLE, box=box), "--json")
    assert [one["intact"] for one in outcome.json["signatures"]] == [True, True]
    assert [(one["kind"], one["hides"]) for one in outcome.json["marks"]] == [("signature", hides)]
    assert (outcome.code, "covers week 8 of Table 1" in outcome.err) == (int(hides), hides)


@pytest.mark.parametrize("change", ["note", "page", "title", "attachment"])
def test_a_second_signature_does_not_excuse_a_change_after_the_first(signed_paper, change):
    writer = pypdf.PdfWriter(signed_paper, incremental=True)
    {
        "note": lambda: SOLID["note"](writer, MARGIN),
        "page": writer.add_blank_page,
        "title": lambda: writer.add_metadata({"/Title": "Another"}),
        "attachment": lambda: writer.add_attachment("more.csv", b"0.999"),
    }[change]()
    make_key("regulator")
    outcome = failure(countersigned(Path(saved(writer)), "regulator.p12"))
    assert [one["intact"] for one in outcome.json["signatures"]] == [False, True]


def test_a_page_between_the_papers_own_fails(writer):
    letter = pypdf.PdfWriter()
    add_letter(letter, "Table 1 \\(corrected\\)")
    writer.insert_page(letter.pages[0], 3)
    [said] = differences(failure(saved(writer)))
    assert "page 4 of the file was put between the paper's own pages. It begins 'Table 1 (corrected)'" in said


def test_a_cover_letter_and_an_enclosure_pass_and_are_listed(writer):
    add_letter(writer, "Dear Authority,")
    writer.add_blank_page()
    outcome = verified(writer)
    assert outcome.json["added_pages"] == [1, len(writer.pages)]
    assert not writer.incremental or f"Added since: page 1 and page {len(writer.pages)}." in outcome.err


def test_a_page_of_another_run_is_one_finding(writer, other):
    was, now = (one.pages[TABLE].extract_text() for one in (writer, pypdf.PdfReader(other)))
    del writer.pages[TABLE]
    writer.insert_page(pypdf.PdfReader(other).pages[TABLE], TABLE)
    [said] = differences(failure(saved(writer)))
    assert "page 3: it comes from another run" in said
    assert all(value in said for value in re.findall(r"0\.\d{3}", was + now))


def test_a_paper_that_has_lost_table_1_fails(writer):
    del writer.pages[TABLE]
    assert re.search(r"page 3 of \d, is missing. It was issued as 'Appendix A Table 1", failure(saved(writer)).err)


@pytest.mark.parametrize("is_signed", [False, True])
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("no-table.pdf", "Table 1 is absent"),
        ("other-values.pdf", "Table 1, week 7, prints the value 0.999"),
        ("other-values-no-data.pdf", "Table 1 is not as it was issued"),
    ],
)
def test_templates_that_printed_no_true_table_1_fail(name, words, is_signed):
    make_key("issuer")
    outcome = failure(countersigned(OLD_PAPERS / name, "issuer.p12") if is_signed else OLD_PAPERS / name)
    assert words in outcome.err and "The values were not shown to follow from the data." in outcome.json["verdict"]


@pytest.mark.parametrize("damage", ["value", "structure", "range"])
def test_a_damaged_signature_fails(signed_paper, damage):
    data = signed_paper.read_bytes()
    start = data.rindex(b"/Contents <") + len(b"/Contents <")
    at = {"value": start + len(data[start : data.index(b">", start)].rstrip(b"0")) - 9, "structure": start}.get(damage)
    if at:
        data = data[:at] + (b"1" if data[at : at + 1] != b"1" else b"2") + data[at + 1 :]
    Path("damaged.pdf").write_bytes(data if at else data.replace(b"/ByteRange", b"/ByteRangy"))
    outcome = failure("damaged.pdf")
    assert outcome.codes("error") == {"signature-unread"} and "damaged" in outcome.json["signatures"][0]["reason"]
    assert "signature that is damaged" in outcome.json["verdict"]
