"""The manual's commands run, its generated pages are current, and its links lead somewhere."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import plff_cli
from tests.support import ROOT, tree

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    found = re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    assert found
    return "".join(found)


@pytest.mark.parametrize(
    ("page", "result"),
    [
        ("README.md", "out/fpf-2018-example/fpf-2018-example.pdf"),
        ("docs/tutorial.md", "out/plff-2025-26-approved/manifest.json"),
    ],
)
def test_the_commands_run(page, result):
    environment = {
        **os.environ,
        "PLFF": str(ROOT),
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    }
    done = subprocess.run(["sh", "-ec", blocks(page, "sh")], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert Path(result).exists()
    assert page == "README.md" or "SYN_OCGT_15  1      commissioning_date 02/02/2026 to 02/11/2026" in done.stdout


def test_the_python_example_runs(capsys):
    exec(blocks("docs/python.md", "python"))
    assert "unreadable-file absent.csv" in capsys.readouterr().out


def test_the_generated_pages_are_current():
    subprocess.run([sys.executable, ROOT / "scripts" / "reference.py", "."], check=True)
    assert len(tree(".")) == 4
    assert [name for name, content in tree(".").items() if content != (ROOT / name).read_bytes()] == [], "run make docs"


def test_the_manual_quotes_the_examples_own_sensitivity():
    text = (ROOT / "docs" / "fpf.md").read_text()
    rows = plff_cli.fpf(2018, format="csv").sensitivity.group_by("pot", "plant_type").agg("change")
    for _, _, changes in rows.iter_rows():
        assert " | ".join(f"{100 * change:.2f}" for change in changes if change) in text


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links_and_paths_lead_somewhere(page):
    links = [page.parent / target for target in re.findall(r"\]\(([\w./-]+)", page.read_text())]
    paths = [ROOT / path for path in re.findall(r"`((?:plff_cli|tests)/[\w./]+)`", page.read_text())]
    assert [path for path in links + paths if not path.exists()] == []
