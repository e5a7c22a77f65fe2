"""Papers that are typeset once, and only read."""

import pytest

import plff_cli
from tests.support import NOVEMBER


def issued(folder, **settings):
    forecast = NOVEMBER.write(name=folder / "load.csv")
    window = {"from_": NOVEMBER.first, "to": NOVEMBER.last, "capacity": 7000, "required": 6500, "format": "pdf"}
    return plff_cli.compute(2025, forecast=forecast, out=folder, **window | settings).files[0]


@pytest.fixture(scope="session")
def paper(tmp_path_factory):
    return issued(tmp_path_factory.mktemp("paper"))


@pytest.fixture(scope="session")
def other(tmp_path_factory):
    return issued(tmp_path_factory.mktemp("other"), reserve=500)
