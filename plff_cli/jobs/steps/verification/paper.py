"""Verifying a PDF: its text against what was issued, its figures against the data, and who wrote and signed it."""

from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any

from plff_cli.inputs.snapshot import read_whole
from plff_cli.jobs.steps.settings.given import parsed
from plff_cli.jobs.steps.verification.audit import Audit, Worked
from plff_cli.model import limits, values
from plff_cli.model.findings import Finding, finding
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.record import Quote, Signature
from plff_cli.model.settings.options import StrPath
from plff_cli.model.text import count, first_few, printable, quoted, ranges
from plff_cli.proof.as_issued import excerpt, overlay_faults, page_faults, places_of
from plff_cli.proof.issued import IssuedText, Piece, joined, squeezed, table_faults, table_hash, worked_weeks
from plff_cli.proof.signatures import read_certificates, read_signatures
from plff_cli.runs import format_1
from plff_cli.runs.paper import Paper

_ASK_AGAIN = "Ask the issuer for the PDF exactly as it was signed."


def verify_pages(audit: Audit, paper: Paper) -> None:
    """What can be told of a PDF without its data."""
    if issued := paper.issued:
        places = places_of(issued, paper.sheets)
        faults = [*page_faults(issued, paper.sheets, places), *overlay_faults(paper.sheets, places)]
        with audit.step(f"Every word and number on the {count(len(issued.pages), 'page')} of {paper.file}"):
            audit.pages_differ(paper.file, faults)
            if paper.stamped_run not in (None, issued.run_id) or format_1.is_stamped(paper.keywords):
                audit.differs(paper.file, f"its keywords are not those of its pages' run, {quoted(issued.run_id)}.")
        audit.text_checked = True
        _name_issuers_text(audit, paper.file, issued)
    else:
        _, missing, places = format_1.own_pages(paper.pages)
        faults = [*(f"page {number} is missing." for number in missing), *overlay_faults(paper.sheets, places)]
        audit.pages_differ(paper.file, faults)
        audit.not_checked.append(f"The rest of {paper.file}, which is of format 1 and does not carry its text")
    audit.marks = [mark for place in sorted(places.values()) for mark in paper.sheets[place].marks]
    audit.added_pages = [place + 1 for place in range(len(paper.sheets)) if place not in places.values()]
    audit.page_objects = {number: paper.sheets[number - 1].object_number for number in audit.added_pages}
    for number in audit.added_pages:
        opening = excerpt(paper.sheets[number - 1].drawing.words)
        text = f"Page {number} of {paper.file} is no part of the paper, and was not checked. It begins {opening}."
        audit.findings.append(finding("added-pages", text, file=paper.file))


def verify_status(audit: Audit, paper: Paper) -> None:
    """The run's record says whether the values are approved, whatever the issuer's templates print."""
    if paper.issued:
        audit.status = audit.status or paper.issued.printed_status()
        for page, words in paper.issued.approval_claims() if audit.status == "proposed" else []:
            claim = excerpt(words.split())
            audit.differs(paper.file, f"page {page} calls values approved that are only proposed: {claim}.")


def verify_printed(audit: Audit, paper: Paper, worked: Worked | None) -> None:
    """The figures that a PDF prints, against those that were worked again."""
    if paper.issued is None:
        _first_format(audit, paper, worked)
    elif audit.is_altered:  # what follows reads the text as issued, which is no longer what is printed
        audit.not_checked.append(f"Whether the figures that {paper.file} now prints follow from the data")
    else:
        if worked:
            _figures(audit, paper.file, paper.issued, worked.figures)
        if paper.issued.table or (paper.issued.format < 3 and paper.issued.kind == "plff"):
            _table_1(audit, paper, worked.calculation if worked else None)


def _figures(audit: Audit, file: str, issued: IssuedText, figures: Mapping[str, Any]) -> None:
    printed: dict[int, tuple[int, str, str]] = {}
    unchecked: dict[str, list[tuple[int, str]]] = {}
    for page, heading, piece in _under_headings(issued):
        if piece.figure is not None and 0 <= piece.figure < len(issued.figures):
            before = printed[piece.figure][2] if piece.figure in printed else ""
            printed[piece.figure] = (page, heading, before + piece.text)
        elif piece.role in ("untraced", "figure") and _has_figure(piece.text):
            unchecked.setdefault(heading, []).append((page, piece.text))
    spelled = {number: issued.figures[number].spelled(figures) for number in printed}
    known = count(sum(right is not None for right in spelled.values()), "figure")
    with audit.step(f"{known} that {file} prints, against the run's settings and the values worked again"):
        for number, (page, heading, words) in printed.items():
            if (right := spelled[number]) is None:
                unchecked.setdefault(heading, []).append((page, words))
            elif squeezed(right) != squeezed(words):
                place = f"page {page} prints {quoted(words.strip())} under {quoted(heading)}"
                audit.differs(file, f"{place}; recalculated, it is {quoted(right)}.")
    for heading, others in unchecked.items():
        which = first_few([excerpt(words.split(), 4) for _, words in others], few=3)
        where = f"under {quoted(heading)}, on {_pages([page for page, _ in others])}"
        audit.not_checked.append(f"Whether the other figures {where}, are right: {which}")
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


