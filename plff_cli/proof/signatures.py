"""Reading the signatures in a PDF, whatever tool made them.

Only the certificates that the user gives are trusted, never the machine's own, and nothing is fetched. So a revoked
certificate is not noticed, and a certificate is judged at the time of signing that the signature itself states.
"""

import io
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any

from plff_cli.model.errors import UsageError
from plff_cli.model.signature import Signature
from plff_cli.model.text import printable
from plff_cli.proof.signing import hushed, in_own_thread, may_sign

if TYPE_CHECKING:
    from asn1crypto.x509 import Certificate
    from pyhanko.sign.validation import EmbeddedPdfSignature

_UNREADABLE = Signature("unknown", intact=False, trusted=False, readable=False)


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
    if b"/ByteRange" not in pdf:  # every signature states one in plain text, so an unsigned PDF never loads pyHanko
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
    from pyhanko.sign.validation import validate_pdf_signature
    from pyhanko.sign.validation.settings import KeyUsageConstraints
    from pyhanko_certvalidator import ValidationContext

    certificate, now = embedded.signer_cert, datetime.now(UTC)
    stated = embedded.self_reported_timestamp
    context = ValidationContext(
        trust_roots=list(roots), allow_fetching=False, moment=min(stated.astimezone(UTC), now) if stated else now
    )
    any_use = KeyUsageConstraints(key_usage=())  # `may_sign` judges that, as pyHanko refuses ordinary signing keys
    status = validate_pdf_signature(embedded, context, context, key_usage_settings=any_use)
    intact = status.intact and status.valid and _is_unchanged_since(embedded, status, is_sealed=is_sealed)
    return Signature(
        signer=_name(certificate),
        intact=intact,
        trusted=intact and status.trusted and may_sign(certificate),
        has_expired=certificate.not_valid_after < now,
    )


def _is_unchanged_since(embedded: "EmbeddedPdfSignature", status: Any, *, is_sealed: bool) -> bool:
    """Only two things may follow a signature: another signature, and the data that some tools add to check it later."""
    from pyhanko.sign.diff_analysis import ModificationLevel
    from pyhanko.sign.validation import SignatureCoverageLevel

    if status.coverage != SignatureCoverageLevel.ENTIRE_REVISION:
        return bool(status.coverage == SignatureCoverageLevel.ENTIRE_FILE)
    if is_sealed:
        return bool(status.modification_level <= ModificationLevel.FORM_FILLING)
    return status.modification_level == ModificationLevel.LTA_UPDATES and "/DSS" in embedded.reader.root


def _name(certificate: "Certificate") -> str:
    subject = certificate.subject.native
    parts = [str(subject[key]) for key in ("common_name", "organization_name") if key in subject]
    return printable(", ".join(dict.fromkeys(parts)) or certificate.subject.human_friendly)
