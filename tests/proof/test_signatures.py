"""`--sign` and `verify --trust`."""

import asyncio
import shutil
import socket
from pathlib import Path

import pypdf
import pytest
from cryptography.x509 import ExtendedKeyUsageOID

import plff_cli
from plff_cli.jobs.steps.record.chosen_run import signer
from plff_cli.proof.signatures import read_certificates
from tests.jobs.record_support import FIRST, approve, released_draft, sent_pdf, submit
from tests.runs.keys import PASSWORD, countersigned, make_key
from tests.support import NOVEMBER, RUN, plff, process, tree

SENT = sent_pdf(FIRST)
TRUST = ["--trust", "authority.pem"]


@pytest.fixture(autouse=True)
def authority(monkeypatch):
    """A released draft, and a key that an authority has issued. Any use of the network fails the test."""
    for name in ("getaddrinfo", "create_connection"):
        monkeypatch.setattr(socket, name, lambda *_, **__: pytest.fail("the network was used"))
    monkeypatch.setenv("PLFF_KEY_PASSWORD", PASSWORD)
    released_draft()
    make_key("issuer", made := make_key("authority"), use="digital_signature")
    return made


def signed_paper():
    Path("signed.pdf").write_bytes(signer(Path("issuer.p12"))((RUN / "plff-2025-26.pdf").read_bytes()))
    return Path("signed.pdf")


def verdict(path, *flags):
    outcome = plff("verify", path, "--json", *flags)
    return outcome.code, [(one["signer"], one["intact"], one["trusted"]) for one in outcome.json["signatures"]]


def test_only_an_intact_signature_that_chains_to_the_certificate_is_trusted():
    assert verdict(RUN / "plff-2025-26.pdf", "--trust", "authority.pem") == (1, [])
    assert submit("--sign", "issuer.p12").code == 0
    make_key("stranger")
    assert verdict(SENT, "--trust", "stranger.pem") == (1, [("Test issuer", True, False)])
    assert verdict("submitted:2025", "--trust", "authority.pem") == (0, [("Test issuer", True, True)])
    for certificate, is_trusted in ((None, False), ("issuer.pem", True)):
        report = plff_cli.verify(SENT, trust=certificate)
        assert (report.signatures[0].trusted, report.ok) == (is_trusted, True)
    assert plff("verify", SENT, "--trust", "issuer.p12").code == 2
    kept = b"".join(tree(FIRST).values())
    assert PASSWORD.encode() not in kept and b"issuer.p12" not in kept


@pytest.mark.parametrize(("change", "flags"), [("appended", []), ("updated", TRUST), ("rewritten", TRUST)])
def test_a_change_after_signing_is_reported(change, flags):
    paper = signed_paper()
    if change == "appended":
        Path("changed.pdf").write_bytes(paper.read_bytes() + b"% more\n")
    else:
        writer = pypdf.PdfWriter(paper, incremental=True) if change == "updated" else pypdf.PdfWriter(clone_from=paper)
        writer.add_metadata({"/Title": "Another"})
        writer.write("changed.pdf")
    outcome = plff("verify", "changed.pdf", "--json", *flags)
    assert (outcome.code, outcome.finding("changed-after-signing")["severity"]) == (1, "error")
    [signature] = outcome.json["signatures"]
    assert (signature["signer"], signature["intact"], bool(signature["trusted"])) == ("Test issuer", False, False)


def test_a_second_signature_by_another_tool_is_reported_and_the_paper_is_still_approved():
    make_key("regulator")
    both = countersigned(signed_paper(), "regulator.p12")
    assert verdict(both, "--trust", "regulator.pem") == (
        0,
        [("Test issuer", True, False), ("Test regulator", True, True)],
    )
    assert approve(both).values == [0.774, 0.822]


@pytest.mark.parametrize(
    ("key", "reason"),
    [
        ({"purpose": ExtendedKeyUsageOID.EMAIL_PROTECTION}, None),
        ({"issuer": None}, "another signer"),
        ({"days": (-9, -1)}, "had expired"),
        ({"rsa_bits": 1024}, "weak key"),
        ({"use": "key_agreement"}, "not meant for signing"),
        ({"purpose": ExtendedKeyUsageOID.SERVER_AUTH}, "not meant for signing"),
    ],
)
def test_an_untrusted_signature_gives_its_true_reason(key, reason, authority):
    make_key("signer", **{"issuer": authority} | key)
    outcome = plff("verify", countersigned(RUN / "plff-2025-26.pdf", "signer.p12"), "--json", *TRUST)
    [signature] = outcome.json["signatures"]
    assert (outcome.code, signature["intact"], signature["trusted"]) == (int(bool(reason)), True, not reason)
    if reason:
        assert all(reason in said for said in (signature["reason"], outcome.json["verdict"], outcome.err))
    else:
        assert signature["reason"] is None and "signed by 'Test signer'" in outcome.json["verdict"]


def test_data_for_checking_a_signature_later_is_no_change():
    from pyhanko.sign.validation import DocumentSecurityStore

    with signed_paper().open("r+b") as file:
        certificates = read_certificates(Path("authority.pem").read_bytes(), "authority.pem")
        DocumentSecurityStore.add_dss(file, sig_contents=None, certs=certificates)
    assert verdict("signed.pdf", *TRUST) == (0, [("Test issuer", True, True)])


def test_a_signature_that_cannot_be_checked_is_never_passed_over():
    Path("odd.pdf").write_bytes(signed_paper().read_bytes().replace(b"/ETSI.CAdES.detached", b"/ETSI.CAdES.unknown1"))
    assert verdict("odd.pdf", "--trust", "authority.pem") == (1, [("unknown", False, False)])


@pytest.mark.parametrize(
    ("key", "password", "said"),
    [
        ({}, "other", "the password in PLFF_KEY_PASSWORD is wrong"),
        ({}, "", "PLFF_KEY_PASSWORD is not set"),
        ({"days": (-9, -1)}, PASSWORD, "expired on"),
        ({"days": (2, 9)}, PASSWORD, "is not valid until"),
        ({"use": "key_agreement"}, PASSWORD, "not issued for signing"),
        (None, PASSWORD, "is not a PKCS #12 key"),
    ],
)
def test_a_key_that_cannot_sign_writes_nothing(key, password, said, authority, monkeypatch):
    if key is None:
        shutil.copy("issuer.pem", "bad.p12")
    else:
        make_key("bad", authority, **key)
    monkeypatch.setenv("PLFF_KEY_PASSWORD", password)
    NOVEMBER.compute(forecast=NOVEMBER.write())
    before = tree("out")
    for refused in (submit("--sign", "bad.p12"), approve(RUN, "--sign", "bad.p12", formats="pdf")):
        assert (refused.code, said in refused.err, tree("out")) == (2, True, before), refused.err


def test_signing_works_inside_an_event_loop_as_in_a_notebook():
    async def cell():
        return plff_cli.verify(signed_paper(), trust="issuer.pem")

    assert asyncio.run(cell()).signatures[0].trusted


def test_pyhanko_is_not_loaded_without_a_signature():
    imports = process("submit", RUN, "--on", "2025-09-30", PYTHONPROFILEIMPORTTIME="1").err
    assert "pypdf" in imports and "pyhanko" not in imports
