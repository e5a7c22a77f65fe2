"""JSON: a list of records, alone or inside an envelope, as SEMO's and EirGrid's services give it."""

import json
import re
from collections.abc import Iterator
from typing import Any

from plff_cli.inputs.formats.decoding import decoded, encoding_of
from plff_cli.inputs.formats.sheet import Book, Record, Sheet, body_of, check_width
from plff_cli.inputs.refusals import check_size, over_limit, refusal
from plff_cli.model import limits
from plff_cli.model.source import Source
from plff_cli.model.text import quoted

Fields = dict[str, Any]
_SUBJECT = re.compile("(?i)(dataset|report|resource)_?name$")
_CURE = 'Give a list of records, such as [{"timestamp": "2025-10-01T00:00Z", "load_mw": 3921.5}], or a CSV file.'


def read(source: Source) -> Book:
    """Each record's number stands for its line. Several lists in one envelope are like the sheets of a workbook."""
    file, envelope = source.name, _parsed(source)
    if isinstance(envelope, dict) and (message := envelope.get("ErrorMessage")):  # as EirGrid's service reports one
        raise refusal("unreadable-file", file, f"holds the error {quoted(message)}.", "Download it again.")
    lists = dict(_lists(envelope, ""))
    if not lists:
        raise refusal("no-rows", file, "is JSON with no list of records.", _CURE)
    about = dict(_fields(envelope, "")) if isinstance(envelope, dict) and "" not in lists else {}
    titles = [Record(0, [key, text]) for key, text in about.items() if text and not text.startswith("(")]
    subject = next((text for key, text in about.items() if _SUBJECT.search(key)), None)

    def listed(name: str) -> Sheet:
        records = [dict(_fields(record, "")) for record in lists[name]]
        header = list(dict.fromkeys(key for record in records for key in record))
        check_width(file, len(header))
        if len(header) * len(records) > limits.JSON_VALUES * 4:
            raise over_limit(file, f"{limits.JSON_VALUES:,} values in JSON")
        rows = [Record(line, [one.get(key, "") for key in header]) for line, one in enumerate(records, 1)]
        own = name if len(lists) > 1 else None
        return Sheet(form="JSON", body=body_of(rows), header=header, top=titles, subject=subject, name=own)

    return Book(dict.fromkeys(lists, "visible"), listed, listed)


def _parsed(source: Source) -> Any:
    file = source.name
    check_size(file, source.size, limits.JSON_BYTES, "JSON")
    data = source.read()
    if sum(map(data.count, (b",", b"[", b"{"))) > limits.JSON_VALUES:
        raise over_limit(file, f"{limits.JSON_VALUES:,} values in JSON")

    def record(pairs: list[tuple[str, Any]]) -> Fields:
        if len(found := dict(pairs)) < len(pairs):
            raise refusal("repeated-column", file, "has a record that gives one field twice.", "Keep one.")
        return found

    # Numbers stay as they are written, with all their digits.
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=record)
    try:
        text, values, at = decoded(data, encoding_of(source)).strip(), [], 0
        while at < len(text):  # a file may also hold one record on each line
            value, at = decoder.raw_decode(text, at)
            values.append(value)
            while text[at : at + 1].isspace():
                at += 1
    except RecursionError:
        raise over_limit(file, f"{limits.XML_DEPTH} levels of JSON") from None
    except json.JSONDecodeError as error:
        text = f"is not well-formed JSON ({quoted(error.msg)})."
        raise refusal("unreadable-file", file, text, "Download it again.", error.lineno) from None
    level = values
    for _ in range(limits.XML_DEPTH):
        inner = (one.values() if isinstance(one, dict) else one for one in level if isinstance(one, dict | list))
        level = [one for held in inner for one in held if isinstance(one, dict | list)]
    if level:
        raise over_limit(file, f"{limits.XML_DEPTH} levels of JSON")
    return values[0] if len(values) == 1 else values


def _lists(value: Any, key: str) -> Iterator[tuple[str, list[Fields]]]:
    """Each list of records, under its key. Records that are envelopes themselves, as pages are, give their own."""
    if isinstance(value, dict) and (records := _from_columns(value)):
        yield key, records
    elif isinstance(value, dict):
        for inner_key, inner in value.items():
            yield from _lists(inner, f"{key}.{inner_key}" if key else inner_key)
    elif isinstance(value, list) and value and all(isinstance(one, dict) for one in value):
        inner = [list(_lists(one, "")) for one in value]
        if all(len(found) == 1 for found in inner):
            shared = [{k: v for k, v in one.items() if not isinstance(v, dict | list)} for one in value]
            value = [own | row for own, found in zip(shared, inner, strict=True) for row in found[0][1]]
        yield key, value


def _from_columns(value: Fields) -> list[Fields]:
    """The records of a table that is stored by column, in the ways that pandas stores one."""
    names, rows = value.get("columns"), value.get("data")
    if isinstance(names, list) and isinstance(rows, list):
        is_table = len(set(map(str, names))) == len(names)
        is_table &= all(isinstance(row, list) and len(row) == len(names) for row in rows)
        return [dict(zip(map(str, names), row, strict=True)) for row in rows] if is_table else []
    columns = [dict(enumerate(one)) if isinstance(one, list) else one for one in value.values()]
    if len(columns) < 2 or not all(isinstance(one, dict) and one.keys() == columns[0].keys() for one in columns):
        return []
    if any(isinstance(cell, dict | list) for one in columns for cell in one.values()):
        return []
    return [{name: one[place] for name, one in zip(value, columns, strict=True)} for place in columns[0]]


def _fields(record: Fields, prefix: str) -> Iterator[tuple[str, str]]:
    for key, value in record.items():
        name = _encodable(f"{prefix}{key}")
        if isinstance(value, dict):
            yield from _fields(value, f"{name}.")
        elif isinstance(value, list):
            yield name, "(a list)" if value else ""
        else:
            yield name, "" if value is None else _encodable(value) if isinstance(value, str) else str(value).lower()


def _encodable(text: str) -> str:
    return text if text.isascii() else text.encode(errors="replace").decode()
