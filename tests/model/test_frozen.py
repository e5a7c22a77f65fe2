"""`frozen` must behave as `dataclass(frozen=True)` does."""

import dataclasses
import pickle

import pytest

import plff_cli
from plff_cli.model.frozen import frozen
from plff_cli.model.settings.tally import Owed


def declared(decorator):
    @decorator()
    class Base:
        first: int
        second: int = 2
        made: list = dataclasses.field(default_factory=list, compare=False)

    @decorator(kw_only=True)
    class Record(Base):
        last: int = 4

        def __post_init__(self):
            self.made.append(self.last)

    return Record


OURS = declared(frozen)
THEIRS = declared(lambda **options: dataclasses.dataclass(frozen=True, **options))


def outcome(use, kind):
    try:
        return repr(use(kind))
    except (TypeError, AttributeError) as error:
        return type(error)


@pytest.mark.parametrize(
    "use",
    [
        lambda kind: (kind(1), kind(1), kind(1, 5, [0], last=6), kind(second=3, first=1)),
        lambda kind: kind(),
        lambda kind: kind(1, 2, [], 4),
        lambda kind: kind(1, first=1),
        lambda kind: kind(1, other=1),
        lambda kind: setattr(kind(1), "first", 2),
        lambda kind: delattr(kind(1), "first"),
        lambda kind: (kind(1) == kind(1, 2, [9]), kind(1) == kind(2), kind(1) == 1, len({kind(1), kind(1)})),
        lambda kind: (dataclasses.replace(kind(1), last=7), dataclasses.asdict(kind(1)), vars(kind(1))),
    ],
)
def test_it_does_what_the_standard_library_does(use):
    assert outcome(use, OURS) == outcome(use, THEIRS)


def test_it_can_be_pickled():
    assert pickle.loads(pickle.dumps(Owed("sheet", "Load"))) == Owed("sheet", "Load")


def test_a_caller_can_extend_every_public_class():
    for kind in filter(dataclasses.is_dataclass, (getattr(plff_cli, name) for name in plff_cli.__all__)):
        own = dataclasses.make_dataclass("Own", [("note", str, "")], bases=(kind,), frozen=True)
        assert "note" in own.__dataclass_fields__
