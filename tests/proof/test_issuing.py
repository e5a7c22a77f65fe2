"""A paper is issued one way, its templates are held to the run, and its PDF carries only what may be published."""

import json
from pathlib import Path

import pypdf
import pytest

from tests.runs.keys import countersigned, make_key
from tests.runs.support import attached, failure
from tests.support import NOVEMBER, RUN, pages, plff, write

PDF = RUN / "plff-2025-26.pdf"
EXTENDS = '{% extends "bundled/plff.html" %}'
DAYS = ("--from", "2025-11-12", "--to", "2025-11-13", "--no-annex")


def with_template(*lines, formats="pdf", flags=()):
    write("own/plff.html", EXTENDS, *lines)
    return NOVEMBER.compute("--templates", "own", *DAYS, *flags, forecast=NOVEMBER.write(), formats=formats)


def test_what_the_typesetter_finds_is_reported_whenever_the_paper_is_issued():
    flags = [
        "--commentary",
        write("c.md", "\uf0b7 Pasted from Word", "", "A sign of our own: \ue123"),
        "--contact",
        "Desk",
    ]
    first = with_template("{% block cover_lines %}{% endblock %}", flags=flags)
    again = with_template("{% block cover_lines %}{% endblock %}", flags=flags)
    approved = plff("approve", RUN, "--on", "2026-12-01", "--json")
    published = plff("publish", f"{RUN}-approved", "--json")
    assert again.json["unchanged"]
    for outcome in (first, again, approved, published):
        [said] = [one["message"] for one in outcome.json["findings"] if one["code"] == "no-font"]
        assert outcome.code == 0 and "U+E123" in said and "U+F0B7" not in said
    assert all("--contact" in one.finding("words-not-printed")["message"] for one in (first, again, approved))
    printed = " ".join(pages(f"{RUN}-approved/{RUN.name}-approved.pdf"))
    assert "• Pasted from Word" in printed and "our own: [U+E123]" in printed and "private-use" not in printed
    public = plff("verify", next(Path(f"{RUN}-public").glob("*.pdf")), "--json")
    assert public.code == 0 and "The values are approved." in public.json["verdict"]


def test_a_private_use_character_that_a_style_draws_is_reported():
    outcome = with_template("{% block summary %}<style>h2::before { content: '\\f0b7' }</style>{% endblock %}")
    assert "U+F0B7" in outcome.finding("no-font")["message"] and "not strict PDF/A" in outcome.err


@pytest.mark.parametrize(
    ("block", "formats", "words"),
    [
        ("{% block body %}<p>The factor is 0.999.</p>{% endblock %}", "html", "Table 1 is absent"),
        ("{% block summary %}<style>table { display: none }</style>{% endblock %}", "pdf", "Table 1 is absent"),
        (
            "{% block summary %}<p>7 12/11/2025 13/11/2025 0.999</p>{% endblock %}",
            "docx",
            "Not as recalculated: week 7",
        ),
        ("{% block body %}<p>7 12/11/2025 13/11/2025 0.999</p>{% endblock %}", "html", "prints the value 0.999"),
    ],
)
def test_templates_that_do_not_print_table_1_are_refused(block, formats, words):
    outcome = with_template(block, formats=formats)
    assert outcome.code == 3 and words in outcome.finding("table-not-printed")["message"] and not RUN.exists()


def test_submit_refuses_them_where_the_draft_had_no_paper():
    assert with_template("{% block body %}<p>The factor is 0.999.</p>{% endblock %}", formats="csv").code == 0
    outcome = plff("submit", RUN, "--on", "2026-12-01", "--json")
    assert outcome.code == 3 and outcome.finding("table-not-printed") and not list(Path("out").glob("*submission*"))


def test_strict_stops_at_a_template_that_calls_a_draft_approved():
    lines = ("{% block summary %}", "<p>Status: APPROVED</p>", "{% endblock %}")
    refused = with_template(*lines, flags=["--strict"])
    assert refused.code == 3 and refused.finding("false-status") and not RUN.exists()
    assert with_template(*lines, flags=["--strict", "--accept", "false-status"]).code == 0
    assert with_template(*lines, flags=["--strict"]).code == 3  # though the folder holds this very run


def test_a_template_that_calls_a_draft_approved_fails_even_with_no_data():
    claims = ["Appr<b>oved</b> values", "These values were approved by the Authorities.", "Status: APPROVED"]
    others = ["They have not yet been approved.", "Once approved, they apply.", "See last year’s approved table."]
    lines = [f"<p>{one}</p>" for one in claims + others] + ["<p>7 13/11/2024 19/11/2024 0.999</p>"]
    outcome = with_template("{% block summary %}", *lines, "{% endblock %}", flags=["--attach", "none"])
    assert outcome.code == 0 and outcome.finding("false-status")["severity"] == "warning"
    report = failure(PDF).json
    errors = [one["message"] for one in report["findings"] if one["severity"] == "error"]
    assert len(errors) == len(claims) and all("calls values approved that are only proposed" in one for one in errors)
    assert "the values are proposed" in report["verdict"]
    make_key("issuer")
    assert "calls values approved" in failure(countersigned(PDF, "issuer.p12")).err
    assert plff("submit", RUN, "--on", "2026-12-01").code == 3


def test_templates_that_hide_that_the_data_is_synthetic_are_reported():
    rows = "{% for w in weeks %}<p>{{ w.week }} {{ w.start|day }} {{ w.end|day }} {{ w.plff|fixed }}</p>{% endfor %}"
    write("own/plff.html", rows)
    outcome = plff("compute", "--year", 2020, "--example", "--templates", "own", "--format", "html", "--json")
    assert "that the data is synthetic" in outcome.finding("words-not-printed")["message"]


def test_the_pdf_carries_nothing_of_the_register_but_c_and_its_hash():
    rows = ["ZZUNIT1,7000,,ZZKEEP", "ZZUNIT2,213.7,terminated,ZZKEEP", "ZZUNIT3,55.5,,ZZINSOLVENT"]
    write("ZZFILE.csv", "cmu,ZZQUANTITY,status,ZZREMARK", *rows)
    flags = ["--register", "ZZFILE.csv", "--map", "capacity_mw=ZZQUANTITY", "--where", "ZZREMARK!=ZZINSOLVENT"]
    flags += ["--compare-with", write("ZZEARLIER.csv", "week,start,end,plff", "7,2025-11-12,2025-11-18,0.5")]
    outcome = NOVEMBER.compute(*flags, forecast=NOVEMBER.write(name="ZZLOAD.csv"), formats="pdf")
    assert outcome.code == 0, outcome.err
    reader, files = pypdf.PdfReader(PDF), attached(PDF)
    record = reader.pages[0]["/PieceInfo"]["/plff"]["/Private"].get_data()
    carried = b"".join([*files.values(), record, reader.xmp_metadata.stream.get_data(), str(reader.metadata).encode()])
    assert not any(secret in carried for secret in (b"ZZ", b"213.7,", b"213.700", b"7213.7", b"-213.7"))
    assert [one["name"] for one in json.loads(files["manifest.json"])["inputs"]] == ["forecast", "register"]
    report = plff("verify", PDF)
    assert report.code == 0 and "follow from the stored load" in report.out and "one total" not in report.out
    Path("renamed.pdf").write_bytes(PDF.read_bytes())
    assert plff("approve", "renamed.pdf", "--on", "2026-12-01", "--format", "csv").code == 0
