"""Keys and certificates that exist only for one test."""

import io
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12

from plff_cli.proof.signatures import hushed

PASSWORD = "sésame 1"
_USES = (
    "digital_signature content_commitment key_encipherment data_encipherment key_agreement key_cert_sign crl_sign "
    "encipher_only decipher_only"
)


def make_key(name, issuer=None, days=(-1, 30), use=None, password=PASSWORD, purpose=None, rsa_bits=None):
    """Writes NAME.p12 and NAME.pem. With no issuer the certificate is self-signed, and may issue others."""
    key = rsa.generate_private_key(65537, rsa_bits) if rsa_bits else ec.generate_private_key(ec.SECP256R1())
    now = datetime.now(UTC)
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, f"Test {name}")])
    issuer_key, issuer_name = issuer or (key, subject)
    builder = x509.CertificateBuilder(
        issuer_name, subject, key.public_key(), x509.random_serial_number(), *(now + timedelta(days=n) for n in days)
    ).add_extension(x509.BasicConstraints(ca=issuer is None, path_length=None), critical=True)
    if use:
        builder = builder.add_extension(x509.KeyUsage(**{one: one == use for one in _USES.split()}), critical=True)
    if purpose:
        builder = builder.add_extension(x509.ExtendedKeyUsage([purpose]), critical=False)
    certificate = builder.sign(issuer_key, hashes.SHA256())
    lock = serialization.BestAvailableEncryption(password.encode()) if password else serialization.NoEncryption()
    Path(f"{name}.p12").write_bytes(pkcs12.serialize_key_and_certificates(b"test", key, certificate, None, lock))
    Path(f"{name}.pem").write_bytes(certificate.public_bytes(serialization.Encoding.PEM))
    return key, subject


def countersigned(path, key_file, field="Second", **picture):
    """As another tool would sign it: not to PAdES, and in a field of its own. `picture` gives its page and box."""
    with hushed():
        from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
        from pyhanko.sign import fields, signers

        key = signers.SimpleSigner.load_pkcs12(key_file, passphrase=PASSWORD.encode())
        writer = IncrementalPdfFileWriter(io.BytesIO(path.read_bytes()), strict=False)
        about, place = signers.PdfSignatureMetadata(field_name=field), fields.SigFieldSpec(field, **picture)
        signed = signers.sign_pdf(writer, about, key, new_field_spec=place)
    Path("countersigned.pdf").write_bytes(signed.getvalue())
    return "countersigned.pdf"
