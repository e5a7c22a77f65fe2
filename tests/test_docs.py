"""The manual's commands run, its generated pages are current, and its links lead somewhere."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import plff_cli
from tests.jobs.record_support import already_submitted
from tests.support import NOVEMBER, ROOT, Outcome, plff, tree, write

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    found = re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    assert found
    return "".join(found)


def run_commands(page):
    """plff's own commands run in this process, which spares its start for each, and the rest in a shell."""
    out = err = ""
    for step in re.split(r"(?m)^(plff .*)$", blocks(page, "sh")):
        if step.startswith("plff "):
            done = plff(*shlex.split(step.removesuffix("|| true"))[1:])
            assert done.code == 0 or step.endswith("|| true"), f"{step}\n{done.err}"
            out, err = out + done.out, err + done.err
        elif step.strip():
            subprocess.run(["sh", "-ec", step], check=True)
    return Outcome(0, out, err)


def test_the_readmes_commands_run():
    run_commands("README.md")
    assert list(Path("out").glob("*/*.pdf"))


def test_the_tutorial_goes_from_an_empty_folder_to_the_next_years_status():
    done = run_commands("docs/tutorial.md")
    assert "commissioning_date 01/09/2028 to 01/11/2029" in done.out
    assert "differs from submission 1 of 28th June 2027" in done.err
    years = {one.year: (one.state, one.submissions) for one in plff_cli.status().years}
    assert (years[2028], years[2029]) == (("approved", 2), ("none", 0))
    published = "out/plff-2028-29-public/plff-2028-29-public-by-week.csv"
    assert [plff("diff", published, f"out/plff-2028-29-submission-{number}").code for number in (1, 2)] == [1, 0]


def test_the_cron_lines_report_changed_values_and_nothing_else():
    lines = re.findall(r"^\d.* /opt/plff/bin/plff (.*)", blocks("docs/cron.md", "text"), re.MULTILINE)

    def night(capacity):
        settings = (
            "forecast = 'load.csv'",
            "required = 6500",
            "from = 2025-11-18",
            "to = 2025-11-19",
            "format = 'csv'",
        )
        write("plff.toml", *settings, f"capacity = {capacity}")
        commands = [line.replace("/srv/plff/", "").replace("due", "2025").split() for line in lines]
        return "".join(outcome.out + outcome.err for outcome in (plff(*command) for command in commands))

    NOVEMBER.write()
    already_submitted()
    assert "2025/26" not in night(7160) and "differs from submission 1" in night(7500)


def test_the_python_example_runs(capsys):
    exec(blocks("docs/interface.md", "python"))
    assert "unreadable-file absent.csv" in capsys.readouterr().out


def test_the_generated_pages_are_current():
    subprocess.run([sys.executable, ROOT / "scripts" / "reference.py", "."], check=True)
    assert len(tree(".")) == 4
    assert [name for name, content in tree(".").items() if content != (ROOT / name).read_bytes()] == [], "run make docs"


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links_and_paths_lead_somewhere(page):
    links = [page.parent / target for target in re.findall(r"\]\((?!https?:)([\w./-]+)", page.read_text())]
    paths = [ROOT / path for path in re.findall(r"`((?:plff_cli|tests)/[\w./]+)`", page.read_text())]
    assert [path for path in links + paths if not path.exists()] == []
