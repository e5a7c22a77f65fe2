import gc
import json
import os
import sys
from datetime import UTC, datetime

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings

from plff_cli.jobs.steps.settings import clock
from plff_cli.model.findings import CODES
from plff_cli.outputs.papers import pages, pdf
from tests.support import FIRED, plff
from tests.typesetters import ForkServer

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def fixed_day():
    """No test depends on the day on which it runs, or on midnight. No deadline is near this day."""

    class Stopped(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime(2026, 12, 1, 12, tzinfo=UTC).astimezone(tz)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(clock, "datetime", Stopped)
        yield


@pytest.fixture(scope="session", autouse=True)
def quick_processes():
    """Most of the suite's time would otherwise go on starting Python, WeasyPrint and Java."""
    server = ForkServer()
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)  # or each process compiles all that it imports
        patch.setenv("JAVA_OPTS", os.environ.get("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"))  # veraPDF
        patch.delenv("POLARS_MAX_THREADS", raising=False)  # a process that a test starts has threads, as a user's has
        if sys.platform == "linux":
            patch.setattr(pdf, "subprocess", server)
        yield
    server.close()


@pytest.fixture(scope="session", autouse=True)
def compiled_templates():
    """Each template is compiled once. Code in which a marker has marked a constant is its own, and is not kept."""
    kept, plain = {}, pages._environment

    def remembering(own, marker=None):
        environment = plain(own, marker)
        compile_anew = environment.compile

        def compiled(*template):
            if (key := (bool(marker), *template)) in kept:
                return kept[key]
            before = marker and len(marker._labels)
            code = compile_anew(*template)
            if before == (marker and len(marker._labels)):
                kept[key] = code
            return code

        environment.compile = compiled
        return environment

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pages, "_environment", remembering)
        yield


@pytest.fixture(scope="session")
def office_profile(tmp_path_factory):
    return tmp_path_factory.mktemp("libreoffice")


@pytest.fixture(scope="session")
def example_study(tmp_path_factory, worker_id):
    """The JSON of `plff fpf` on the example. Its folder is made once for all the workers, so it is only to be read."""
    own = tmp_path_factory.getbasetemp()
    saved = (own if worker_id == "master" else own.parent) / "example-study.json"
    with FileLock(saved.with_suffix(".lock")):
        if not saved.exists():
            outcome = plff("fpf", "--year", 2018, "--example", "--out", saved.with_suffix(""), "--json")
            assert outcome.code == 0, outcome.err
            saved.write_text(json.dumps(outcome.json))
    return json.loads(saved.read_text())


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PLFF_DEBUG", "1")
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)


def pytest_xdist_setupnodes():
    os.environ["POLARS_MAX_THREADS"] = "1"  # each worker has one core, on which more threads would only contend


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
