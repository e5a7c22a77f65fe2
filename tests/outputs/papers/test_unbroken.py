"""A number stays on the line of its unit."""

import pytest

from plff_cli.outputs.papers.pages import _unbroken


@pytest.mark.parametrize(
    ("html", "expected"),
    [
        pytest.param("<p>of 6,884.1 MW, on</p>", "<p>of <nobr>6,884.1 MW,</nobr> on</p>", id="prose"),
        pytest.param("<td>(8.07 TWh).</td>", "<td><nobr>(8.07 TWh).</nobr></td>", id="brackets"),
        pytest.param('<img alt="a 5 MW unit">', '<img alt="a 5 MW unit">', id="attribute"),
        pytest.param("<svg><text>5 MW</text></svg>", "<svg><text>5 MW</text></svg>", id="chart"),
        pytest.param("<title>5 MW</title>", "<title>5 MW</title>", id="title"),
    ],
)
def test_only_running_text_is_held_together(html, expected):
    assert _unbroken(html) == expected
