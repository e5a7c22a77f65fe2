"""An altered page always fails and is named, and an untouched paper always passes."""

import random
import re
from pathlib import Path

import pypdf
import pytest

from plff_cli.proof.pdf_file import read_pdf
from tests.runs.support import (
    add_letter,
    attached,
    draw,
    failure,
    retype,
    rewrite_issued_text,
    saved,
    with_attachments,
)
from tests.support import NOVEMBER, RUN, plff, write

PDF = RUN / "plff-2025-26.pdf"
ROW = "7 12/11/2025 18/11/2025 0.5"


@pytest.fixture
def study(small_study):
    return small_study / "fpf-2018.pdf"


@pytest.mark.parametrize(("kind", "seed"), [*(("paper", seed) for seed in range(5)), ("study", 0)])
def test_any_changed_word_or_dropped_page_fails_and_is_named(kind, seed, request):
    chance, writer = random.Random(seed), pypdf.PdfWriter(clone_from=request.getfixturevalue(kind))
    number = chance.randrange(len(writer.pages))
    if seed % 4 == 1:
        del writer.pages[number]
        assert re.search(rf"page {number + 1} of \d+, is missing", failure(saved(writer)).err)
        return
    page = writer.pages[number]
    content, before = page.get_contents().get_data(), page.extract_text().split()
    glyphs = [one for one in re.finditer(rb"<(\w{4})>-?\d+<(\w{4})>", content) if len({*one.groups(), b"0001"}) == 3]
    chosen = chance.choice(glyphs)  # a letter or digit takes the place of the one before it; 0001 is a space
    draw(page, content[: chosen.start(1)] + chosen[2] + content[chosen.end(1) :])
    message = failure(saved(writer)).finding("value-differs")["message"]
    was, now = next(pair for pair in zip(before, page.extract_text().split(), strict=False) if pair[0] != pair[1])
    said = re.search(rf"page {number + 1}: it was issued with (.*), and now has (.*)", message)
    assert was in said[1].replace(" ", "") and now in said[2].replace(" ", "")


@pytest.mark.parametrize("seed", range(2))
def test_any_text_of_the_issuers_passes_with_added_pages_and_a_new_save(seed):
    chance = random.Random(seed)
    parts = [
        "Revised Table 1: weeks 9 to 12",
        ROW,
        "Grid ✅",
        "电",
        "שלום 12",
        "مرحبا",
        "é\u0301",
        "office",
        "\u00ad",
        "\u00a0",
    ]
    parts += [
        "\u200b",
        "\ufdd0;",
        "<b>&amp;",
        "{{ 1 }}",
        "Page 1 of 4",
        "\\(",
        "x" * 150,
        "\n",
        "*",
        "# ",
        "Appendix B",
        "Ω",
    ]

    def words():
        return "A" + "".join(chance.choice(parts) + chance.choice(["", " "]) for _ in range(8))

    names = "organisation revision required-source document-reference contact prepared-by checked-by forecast-source"
    flags = [f"--{name}={words()}" for name in [*names.split(), "register-source"]]
    flags += [
        "--commentary",
        write("c.md", words(), "", ROW, "", "Ap\u00adproved" * 40),
        "--summary",
        write("s.md", words()),
    ]
    flags += ["--attach", ("inputs", "none")[seed], "--layout", (2025, 2020)[seed], "--strict"]
    outcome = NOVEMBER.compute(*flags, forecast=NOVEMBER.write(name="电\U0010fffd.csv"), formats="pdf")
    assert outcome.code == 0 and outcome.finding("no-font")["severity"] == "warning"
    assert plff("verify", RUN).code == 0
    writer = pypdf.PdfWriter(clone_from=PDF)
    for page in writer.pages:
        page.compress_content_streams()
    add_letter(writer, "Dear Authority,", "Table 1: Proposed PLFF values", ROW)
    writer.add_blank_page()
    outcome = plff("verify", saved(writer), "--json")
    assert (outcome.code, outcome.json["added_pages"]) == (0, [1, len(writer.pages)]), outcome.err
    assert "It begins 'Dear Authority," in outcome.finding("added-pages")["message"]
    assert ROW in [one["text"] for one in outcome.json["issuer_text"]]
    assert any("provedAp" in one["text"] for one in outcome.json["issuer_text"])
    assert not any(one["from_template"] for one in outcome.json["issuer_text"])


def test_every_figure_of_a_plain_paper_is_recalculated_and_no_word_is_the_issuers(paper, study):
    report = plff("verify", paper, "--json").json
    assert report["verdict"] == (
        "Verified. The text is as issued, and the values follow from the stored load and capacity. "
        "The values are proposed. It is not signed, so nothing shows who issued it."
    )
    assert not report["issuer_text"] and not any("other figures" in line for line in report["not_checked"])
    assert any("charts on page 4" in line for line in report["not_checked"])
    assert plff("verify", study).out.splitlines()[-1].startswith("Unchanged since it was issued, but not recalculated.")
    assert "the values follow from the input files." in plff("verify", study.parent).out.splitlines()[-1]


