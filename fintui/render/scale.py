"""An axis with round ticks, and a cursor that moves along it in round steps."""

from itertools import product
from math import ceil, floor, log10
from typing import NamedTuple

import numpy as np

from fintui.model.numbers import brief, round_step
from fintui.views.blocks import Array, Axis, Chart, Heatmap, spread


class Scale(NamedTuple):
    """On a log axis the limits and ticks are logarithms, so that whatever draws it sees a plain one."""

    low: float
    high: float
    ticks: list[float]
    labels: list[str]
    log: bool = False

    def placed(self, values: Array) -> Array:
        """Where values go on the axis: NaN for those that have no place."""
        if not self.log:
            return np.where(np.isfinite(values), values, np.nan)
        return np.log10(np.where(np.isfinite(values) & (values > 0), values, np.nan))

    def fraction(self, values: Array) -> Array:
        return (self.placed(values) - self.low) / (self.high - self.low)


def make_scale(axis: Axis, values: Array, most_ticks: int) -> Scale:
    """From the least value to the greatest."""
    most_ticks = max(most_ticks, 2)
    if axis.categories:
        shown = spread(len(axis.categories), most_ticks)
        return Scale(-0.5, len(axis.categories) - 0.5, [*map(float, shown)], [axis.categories[i] for i in shown])
    low, high = _limits(axis, values)
    if axis.log:
        return _log_scale(low, high, most_ticks)
    step = round_step((high - low) / most_ticks)
    return _ticked(low, high, step if high - low >= 2 * step else round_step(step / 2.5))


def row_scale(axis: Axis, values: Array, rows: int) -> Scale:
    """The tightest scale whose ticks fall exactly on rows. On so few rows, any others look uneven."""
    if axis.log:
        return make_scale(axis, values, rows // 2)
    low, high = _limits(axis, values)
    power = floor(log10(high - low))
    steps = [float(f"{first}e{exponent}") for exponent in range(power - 1, power + 2) for first in (1, 2, 5)]
    steps += [2.5 * 10**exponent for exponent in range(max(power - 1, 1), power + 1)]
    candidates = []
    for step, apart in product(steps, range(1 if rows < 6 else max(2, rows // 9), max(rows // 2, 2) + 2)):
        per_row = step / apart
        # A value may lie a little beyond the middle of the first or last row.
        first, last = floor(low / per_row + 0.2), ceil(high / per_row - 0.2)
        if (spare := rows - 1 - (last - first)) >= 0:
            first -= min(spare // 2, first) if first >= 0 else spare // 2
            scale = _ticked(first * per_row, (first + rows - 1) * per_row, step)
            candidates.append((per_row * {0: 9, 1: 9, 2: 1.25}.get(len(scale.ticks), 1), step, scale))
    return min(candidates)[2]


def _limits(axis: Axis, values: Array) -> tuple[float, float]:
    values = values[np.isfinite(values) & (values > 0 if axis.log else True)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (1.0, 1.0)
    if not axis.log and high - low <= max(1e-9 * abs(high), 1e-200):  # flat, but for round-off
        margin = round_step(abs(high) / 20) if abs(high) > 1e-200 else 1.0
        return low - margin, high + margin
    return low, high


def _ticked(low: float, high: float, step: float) -> Scale:
    ticks = [index * step for index in range(ceil(low / step - 1e-6), floor(high / step + 1e-6) + 1)]
    return Scale(low, high, ticks, _labels(ticks, step))


def _labels(ticks: list[float], step: float) -> list[str]:
    decimals = max(0, -floor(log10(step) + 1e-9))
    largest = max(map(abs, ticks), default=0)
    if largest >= 1e6 or largest < 1e-3:
        return [_short(tick, 12) for tick in ticks]
    return [f"{round(tick, decimals) + 0.0:.{decimals}f}" for tick in ticks]


def _short(value: float, digits: int = 3) -> str:
    if value == 0 or 1e-3 <= abs(value) < 1e5:
        return brief(value, digits)
    mantissa, power = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa.rstrip('0').rstrip('.')}e{int(power)}"


def _log_scale(low: float, high: float, most_ticks: int) -> Scale:
    start, stop = log10(low), log10(high)
    if stop - start < 0.5:
        start, stop = (start + stop) / 2 - 0.4, (start + stop) / 2 + 0.4
    powers = range(floor(start), ceil(stop) + 1)

    def within(firsts: tuple[int, ...], stride: int = 1) -> list[float]:
        candidates = [power + log10(first) for power in powers if power % stride == 0 for first in firsts]
        return [tick for tick in candidates if start - 1e-9 <= tick <= stop + 1e-9]

    ticks = within((1, 2, 5))
    if len(ticks) > most_ticks + 1:
        ticks = within((1,), ceil((stop - start) / most_ticks))
    return Scale(start, stop, ticks, [_short(10**tick) for tick in ticks], log=True)


def cursor_stops(chart: Chart | Heatmap) -> Array:
    """Round positions along a map or a smooth chart; on any other, the points themselves."""
    if isinstance(chart, Heatmap):
        return round_stops(float(chart.xs[0]), float(chart.xs[-1]))
    if chart.stops is not None:
        return chart.stops
    xs = np.concatenate([series.x for series in chart.series if series.kind != "guide"] or [np.zeros(1)])
    return round_stops(float(xs.min()), float(xs.max())) if chart.probe else np.unique(xs[np.isfinite(xs)])


def round_stops(low: float, high: float, most: int = 60) -> Array:
    step = round_step(max(high - low, 1e-300) / most)
    inner = np.arange(floor(low / step + 1e-6) + 1, ceil(high / step - 1e-6)) * step
    return np.concatenate([[low], inner, [high]])


def next_stop(stops: Array, position: float | None, steps: int) -> float:
    """`steps` stops to the right of `position`, or to the left if negative. It starts at the nearer end."""
    if position is None:
        return float(stops[0] if steps > 0 else stops[-1])
    slack = 1e-9 * abs(position)
    beside = (
        np.searchsorted(stops, position + slack, "right") - 1 if steps > 0 else np.searchsorted(stops, position - slack)
    )
    return float(stops[min(max(int(beside) + steps, 0), len(stops) - 1)])
