"""The issuer's Markdown as HTML. Raw HTML, pictures and links in it stay text."""

from markupsafe import Markup

from plff_cli.model.text import printable


def markdown_html(source: str) -> Markup:
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    parser.disable(["image", "link", "autolink", "reference"])
    tokens = parser.parse("\n".join(printable(line.expandtabs(4)) for line in source.splitlines()))
    top = min((token.tag for token in tokens if token.type == "heading_open"), default=None)
    for token in tokens:
        if token.type in ("heading_open", "heading_close"):  # they stand under a heading of the paper
            token.tag = "h3" if token.tag == top else "h4"
    return Markup(parser.renderer.render(tokens, parser.options, {}))
