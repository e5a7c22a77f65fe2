"""Parquet, XML and damaged files."""

import sys
import zipfile
from pathlib import Path

import polars as pl
import pytest

from tests.inputs.support import N, assert_clean, workbook
from tests.support import OCTOBER, RUN, smooth_load, write


@pytest.mark.parametrize("zone", ["UTC", "Europe/Dublin", None])
def test_parquet_with_typed_stamps(zone):
    times = pl.Series(OCTOBER.times).dt.convert_time_zone(zone or "Europe/Dublin")
    values = pl.Series([smooth_load(moment) for moment in OCTOBER.times], dtype=pl.Float32)
    pl.DataFrame({"timestamp": times if zone else times.dt.replace_time_zone(None), "load": values}).write_parquet(
        "f.parquet"
    )
    assert_clean(OCTOBER, OCTOBER.compute(forecast="f.parquet"))


def test_xml_entities_are_never_expanded():
    write(
        "load.xml", '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY x "5000">]><OutboundData><R Load="&x;"/></OutboundData>'
    )
    assert "never expanded" in N.compute(forecast="load.xml").finding("unreadable-file")["message"]


def test_damaged_binary_files_are_refused():
    workbook([["timestamp", "load"], ["2025-11-12T00:00+00:00", 1]])
    pl.DataFrame({"a": [1]}).write_parquet("load.parquet")
    with zipfile.ZipFile("other.zip", "w") as archive:
        archive.writestr("a.pdf", "a")
    for name in ("load.xlsx", "load.parquet"):
        Path(name).write_bytes(Path(name).read_bytes()[:-30])
    for name in ("load.xlsx", "load.parquet", "other.zip"):
        assert N.compute(forecast=name).finding("unreadable-file")["file"] == name


@pytest.mark.parametrize("kept_in_memory", [0, 10**9])
def test_a_parquet_file_that_kills_its_reader_is_refused(monkeypatch, kept_in_memory):
    monkeypatch.setattr("plff_cli.inputs.snapshot._KEPT_IN_MEMORY", kept_in_memory)
    pl.read_csv(N.write()).write_parquet("load.parquet")
    assert_clean(N, N.compute(forecast="load.parquet"))
    assert (RUN / "inputs" / "load.parquet").read_bytes() == Path("load.parquet").read_bytes()
    (dying := Path(write("python", "#!/bin/sh", "kill -9 $$")).resolve()).chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(dying))
    assert N.compute(forecast="load.parquet").finding("unreadable-file")
