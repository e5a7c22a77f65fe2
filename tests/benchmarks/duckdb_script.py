"""The second yardstick: supplier units to weekly values in DuckDB, with no checks and no copy of the input.

python duckdb_script.py QUANTITIES.csv YEAR CAPACITY_MW REQUIRED_MW
"""

import sys
from datetime import date

import duckdb


def main(path, year, capacity, required):
    capacity, required = float(capacity), float(required)
    duckdb.execute("SET TimeZone = 'Europe/Dublin'")
    loads = duckdb.read_csv(path).aggregate("timestamp, 2 * sum(greatest(-qmlf_mwh, 0)) AS load_mw")
    week = f"least(52, 1 + date_diff('day', DATE '{date(int(year), 10, 1)}', CAST(timestamp AS DATE)) // 7)"
    for number, peak in loads.aggregate(f"{week} AS week, max(load_mw)").order("week").fetchall():
        print(number, round(min(peak / capacity, capacity / required, 1), 3))


if __name__ == "__main__":
    main(*sys.argv[1:])
