"""Every sentence of the PLFF paper must be true of its run."""

import re
import shutil
from html import unescape
from pathlib import Path

import docx
import pytest

import plff_cli
from plff_cli.model import limits
from tests.support import NOVEMBER, ROOT, RUN, Window, pages, write

HTML = RUN / "plff-2025-26.html"


def words(path=HTML):
    body = Path(path).read_text().partition("<body>")[2]
    return " ".join(unescape(re.sub(r"</?(?:span|sub|strong|code)\b[^>]*>", "", body).replace("><", "> <")).split())


def said(*flags):
    if not Path("load.csv").exists():
        NOVEMBER.write()
    outcome = NOVEMBER.compute(*flags, formats="html")
    assert outcome.code == 0, outcome.err
    return words()


@pytest.mark.parametrize(("year", "layout", "clause"), [(2020, 2025, "H.3.3.1"), (2021, 2020, "M.12.4.2")])
def test_the_clause_follows_the_year_and_not_the_layout(year, layout, clause):
    days = Window(f"{year}-11-12", f"{year}-11-18")
    run = plff_cli.compute(
        year,
        forecast=days.write(),
        from_=days.first,
        to=days.last,
        capacity=7000,
        required=6500,
        layout=layout,
        format="html",
    )
    assert re.findall(r"H\.3\.3\.1|M\.12\.4\.2", words(run.files[0])) == [clause]


def test_the_2020_layout_has_no_appendix_b_without_an_a():
    NOVEMBER.write(header="timestamp,actual demand")
    page = said("--layout", 2020)
    assert "Appendix B" not in page and "5. Supporting Information" in page and "set out in section 5" in page


def test_the_load_is_stated_so_that_it_can_be_judged():
    loads = [float(row.split(",")[1]) for row in NOVEMBER.rows()]
    page = said("--forecast-source", "Median scenario")
    assert f"a peak of {max(loads):,.1f}".removesuffix(".0") + " MW" in page
    assert f"an energy of {sum(loads) / 2e6:.2f} TWh. Its source is: Median scenario." in page
    assert "calculated by the Market Operator" in page and "stands in place of the sum of QMLF" in page


def test_the_largest_day_rule_is_stated_where_it_set_c():
    write(
        "r.csv", "cmu,capacity_mw,start_date,end_date", "A,7000,2025-10-01,2026-01-31", "B,7100,2026-02-01,2026-09-30"
    )
    page = said("--register", "r.csv", "--accept", "capacity-varies")
    assert "largest total on any one day, first reached on 1st February 2026" in page
    write("r.csv", "cmu,capacity_mw", "A,7000")
    assert "any one day" not in said("--register", "r.csv")


def test_table_2_shows_c_where_it_varies():
    write("r.csv", "cmu,capacity_mw,commissioning_date", "A,6900,", "B,100,2025-11-19")
    page = said("--register", "r.csv", "--basis", "per-period")
    assert all(cell in page for cell in ("<th>C, MW</th>", "<td>6,900.000</td>", "<td>7,000.000</td>"))
    assert "C, MW" not in said("--register", "r.csv")


def test_only_a_pdf_says_that_it_carries_data_and_it_promises_no_secrecy():
    write("r.csv", "cmu,capacity_mw,commissioning_date", "A,6900,", "B,100,2025-11-19")
    NOVEMBER.compute("--register", "r.csv", "--basis", "per-period", forecast=NOVEMBER.write(), formats="pdf,docx")
    in_word = " ".join(one.text for one in docx.Document(RUN / "plff-2025-26.docx").paragraphs)
    assert "This file carries no data" in in_word and "PDF carries" not in in_word
    in_pdf = " ".join(pages(RUN / "plff-2025-26.pdf"))
    assert "may disclose the quantity of one" in in_pdf and "says nothing" not in in_pdf


def test_the_commentary_is_a_numbered_section():
    write("c.md", "Ours")
    assert "<h2>3. Commentary</h2>" in said("--commentary", "c.md")
    NOVEMBER.write(header="timestamp,actual demand")
    page = said("--commentary", "c.md", "--layout", 2020)
    assert re.findall("<h2>(.*?)</h2>", page)[3:] == ["4. Commentary", "5. Appendix", "6. Supporting Information"]
    assert "set out in section 6" in page


