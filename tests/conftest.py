import gc
import json
import os
import sys
from contextlib import chdir
from datetime import UTC, datetime
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings

from plff_cli.jobs.steps.settings import clock
from plff_cli.model.codes import CODES
from plff_cli.outputs.papers import pages, pdf
from tests.jobs.study_support import secret_market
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
def run_once(tmp_path_factory, worker_id):
    """Runs a command once for all the workers, and gives its JSON. What it wrote is only to be read or copied.

    `prepare` writes the inputs and returns the command.
    """
    own = tmp_path_factory.getbasetemp()

    def run(name, prepare):
        folder = (own if worker_id == "master" else own.parent) / name
        with FileLock(folder.with_suffix(".lock")):
            if not (saved := folder.with_suffix(".json")).exists():
                folder.mkdir(exist_ok=True)
                with chdir(folder):
                    outcome = plff(*prepare(), "--out", folder / "out", "--json")
                assert outcome.code == 0, outcome.err
                saved.write_text(json.dumps(outcome.json))
        return json.loads(saved.read_text())

    return run


@pytest.fixture(scope="session")
def example_study(run_once):
    return run_once("example-study", lambda: ["fpf", "--year", 2018, "--example", "--format", "pdf,csv"])


@pytest.fixture(scope="session")
def small_study(run_once):
    """The folder of a study in every format. The names of its units and of its LOLP table begin with ZQX."""
    flags = ["--gaming", "Our own view.", "--format", "pdf,csv,xlsx,docx,html"]
    return Path(run_once("small-study", lambda: [*secret_market(), *flags])["folder"])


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
