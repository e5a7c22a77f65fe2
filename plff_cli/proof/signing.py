"""Signing a PDF to PAdES with a key file. No timestamp or revocation data is fetched, so nothing uses the network."""

import io
import logging
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import TYPE_CHECKING, TypeVar

from plff_cli.model.errors import UsageError
from plff_cli.model.text import long_day

if TYPE_CHECKING:
    from asn1crypto.x509 import Certificate
    from pyhanko.sign.signers import SimpleSigner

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


@contextmanager
def hushed() -> Iterator[None]:
    """pyHanko warns of old algorithms when it is imported, and logs what it also returns or raises."""
    for name in ("pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    with warnings.catch_warnings(action="ignore"):
        yield


def in_own_thread(work: Callable[[], T]) -> T:
    """pyHanko starts an event loop, which a thread that already runs one, as a notebook's does, would refuse."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work).result()


def may_sign(certificate: "Certificate") -> bool:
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
        cause = (
            f"the password in {PASSWORD} is wrong" if password else f"it needs a password, and {PASSWORD} is not set"
        )
        raise UsageError(f"{file} cannot be opened: {cause}. Set {PASSWORD} to the key's password.") from None
    if key is None or certificate is None:
        raise UsageError(f"{file} does not hold both a private key and its certificate. Export it again with both.")
    first, last, now = certificate.not_valid_before_utc, certificate.not_valid_after_utc, datetime.now(UTC)
    if not first <= now <= last:
        fault = f"expired on {long_day(last)}" if now > last else f"is not valid until {long_day(first)}"
        raise UsageError(f"The certificate in {file} {fault}. Sign with a current one, or leave out --sign.")
    signer: SimpleSigner = SimpleSigner.load_pkcs12_data(data, (), password)
    if not may_sign(signer.signing_cert):
        raise UsageError(f"The certificate in {file} was not issued for signing. Give --sign one that was.")
    return signer


@hushed()
def signed(pdf: bytes, signer: "SimpleSigner") -> bytes:
    """The signature is invisible and is appended, so the PDF's own bytes stay as they were."""
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

    writer, result = IncrementalPdfFileWriter(io.BytesIO(pdf)), io.BytesIO()
    about = signers.PdfSignatureMetadata(field_name="Issuer", subfilter=fields.SigSeedSubFilter.PADES)
    in_own_thread(lambda: signers.sign_pdf(writer, about, signer, output=result))
    return result.getvalue()
