"""The places on a chart or a map at which the cursor stops."""

from math import ceil, floor

import numpy as np

from fintui.blocks.view import Array, Chart, Heatmap
from fintui.model.numbers import round_step

MOST_STOPS = 60  # between the two ends of a smooth curve


def cursor_stops(chart: Chart | Heatmap) -> Array:
    """Round positions along a map or a smooth chart; on any other, the points themselves."""
    if isinstance(chart, Heatmap):
        return _round_stops(float(chart.xs[0]), float(chart.xs[-1]))
    if chart.stops is not None:
        return chart.stops
    xs = np.concatenate([series.x for series in chart.series if series.kind != "guide"] or [np.zeros(1)])
    if chart.probe:
        return _round_stops(float(xs.min()), float(xs.max()))
    return np.unique(xs[np.isfinite(xs)])


def _round_stops(low: float, high: float) -> Array:
    """Both ends, and round numbers between them."""
    step = round_step(max(high - low, 1e-300) / MOST_STOPS)
    inner = np.arange(floor(low / step + 1e-6) + 1, ceil(high / step - 1e-6)) * step
    return np.concatenate([[low], inner, [high]])


def next_stop(stops: Array, position: float | None, steps: int) -> float:
    """`steps` stops to the right of `position`, or to the left if negative. It starts at the nearer end."""
    if position is None:
        return float(stops[0] if steps > 0 else stops[-1])
    slack = 1e-9 * abs(position)
    if steps > 0:
        beside = np.searchsorted(stops, position + slack, "right") - 1
    else:
        beside = np.searchsorted(stops, position - slack)
    return float(stops[min(max(int(beside) + steps, 0), len(stops) - 1)])
