"""A digital signature in a PDF."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Signature:
    signer: str  # the name on its certificate, which anyone may choose unless it is trusted
    intact: bool  # it matches the file, and nothing but further signatures was added after it
    trusted: bool  # it is intact, and chains to a certificate that the user gave
    reason: str | None  # why it is not trusted, as a clause
    readable: bool = True  # False if it is damaged, or of a kind that cannot be checked
    has_expired: bool = False  # its certificate has, by today
    covers_its_version: bool = False  # the bytes that were signed are still in the file, whatever follows them
    later_objects: frozenset[int] = frozenset()  # the numbers of those that were written after it
