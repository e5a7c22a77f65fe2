"""What the result would be if an unread column were a field, found by reading the file again with a `--map`."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import fields, replace

from plff_cli.inputs.unread.columns import cure_by_mapping
from plff_cli.jobs.steps.calculating.confirming import settled
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, doubts_of
from plff_cli.model.settings.reading import FileReading, Pairs, Reading, field_key
from plff_cli.model.settings.tally import Tally
from plff_cli.model.unread import Effect, Unread

_MOST_TRIALS = 10  # each is a reading of the whole file. The columns with the most MW at stake come first

Outcome = Callable[[Reading], str]  # as in "C would be 5,835.712 MW". It raises InputRefused if there is none


def with_effects(findings: Iterable[Finding], reading: Reading, outcome: Outcome, present: str) -> list[Finding]:
    """Each open doubt about a column gains its effects, and offers only the flags that gave another result."""
    found, trials = list(findings), 0
    for at, doubt in enumerate(found):
        item = doubt.item
        if not (item and item.could_be and trials < _MOST_TRIALS and settled([doubt], reading)[0].stops):
            continue
        trials += len(item.could_be)
        effects = tuple(one for one in _effects(item, reading, outcome) if one.outcome != present)
        kept = tuple((one.field, one.mapping) for one in effects)
        cure = cure_by_mapping(kept) + item.cure.removeprefix(cure_by_mapping(item.could_be))
        (found[at],) = doubts_of([replace(item, could_be=kept, effects=effects, cure=cure)])
    return found


def _effects(item: Unread, reading: Reading, outcome: Outcome) -> Iterator[Effect]:
    for field, headers in item.could_be:
        own = FileReading(**{one.name: getattr(reading.for_file(item.file), one.name) for one in fields(FileReading)})
        pairs: Pairs = (*(pair for pair in own.map if field_key(pair[0]) != field), (field, headers))
        tried = replace(reading, tally=Tally(), files={**reading.files, item.file: replace(own, map=pairs)})
        try:
            yield Effect(field, outcome(tried), headers)
        except InputRefused:
            continue
