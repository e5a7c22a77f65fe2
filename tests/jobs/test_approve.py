"""`plff approve`."""

from pathlib import Path

from tests.jobs.support import N, with_slipping_unit
from tests.support import RUN, pages, plff, tree, write


def test_approve_reissues_the_runs_own_values():
    proposed = with_slipping_unit("2026-02-01", formats="pdf,csv").json
    N.write(N.rows(scale=0.9))
    write("plff.toml", "broken")
    approved = plff("approve", RUN, "--on", "2025-09-30", "--reference", "REF-1", "--json").json
    folder = Path(f"{RUN}-approved")
    assert (approved["weeks"], approved["approved_on"], approved["folder"]) == (
        proposed["weeks"],
        "2025-09-30",
        str(folder),
    )
    text = pages(folder / f"{folder.name}.pdf")
    assert "Methodology and Approved Values" in text[0] and "30th September 2025, reference REF-1" in text[0]
    assert "Table 1: Approved PLFF values" in text[2] and "Proposed" not in " ".join(text)
    assert plff("verify", folder).code == 0

    before = tree(folder)
    Path("plff.toml").unlink()
    N.compute()
    again = plff("approve", RUN, "--on", "2025-10-01")
    assert (again.code, "--replace" in again.err, tree(folder)) == (2, True, before)
    assert tree(plff("approve", RUN, "--on", "2025-10-01", "--replace", "--json").json["superseded"]) == before
    assert plff("approve", folder, "--on", "2025-10-02", "--replace").code == 2


def test_a_run_that_does_not_verify_is_not_approved_explained_or_compared():
    N.compute(forecast=N.write())
    (RUN / "plff-2025-26.csv").write_text("week,start,end,plff\n")
    for command in (["approve", RUN, "--on", "2025-09-30"], ["explain", "--run", RUN, "--week", 7], ["diff", RUN, RUN]):
        assert plff(*command).code == 3
    assert not Path(f"{RUN}-approved").exists()
