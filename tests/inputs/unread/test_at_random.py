"""Seeded synthetic registers. Each goes through as it is, and stops once a word that nobody listed is added to it."""

import random
from decimal import Decimal

import pytest

from tests.inputs.unread.support import capacity, flags_in, only_doubt, save


def word(chance):
    return "".join(chance.choice("bdfgklmnprstvz") + chance.choice("aeiou") for _ in range(4))


def described(chance, size):
    """Some columns that only describe their rows."""
    columns = {
        "Station": [word(chance).title() for _ in range(size)],
        "Owner": [f"{word(chance).title()} Ltd" for _ in range(size)],
        "Jurisdiction": ["IE", "NI", *chance.choices(["IE", "NI"], k=size - 2)],
        "Fuel type": chance.choices(["Gas", "Wind", "Oil"], k=size),
        "Installed MW": [chance.randint(500, 900) for _ in range(size)],
        "Last modified": [f"2026-05-{chance.randint(10, 28)}" for _ in range(size)],
        word(chance): [word(chance)] * size,
    }
    return dict(chance.sample(sorted(columns.items()), chance.randint(0, len(columns))))


@pytest.mark.parametrize("seed", range(20))
def test_a_register_is_right_until_it_gains_a_remark_and_right_again_with_the_cure(seed):
    chance = random.Random(seed)
    size, separator = chance.randint(3, 30), chance.choice(",;\t")
    awards = [Decimal(hundredths) / 100 for hundredths in chance.sample(range(101, 45000, 2), size)]
    years = ["2026/27", "2026/27", *chance.choices(["2026/27", "2026/27", "2025/26", "2027/28"], k=size - 2)]
    columns = {"CMU ID": [f"GU_{400000 + 10 * n}" for n in range(size)], "Capacity Year": years, "Awarded MW": awards}
    columns |= described(chance, size)
    counted = [row for row in range(size) if years[row] == "2026/27"]
    expected = sum(awards[row] for row in counted)

    def saved():
        headers = chance.sample(sorted(columns), len(columns))
        rows = [
            [chance.choice([str, str.upper, str.lower])(one) for one in headers],
            *zip(*map(columns.get, headers), strict=True),
        ]
        return save([["Capacity register"], []] * chance.randint(0, 1) + rows, separator=separator)

    assert capacity(saved()) == float(expected)
    odd, usual, remark = chance.choice(counted), chance.choice(["", word(chance)]), f"{word(chance)} {word(chance)}"
    columns[f"{chance.choice(['', 'Fuel ', 'Owner ', 'Unit '])}{word(chance)}"] = [
        remark if n == odd else usual for n in range(size)
    ]
    doubt = only_doubt(saved())
    assert f"'{remark}' ({awards[odd]:.3f} MW)" in doubt["message"]
    assert capacity("register.csv", *flags_in(doubt)[0]) == float(expected - awards[odd])
