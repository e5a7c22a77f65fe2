"""Altering a stored run as a forger would."""

from dataclasses import replace

from plff_cli.runs import manifest
from plff_cli.runs.stored import open_folder


def reseal(folder):
    """What a forger who knows the format would do."""
    stored = open_folder(folder).manifest
    files = {name: manifest.sha256((folder / name).read_bytes()) for name in stored.files}
    (folder / manifest.NAME).write_bytes(manifest.seal(replace(stored, files=files)))
