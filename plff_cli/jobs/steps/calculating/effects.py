"""What the result would be if an unread column were a field, found by reading the file again with a `--map`."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from plff_cli.inputs.unread.columns import cure_by_mapping
from plff_cli.jobs.steps.calculating.confirming import settled
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, doubts_of
from plff_cli.model.settings.reading import Pairs, Reading, field_key
from plff_cli.model.settings.tally import Tally
from plff_cli.model.unread import Effect, Unread

_MOST_COLUMNS = 8  # each costs a few readings of the whole file

Outcome = Callable[[Reading], str]  # as in "C would be 5,835.712 MW". It raises InputRefused if there is none


def with_effects(findings: Iterable[Finding], reading: Reading, outcome: Outcome, present: str) -> list[Finding]:
    """Each open doubt about a column gains its effects, and offers only the flags that gave another result."""
    found = list(findings)
    columns = [
        (at, one.item)
        for at, one in enumerate(found)
        if one.item and one.item.could_be and settled([one], reading)[0].stops
    ]
    for at, item in columns[:_MOST_COLUMNS]:
        effects = tuple(one for one in _effects(item, reading, outcome) if one.outcome != present)
        kept = tuple((one.field, one.mapping) for one in effects)
        cure = cure_by_mapping(kept) + item.cure.removeprefix(cure_by_mapping(item.could_be))
        (found[at],) = doubts_of([replace(item, could_be=kept, effects=effects, cure=cure)])
    return found


def _effects(item: Unread, reading: Reading, outcome: Outcome) -> Iterator[Effect]:
    for field, headers in item.could_be:
        own = reading.files.get(item.file, reading)
        pairs: Pairs = (*(pair for pair in own.map if field_key(pair[0]) != field), (field, headers))
        mapped: dict[str, Any] = (
            {"files": {**reading.files, item.file: replace(own, map=pairs)}} if own is not reading else {"map": pairs}
        )
        try:
            yield Effect(field, outcome(replace(reading, tally=Tally(), **mapped)), headers)
        except InputRefused:
            continue
