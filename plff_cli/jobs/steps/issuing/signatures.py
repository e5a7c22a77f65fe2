"""`--sign` and `--trust`: the key and certificate files, and what is said of a PDF's signatures."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from plff_cli.inputs.snapshot import read_whole
from plff_cli.jobs.steps.settings.given import parsed
from plff_cli.model import limits, values
from plff_cli.model.findings import Finding, finding
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.signature import Signature
from plff_cli.model.text import first_few, printable, quoted
from plff_cli.proof import signing
from plff_cli.proof.signatures import read_certificates, read_signatures

_ASK_AGAIN = "Ask the issuer for the PDF exactly as it was signed."

Sign = Callable[[bytes], bytes]


class SignatureReport(NamedTuple):
    signatures: tuple[Signature, ...]
    findings: tuple[Finding, ...]
    sentences: tuple[str, ...]  # the answer to "Who issued it?"


def signer(key: Path | None) -> Sign | None:
    """The key is opened at once, so that a wrong password stops the job before anything is made."""
    if key is None:
        return None
    password = os.fsencode(os.environ.get(signing.PASSWORD, "")) or None
    opened = signing.open_key(read_whole(key, "--sign", limits.KEY_BYTES), printable(key), password)
    return lambda pdf: signing.signed(pdf, opened)


def check_signatures(
    pdf: bytes, file: str, trust: StrPath | None, additions: Sequence[tuple[int, str]] = ()
) -> SignatureReport:
    """`pdf` is empty for a run that has none. `additions` are its marks and added pages, by object number."""
    path = None if trust is None else parsed("--trust", values.path, trust)
    anchor = printable(path.name) if path else None
    anchors = read_certificates(read_whole(path, "--trust", limits.KEY_BYTES), printable(path)) if path else []
    signatures = read_signatures(pdf, anchors)
    findings = [_fault(one, file, additions) for one in signatures if not one.intact]
    if anchor and not any(one.trusted for one in signatures):
        reasons = "".join(f" {quoted(one.signer)}: {one.reason}." for one in signatures)
        text = (
            f"{file} has no signature that {anchor} vouches for.{reasons}" if signatures else f"{file} is not signed."
        )
        cure = "Check that the certificate is the issuer's, and ask them for the signed PDF."
        findings.append(finding("not-trusted", text, cure, file))
    sentences = tuple(_sentence(one, anchor) for one in signatures)
    return SignatureReport(
        signatures, tuple(findings), sentences or ("It is not signed, so nothing shows who issued it.",)
    )


def _fault(signature: Signature, file: str, additions: Sequence[tuple[int, str]]) -> Finding:
    if not signature.readable:
        text = f"{file} has a signature that is damaged, or of a kind that plff cannot check."
        return finding("signature-unread", text, _ASK_AGAIN, file)
    text = f"{file} was changed after {quoted(signature.signer)} signed it."
    if signature.covers_its_version:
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
