"""Chart geometry: where each tick, line and point goes. templates/chart.svg draws it, and `png` does for Word."""

import io
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from plff_cli import resources
from plff_cli.model.record import History
from plff_cli.model.text import trimmed

# Told apart in greyscale and with colour blindness too; dashes take over when they run out.
COLOURS = ("#14507a", "#d1600f", "#2a9d8f", "#8a4f9e", "#7a7a7a", "#b8292f")
PALE = "#c3d5e4"
WIDTH, LEFT, RIGHT = 480.0, 50.0, 10.0
_POINTS_IN_PATH = 400  # WeasyPrint takes quadratic time over one long path

Point = tuple[float, float]
Tick = tuple[float, str]


class Series(NamedTuple):
    name: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "steps", "points", "bars"] = "line"


class Spread(NamedTuple):
    """The least and the most of each item, drawn as pale bars behind the series."""

    name: str
    low: Sequence[float]
    high: Sequence[float]


class Mark(NamedTuple):
    """A series in the chart's own coordinates, as runs of joined points."""

    name: str
    colour: str
    stroke: float
    dashed: bool
    style: str
    runs: list[list[Point]]

    @property
    def paths(self) -> list[str]:
        moves = ["M" + "L".join(f"{x:g} {y:g}" for x, y in (run * 2 if len(run) == 1 else run)) for run in self.runs]
        return ["".join(moves[i : i + _POINTS_IN_PATH]) for i in range(0, len(moves), _POINTS_IN_PATH)]


@dataclass(frozen=True)
class Chart:
    height: float
    top: float
    bottom: float
    x_label: str
    y_label: str
    x_ticks: list[Tick]
    y_ticks: list[Tick]
    marks: list[Mark]
    legend: list[tuple[Point, Mark]]
    width: float = WIDTH
    left: float = LEFT
    right: float = WIDTH - RIGHT


def ticks(low: float, high: float) -> list[Tick]:
    """Round values that take in both ends."""
    if high - low < 1e-9:
        low, high = low - (0.1 if low else 0), high + 0.1
    size = 10 ** math.floor(math.log10((high - low) / 6))
    step = next(size * factor for factor in (1, 2, 5, 10) if (high - low) / (size * factor) <= 7)
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    places = max(0, -math.floor(math.log10(step) + 1e-9))
    return [(index * step, f"{index * step:,.{places}f}") for index in range(first, last + 1)]


def chart(
    series: Sequence[Series],
    x_label: str,
    y_label: str,
    *,
    x_ticks: Sequence[Tick] = (),
    height: float = 190,
    spread: Spread | None = None,
) -> Chart:
    """With `x_ticks`, x counts items from 0 and each has a slot of width 1."""
    xs, ys = [x for one in series for x in one.x], [y for one in series for y in one.y]
    ys += [*spread.low, *spread.high] if spread else []
    across = list(x_ticks) or ticks(min(xs), max(xs))
    low, high = (min(xs) - 0.5, max(xs) + 0.5) if x_ticks else (across[0][0], across[-1][0])
    up = ticks(0 if series[0].style == "bars" else min(ys), max(ys))
    names = [one.name for one in (spread, *series) if one]
    spots = _legend_spots(names) if len(names) > 1 else []
    top = spots[-1][1] + 12 if spots else 8.0
    height += top - 8
    bottom = height - 30

    def place(x: float, y: float) -> Point:
        along, above = (x - low) / (high - low), (y - up[0][0]) / (up[-1][0] - up[0][0])
        return round(LEFT + along * (WIDTH - RIGHT - LEFT), 1), round(bottom - above * (bottom - top), 1)

    marks, slot = [], (WIDTH - RIGHT - LEFT) / (high - low)
    if spread:
        bars = [[place(x, y) for y in ends] for x, ends in enumerate(zip(spread.low, spread.high, strict=True))]
        marks.append(Mark(spread.name, PALE, round(0.8 * slot, 2), False, "bars", bars))
    for index, one in enumerate(series):
        pairs, stroke = list(zip(one.x, one.y, strict=True)), 1.4
        if one.style == "points":  # those that would print on one spot are drawn once
            runs = [[(x / 2, y / 2)] for x, y in dict.fromkeys(_half_points(place(*pair)) for pair in pairs)]
        elif one.style == "bars":
            share = 0.8 / len(series)
            offset, stroke = share * (index + 0.5) - 0.4, share * slot
            runs = [[place(x + offset, 0), place(x + offset, y)] for x, y in pairs]
        elif one.style == "steps":
            runs = [[place(x + side, y) for x, y in pairs for side in (-0.5, 0.5)]]
        else:
            runs = [list({_half_points(point): point for point in (place(*pair) for pair in pairs)}.values())]
        marks.append(Mark(one.name, COLOURS[index % len(COLOURS)], stroke, index >= len(COLOURS), one.style, runs))
    x_places, y_places = [(place(x, 0)[0], label) for x, label in across], [(place(0, y)[1], label) for y, label in up]
    legend = list(zip(spots, marks, strict=False))
    return Chart(height, top, bottom, x_label, y_label, x_places, y_places, marks, legend)


