"""A digital signature in a PDF."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Signature:
    signer: str  # the name on its certificate, which anyone may choose unless it is trusted
    intact: bool  # it matches the file, and nothing but further signatures was added after it
    trusted: bool  # it is intact, and chains to a certificate that the user gave
    readable: bool = True  # False if it is malformed or of a kind that cannot be checked
    has_expired: bool = False  # its certificate has, by today