def test_only_the_years_entries_are_counted():
    write("r.csv", "cmu,capacity_mw,capacity_year", "A,6000,2025/26", "B,1000,2025/26", "C,50,2027/28")
    page = said("--register", "r.csv")
    assert "Entries that count</th> <td>2</td>" in page and "trade" not in page


def test_a_workbook_is_spoken_of_only_if_there_is_one():
    assert "workbook" not in said()
    NOVEMBER.compute(formats="html,xlsx")
    assert "The workbook that accompanies this paper recalculates Table 1" in words()


def test_a_week_with_gaps_is_marked_without_a_change_to_its_cells():
    NOVEMBER.write(NOVEMBER.rows()[:400] + NOVEMBER.rows()[403:])
    page = said("--allow-gaps")
    assert re.findall(r'<tr class="gap"> <td>(\d+)</td> <td>[\d/]+</td> <td>[\d/]+</td> <td>[\d.]+</td>', page) == ["8"]
    assert "week 8, in which the load has gaps" in page


def test_a_revision_says_in_its_summary_what_changed_and_why():
    before = NOVEMBER.compute("--out", "first", forecast=NOVEMBER.write()).values
    after = NOVEMBER.compute("--capacity", 7400).values
    change = min(round(b - a, 3) for a, b in zip(before, after, strict=True))
    summary = said("--capacity", 7400, "--compare-with", "first/plff-2025-26").partition("2. Calculation")[0]
    assert "Compared with the paper of 1st December 2026," in summary
    assert f"2 of 2 weekly values have changed. The largest change is {change:.3f}" in summary
    assert "principal cause is a change in the Loss-Adjusted Capacity Quantity" in summary


def test_the_issuers_words_are_printed_as_text_and_reissued_on_approval():
    write("c.md", "# Outages", "", "**Two** <script>x</script> ![a](b.png) {{ 7*7 }}", "", "> As the Code says")
    Path("s.md").write_bytes("Our € opening".encode("cp1252"))
    lines = ("document-reference", "contact", "prepared-by", "checked-by", "register-source")
    page = said("--commentary", "c.md", "--summary", "s.md", *(f"--{name}=my {name}" for name in lines))
    assert "approval of the Regulatory Authorities is sought" in page
    Path("c.md").unlink()
    approved = plff_cli.approve(RUN, on="2027-09-30", by="The Committee", reference="D-1", summary="s.md").files[0]
    page = words(approved)
    assert all(f"my {name}" in page for name in lines) and "Our € opening" in page and "is the means by" not in page
    assert "<h3>Outages</h3>" in page and "Two <script>x</script> ![a](b.png) {{ 7*7 }}" in page
    assert "<script>" not in approved.read_text() and "is sought" not in page
    cover = page.partition("1. Summary")[0]
    assert "Approved on 30th September 2027 by The Committee, reference D-1" in cover
    assert cover.count("30th September 2027") == 1


@pytest.mark.parametrize(
    ("content", "fault"),
    [(b" \n", "is empty"), (b"PK\3\4\0", "is not text"), (b"x" * (limits.MARKDOWN_BYTES + 1), "is over 256 KiB")],
    ids=["empty", "word-file", "too-long"],
)
def test_unusable_markdown_is_refused(content, fault):
    Path("c.md").write_bytes(content)
    outcome = NOVEMBER.compute("--commentary", "c.md", forecast=NOVEMBER.write())
    assert outcome.code == 2 and f"--commentary c.md {fault}" in outcome.err


def test_templates_that_would_drop_the_issuers_words_warn():
    shutil.copytree(ROOT / "tests/stored/format-2/copied-templates", "own")
    page = Path("own/plff.html")
    page.write_text(page.read_text().replace("commentary|own", "''").replace("settings.contact", "none"))
    flags = ["--templates", "own", "--contact", "The desk", "--commentary", write("c.md", "Ours")]
    outcome = NOVEMBER.compute(*flags, forecast=NOVEMBER.write(), formats="html")
    assert outcome.code == 0 and "do not print --commentary or --contact" in outcome.err
    assert "warning words-not-printed" in outcome.err
