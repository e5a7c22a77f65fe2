"""Other programs that check what plff writes."""

import subprocess
from pathlib import Path

import openpyxl


def recalculated(profile, *names):
    """The workbooks with the values that LibreOffice works out. Its first start in a profile is much the slowest."""
    options = [f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", "xlsx", "--outdir", "worked"]
    subprocess.run(["soffice", *options, *names], check=True, capture_output=True)
    return [openpyxl.load_workbook(Path("worked", name), data_only=True) for name in names]


def assert_pdf_a(*files):
    report = subprocess.run(["verapdf", "--flavour", "3a", "--format", "text", *files], capture_output=True, text=True)
    assert report.stdout.count("PASS ") == len(files), report.stdout + report.stderr
