"""The confidential annex answers what a regulator asks. All data is synthetic."""

import shutil
from pathlib import Path

import pytest

import plff_cli
from tests.support import NOVEMBER, RUN, Window, pages, plff, write

HEADER = "cmu,name,type,capacity_mw,status,commissioning_date"
BUILT = "GU_1,Example Old,existing,5500,active,"
AWAITED = ("GU_2,Example Large,new,400,active,2026-03-01", "GU_3,Example Small,new,140,active,2026-04-01")
PEAKS = [max(float(row.split(",")[1]) for row in week) for week in (NOVEMBER.rows()[:336], NOVEMBER.rows()[336:])]


def submitted(day, *entries, flags=()):
    write("r.csv", HEADER, *entries)
    outcome = NOVEMBER.compute("--register", "r.csv", "--date", day, *flags, forecast=NOVEMBER.write())
    assert outcome.code == 0, outcome.err
    return plff_cli.submit(RUN, on=day)


@pytest.fixture(scope="module")
def second(tmp_path_factory):
    """A resubmission in which a unit is terminated, so that C falls from 6,253.7 MW to 6,040 MW."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder := tmp_path_factory.mktemp("annex"))
        submitted("2024-06-03", BUILT, *AWAITED, "GU_4,Example Gone,existing,213.7,active,", flags=["--required", 6000])
        flags = ["--required", 6000, "--compare-with", "submitted:2025"]
        sent = submitted("2024-06-20", BUILT, *AWAITED, "GU_4,Example Gone,existing,213.7,terminated,", flags=flags)
    return folder / sent.folder, folder / sent.confidential_files[0]


def test_it_says_why_c_is_lower_than_last_time(second):
    text = " ".join(pages(second[1]))
    assert "Compared with submission 1 of 3rd June 2024, C is 213.7 MW lower." in text
    assert "C before 6,253.700 GU_4 (Example Gone) Terminated in full -213.700 C now 6,040.000" in text
    assert "Awarded for 2025/26 6,253.700 Terminated -213.700 C, from 3 entries 6,040.000" in text
    assert "trade" not in text


def test_it_says_why_a_week_is_at_1(second):
    assert min(PEAKS) > 6040
    text = " ".join(pages(second[1]))
    assert all(f"Demand exceeds capacity by {round(peak - 6040, 1):g} MW" in text for peak in PEAKS)


def test_it_gives_the_values_without_the_largest_unit_still_to_commission(second):
    text = " ".join(pages(second[1]))
    assert "GU_2 (Example Large), of which 400 MW is due by 1st March 2026. C would then be 5,640 MW." in text
    assert f"7 1.000 1.000 {PEAKS[0] * 0.95 / 6040:.3f} {5640 / 6000:.3f}" in text


def test_every_page_is_marked_and_it_verifies_alone_and_in_its_folder(second):
    folder, annex = second
    assert annex.parent == folder / "confidential" and all("CONFIDENTIAL" in page for page in pages(annex))
    for path in (shutil.copy(annex, "."), folder):
        outcome = plff("verify", path, "--json")
        assert outcome.code == 0 and outcome.json["recalculated"], outcome.err
        unchecked = " ".join(outcome.json["not_checked"])
        assert "What has changed" in unchecked
        assert not any(part in unchecked for part in ("1. From", "left out", "3. Weeks", "4. Sens", "each case"))


def test_the_paper_that_is_sent_cites_the_submission_and_its_workbook(second):
    text = " ".join(pages(second[0] / "send/plff-2025-26.pdf"))
    assert "Compared with submission 1 of 3rd June 2024," in text and "recalculates Table 1" in text


def test_a_first_submission_is_compared_with_last_years_approval_and_gives_each_reason():
    days = Window("2024-11-12", "2024-11-25")
    write("old.csv", HEADER, "GU_1,Example Old,existing,7000,active,")
    before = {"forecast": days.write(name="before.csv"), "from_": days.first, "to": days.last, "format": "csv"}
    run = plff_cli.compute(2024, register="old.csv", required=6500, date="2023-06-01", **before)
    plff_cli.approve(run.folder, on="2023-07-03")
    write("r.csv", f"{HEADER},Remarks", f"{BUILT},under review", *(f"{one}," for one in AWAITED))
    flags = [*NOVEMBER.flags(NOVEMBER.write()), "--register", "r.csv", "--required", 7000]
    assert plff("confirm", *flags, "--yes", "--reason", "The review is closed").code == 0
    assert plff("compute", *flags, "--date", "2024-06-03", "--format", "csv").code == 0
    sent = plff_cli.submit(RUN, on="2024-06-03")
    text = " ".join(pages(Path(sent.confidential_files[0])))
    assert "Compared with the values approved on 3rd July 2023, C is 960 MW lower." in text
    assert "GU_1 (Example Old) counts for less -1,500.000 GU_2 (Example Large) added +400.000" in text
    assert "Capacity is 960 MW short of the requirement" in text and "Capacity register: r.csv" in text
    assert "under review" in text and "The review is closed" in text
