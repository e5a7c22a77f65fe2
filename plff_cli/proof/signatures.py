"""Signing a PDF to PAdES with a key file, and reading the signatures in one, whatever tool made them.

Only the certificates that the user gives are trusted, never the machine's own, and nothing is fetched. So a revoked
certificate is not noticed, and a certificate is judged at the time of signing that the signature itself states.
"""

import io
import logging
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any, TypeVar

from plff_cli.model.findings import UsageError
from plff_cli.model.results.record import Signature
from plff_cli.model.text import long_day, printable

if TYPE_CHECKING:
    from asn1crypto.x509 import Certificate
    from pyhanko.sign.signers import SimpleSigner
    from pyhanko.sign.validation import EmbeddedPdfSignature

T = TypeVar("T")
PASSWORD = "PLFF_KEY_PASSWORD"
_SIGNING_USES = {"digital_signature", "non_repudiation"}
_SIGNING_PURPOSES = {  # the extended uses that allow a document to be signed
    "2.5.29.37.0",  # any
    "1.3.6.1.5.5.7.3.3",  # code signing
    "1.3.6.1.5.5.7.3.4",  # email
    "1.3.6.1.5.5.7.3.36",  # document signing
    "1.3.6.1.4.1.311.10.3.12",  # the same, as Microsoft numbers it
    "1.2.840.113583.1.1.5",  # and as Adobe does
}
_DAMAGED = "the signature is damaged, or of a kind that plff cannot check"
_UNREADABLE = Signature("unknown", intact=False, trusted=False, reason=_DAMAGED, readable=False)
_FEWEST_BITS = {"rsa": 2048, "rsassa_pss": 2048, "dsa": 2048, "ec": 224}
_FREE = ("/DSS", "/Extensions", "/Version", "/Metadata", "/ModDate", "/Producer", "/SigFlags", "/DR", "/DA")
_GROWING = ("/AcroForm", "/Fields", "/Annots")  # by signatures alone


