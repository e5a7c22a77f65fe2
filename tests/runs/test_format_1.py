"""The frozen check of papers that do not carry their text."""

import pypdf
import pytest

from tests.runs.support import add_letter, failure, retype, saved
from tests.support import ROOT, plff

STORED = ROOT / "tests/stored/format-1"
PLFF = STORED / "out/plff-2025-26/plff-2025-26.pdf"
BARE = STORED / "long-stop-2020-attach-none/plff-2025-26/plff-2025-26.pdf"
FPF = STORED / "fpf-paper/fpf-2018/fpf-2018.pdf"


@pytest.mark.parametrize("paper", [PLFF, BARE, FPF], ids=["plff", "attach-none", "fpf"])
def test_a_cover_letter_passes_a_missing_page_fails_and_no_more_is_claimed(paper):
    writer = pypdf.PdfWriter(clone_from=paper)
    add_letter(writer, "Table 1: Proposed PLFF values", "7 01/10/2025 07/10/2025 0.5", "Page 1 of 1")
    outcome = plff("verify", saved(writer), "--json")
    assert (outcome.code, outcome.json["added_pages"]) == (0, [1]), outcome.err
    assert outcome.json["verdict"].startswith("Partly checked:")
    del writer.pages[2]
    assert "page 2 is missing" in failure(saved(writer)).err


@pytest.mark.parametrize(
    ("paper", "page", "old", "new", "words"),
    [
        (PLFF, 1, "t 0 MW", "t50 MW", "does not say 'and the reserve adjustment 0 MW'"),
        (PLFF, 2, "0.", "1.", "Table 1, week 7, prints the value 1."),
        (BARE, 2, "0.", "1.", "Table 1 is not as it was issued"),
        (PLFF, 3, "awarded", "dreaded", "does not say 'Basis of capacity awarded'"),
        (FPF, 1, "is 0.", "is 1.", "does not say '(FPF) for 2018 is 0."),
    ],
)
def test_a_changed_statement_fails(paper, page, old, new, words):
    writer = pypdf.PdfWriter(clone_from=paper)
    retype(writer.pages[page], old, new)
    assert words in failure(saved(writer)).err
