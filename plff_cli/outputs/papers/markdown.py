"""The issuer's Markdown as HTML. What is not plainly markup prints as typed, as do raw HTML, pictures and links."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

from plff_cli.model.text import printable

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.rules_inline import StateInline
    from markdown_it.token import Token

Fields = Callable[[Mapping[str, Any], Mapping[str, Callable[..., str]]], Mapping[str, str]]

BRACES = re.compile(r"\{\{([^{}<>]*)\}\}")
# Emphasis begins and ends at the edge of a word. Within one, as in C*DISP, the marks are the writer's own.
_BEFORE_EMPHASIS = re.compile(r"""(?<![^\s*_(\[{"'“‘/–—-])""")
_AFTER_EMPHASIS = re.compile(r"""$|[\s*_)\]}"'”’/–—.,;:!?…-]""")
_PATH = re.compile(r"\S*?(?:\\[^\W_]|\\\\|:\\)")  # in which a backslash escapes nothing


def markdown_html(source: str, fields: Mapping[str, str]) -> Markup:
    parser = _parser()
    tokens = parser.parse("\n".join(_lines(source)))
    top = min((token.tag for token in tokens if token.type == "heading_open"), default=None)
    for token in tokens:
        if token.type in ("heading_open", "heading_close"):  # they stand under a heading of the paper
            token.tag = "h3" if token.tag == top else "h4"
        elif token.type == "fence" and token.info:
            token.content, token.info = f"{token.info}\n{token.content}", ""
    _label_items(tokens)
    html = parser.renderer.render(tokens, parser.options, {})
    return Markup(BRACES.sub(lambda match: fields.get(field_name(match), match[0]), html))


def field_name(braces: re.Match[str]) -> str:
    return braces[1].strip().casefold()


def plff_fields(figures: Mapping[str, Any], spellings: Mapping[str, Callable[..., str]]) -> dict[str, str]:
    """What each field prints. An ISO week's number that occurs twice is no field."""
    run, megawatts, fixed = figures["run"], spellings["megawatts"], spellings["fixed"]
    weeks = Counter(one["week"] for one in figures["weeks"])
    energy = f"{fixed(run['energy_gwh'], 1)} GWh" if run["energy_twh"] < 1 else f"{fixed(run['energy_twh'], 2)} TWh"
    return {
        "capacity": megawatts(*figures["capacity"]),
        **{name: megawatts(mw) for name, mw in run["quantities"].items()},
        "peak": megawatts(run["peak_mw"]),
        "energy": energy,
        "year": spellings["year_label"](run["year"]),
        "lowest": fixed(run["lowest"]),
        "highest": fixed(run["highest"]),
        **{f"week.{one['week']}": fixed(one["plff"]) for one in figures["weeks"] if weeks[one["week"]] == 1},
    }


def overfull_rows(source: str) -> list[int]:
    """The lines of table rows that hold more than their header has cells for, which Markdown would drop."""
    lines, rows = _lines(source), dict[int, str]()
    for before, token in pairwise(_parser().parse("\n".join(lines))):
        if before.type == "td_open" and token.map:
            rows[token.map[0]] = rows.get(token.map[0], "") + token.content
    marks = re.compile(r"[\s|>\\]")
    return [at + 1 for at, cells in rows.items() if marks.sub("", cells) != marks.sub("", lines[at])]


def _lines(source: str) -> list[str]:
    """A line that begins as >5 MW does is no quotation."""
    return [re.sub(r"^( {0,3})>(?=[\d=])", r"\1\\>", printable(line.expandtabs(4))) for line in source.splitlines()]


def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    parser.disable(["image", "link", "autolink", "reference", "entity"])
    parser.inline.ruler.before("escape", "path", _backslash_of_path)
    parser.inline.ruler.at("emphasis", _emphasis)
    return parser


def _backslash_of_path(state: "StateInline", silent: bool) -> bool:
    if state.src[state.pos] != "\\":
        return False
    word = max(state.src.rfind(space, 0, state.pos) for space in " \n") + 1
    if not _PATH.match(state.src, word):
        return False
    state.pending += "" if silent else "\\"
    state.pos += 1
    return True


def _emphasis(state: "StateInline", silent: bool) -> bool:
    from markdown_it.rules_inline import emphasis

    start, known = state.pos, len(state.delimiters)
    if not emphasis.tokenize(state, silent):
        return False
    for mark in state.delimiters[known:]:
        mark.open &= bool(_BEFORE_EMPHASIS.match(state.src, start))
        mark.close &= bool(_AFTER_EMPHASIS.match(state.src, state.pos))
    return True


def _label_items(tokens: list["Token"]) -> None:
    """An item keeps the number or the plus sign that was typed, where Markdown would count for itself or draw a dot."""
    for at, token in reversed(list(enumerate(tokens))):
        if token.markup not in (".", ")", "+"):
            continue
        if token.type == "list_item_open":
            span = f'<span class="label">{token.info}{token.markup}</span> '
            label = token.copy(type="html_inline", content=span, nesting=0)
            if tokens[at + 1].type == "paragraph_open":
                tokens[at + 2].children = [label, *(tokens[at + 2].children or ())]
            else:
                tokens.insert(at + 1, label)
        elif token.tag != "li":
            token.tag, token.attrs = "ol", {"class": "labelled"} if token.nesting > 0 else {}
