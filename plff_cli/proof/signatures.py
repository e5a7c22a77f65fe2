"""Reading the signatures in a PDF, whatever tool made them.

Only the certificates that the user gives are trusted, never the machine's own, and nothing is fetched. So a revoked
certificate is not noticed, and a certificate is judged at the time of signing that the signature itself states.
"""

import io
import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any

from plff_cli.model.errors import UsageError
from plff_cli.model.results.verify import Signature
from plff_cli.model.text import long_day, printable
from plff_cli.proof.revisions import only_signing_follows, written_after
from plff_cli.proof.signing import hushed, in_own_thread, may_sign

if TYPE_CHECKING:
    from asn1crypto.x509 import Certificate
    from pyhanko.sign.validation import EmbeddedPdfSignature

_DAMAGED = "the signature is damaged, or of a kind that plff cannot check"
_UNREADABLE = Signature("unknown", intact=False, trusted=False, reason=_DAMAGED, readable=False)
_FEWEST_BITS = {"rsa": 2048, "rsassa_pss": 2048, "dsa": 2048, "ec": 224}


@hushed()
def read_certificates(data: bytes, file: str) -> list["Certificate"]:
    """One certificate as DER, or any number as PEM."""
    from asn1crypto.x509 import Certificate
    from cryptography import x509
    from cryptography.hazmat.primitives.serialization import Encoding

    try:
        found = x509.load_pem_x509_certificates(data) if b"-----" in data else [x509.load_der_x509_certificate(data)]
    except ValueError:
        raise UsageError(f"{file} holds no certificate. Give --trust one as .pem, .crt or .cer.") from None
    return [Certificate.load(one.public_bytes(Encoding.DER)) for one in found]


def read_signatures(pdf: bytes, roots: Sequence["Certificate"]) -> tuple[Signature, ...]:
    if not re.search(
        rb"/ByteRange|/Type\s*/Sig\b", pdf
    ):  # which are in plain text, so an unsigned PDF loads no pyHanko
        return ()
    with hushed():
        return in_own_thread(lambda: _signatures(pdf, roots))


def _malformed() -> tuple[type[Exception], ...]:
    """What pyHanko and asn1crypto raise on structures that they cannot follow."""
    from pyhanko.pdf_utils.misc import PdfError

    return (PdfError, ValueError, LookupError, TypeError, AttributeError, NotImplementedError, RecursionError)


def _signatures(pdf: bytes, roots: Sequence["Certificate"]) -> tuple[Signature, ...]:
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign.fields import enumerate_sig_fields
    from pyhanko.sign.validation import EmbeddedPdfSignature

    try:
        reader = PdfFileReader(io.BytesIO(pdf), strict=False)
        fields = list(enumerate_sig_fields(reader, filled_status=True))
        is_sealed = any(sum(list(value.get_object()["/ByteRange"])[-2:]) == len(pdf) for _, value, _ in fields)
    except _malformed():
        return (_UNREADABLE,)
    found = []
    for name, _, field in fields:
        try:
            embedded = EmbeddedPdfSignature(reader, field, name)
            if embedded.sig_object_type != "/DocTimeStamp":  # which vouches for a time, and for no issuer
                found.append(_signature(embedded, roots, is_sealed=is_sealed))
        except _malformed():
            found.append(_UNREADABLE)
    # A tool that merges PDFs may keep a signature's bytes and drop the form that lists it.
    return tuple(found) if fields else (_UNREADABLE,)


def _signature(embedded: "EmbeddedPdfSignature", roots: Sequence["Certificate"], *, is_sealed: bool) -> Signature:
    """`is_sealed` says that some signature, perhaps a later one, reaches the end of the file."""
    import asyncio

    from pyhanko.sign.validation import SignatureCoverageLevel, async_validate_pdf_signature
    from pyhanko.sign.validation.settings import KeyUsageConstraints
    from pyhanko.sign.validation.utils import CMSAlgorithmUsagePolicy
    from pyhanko_certvalidator import ValidationContext
    from pyhanko_certvalidator.policy_decl import AcceptAllAlgorithms

    certificate, now = embedded.signer_cert, datetime.now(UTC)
    stated = embedded.self_reported_timestamp
    moment = min(stated.astimezone(UTC), now) if stated else now
    context = ValidationContext(trust_roots=list(roots), allow_fetching=False, moment=moment)
    any_use = KeyUsageConstraints(key_usage=())  # `may_sign` judges that, as pyHanko refuses ordinary signing keys
    any_algorithm = CMSAlgorithmUsagePolicy.lift_policy(AcceptAllAlgorithms())  # a weak one is a reason, not a fault
    validating = async_validate_pdf_signature(
        embedded, context, context, key_usage_settings=any_use, skip_diff=True, algorithm_policy=any_algorithm
    )
    status = asyncio.run(validating)
    if not status.valid:
        return replace(_UNREADABLE, signer=_name(certificate))
    reader, revision = embedded.reader, embedded.signed_revision
    later = written_after(reader, revision)
    covers_its_version = status.intact and status.coverage >= SignatureCoverageLevel.ENTIRE_REVISION
    is_complete = is_sealed or bool(later and "/DSS" in reader.root)
    intact = covers_its_version and is_complete and only_signing_follows(reader, revision)
    reason = _distrust(certificate, status, moment, roots) if intact else "the file was changed after it was signed"
    return Signature(
        signer=_name(certificate),
        intact=intact,
        trusted=reason is None,
        reason=reason,
        has_expired=certificate.not_valid_after < now,
        covers_its_version=covers_its_version,
        later_objects=frozenset(one.idnum for one in later),
    )


def _distrust(certificate: "Certificate", status: Any, moment: datetime, roots: Sequence["Certificate"]) -> str | None:
    from pyhanko.sign.ades.report import AdESIndeterminate as Problem

    key, problem = certificate.public_key, status.trust_problem_indic
    stands_alone = certificate.self_issued and all(certificate.sha256 != one.sha256 for one in roots)
    if roots and not status.trusted and (stands_alone or problem == Problem.NO_CERTIFICATE_CHAIN_FOUND):
        return "it is by another signer, whose certificate does not chain to the one given with --trust"
    if moment > certificate.not_valid_after:
        return f"its certificate had expired, on {long_day(certificate.not_valid_after)}, when it was signed"
    if moment < certificate.not_valid_before:
        return "its certificate was not yet valid when it was signed"
    if key.algorithm in _FEWEST_BITS and key.bit_size < _FEWEST_BITS[key.algorithm]:
        return f"it was made with a weak key, of {key.bit_size} bits"
    if status.md_algorithm in ("md2", "md5", "sha1"):
        return f"it was made with a weak hash, {status.md_algorithm}"
    if not may_sign(certificate):
        return "its certificate is not meant for signing documents"
    if not roots:
        return "no certificate was given with --trust"
    if status.trusted:
        return None
    if problem in (Problem.CRYPTO_CONSTRAINTS_FAILURE, Problem.CRYPTO_CONSTRAINTS_FAILURE_NO_POE):
        return "a certificate above it has a weak key or hash"
    return "a certificate above it had expired when it was signed, or may not issue others"


def _name(certificate: "Certificate") -> str:
    subject = certificate.subject.native
    parts = [str(subject[key]) for key in ("common_name", "organization_name") if key in subject]
    return printable(", ".join(dict.fromkeys(parts)) or certificate.subject.human_friendly)