def _table_1(audit: Audit, paper: Paper, calculation: Calculation | None) -> None:
    """Without data, the right rows are those that match the hash. Templates may print another year's beside them."""
    stated = (paper.issued and paper.issued.table) or paper.keywords
    rows = paper.issued.rows() if paper.issued else format_1.table(paper.pages)
    if calculation:
        right, against = worked_weeks(calculation.weeks), f": {count(calculation.weeks.height, 'week')}"
    elif rows and not (paper.stamped_run or format_1.is_stamped(stated) or (paper.issued and paper.issued.table)):
        audit.not_checked.append(f"Table 1 as printed in {paper.file}, which has no hash of it")
        return
    else:
        candidates = (list(dict.fromkeys(rows)), paper.issued.rows(("own", "template")) if paper.issued else [])
        right, against = next((one for one in candidates if table_hash(one) in stated), []), ", against its hash"
    with audit.step(f"Table 1 as printed in {paper.file}{against}"):
        for fault in ["Table 1 is not as it was issued."] if rows and not right else table_faults(rows, right):
            audit.differs(paper.file, fault)


def _first_format(audit: Audit, paper: Paper, worked: Worked | None) -> None:
    if (calculation := worked.calculation if worked else None) or format_1.is_stamped(paper.keywords):
        _table_1(audit, paper, calculation)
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


def verify_signatures(audit: Audit, trust: StrPath | None) -> None:
    path = None if trust is None else parsed("--trust", values.path, trust)
    anchor = printable(path.name) if path else None
    anchors = read_certificates(read_whole(path, "--trust", limits.KEY_BYTES), printable(path)) if path else []
    file = audit.hashed if audit.pdf and audit.hashed else printable(audit.path.name)
    signatures = audit.signatures = read_signatures(audit.pdf, anchors)
    audit.findings += [_fault(one, file, audit) for one in signatures if not one.intact]
    is_trusted = any(one.trusted for one in signatures)
    if anchor and not is_trusted:
        reasons = "".join(f" {quoted(one.signer)}: {one.reason}." for one in signatures)
        said = f"has no signature that {anchor} vouches for.{reasons}" if signatures else "is not signed."
        cure = "Check that the certificate is the issuer's, and ask them for the signed PDF."
        audit.findings.append(finding("not-trusted", f"{file} {said}", cure, file))
    audit.not_checked.append(f"{'Whether' if is_trusted else 'Who issued it, and whether'} its inputs are true")
    audit.issuer = [_sentence(one, anchor) for one in signatures]


def _fault(signature: Signature, file: str, audit: Audit) -> Finding:
    if not signature.readable:
        text = f"{file} has a signature that is damaged, or of a kind that plff cannot check."
        return finding("signature-unread", text, _ASK_AGAIN, file)
    text = f"{file} was changed after {quoted(signature.signer)} signed it."
    if signature.covers_its_version:
        additions = [(one.object_number, f"{one.name} on page {one.page}") for one in audit.marks]
        additions += [(number, f"page {page}") for page, number in audit.page_objects.items()]
        added = first_few([what for number, what in additions if number in signature.later_objects])
        text += f" The signed version is intact within it. Added since: {added or 'something that is no mark or page'}."
    else:
        text += " The signed version is not intact, as the file was rewritten."
    return finding("changed-after-signing", text, _ASK_AGAIN, file)


def _sentence(signature: Signature, anchor: str | None) -> str:
    name = quoted(signature.signer)
    if not signature.readable:
        return "It has a signature that is damaged or cannot be checked."
    if not signature.intact:
        state = "intact" if signature.covers_its_version else "not intact"
        return f"It was signed in the name of {name}, and was changed after that. The signed version is {state}."
    if signature.trusted:
        expired = " The certificate has expired since the stated time of signing." if signature.has_expired else ""
        return (
            f"It was signed by {name}, whose certificate chains to {anchor}, and is unchanged since.{expired} "
            "Revocation was not checked."
        )
    return f"It was signed in the name of {name}, and is unchanged since. That name is not proved: {signature.reason}."
