"""Takes the snapshot of every file that the settings name."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from plff_cli import resources
from plff_cli.inputs.formats.decoding import encoding_of
from plff_cli.inputs.snapshot import distinct_names, snapshot
from plff_cli.jobs.steps.settings.given import parsed
from plff_cli.model import values
from plff_cli.model.findings import Finding, UsageError, collecting
from plff_cli.model.record import StoredInput
from plff_cli.model.settings.options import StrPath, data_files
from plff_cli.model.settings.run import RunSettings
from plff_cli.model.source import Source


@dataclass(frozen=True)
class Inputs:
    roles: list[tuple[str, Path]]  # the setting that names each file
    sources: Mapping[Path, Source]  # those that could be read
    findings: list[Finding]

    def stored(self) -> dict[StoredInput, Source]:
        pairs = [(role, self.sources[path]) for role, path in self.roles]
        return {StoredInput(role, one.name, one.size, one.sha256, encoding_of(one)): one for role, one in pairs}


def read_inputs(settings: RunSettings, made: Mapping[Path, Source] | None = None) -> Inputs:
    """`made` holds inputs that are generated rather than read."""
    named = [(role, path) for role, paths in data_files(settings).items() for path in paths]
    paths = list(dict.fromkeys(path for _, path in named))
    sources = dict(made or {})
    findings: list[Finding] = []
    for path, name in zip(paths, distinct_names(paths), strict=True):
        with collecting(findings):
            sources[path] = sources.get(path) or snapshot(path, name)
    return Inputs(named, sources, findings)


def file_or_example(file: StrPath | None, example: bool, bundled: str) -> Path:
    """The one table of a job that has no settings file."""
    if example and file is not None:
        raise UsageError("The example is never mixed with your own inputs. Leave out --example or the file.")
    if not example and file is None:
        raise UsageError("Give a file, or --example to see the calculation on synthetic data.")
    return resources.EXAMPLES / bundled if example else parsed("The file", values.path, file)
