"""The one way in which a paper is issued: its files, and what was found in making them.

The issuer's templates may say anything, so what they print is held to the run. They must print Table 1 and the
issuer's own words, and must not call a draft approved.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from html import unescape
from typing import NamedTuple

from markupsafe import escape

from plff_cli.model import text
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.settings.declare import flag
from plff_cli.outputs.papers.pages import Paper
from plff_cli.outputs.papers.pdf import Typesetter
from plff_cli.proof.issued import IssuedText, printed_weeks, table_faults

_AFRESH = "Leave out --templates, or start again from the copies that plff init --year YEAR --templates NEW makes."


class Made(NamedTuple):
    files: dict[str, bytes]
    findings: tuple[Finding, ...]


def issue_paper(
    paper: Paper, formats: Sequence[str], attachments: Mapping[str, bytes], typesetter: Typesetter | None = None
) -> Made:
    """The paper in each format asked for, by suffix. All come from one template, so the wording stands once."""
    files: dict[str, bytes] = {}
    findings: list[Finding] = []
    issued = None
    if "pdf" in formats:
        with (typesetter or Typesetter()).start() as started:
            scribe = paper.scribe(attachments)
            prepare = scribe.prepare if scribe else None
            files["pdf"], findings = started.pdf(paper.for_print(), paper.date, paper.loadable, attachments, prepare)
        issued = scribe.issued if scribe else None
    if "docx" in formats:
        from plff_cli.outputs.office.word import word_file

        files["docx"] = word_file(paper.self_contained("docx"), paper.charts, paper.date)
    if "html" in formats:
        files["html"] = paper.self_contained("html").encode()
    if paper.branding.templates and files:
        html = re.sub(r"<(head|style)\b.*?</\1>|<!--.*?-->", "", paper.html(next(iter(files))), flags=re.DOTALL)
        if paper.weeks:
            _refuse_without_table(paper, html, issued)
        findings += [*_unprinted(paper, html), *_false_status(issued)]
    return Made(files, tuple(findings))


def _refuse_without_table(paper: Paper, html: str, issued: IssuedText | None) -> None:
    passages = (unescape(re.sub(r"<[^>]*>", " ", one)) for one in re.split(r"</?(?:tr|p|li|div|br)\b[^>]*>", html))
    if fault := next(table_faults(issued.rows() if issued else printed_weeks(passages), paper.weeks), None):
        cure = f"Each row must hold just a week number, two dd/mm/yyyy dates and the value. {_AFRESH}"
        raise InputRefused([finding("table-not-printed", f"Your templates do not print the values. {fault}", cure)])


def _unprinted(paper: Paper, html: str) -> Iterator[Finding]:
    given = {flag(name): words for name, words in paper.markdown.items()}
    given |= {flag(name): words and escape(text.printable(words)) for name, words in paper.own_words.items()}
    if paper.run and paper.run.facts and (history := paper.run.facts.history):
        given["the years of history that the load was built from"] = text.year_label(history.years[0])
    if paper.context["example"]:
        given["that the data is synthetic"] = "synthetic"
    if lost := [name for name, words in given.items() if words and words.casefold() not in html.casefold()]:
        said = f"The issuer's own templates do not print {text.listed(lost, 'or')}."
        yield finding("words-not-printed", said, _AFRESH)


def _false_status(issued: IssuedText | None) -> Iterator[Finding]:
    if issued and issued.status == "proposed" and (claims := issued.approval_claims()):
        page, words = claims[0]
        said = f"The issuer's own templates call the proposed values approved, on page {page}: {text.quoted(words)}."
        yield finding("false-status", said, "The paper will not verify. Print {{ run.status }} in place of that word.")
