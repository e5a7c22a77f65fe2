"""Results as JSON. Each view gives its own keys, which are a public contract."""

import json
from collections.abc import Iterable
from datetime import date
from pathlib import Path

import polars as pl

from plff_cli.model.findings import Finding
from plff_cli.model.results import Published, Result
from plff_cli.model.version import JSON_FORMAT
from plff_cli.outputs.views import Json, attributes


def dumps(findings: Iterable[Finding], body: Json) -> str:
    listed = [attributes(one, "code", "severity", "message", "file", "line", "stops") for one in findings]
    pairs = {"format": JSON_FORMAT, **body, "findings": listed}.items()
    return "{\n" + ",\n".join(f'  "{key}": {_value(value)}' for key, value in pairs) + "\n}\n"


def _value(value: object) -> str:
    """A long table of numbers may be given as a frame, which is written many times faster, with a row on each line."""
    if isinstance(value, pl.DataFrame):
        return "[\n    " + value.write_json()[1:-1].replace("},", "},\n    ") + "\n  ]"
    return json.dumps(value, indent=2, default=_plain, allow_nan=False).replace("\n", "\n  ")


def _plain(value: date | Path) -> str:
    return value.isoformat() if isinstance(value, date) else str(value)


def printed(result: Result, body: Json) -> str:
    """For standard output. A run's own JSON file leaves out the paths, as its folder may be moved."""
    if isinstance(result, Published):
        body = body | attributes(result, "folder", "files", "unchanged", "superseded")
    return dumps(result.findings, body)
