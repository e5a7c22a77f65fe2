"""Take one synthetic year through every step, in an empty folder, and fail at the first that goes wrong.

    python scripts/years_work.py [--no-pdf]

It tries an installation that the tests cannot: the lowest versions of the libraries, a wheel, or Windows.
"""

import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, pkcs12

EXAMPLES = Path(__file__).resolve().parent.parent / "fixtures" / "examples" / "2025"
APPROVED = EXAMPLES.parent.parent / "approved" / "2025.csv"
RUN = "out/plff-2025-26"


def plff(*words: object, code: int = 0) -> Any:
    print("plff", *words, flush=True)
    done = subprocess.run(
        [sys.executable, "-m", "plff_cli", *map(str, words), "--json"], capture_output=True, text=True
    )
    if done.returncode != code:
        sys.exit(f"That exited with {done.returncode}, not {code}.\n{done.stderr}")
    return json.loads(done.stdout)


def expect(holds: object, what: str) -> None:
    if not holds:
        sys.exit(f"Expected {what}.")


def write_key() -> None:
    """A throwaway key with no password, and its own certificate."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=Synthetic signer")
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - timedelta(1), now + timedelta(1))
    certificate = builder.sign(key, hashes.SHA256())
    Path("key.p12").write_bytes(pkcs12.serialize_key_and_certificates(None, key, certificate, None, NoEncryption()))
    Path("key.pem").write_bytes(certificate.public_bytes(Encoding.PEM))


def work(*, with_pdf: bool) -> None:
    shutil.copy(EXAMPLES / "synthetic-forecast.csv", "load[1].csv")
    Path("load1.csv").write_text("A shell pattern would match this file in place of the other.\n")
    shutil.copy(EXAMPLES / "synthetic-register.csv", "register.csv")
    year = ["--year", 2025, "--register", "register.csv", "--required", 7000]
    formats = ["--format", "csv,json,xlsx,docx,html" + (",pdf" if with_pdf else "")]

    plff("forecast", "--example", "--save-history", "history")
    plff("forecast", "--year", 2028, "--history", "history", "--peak", 7400, "--energy", 45, "--output", "load.xlsx")
    plff("check", "--year", 2028, "--forecast", "load.xlsx", "--capacity", 8000, "--required", 7500)
    plff("register", *year[:4])
    load = ["--forecast", "load[1].csv", "--timezone", "cet"]
    weeks = plff("compute", *year, *load, "--date", "2025-09-01", *formats)["weeks"]
    with APPROVED.open(encoding="utf-8") as file:
        approved = [float(row["plff"]) for row in csv.DictReader(line for line in file if not line.startswith("#"))]
    expect([week["plff"] for week in weeks] == approved, "the example to give the approved table")
    expect(plff("verify", RUN)["recalculated"], "the run to be recalculated")
    plff("diff", "approved:2025", f"{RUN}/plff-2025-26.docx")
    plff("explain", "--run", RUN, "--week", 9, "--output", "week.xlsx")
    if with_pdf:
        write_key()
        submission = plff("submit", RUN, "--on", "2025-09-01", "--sign", "key.p12")
        sent = next(file for file in submission["files"] if file.endswith(".pdf"))
        expect(plff("verify", sent, "--trust", "key.pem")["recalculated"], "the paper to be recalculated")
        folder = plff("approve", sent, "--on", "2025-09-30")["folder"]
        plff("verify", next(file for file in plff("publish", folder)["files"] if file.endswith(".pdf")))
    else:
        plff("approve", RUN, "--on", "2025-09-30")
    expect([one["state"] for one in plff("status")["years"] if one["year"] == 2025] == ["approved"], "an approved year")
    plff("fpf", "--year", 2018, "--example", *formats)
    plff("verify", "out/fpf-2018-example")
    plff("compute", *year, "--forecast", "absent.csv", code=3)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        try:
            work(with_pdf="--no-pdf" not in sys.argv)
        finally:
            os.chdir(EXAMPLES)  # Windows cannot remove the folder that a process is in
    print("Every step went as expected.")