def test_pages_that_are_written_out_anew_or_bound_with_another_paper_pass(paper, other):
    writer = pypdf.PdfWriter()
    writer.append(other)
    writer.append(paper)
    for name, content in attached(paper).items():
        writer.add_attachment(name, content)
    content = writer.pages[-2].get_contents()
    content.operations = content.operations  # pypdf spells each number and string in its own way
    writer.pages[-2].replace_contents(content)
    outcome = plff("verify", saved(writer), "--json")
    assert (outcome.code, outcome.json["added_pages"]) == (0, [1, 2, 3, 4]), outcome.err


@pytest.mark.parametrize("brings", ["attachments", "keywords"])
def test_a_page_of_another_run_fails_whatever_comes_with_it(paper, other, brings):
    writer = pypdf.PdfWriter(
        clone_from=with_attachments(paper, lambda own: attached(other) if brings == "attachments" else own)
    )
    if brings == "keywords":
        writer.add_metadata({"/Keywords": pypdf.PdfReader(other).metadata.keywords})
    del writer.pages[1]
    writer.insert_page(pypdf.PdfReader(other).pages[1], 1)
    said = failure(saved(writer)).err
    assert re.search(r"page 2: .*it was issued with '[^']*is 0 MW[^']*', and now has '[^']*is 500 MW", said)
    assert ("not issued with" in said, "keywords" in said) == (brings == "attachments", brings == "keywords")


def moved(writer):
    content = writer.pages[2].get_contents().get_data()
    first, second = re.findall(rb"1 0 0 -1 [\d.]+ [\d.]+ Tm", content)[-7:-2:4]  # the two weeks' values
    draw(writer.pages[2], content.replace(first, b"@").replace(second, first).replace(b"@", second))


def cropped(writer):
    writer.pages[2].cropbox.top = 700


def reordered(writer):
    writer.root_object["/Pages"]["/Kids"].reverse()


def stripped(writer):
    for page in writer.pages:
        del page["/PieceInfo"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (moved, "page 3: its words are as issued, but it is not drawn as it was"),
        (cropped, "page 3: its words are as issued, but it is not drawn as it was"),
        (reordered, "out of order"),
        (stripped, "no longer carries the text that it was issued with"),
    ],
)
def test_a_change_that_keeps_every_word_fails(paper, change, words):
    writer = pypdf.PdfWriter(clone_from=paper)
    change(writer)
    outcome = failure(saved(writer))
    assert words in outcome.err and "afresh" not in outcome.err
    assert not any("prints" in line or "word" in line for line in outcome.json["checked"])


def test_a_figure_that_is_changed_in_the_issued_text_too_is_not_as_recalculated(paper):
    def change(issued):
        piece = next(piece for piece in issued["pages"][1]["pieces"] if piece[0].startswith("6,500"))
        piece[0] = piece[0].replace("6,500", "6,000")
        issued["pages"][1]["drawing"] = read_pdf(paper, Path(saved(writer)).read_bytes()).sheets[1].drawing.sha256

    writer = pypdf.PdfWriter(clone_from=paper)
    retype(writer.pages[1], "6,500", "6,000")
    rewrite_issued_text(writer, change)
    assert "prints '6,000 MW' under '2. Calculation'; recalculated, it is '6,500 MW'" in failure(saved(writer)).err


def test_what_a_template_claims_is_quoted_as_the_issuers_however_it_is_printed():
    write(
        "own/plff.html",
        '{% extends "bundled/plff.html" %}{% block cover_lines %}<p>For appr<b>oval</b></p>{% endblock %}',
        "{% block summary %}<p>{{ math('The Required Capacity is 9,999 MW') }}</p><p>Plain words.</p>",
        "<style>h3::after { content: ' at 8,888 MW' }</style>{% endblock %}",
    )
    NOVEMBER.compute("--templates", "own", forecast=NOVEMBER.write(), formats="pdf")
    outcome = plff("verify", PDF, "--json")
    quotes = {(one["page"], one["text"]) for one in outcome.json["issuer_text"] if one["from_template"]}
    assert quotes == {(1, "For appr oval"), (2, "The Required Capacity is 9,999 MW"), (4, "at 8,888 MW")}
    assert "pages 1, 2 and 4" in outcome.finding("own-templates")["message"]
    assert outcome.json["verdict"].startswith("Verified in part.") and "own templates" in outcome.json["verdict"]
