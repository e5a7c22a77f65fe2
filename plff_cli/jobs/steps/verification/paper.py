"""Verifying a PDF: its text against what was issued, its figures against the data, and whose words they are."""

from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any

from plff_cli.jobs.steps.verification.audit import Audit, Worked
from plff_cli.model.findings import finding
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.verify import Quote
from plff_cli.model.text import count, printable, quoted, ranges
from plff_cli.proof.as_issued import check_pages, excerpt
from plff_cli.proof.issued import IssuedText, Piece, joined, squeezed
from plff_cli.proof.table_1 import PrintedWeek, table_faults, table_hash, worked_weeks
from plff_cli.runs import format_1
from plff_cli.runs.paper import Paper


def verify_pages(audit: Audit, paper: Paper) -> None:
    """What can be told of a PDF without its data."""
    if paper.issued:
        with audit.step(f"Every word and number on the {count(len(paper.issued.pages), 'page')} of {paper.file}"):
            check = check_pages(paper.file, paper.sheets, paper.issued)
            if paper.stamped_run not in (None, paper.issued.run_id) or format_1.is_stamped(paper.keywords):
                audit.differs(
                    paper.file, f"its keywords are not those of run {quoted(paper.issued.run_id)}, as its pages are."
                )
            audit.findings += check.differences
        audit.is_altered |= bool(check.differences)
        audit.text_checked, added = True, check.added
        _name_issuers_text(audit, paper.file, paper.issued)
    else:
        own = format_1.own_pages(paper.pages)
        added = own.added
        for number in own.missing:
            audit.differs(paper.file, f"page {number} is missing.")
        audit.not_checked.append(f"The rest of {paper.file}, which is of format 1 and does not carry its text")
    audit.added_pages = added
    for number in added:
        opening = excerpt(paper.sheets[number - 1].drawing.words)
        text = f"Page {number} of {paper.file} is no part of the paper, and was not checked. It begins {opening}."
        audit.findings.append(finding("added-pages", text, file=paper.file))
    if signed := [number for number, sheet in enumerate(paper.sheets, 1) if sheet.shows_signature]:
        audit.not_checked.append(f"What the picture of a signature shows or covers, on {_pages(signed)} of the file")


def verify_printed(audit: Audit, paper: Paper, worked: Worked | None) -> None:
    """The figures that a PDF prints, against those that were worked again."""
    if paper.issued is None:
        _first_format(audit, paper, worked)
    elif audit.is_altered:  # what follows reads the text as issued, which is no longer what is printed
        audit.not_checked.append(f"Whether the figures that {paper.file} now prints follow from the data")
    elif worked:
        _figures(audit, paper.file, paper.issued, worked.figures)
        if worked.calculation:
            _own_table(audit, paper.file, paper.issued, worked.calculation)
    elif paper.stamped_run and not _printed_weeks(paper.issued) and (rows := paper.issued.rows()):
        _against_stamp(audit, paper, rows)


def _figures(audit: Audit, file: str, issued: IssuedText, figures: Mapping[str, Any]) -> None:
    printed: dict[int, tuple[int, str, str]] = {}
    unchecked: dict[str, list[int]] = {}
    for page, heading, piece in _under_headings(issued):
        if piece.figure is not None and 0 <= piece.figure < len(issued.figures):
            before = printed[piece.figure][2] if piece.figure in printed else ""
            printed[piece.figure] = (page, heading, before + piece.text)
        elif piece.role in ("untraced", "figure") and _has_figure(piece.text):
            unchecked.setdefault(heading, []).append(page)
    spelled = {number: issued.figures[number].spelled(figures) for number in printed}
    known = count(sum(right is not None for right in spelled.values()), "figure")
    with audit.step(f"{known} that {file} prints, against the run's settings and the values worked again"):
        for number, (page, heading, words) in printed.items():
            if (right := spelled[number]) is None:
                unchecked.setdefault(heading, []).append(page)
            elif squeezed(right) != squeezed(words):
                place = f"page {page} prints {quoted(words.strip())} under {quoted(heading)}"
                audit.differs(file, f"{place}; recalculated, it is {quoted(right)}.")
    for heading, pages in unchecked.items():
        audit.not_checked.append(f"Whether the other figures under {quoted(heading)}, on {_pages(pages)}, are right")
    if pages := _pages_with(issued, "chart"):
        audit.not_checked.append(f"Whether the charts on {_pages(pages)} follow from the data")


