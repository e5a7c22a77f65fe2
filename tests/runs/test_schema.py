"""What is stored is judged by its own schema, and never by today's flags or codes."""

import shutil

import pytest

from plff_cli.model.codes import CODES
from plff_cli.model.findings import Finding
from plff_cli.runs.stored import open_folder
from tests.runs.support import reseal
from tests.support import NOVEMBER, ROOT, RUN, plff


@pytest.fixture
def released():
    shutil.copytree(ROOT / "tests" / "stored" / "format-2" / RUN, RUN)
    return open_folder(RUN).manifest.settings


def test_a_code_that_is_gone_changes_nothing_in_a_stored_run():
    NOVEMBER.write(NOVEMBER.rows()[1:])
    assert NOVEMBER.compute("--allow-gaps", "--accept", "gaps-allowed").code == 0
    stored = open_folder(RUN).manifest
    reseal(
        RUN,
        settings=stored.settings | {"accept": ["long-gone"], "a_flag_that_is_gone": True},
        findings=(Finding("long-gone", "warning", "Something.", is_doubt=True),),
    )
    assert "long-gone" not in CODES and plff("verify", RUN).code == 0
    assert open_folder(RUN).manifest.findings[0].stops


def test_the_warnings_of_an_earlier_format_become_doubts_unless_they_were_harmless_or_accepted(released):
    warnings = [{"code": code, "severity": "warning", "text": ""} for code in ("load-spike", "gaps-allowed", "gone")]
    reseal(RUN, findings=warnings, settings=released | {"accept": ["load-spike"]})
    found = open_folder(RUN).manifest.findings
    assert [(one.is_doubt, one.stops) for one in found] == [(True, False), (False, False), (True, True)]


@pytest.mark.parametrize(
    "forged",
    [{"required": 0}, {"year": 99999}, {"to": "9999-01-01"}, {"timezone": "Nowhere/Town"}, {"unit": "hp"}],
    ids=str,
)
def test_settings_that_no_release_could_store_are_a_finding(released, forged):
    reseal(RUN, settings=released | forged)
    outcome = plff("verify", RUN, "--json")
    assert outcome.code == 1 and "settings that cannot be used" in outcome.finding("file-changed")["message"]
