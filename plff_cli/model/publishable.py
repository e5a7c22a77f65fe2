"""What of a run's record may leave the building. Each part is listed, so that a new one stays in until it is added."""

from typing import Any

from plff_cli.model.record import Facts, Manifest, StoredInput
from plff_cli.model.settings.options import is_data
from plff_cli.model.settings.reading import FileReading
from plff_cli.model.settings.run import names
from plff_cli.model.version import FORMAT

_SETTINGS = (
    *("year", "example", "method_version", "from", "to", "weeks", "day_start", "basis", "allow_gaps"),
    *("capacity", "required", "reserve", "peak", "energy", "base_year", "percentile"),
    *("annual_sum", "factor", "current_factor", "split"),
    *("date", "layout", "no_annex", "attach"),
)


def publishable(manifest: Manifest, *, with_inputs: bool = False) -> Manifest:
    """`with_inputs` is for a PDF that carries the input files themselves, and so must say how they were read."""
    data, stored = [one for one in manifest.inputs if is_data(one.role)], manifest.settings
    inputs = data if with_inputs else _by_role(data)
    allowed = (*_SETTINGS, *names(FileReading), "files") if with_inputs else _SETTINGS
    settings = {name: value for name, value in stored.items() if name in allowed}
    for role in dict.fromkeys(one.role for one in inputs):
        paths = [f"inputs/{one.name}" for one in inputs if one.role == role]
        settings[role] = paths if isinstance(stored[role], list) else paths[0]
    if facts := manifest.facts:
        bridge = facts.bridge if with_inputs else None
        facts = Facts(
            facts.periods, facts.load_kind, facts.gaps, bridge, approval=facts.approval, history=facts.history
        )
    return Manifest(
        **{name: getattr(manifest, name) for name in ("format", "version", "kind", "name", "run_id", "date")},
        settings=settings,
        inputs=tuple(inputs),
        findings=(),
        facts=facts,
    )


def run_figures(manifest: Manifest, paper_format: int = FORMAT) -> dict[str, Any]:
    """What every kind of paper prints from its manifest. Before format 3, a paper gave the names of its inputs."""
    data = [one for one in manifest.inputs if is_data(one.role)]
    inputs = [vars(one) for one in (data if paper_format < 3 else _by_role(data))]
    return {name: getattr(manifest, name) for name in ("date", "version", "name", "run_id")} | {"inputs": inputs}


def _by_role(inputs: list[StoredInput]) -> list[StoredInput]:
    """Named as in "register", or "forecast 2" where a role has several."""
    roles = [one.role for one in inputs]
    return [
        StoredInput(one.role, one.role, one.size, one.sha256)
        if roles.count(one.role) == 1
        else StoredInput(one.role, f"{one.role} {roles[:place].count(one.role) + 1}", one.size, one.sha256)
        for place, one in enumerate(inputs)
    ]
