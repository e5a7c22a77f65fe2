"""Frozen dataclasses that are quicker to declare.

`dataclass` compiles a `__repr__`, an `__eq__` and a `__hash__` for every class on every run, and a run declares about
a hundred. Sharing one of each saves two fifths of that time, or about 4% of a run that makes no PDF.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(*, kw_only: bool = False) -> Callable[[type[T]], type[T]]:
    """As `dataclass(frozen=True)`."""

    def declare(kind: type[T]) -> type[T]:
        for name, method in (("__repr__", _shown), ("__eq__", _is_equal), ("__hash__", _hashed)):
            if name not in vars(kind):
                setattr(kind, name, method)
        kind.__doc__ = kind.__doc__ or f"{kind.__name__}."  # or `dataclass` works out its signature, to write one
        return dataclass(frozen=True, kw_only=kw_only, repr=False, eq=False)(kind)

    return declare


def _compared(value: Any) -> tuple[object, ...]:
    return tuple(getattr(value, one.name) for one in fields(value) if one.compare)


def _is_equal(value: Any, other: object) -> Any:
    return _compared(value) == _compared(other) if type(other) is type(value) else NotImplemented


def _hashed(value: Any) -> int:
    return hash(_compared(value))


def _shown(value: Any) -> str:
    parts = (f"{one.name}={getattr(value, one.name)!r}" for one in fields(value) if one.repr)
    return f"{type(value).__qualname__}({', '.join(parts)})"
