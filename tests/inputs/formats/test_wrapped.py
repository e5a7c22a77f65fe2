"""Tables in JSON, and inside zip and gzip files."""

import gzip
import json
import zipfile
from pathlib import Path

import pytest

from tests.inputs.formats.books import save
from tests.inputs.support import N, assert_clean, capacity_of
from tests.support import smooth_load, stamp, wall

RECORDS = [{"timestamp": stamp(moment), "load_mw": smooth_load(moment)} for moment in N.times]
DASHBOARD = [
    {
        "EffectiveTime": wall(one, "%d-%b-%Y %H:%M:%S"),
        "FieldName": "DEMAND_FORECAST_VALUE",
        "Region": "ALL",
        "Value": mw,
    }
    for one, mw in zip(N.times, map(smooth_load, N.times), strict=True)
]
SEMO = [{"StartTime": f"{one:%Y-%m-%dT%H:%M:%S}", "AggregatedForecast": smooth_load(one)} for one in N.times]
FORMS = {
    "records": json.dumps(RECORDS, indent=1),
    "a record on each line": "\n".join(map(json.dumps, RECORDS)),
    "columns": json.dumps({key: [one[key] for one in RECORDS] for key in RECORDS[0]}),
    "names and rows": json.dumps({"columns": list(RECORDS[0]), "data": [list(one.values()) for one in RECORDS]}),
    "pages": json.dumps([{"items": RECORDS[:100]}, {"items": RECORDS[100:]}]),
    "EirGrid's dashboard": json.dumps({"ErrorMessage": None, "Rows": DASHBOARD}),
    "SEMO's report": json.dumps({"items": SEMO, "pagination": {"totalPages": 1}}),
}


@pytest.mark.parametrize("form", FORMS)
def test_json(form):
    Path("load.json").write_text(FORMS[form], "utf-8-sig")
    assert_clean(N, N.compute(forecast="load.json"))


REFUSED = {
    "cut short": ('[{"a": 1},\n{"a"', "line 2: is not well-formed JSON"),
    "a field twice": ('[{"load": 1, "load": 2}]', "one field twice"),
    "no records": ('{"a": 1}', "no list of records"),
    "the service's error": ('{"ErrorMessage": "Busy", "Rows": []}', "holds the error 'Busy'"),
    "a web page": ("<!DOCTYPE html><p>Sign in", "is a web page"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_refusal_names_its_cause(case):
    Path("load.json").write_text(REFUSED[case][0])
    outcome = N.compute(forecast="load.json")
    assert outcome.code == 3 and REFUSED[case][1] in " ".join(outcome.err.split())


def test_several_lists_in_one_envelope_are_like_sheets():
    high = [one | {"load_mw": one["load_mw"] * 1.05} for one in RECORDS]
    Path("load.json").write_text(json.dumps({"high": high, "low": RECORDS}))
    assert "'high' and 'low'" in N.compute(forecast="load.json").finding("which-sheet")["message"]
    assert_clean(N, N.compute("--sheet", "low", forecast="load.json"))


def zipped(**files):
    with zipfile.ZipFile("all.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, path in files.items():
            archive.write(path, name)
    return "all.zip"


def test_one_table_in_a_zip_or_gzip_file():
    Path("load.gz").write_bytes(gzip.compress(Path(N.write()).read_bytes()))
    assert_clean(N, N.compute(forecast="load.gz"))
    litter = dict.fromkeys(["__MACOSX/._a.csv", "README.txt", "terms.pdf"], "load.gz")
    assert_clean(N, N.compute(forecast=zipped(**{"in/a.csv": "load.csv"}, **litter)))
    assert capacity_of(name=zipped(book=save("xlsx", [["cmu", "capacity_mw"], ["A", 7000]]))) == 7000


def test_an_archive_of_several_tables_or_of_an_archive_is_refused():
    Path("load.gz").write_bytes(gzip.compress(Path(N.write()).read_bytes()))
    assert "'a' and 'b'" in N.compute(forecast=zipped(a="load.csv", b="load.csv")).finding("unreadable-file")["message"]
    assert "another archive" in N.compute(forecast=zipped(a="load.gz")).finding("unreadable-file")["message"]
    Path("load.gz").write_bytes(Path("load.gz").read_bytes()[:-20])
    assert "cut short" in N.compute(forecast="load.gz").finding("unreadable-file")["message"]
