"""A setting or a command that is only half declared fails here."""

from typing import get_args

import pytest

from plff_cli.cli.commands import COMMANDS
from plff_cli.model.method import Basis, WeekScheme
from plff_cli.model.settings.options import OPTIONS
from tests.support import NOVEMBER, ROOT, write


def test_each_setting_is_taken_by_a_command_and_each_option_is_a_setting():
    offered = {name for command in COMMANDS.values() for name in command.options}
    assert offered == set(OPTIONS)


def test_each_file_in_jobs_is_a_command():
    assert {path.stem for path in (ROOT / "plff_cli" / "jobs").glob("[a-z]*.py")} == set(COMMANDS)


@pytest.mark.parametrize("weeks", get_args(WeekScheme))
@pytest.mark.parametrize("basis", get_args(Basis))
def test_each_method_can_be_calculated_and_worded(basis, weeks):
    NOVEMBER.write()
    register = write("register.csv", "cmu,capacity_mw", "A,7000")
    assert NOVEMBER.compute("--register", register, "--basis", basis, "--weeks", weeks, formats="html").code == 0