def _under_headings(issued: IssuedText) -> Iterator[tuple[int, str, Piece]]:
    """Each piece, with its page and the paper's own heading above it."""
    heading = "the cover"
    for page, pieces in issued.passages():
        if any(piece.role == "heading" for piece in pieces):
            heading = joined(pieces)
        yield from ((page, heading, piece) for piece in pieces)


def _name_issuers_text(audit: Audit, file: str, issued: IssuedText) -> None:
    for page, pieces in issued.passages():
        for role in ("own", "template"):
            stretches = (list(group) for one, group in groupby(pieces, lambda piece: piece.role) if one == role)
            words = " ... ".join(map(joined, stretches))
            if _has_figure(words) or "approv" in "".join(filter(str.isalpha, words.casefold())):
                audit.quotes.append(Quote(page, printable(words), role == "template"))
    if pages := _pages_with(issued, "own"):
        audit.not_checked.append(f"Whether the issuer's own words, on {_pages(pages)}, are true")
    if issued.has_own_templates:
        audit.has_own_templates, pages = True, _pages_with(issued, "template")
        wrote = f", which wrote text on {_pages(pages)}" if pages else ""
        text = f"{file} was made with its issuer's own templates{wrote}. They can also leave out or hide plff's text."
        audit.findings.append(finding("own-templates", text, "Read that text as the issuer's claim.", file))
        audit.not_checked.append(f"What the issuer's own templates print or leave out{wrote}")


def _own_table(audit: Audit, file: str, issued: IssuedText, calculation: Calculation) -> None:
    """Where the issuer's templates print the weekly values in place of plff, rows of the usual form are still read."""
    if _printed_weeks(issued) != calculation.weeks.height:
        _table_1(audit, file, issued.rows(), calculation, issued.has_own_templates)


def _printed_weeks(issued: IssuedText) -> int:
    """How many weekly values are printed as plff's own figures."""
    keys = {one for figure in issued.figures for one in figure.arguments if isinstance(one, tuple)}
    return sum(key[::2] == ("weeks", "plff") for key in keys)


def _against_stamp(audit: Audit, paper: Paper, rows: list[PrintedWeek]) -> None:
    with audit.step(f"Table 1 as printed in {paper.file}, against the hash in its keywords"):
        if table_hash(rows) not in paper.keywords:
            audit.differs(paper.file, "Table 1 is not as it was issued.")


def _table_1(audit: Audit, file: str, rows: list[PrintedWeek], calculation: Calculation, may_be_absent: bool) -> None:
    if not rows and may_be_absent:
        audit.not_checked.append(f"The weekly values as printed in {file}: no table of them was found")
        return
    with audit.step(f"Table 1 as printed in {file}: {count(calculation.weeks.height, 'week')}"):
        for fault in table_faults(rows, worked_weeks(calculation.weeks)):
            audit.differs(file, fault)


def _first_format(audit: Audit, paper: Paper, worked: Worked | None) -> None:
    if worked and worked.calculation:
        _table_1(audit, paper.file, format_1.table(paper.pages), worked.calculation, worked.statements is None)
    elif format_1.is_stamped(paper.keywords):
        _against_stamp(audit, paper, format_1.table(paper.pages))
    if worked and worked.statements:
        with audit.step(f"That {paper.file} states its run's parameters, tables, input hashes and id"):
            for fault in format_1.unsaid(format_1.own_pages(paper.pages).pages, worked.statements()):
                audit.differs(paper.file, fault)
    elif worked:
        audit.has_own_templates = True


def _has_figure(words: str) -> bool:
    return any(map(str.isnumeric, words))


def _pages_with(issued: IssuedText, role: str) -> list[int]:
    return [number for number, page in enumerate(issued.pages, 1) if any(one.role == role for one in page.pieces)]


def _pages(numbers: list[int]) -> str:
    distinct = sorted(set(numbers))
    return f"{'page' if len(distinct) == 1 else 'pages'} {ranges(distinct)}"
