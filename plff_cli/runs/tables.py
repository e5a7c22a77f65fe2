"""A run's own CSV files, read back exactly as `outputs.tables` wrote them."""

from collections.abc import Mapping, Sequence
from pathlib import PurePath

import polars as pl

from plff_cli.model.columns.register import ADDED_SINCE_RELEASE
from plff_cli.model.errors import InputRefused
from plff_cli.runs.stored import StoredRun, changed

REGISTER: dict[str, type[pl.DataType]] = {
    "line": pl.UInt32,
    **dict.fromkeys(("cmu", "entry", "type", "status", "verdict", "reason"), pl.String),
    **dict.fromkeys(("capacity_mw", "loss_factor", "terminated_mw", "quantity_mw"), pl.Float64),
    **dict.fromkeys(("start_date", "end_date", "commissioning_date", "long_stop_date"), pl.Date),
    **dict.fromkeys(("counts_from", "counts_to"), pl.Date),
    **dict.fromkeys(("capacity_year", "duration_years"), pl.Int64),
    **dict.fromkeys(("reason_code", "name", "side", "origin", "counterparty", "file", "sheet", "amended"), pl.String),
    "termination_date": pl.Date,
}


def parse_text(data: bytes) -> pl.DataFrame:
    """Every cell as text, with the mark that keeps a cell from being a formula taken off."""
    return pl.read_csv(data, infer_schema=False, raise_if_empty=True).select(pl.all().str.strip_prefix("'"))


def read_text(run: StoredRun, name: str) -> pl.DataFrame:
    try:
        return parse_text(run.read(name) or b"")
    except (pl.exceptions.PolarsError, OSError):
        raise InputRefused([changed(run.label(name), "is missing, or is no longer a table")]) from None


def read_typed(
    run: StoredRun, name: str, types: Mapping[str, type[pl.DataType]], may_lack: Sequence[str] = ()
) -> pl.DataFrame:
    frame = read_text(run, name)
    frame = frame.with_columns(pl.lit(None, pl.String).alias(one) for one in may_lack if one not in frame.columns)
    try:
        typed = frame.with_columns(_parsed(pl.col(column), dtype) for column, dtype in types.items())
    except pl.exceptions.PolarsError:
        raise InputRefused([changed(run.label(name), "has a column that is missing or cannot be read")]) from None
    return typed


def _parsed(column: pl.Expr, dtype: type[pl.DataType]) -> pl.Expr:
    if dtype == pl.Datetime:
        return column.str.to_datetime("%Y-%m-%dT%H:%M:%S%:z", time_zone="UTC")
    return column.str.to_date("%Y-%m-%d") if dtype == pl.Date else column.cast(dtype)


def read_periods(run: StoredRun) -> pl.DataFrame:
    """What each period's FSQC is worked from: `time`, `load_mw` and `capacity_mw`."""
    types: dict[str, type[pl.DataType]] = {"timestamp": pl.Datetime, "load_mw": pl.Float64, "capacity_mw": pl.Float64}
    return read_typed(run, "periods.csv", types).select("load_mw", "capacity_mw", time="timestamp")


def read_register(run: StoredRun) -> pl.DataFrame | None:
    if "register.csv" not in run.manifest.files or not (file := run.manifest.settings.get("register")):
        return None
    entries = read_typed(run, "register.csv", REGISTER, ADDED_SINCE_RELEASE)
    return entries.with_columns(pl.col("file").fill_null(PurePath(file).name))
