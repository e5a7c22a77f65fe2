"""Every setting. Each is declared once, as a field of a class in this package.

The typed dictionaries beside those classes list the keyword arguments, and so the flags, of each job. Their values are
parsed as flags are, so text is accepted for all of them, and `None` means not given.
"""

from dataclasses import fields, is_dataclass
from importlib import import_module
from pkgutil import iter_modules

from plff_cli.model.settings.declare import Option, Panel, Role
from plff_cli.model.settings.history import HistorySettings


def _declared() -> dict[str, Option]:
    found: dict[str, Option] = {}
    for module in iter_modules(__path__):
        for kind in filter(is_dataclass, vars(import_module(f"{__name__}.{module.name}")).values()):
            for field in fields(kind):
                if (option := field.metadata.get(Option)) and found.setdefault(field.name, option) is not option:
                    raise TypeError(f"the setting {field.name} is declared twice")
    late = {field.name for field in fields(HistorySettings)}  # the help gives a forecast's flags first
    return dict(sorted(found.items(), key=lambda pair: (list(Panel).index(pair[1].panel), pair[0] in late)))


OPTIONS = _declared()


def is_data(name: str) -> bool:
    """Whether a setting's files are calculated from. A stored input's role is the name of its setting."""
    return name in OPTIONS and OPTIONS[name].role is Role.DATA
