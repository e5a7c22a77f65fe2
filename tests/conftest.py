import gc
import os
import sys

import pytest
from hypothesis import HealthCheck, settings

from plff_cli.model.findings import CODES
from plff_cli.outputs.papers import pdf
from tests.support import FIRED
from tests.typesetters import ForkServer

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def quick_processes():
    """Most of the suite's time would otherwise go on starting Python, WeasyPrint and Java."""
    server = ForkServer()
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)  # or each process compiles all that it imports
        patch.setenv("JAVA_OPTS", os.environ.get("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"))  # veraPDF
        if sys.platform == "linux":
            patch.setattr(pdf, "subprocess", server)
        yield
    server.close()


@pytest.fixture(scope="session")
def office_profile(tmp_path_factory):
    return tmp_path_factory.mktemp("libreoffice")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PLFF_DEBUG", "1")
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)


def pytest_collection_finish():
    gc.freeze()  # the collector need not search the collected tests and their imports again and again
    gc.set_threshold(50_000)


def pytest_testnodedown(node):
    FIRED.update(getattr(node, "workeroutput", {}).get("fired", ()))


def pytest_sessionfinish(session):
    """After the whole suite, every finding code must have been printed by the command line at least once."""
    config = session.config
    if hasattr(config, "workeroutput"):
        config.workeroutput["fired"] = sorted(FIRED)
        return
    chosen = ("file_or_dir", "keyword", "markexpr", "deselect", "ignore", "lf", "collectonly")
    is_whole = not any(config.getoption(name, None) for name in chosen)
    if is_whole and session.exitstatus == 0 and (silent := sorted(set(CODES) - FIRED)):
        print(f"\nNo test fires these finding codes: {', '.join(silent)}")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
