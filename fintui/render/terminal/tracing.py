"""Turns curves into dots, two across and four down in each cell. This is the only module that uses plotext.

plotext has one global figure, so draw from one thread. A single NaN aborts the whole process, so it is given
nothing but finite numbers.
"""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from fintui.blocks.view import Array
from fintui.render.terminal.lean_plotext import load_plotext

Cell = tuple[int, int]  # row from the top, and column
Dots = dict[Cell, int]  # the bits of each cell's braille pattern

plotext = load_plotext()
CAN_TRACE = plotext is not None
BRAILLE = 0x2800
_ESCAPE_CODE = re.compile(r"\x1b\[[0-9;]*m")
_DOTTED = re.compile("[⠁-⣿]")


def trace(curves: Sequence[tuple[Array, Array]], columns: int, rows: int) -> list[Dots]:
    """The dots of each curve. Its x and y are in cells from the middle of the bottom left one, and NaN is a gap.

    plotext merges curves that share a cell, so each is drawn in a band of its own, one above the other.
    """
    if not curves:
        return []
    plotext.terminal.limit(False, False)
    figure = plotext.figure
    figure.clear.data()
    figure.plot_size(columns, rows * len(curves))
    figure.axes(False)
    for axis, size in (("x", columns), ("y", rows * len(curves))):
        figure.ruler(axis).lim(-0.5, size - 0.5).alignment(lim="edge").frequency(0)
    for band, (x, y) in enumerate(reversed(curves)):
        for run in _runs(x, y):
            points = x[run].clip(0, columns - 1).tolist(), (y[run].clip(0, rows - 1) + band * rows).tolist()
            figure.draw(figure.signal(*points, marker="braille").lines())

    traced: list[Dots] = [{} for _ in curves]
    for number, line in enumerate(_ESCAPE_CODE.sub("", figure.build().string()).split("\n")):
        for dots in _DOTTED.finditer(line):
            traced[number // rows][number % rows, dots.start()] = ord(dots[0]) - BRAILLE
    return traced


def _runs(x: Array, y: Array) -> list[NDArray[np.intp]]:
    """The indices of each unbroken part of a curve, with no two in a row on the same dot."""
    finite = np.flatnonzero(np.isfinite(x + y))
    runs = []
    for run in np.split(finite, np.flatnonzero(np.diff(finite) > 1) + 1):
        if len(run):
            moved = np.ones(len(run), dtype=bool)
            moved[1:-1] = (np.diff(np.floor(2 * x[run[:-1]])) != 0) | (np.diff(np.floor(4 * y[run[:-1]])) != 0)
            runs.append(run[moved])
    return runs