@contextmanager
def hushed() -> Iterator[None]:
    """pyHanko warns of old algorithms when it is imported, and logs what it also returns or raises."""
    for name in ("pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    with warnings.catch_warnings(action="ignore"):
        yield


def _in_own_thread(work: Callable[[], T]) -> T:
    """pyHanko starts an event loop, which a thread that already runs one, as a notebook's does, would refuse."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work).result()


def _may_sign(certificate: "Certificate") -> bool:
    uses, purposes = certificate.key_usage_value, certificate.extended_key_usage_value
    has_purpose = purposes is None or any(one.dotted in _SIGNING_PURPOSES for one in purposes)
    return has_purpose and (uses is None or bool(_SIGNING_USES & set(uses.native)))


@hushed()
def open_key(data: bytes, file: str, password: bytes | None) -> "SimpleSigner":
    """A PKCS #12 key that can sign today."""
    from asn1crypto.pkcs12 import Pfx
    from cryptography.hazmat.primitives.serialization import pkcs12
    from pyhanko.sign.signers import SimpleSigner

    try:
        Pfx.load(data)["auth_safe"]["content_type"]
    except (ValueError, TypeError, KeyError):
        raise UsageError(f"{file} is not a PKCS #12 key. Give --sign a .p12 or .pfx file.") from None
    try:
        key, certificate, _ = pkcs12.load_key_and_certificates(data, password)
    except ValueError:
        unset = f"it needs a password, and {PASSWORD} is not set"
        cause = f"the password in {PASSWORD} is wrong" if password else unset
        raise UsageError(f"{file} cannot be opened: {cause}. Set {PASSWORD} to the key's password.") from None
    if key is None or certificate is None:
        raise UsageError(f"{file} does not hold both a private key and its certificate. Export it again with both.")
    first, last, now = certificate.not_valid_before_utc, certificate.not_valid_after_utc, datetime.now(UTC)
    if not first <= now <= last:
        fault = f"expired on {long_day(last)}" if now > last else f"is not valid until {long_day(first)}"
        raise UsageError(f"The certificate in {file} {fault}. Sign with a current one, or leave out --sign.")
    signer: SimpleSigner = SimpleSigner.load_pkcs12_data(data, (), password)
    if not _may_sign(signer.signing_cert):
        raise UsageError(f"The certificate in {file} was not issued for signing. Give --sign one that was.")
    return signer


@hushed()
def signed(pdf: bytes, signer: "SimpleSigner") -> bytes:
    """The signature is invisible and is appended, so the PDF's own bytes stay as they were."""
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

    writer, result = IncrementalPdfFileWriter(io.BytesIO(pdf)), io.BytesIO()
    about = signers.PdfSignatureMetadata(field_name="Issuer", subfilter=fields.SigSeedSubFilter.PADES)
    _in_own_thread(lambda: signers.sign_pdf(writer, about, signer, output=result))
    return result.getvalue()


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
    if not re.search(rb"/ByteRange|/Type\s*/Sig\b", pdf):  # always in plain text, so an unsigned PDF loads no pyHanko
        return ()
    with hushed():
        return _in_own_thread(lambda: _signatures(pdf, roots))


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
    any_use = KeyUsageConstraints(key_usage=())  # `_may_sign` judges that, as pyHanko refuses ordinary signing keys
    any_algorithm = CMSAlgorithmUsagePolicy.lift_policy(AcceptAllAlgorithms())  # a weak one is a reason, not a fault
    validating = async_validate_pdf_signature(
        embedded, context, context, key_usage_settings=any_use, skip_diff=True, algorithm_policy=any_algorithm
    )
    status = asyncio.run(validating)
    if not status.valid:
        return replace(_UNREADABLE, signer=_name(certificate))
    reader, revision = embedded.reader, embedded.signed_revision
    later = _written_after(reader, revision)
    covers_its_version = status.intact and status.coverage >= SignatureCoverageLevel.ENTIRE_REVISION
    is_complete = is_sealed or bool(later and "/DSS" in reader.root)
    intact = covers_its_version and is_complete and _only_signing_follows(reader, revision)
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
    if not _may_sign(certificate):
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


def _written_after(reader: Any, revision: int) -> set[Any]:
    later = range(revision + 1, reader.total_revisions)
    return {reference for one in later for reference in reader.xrefs.explicit_refs_in_revision(one)}


def _only_signing_follows(reader: Any, revision: int) -> bool:
    """Only another signature may follow one, and the data that some tools add to check it later.

    pyHanko's own analysis walks the whole tree of tags, which takes ten times as long as the rest of `verify`. This
    looks only at the objects that were written again, and allows no difference that is not listed.
    """
    from pyhanko.pdf_utils.generic import IndirectObject

    def as_signed(value: Any) -> Any:
        return reader.get_object(value.reference, revision) if isinstance(value, IndirectObject) else value

    def is_signing(old: Any, new: Any) -> bool:
        if hasattr(old, "encoded_data") or hasattr(new, "encoded_data"):
            is_same = old == new and getattr(old, "encoded_data", None) == getattr(new, "encoded_data", None)
            return is_same or all(isinstance(one, dict) and one.get("/Type") == "/Metadata" for one in (old, new))
        if isinstance(old, list) and isinstance(new, list):
            before, after = list(list.__iter__(old)), list(list.__iter__(new))
            return after[: len(before)] == before and all(_is_signed(one.get_object()) for one in after[len(before) :])
        if not (isinstance(old, dict) and isinstance(new, dict)):
            return bool(old == new)
        if old.get("/FT") == "/Sig" and "/V" not in old:  # a field that was waiting for its signature
            return _is_signed(new)
        differing = [key for key in {*old, *new} if dict.get(old, key) != dict.get(new, key) and key not in _FREE]
        return all(
            key in _GROWING and key in new and is_signing(as_signed(dict.get(old, key, type(new[key])())), new[key])
            for key in differing
        )

    trailer = reader.trailer.flatten(revision)
    root, info = (trailer.get_value_as_reference(key, optional=True) for key in ("/Root", "/Info"))
    store: Any = dict.get(reader.get_object(root, revision), "/DSS", {})
    free = {one.reference for one in (store, *dict.values(as_signed(store))) if isinstance(one, IndirectObject)}
    later = _written_after(reader, revision) - free
    rewritten = [one for one in later if reader.xrefs.get_introducing_revision(one) <= revision]
    return (
        reader.root_ref == root
        and (info is None or is_signing(reader.get_object(info, revision), reader.trailer["/Info"]))
        and not any(reader.xrefs.refs_freed_in_revision(one) for one in range(revision + 1, reader.total_revisions))
        and all(is_signing(reader.get_object(one, revision), reader.get_object(one)) for one in rewritten)
    )


def _is_signed(widget: Any) -> bool:
    """Whether a field, or the annotation that shows it, holds a signature."""
    field = widget["/Parent"] if "/FT" not in widget and "/Parent" in widget else widget
    return field.get("/FT") == "/Sig" and "/V" in field and widget.get("/Subtype", "/Widget") == "/Widget"
