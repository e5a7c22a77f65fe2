"""The second yardstick: supplier units to weekly values in DuckDB, with no checks and no copy of the input.

python duckdb_script.py QUANTITIES.csv YEAR CAPACITY_MW REQUIRED_MW
"""

import sys
from datetime import date

import duckdb


def main(path, year, capacity, required):
    capacity, required = float(capacity), float(required)
    duckdb.execute("SET TimeZone = 'Europe/Dublin'")
    # One statement, as a chain of relations would make DuckDB look the file over at each link.
    peaks = """
        WITH loads AS (SELECT timestamp, 2 * sum(greatest(-qmlf_mwh, 0)) AS load_mw FROM read_csv(?) GROUP BY ALL)
        SELECT least(52, 1 + date_diff('day', CAST(? AS DATE), CAST(timestamp AS DATE)) // 7), max(load_mw)
        FROM loads GROUP BY ALL ORDER BY ALL
    """
    for number, peak in duckdb.execute(peaks, [path, str(date(int(year), 10, 1))]).fetchall():
        print(number, round(min(peak / capacity, capacity / required, 1), 3))


if __name__ == "__main__":
    main(*sys.argv[1:])
