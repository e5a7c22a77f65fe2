"""`--sign`: the key file, and its password."""

import os
from collections.abc import Callable
from pathlib import Path

from plff_cli.inputs.snapshot import read_whole
from plff_cli.model import limits
from plff_cli.model.text import printable
from plff_cli.proof import signatures

Sign = Callable[[bytes], bytes]


def signer(key: Path | None) -> Sign | None:
    """The key is opened at once, so that a wrong password stops the job before anything is made."""
    if key is None:
        return None
    password = os.fsencode(os.environ.get(signatures.PASSWORD, "")) or None
    opened = signatures.open_key(read_whole(key, "--sign", limits.KEY_BYTES), printable(key), password)
    return lambda pdf: signatures.signed(pdf, opened)