def _half_points(point: Point) -> tuple[int, int]:
    return round(point[0] * 2), round(point[1] * 2)


def _legend_spots(names: list[str]) -> list[Point]:
    spots, x, y = [], LEFT, 7.0
    for name in names:
        width = 30 + 4.1 * len(name)
        if x > LEFT and x + width > WIDTH:
            x, y = LEFT, y + 11
        spots.append((x, y))
        x += width
    return spots


def weekly(
    weeks: Iterable[int], values: Sequence[tuple[str, Iterable[float]]], y_label: str, spread: Spread | None = None
) -> Chart:
    numbers = list(weeks)
    every = 4 if len(numbers) > 26 else 2 if len(numbers) > 16 else 1
    labels = [(float(index), trimmed(number)) for index, number in enumerate(numbers) if index % every == 0]
    series = [Series(name, range(len(numbers)), list(column), "steps") for name, column in values]
    return chart(series, "Week", y_label, x_ticks=labels, height=170, spread=spread)


def base_year_range(history: History | None) -> Spread | None:
    """Each week's least and greatest value over the base years, where a load was built from several."""
    if history is None or len(history.base_years) == 1:
        return None
    low, high = zip(*((week.low_plff or 0, week.high_plff or 0) for week in history.weeks), strict=True)
    return Spread("Range over the base years of the demand history", low, high)


def png(drawn: Chart, scale: int = 4) -> bytes:
    from PIL import Image, ImageDraw, ImageFont

    image = Image.new("RGB", (round(drawn.width * scale), round(drawn.height * scale)), "white")
    pen, font = ImageDraw.Draw(image), ImageFont.truetype(resources.fonts()["regular"], 8 * scale)

    def line(points: list[Point], colour: str, stroke: float) -> None:
        scaled, radius = [(x * scale, y * scale) for x, y in points], stroke * scale / 2
        if len(scaled) == 1:
            pen.circle(scaled[0], radius, colour)
        else:
            pen.line(scaled, colour, round(stroke * scale))

    def write(x: float, y: float, words: str, anchor: str) -> None:
        pen.text((x * scale, y * scale), words, "#333333", font, anchor)

    for y, label in drawn.y_ticks:
        line([(drawn.left, y), (drawn.right, y)], "#d9dee3", 0.5)
        write(drawn.left - 5, y, label, "rm")
    for x, label in drawn.x_ticks:
        write(x, drawn.bottom + 9, label, "mm")
    write((drawn.left + drawn.right) / 2, drawn.height - 7, drawn.x_label, "mm")
    upright = Image.new("RGB", (image.height, 14 * scale), "white")
    ImageDraw.Draw(upright).text((upright.width / 2, 7 * scale), drawn.y_label, "#333333", font, "mm")
    image.paste(upright.rotate(90, expand=True))
    for mark in drawn.marks:
        for run in mark.runs:
            line(run, mark.colour, mark.stroke)
    for (x, y), mark in drawn.legend:
        line([(x, y), (x + 14, y)], mark.colour, 3)
        write(x + 18, y, mark.name, "lm")
    data = io.BytesIO()
    image.save(data, "PNG")
    return data.getvalue()
