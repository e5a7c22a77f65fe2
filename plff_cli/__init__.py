"""Product Load Following Factors and related calculations for Ireland's Single Electricity Market.

The names in `__all__` are the public API; everything else is private. They are imported on first use, so that the
command line starts without polars. Type checkers read `__init__.pyi`, which `make docs` writes.
"""

from importlib import import_module

from plff_cli.cli.commands import PUBLIC
from plff_cli.model.version import VERSION

__version__ = VERSION
__all__ = sorted([*PUBLIC, "__version__"])


def __getattr__(name: str) -> object:
    if name not in PUBLIC:
        raise AttributeError(f"module 'plff_cli' has no attribute {name!r}")
    return getattr(import_module(f"plff_cli.{PUBLIC[name]}"), name)


def __dir__() -> list[str]:
    return __all__
