"""`plff init`."""

from pathlib import Path

from tests.jobs.steps.test_settings import compute
from tests.support import plff, tree, write


def test_init_starts_a_year_that_runs_once_filled_in_and_overwrites_nothing():
    assert plff("init", "--year", 2025).code == 0
    assert "Missing --required" in compute().err
    assert compute("--required", 7000).codes() == {"no-rows"}
    forecast = Path("2025/forecast.csv")
    forecast.write_text(forecast.read_text().replace(",\n", ",5600\n"))
    with Path("2025/register.csv").open("a") as register:
        register.write("A,7000,,,,,,,,2025/26,,\n")
    assert compute("--required", 7000).values == [0.8] * 52

    before = tree(".")
    assert plff("init", "--year", 2025, "--json").json["files"] == [] and tree(".") == before
    write("2026/register.csv", "mine")
    assert plff("init", "--year", 2026, "--templates", "own", "--json").json["kept"] == [str(Path("2026/register.csv"))]
    assert (
        Path("plff.toml").read_bytes().startswith(before["plff.toml"])
        and "[year.2026]" in Path("plff.toml").read_text()
    )
    assert Path("2026/register.csv").read_text() == "mine\n" and Path("own/paper.css").exists()
