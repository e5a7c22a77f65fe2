"""The issuer's own words: fields, stale figures, and units that must not be named. All data is synthetic."""

from pathlib import Path

import docx
import pytest

from tests.support import NOVEMBER, RUN, pages, plff, write

LOADS = [float(row.split(",")[1]) for row in NOVEMBER.rows()]
CAPACITY = 7312.45
WEEK_7, WEEK_8 = (f"{max(week) / CAPACITY:.3f}" for week in (LOADS[:336], LOADS[336:]))
UNITS = ("GU_400123,Example Point 3", "TB4,Dún Samplach", "A,Wind", "12,Capacity")


def compute(*lines, flags=(), formats="csv"):
    write("r.csv", "cmu,name,capacity_mw", f"BASE,,{CAPACITY - 400:.2f}", *(f"{unit},100" for unit in UNITS))
    words = ["--commentary", write("c.md", *lines)] if lines else []
    return NOVEMBER.compute("--register", "r.csv", *words, *flags, forecast=NOVEMBER.write(), formats=formats)


def test_fields_print_the_runs_figures_in_every_format_and_are_verified():
    fields = "{{ capacity }}; {{required}}; {{ reserve }}; {{ Peak }}; {{ energy }}; {{ year }}; {{ week.8 }}"
    outcome = compute(f"{fields}; **{{{{ lowest }}}}**; {{{{ highest }}}}; {{{{ week.9 }}}}", formats="pdf,docx,html")
    peak, energy = f"{max(LOADS):,.1f}".removesuffix(".0"), f"{sum(LOADS) / 2e6:.2f}"
    expected = f"7,312.45 MW; 6,500 MW; 0 MW; {peak} MW; {energy} TWh; 2025/26; {WEEK_8}; "
    ending = f"{min(WEEK_7, WEEK_8)}; {max(WEEK_7, WEEK_8)}; {{{{ week.9 }}}}"
    paper = RUN / "plff-2025-26.pdf"
    assert (expected + ending).replace(" ", "") in "".join(pages(paper)).replace(" ", "")
    assert expected + ending in [one.text for one in docx.Document(paper.with_suffix(".docx")).paragraphs]
    assert expected in paper.with_suffix(".html").read_text()
    assert "'{{ week.9 }}'" in outcome.finding("unknown-field")["message"]
    verified = plff("verify", paper, "--json")
    [quote] = verified.json["issuer_text"]
    assert verified.code == 0 and "week.9" in quote["text"] and "7,312" not in quote["text"]


def test_a_figure_that_is_near_one_of_the_runs_own_is_a_doubt_which_its_field_cures():
    stale = {
        "C is 7,526.15 MW.": "capacity",
        "It is 7300MW, or 7.4 GW.": "capacity",
        "| C | **7,312.4** |": "capacity",
        "We require 6 600 MW": "required",
        f"The energy is {sum(LOADS) / 2e6 + 0.02:.2f} TWh.": "energy",
        f"Week 7 is at {WEEK_8}.": "week.7",
    }
    outcome = compute(*stale)
    found = [one for one in outcome.json["findings"] if one["code"] == "typed-figure"]
    assert outcome.code == 3 and not RUN.exists() and WEEK_7 != WEEK_8
    assert [one["line"] for one in found] == [1, 2, 2, 3, 4, 5, 6]
    assert all(f"{{{{ {list(stale.values())[one['line'] - 1]} }}}}" in one["message"] for one in found)
    assert compute("C is {{ capacity }}.").code == 0


def test_a_figure_that_is_right_as_typed_or_far_from_any_is_no_doubt():
    outcome = compute(
        f"C is 7,312.45 MW, 7312.5 MW, 7,312 MW, 7.3 GW or about 7,300 MW. Week 7 is {WEEK_7}, and {WEEK_8} follows.",
        "A 400 MW unit, 0.5 hours, a factor of 0.85, 17,520 values, SEM-25-7012, 01/10/2025, 17:30, €7,000 and 5%.",
    )
    assert outcome.code == 0, outcome.err


def test_a_table_row_with_a_surplus_cell_is_an_error():
    outcome = compute("| A | B |", "|---|---|", "| 1 | 2 | 3 |")
    assert outcome.code == 3 and "c.md, line 3" in outcome.finding("ragged-row")["message"]
    assert compute("| A | B |", "|---|---|", r"| 1 | 2 \| 3 |").code == 0


@pytest.mark.parametrize(
    ("words", "unit"),
    [
        ("gu_400123 is late", "GU_400123"),
        ("GU 400123's award", "GU_400123"),
        ("*EXAMPLE\nPOINT 3* is late", "Example Point 3"),
        ("DUN SAMPLACH", "Dún Samplach"),
        ("tb4.", "TB4"),
    ],
)
def test_a_unit_that_is_named_stops_the_run_before_anything_is_written(words, unit):
    outcome = compute(words)
    assert outcome.code == 3 and f"'{unit}'" in outcome.finding("names-unit")["message"] and not Path("out").exists()


def test_a_unit_is_looked_for_in_settings_and_templates_too():
    write("own/plff.html", '{% extends "bundled/plff.html" %}{% block foot %}Without TB4{% endblock %}')
    outcome = compute(flags=["--revision", "After gu_400123", "--templates", "own"])
    assert outcome.code == 3 and "--revision names" in outcome.err and "--templates names" in outcome.err


def test_an_ordinary_word_is_not_taken_for_a_unit():
    outcome = compute("A windy year: wind capacity rose in 12 weeks. See GU_4001234 and Example Point 31.")
    assert outcome.code == 0, outcome.err


def test_a_figure_or_a_name_that_is_meant_can_be_confirmed():
    assert compute("C was 7,526.15 MW with TB4.").code == 3
    flags = [*NOVEMBER.flags(), "--register", "r.csv", "--commentary", "c.md"]
    assert plff("confirm", *flags, "--yes").code == 0
    assert compute("C was 7,526.15 MW with TB4.").code == 0
    assert compute("C was 7,400 MW with TB4.").finding("typed-figure")["stops"]
