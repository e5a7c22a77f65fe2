"""Which plant is conventional. Section 4.1 of the 2018 paper: not wind, energy-limited, pumped or interconnector."""

import re
from enum import Enum, auto


class Plant(Enum):
    CONVENTIONAL = auto()
    ENERGY_LIMITED = auto()
    INTERCONNECTOR = auto()
    VARIABLE = auto()  # the paper names only wind; we take solar, wave and tidal plant with it


_WORDS = {
    Plant.CONVENTIONAL: (
        "conventional|thermal|gas|coal|oil|gasoil|distillate|diesel|peat|lignite|steam|ccgt|ocgt|gt|chp|biomass|waste"
        "|nuclear|peaker|peaking|baseload|base load|mid merit|combined cycle|open cycle"
    ),
    Plant.ENERGY_LIMITED: "energy limited|hydro|hydroelectric|hydropower|water|river|pump|pumped|storage|battery|bess",
    Plant.INTERCONNECTOR: "interconnector|interconnection|hvdc",
    Plant.VARIABLE: "wind|windfarm|solar|pv|wave|tidal",
}


def kind_of(description: str) -> Plant | None:
    """None where the words name no kind, name two, or deny one, as "non-conventional" does."""
    words = " ".join(re.findall(r"[^\W\d_]+", description.casefold()))
    kinds = [kind for kind, pattern in _WORDS.items() if re.search(rf"\b({pattern})s?\b", words)]
    return kinds[0] if len(kinds) == 1 and not re.search(r"\b(non|not)\b", words) else None
