"""Frozen dataclasses that are quicker to declare.

`dataclass` compiles six methods for every class on every run, and a run declares about sixty classes. Sharing one set
saves about a tenth of a run that makes no PDF. The public classes are ordinary frozen dataclasses, so that a caller can
inspect and extend them.
"""

from collections.abc import Callable
from dataclasses import MISSING, Field, FrozenInstanceError, dataclass, field, fields
from functools import cache
from typing import Any, NoReturn, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(*, kw_only: bool = False) -> Callable[[type[T]], type[T]]:
    """As `dataclass(frozen=True)`."""

    def declare(kind: type[T]) -> type[T]:
        for name, method in _METHODS.items():
            if name not in vars(kind):
                setattr(kind, name, method)
        kind.__doc__ = kind.__doc__ or f"{kind.__name__}."  # or `dataclass` works out its signature, to write one
        return dataclass(kw_only=kw_only, init=False, repr=False, eq=False)(kind)

    return declare


_fields: Callable[[type], tuple[Field[Any], ...]] = cache(fields)


def _initialise(value: Any, /, *given: object, **named: object) -> None:
    kind, state = type(value), vars(value)
    state.update(zip(kind.__match_args__, given, strict=False))
    if len(state) < len(given):
        raise TypeError(f"{kind.__name__} takes at most {len(state)} values by position")
    for one in _fields(kind):
        if one.name in state:
            continue
        state[one.name] = named.pop(one.name, one.default)
        if state[one.name] is MISSING:
            if not callable(one.default_factory):
                raise TypeError(f"{kind.__name__} needs {one.name}")
            state[one.name] = one.default_factory()
    if named:
        raise TypeError(f"{kind.__name__} does not take {', '.join(named)}, or has it twice")
    if hasattr(kind, "__post_init__"):
        value.__post_init__()


def _refuse_change(value: object, name: str, *_: object) -> NoReturn:
    raise FrozenInstanceError(f"cannot change {type(value).__name__}.{name}")


def _compared(value: Any) -> tuple[object, ...]:
    return tuple(getattr(value, one.name) for one in _fields(type(value)) if one.compare)


def _is_equal(value: Any, other: object) -> Any:
    return _compared(value) == _compared(other) if type(other) is type(value) else NotImplemented


def _hashed(value: Any) -> int:
    return hash(_compared(value))


def _shown(value: Any) -> str:
    parts = (f"{one.name}={getattr(value, one.name)!r}" for one in fields(value) if one.repr)
    return f"{type(value).__qualname__}({', '.join(parts)})"


_METHODS = {
    "__init__": _initialise,
    "__setattr__": _refuse_change,
    "__delattr__": _refuse_change,
    "__repr__": _shown,
    "__eq__": _is_equal,
    "__hash__": _hashed,
}
