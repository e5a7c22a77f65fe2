"""scripts/dev.py, with the programs that it calls stood in for."""

import importlib.util
import sys
from pathlib import Path

import pytest

from tests.support import ROOT


@pytest.fixture
def dev():
    spec = importlib.util.spec_from_file_location("dev", ROOT / "scripts" / "dev.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.mark.skipif(sys.platform == "win32", reason="Pango is not installed by the script there")
@pytest.mark.parametrize("exists", [True, False], ids=["a release that has the subsetter", "one that lacks it"])
def test_pango_is_installed_with_only_the_packages_that_exist(dev, monkeypatch, exists):
    called = []
    monkeypatch.setattr(dev.shutil, "which", lambda name: name == "apt-get")
    monkeypatch.setattr(dev.os, "geteuid", lambda: 0)
    monkeypatch.setattr(dev, "succeeds", lambda program, *_: exists and program == "apt-cache")
    monkeypatch.setattr(dev.subprocess, "call", lambda line: called.append(line) or 0)
    dev.install_pango(Path("bin"))
    assert "libpango-1.0-0" in called[-1] and ("libharfbuzz-subset0" in called[-1]) == exists


def test_installing_says_which_package_it_has_reached(dev, capsys):
    dev.fetch(sys.executable, "-c", "print('Collecting polars==2.2.0 (from -r run.txt)'); print('Downloading')")
    assert capsys.readouterr().err == "  fetching polars==2.2.0\n"
