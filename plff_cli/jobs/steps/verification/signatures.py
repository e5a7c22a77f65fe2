"""What is said of a PDF's signatures, and of whether `--trust` vouches for them."""

from plff_cli.inputs.snapshot import read_whole
from plff_cli.jobs.steps.settings.given import parsed
from plff_cli.jobs.steps.verification.audit import Audit
from plff_cli.model import limits, values
from plff_cli.model.findings import Finding, finding
from plff_cli.model.results.verify import Signature
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.text import first_few, printable, quoted
from plff_cli.proof.signatures import read_certificates, read_signatures

_ASK_AGAIN = "Ask the issuer for the PDF exactly as it was signed."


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
