"""A chart's series as placed on its cells, and which of their points and curves can be seen there."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from fintui.blocks.view import Array, Series, spread

CURVE_KINDS = ("guide", "other", "curve")  # each is drawn over those before it
OFF_THE_CURVE = 0.5  # rows; a mark that is closer than this is drawn on the curve
FEW_NODES = 10  # so few are all drawn, however close
NODE_GAP = 2  # cells; marks closer than this would run together
GAP_ON_A_CURVE = 6  # cells; marks closer than this would chop the curve into dashes


class Pen(NamedTuple):
    """A series, placed on the canvas: x and y are in cells from the middle of the bottom left one."""

    series: Series
    role: str
    letter: str  # of one curve among several, where curves are drawn in letters
    x: Array
    y: Array

    @property
    def is_curve(self) -> bool:
        """Whether the series is a line, and not a set of marks."""
        return self.series.kind in CURVE_KINDS

    @property
    def is_solid(self) -> bool:
        """Whether the series is a curve, and not only a dotted guide."""
        return self.is_curve and self.series.kind != "guide"

    def height_at(self, x: Array) -> Array:
        """The curve's y at each x, and NaN beyond its ends."""
        known = np.isfinite(self.x)
        if not known.any():
            return np.full_like(x, np.nan)
        along, up = self.x[known], self.y[known]
        heights = np.interp(x, along, up)
        return np.where((x < along[0] - 0.5) | (x > along[-1] + 0.5), np.nan, heights)


def thinned_nodes(nodes: Pen, curves: Sequence[Pen]) -> Pen:
    """The nodes that are worth a mark: a few of those on a curve, and every other one that there is room for."""
    known = np.isfinite(nodes.x + nodes.y)
    x, y = nodes.x[known], nodes.y[known]
    if len(x) <= FEW_NODES:
        return nodes._replace(x=x, y=y)
    wanted = np.ones(len(x), dtype=bool)
    for curve in curves:
        wanted[np.abs(curve.height_at(x) - y) < OFF_THE_CURVE] = False
    covered = np.diff(x).clip(min=0).sum()  # columns; the nodes of several curves cross the chart once for each
    wanted[spread(len(x), max(int(covered / GAP_ON_A_CURVE) + 1, 2))] = True

    across, up, kept = x.tolist(), y.tolist(), [0]
    for node in np.flatnonzero(wanted).tolist():
        if abs(across[node] - across[kept[-1]]) >= NODE_GAP - 0.05 or abs(up[node] - up[kept[-1]]) >= 1:
            kept.append(node)
    if len(kept) > 1:
        kept[-1] = len(x) - 1
    return nodes._replace(x=x[kept], y=y[kept])


def hidden_curves(pens: Sequence[Pen], columns: int) -> list[tuple[Pen, Pen]]:
    """Each named curve that another covers along its whole length, with the top one that covers it."""
    x = np.arange(float(columns))
    curves = [pen for kind in CURVE_KINDS for pen in pens if pen.series.kind == kind and pen.series.name]
    if len(curves) < 2:
        return []
    heights = [pen.height_at(x) for pen in curves]
    hidden = {}
    for under, over in combinations(range(len(curves)), 2):
        drawn = np.isfinite(heights[under])
        if curves[over].is_solid and drawn.any() and (np.abs(heights[over] - heights[under])[drawn] < 0.25).all():
            hidden[under] = (curves[under], curves[over])
    return list(hidden.values())
