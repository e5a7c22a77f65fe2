"""The yardstick: the same job as an analyst might script it, in pandas, with no checks.

python script.py FORECAST.csv YEAR CAPACITY_MW REQUIRED_MW FOLDER [--values-only]
"""

import io
import sys
from pathlib import Path

import pandas as pd


def load_by_period(path):
    rows = pd.read_csv(path)
    if "load_mw" in rows.columns:
        return rows
    consumed = rows["qmlf_mwh"].clip(upper=0)
    return consumed.groupby(rows["timestamp"]).sum().mul(-2).reset_index(name="load_mw")


def write_paper(weekly, year, target):
    import matplotlib

    matplotlib.use("Agg")
    import matplotlib.pyplot
    import weasyprint

    axes = weekly["plff"].plot(figsize=(7, 3), drawstyle="steps-mid")
    axes.set_ylabel("PLFF")
    drawing = io.StringIO()
    axes.figure.savefig(drawing, format="svg")
    page = [
        "<style>h1, h2 { break-before: page } @page { size: A4; @bottom-center { content: counter(page) } }</style>",
        f"<h1>PLFF {year}</h1><h2>Method</h2>",
        *["<p>The factor of a week is the greatest scaling factor among all of its half hours.</p>"] * 14,
        "<svg" + drawing.getvalue().partition("<svg")[2],
        "<h2>Values</h2>",
        weekly.reset_index().to_html(index=False),
    ]
    weasyprint.HTML(string="".join(page)).write_pdf(target)


def main(forecast, year, capacity, required, folder, *switches):
    capacity, folder = float(capacity), Path(folder)
    periods = load_by_period(forecast)
    clock = pd.to_datetime(periods["timestamp"], utc=True).dt.tz_convert("Europe/Dublin")
    periods["day"] = clock.dt.tz_localize(None).dt.normalize()
    periods["fsqc"] = (periods["load_mw"] / capacity).clip(upper=min(1, capacity / float(required)))
    elapsed = (periods["day"] - pd.Timestamp(int(year), 10, 1)).dt.days
    periods["week"] = (elapsed // 7).clip(upper=51) + 1
    weekly = periods.groupby("week").agg(start=("day", "min"), end=("day", "max"), plff=("fsqc", "max"))
    weekly["plff"] = weekly["plff"].round(3)
    folder.mkdir(exist_ok=True)
    weekly.to_csv(folder / "weeks.csv")
    periods.to_csv(folder / "periods.csv", index=False)
    if not switches:
        write_paper(weekly, year, folder / "paper.pdf")


if __name__ == "__main__":
    main(*sys.argv[1:])
