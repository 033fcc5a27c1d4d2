"""The frame around a chart or a map on a terminal. The x axis is always named in its own line, at the right."""

from itertools import pairwise

from rich.cells import cell_len

from fintui.blocks.view import Axis
from fintui.render.terminal.lines import fitted
from fintui.render.terminal.scale import Scale
from fintui.render.terminal.theme import Line, Theme

AXIS_ROWS = 2  # the x axis, and its ticks' labels
LEAST_GUTTER = 4  # so that the wall of a fin's drawing fits, and the frame stays put as the numbers change


def gutter_of(y_scale: Scale) -> int:
    """The columns that the y axis takes, with its labels."""
    return max(max(map(len, y_scale.labels), default=0) + 1, LEAST_GUTTER)


def _labels_by_cell(scale: Scale, cells: int) -> dict[int, str]:
    fractions = ((tick - scale.low) / (scale.high - scale.low) for tick in scale.ticks)
    places = (min(max(int(fraction * (cells - 1) + 0.5), 0), cells - 1) for fraction in fractions)
    return dict(zip(places, scale.labels, strict=True))


def framed(canvas: list[Line], axis: Axis, x_scale: Scale, y_scale: Scale, columns: int, theme: Theme) -> list[Line]:
    """A canvas with its two axes, ticks and labels."""
    rows, gutter = len(canvas), gutter_of(y_scale)
    ups = _labels_by_cell(y_scale, rows)
    lines = []
    for row, line in zip(range(rows - 1, -1, -1), canvas, strict=True):
        tick = theme.span(ups.get(row, "").rjust(gutter - 1), "quiet")
        lines.append([tick, theme.span("┤" if row in ups else "│", "frame"), *line])
    labels, marked = _x_labels(_labels_by_cell(x_scale, columns), columns, gutter, theme)
    return [*lines, _x_axis(axis, marked, columns, gutter, theme), [theme.span(labels, "quiet")]]


def _x_axis(axis: Axis, ticks: set[int], columns: int, gutter: int, theme: Theme) -> Line:
    rule = "".join("┬" if column in ticks else "─" for column in range(columns))
    name = theme.text(axis.label)
    name = f" {fitted(name, min(cell_len(name), columns - 4), theme)} "
    start = max(columns - 1 - cell_len(name), 0)
    for left, right in pairwise(sorted(ticks)):  # the last gap that holds the name, so that it covers no tick
        if right - left > cell_len(name):
            start = (left + right + 1 - cell_len(name)) // 2
    return [
        theme.span(" " * (gutter - 1) + "└" + rule[:start], "frame"),
        theme.span(name, "strong"),
        theme.span(rule[start + cell_len(name) :], "frame"),
    ]


def _x_labels(by_column: dict[int, str], columns: int, gutter: int, theme: Theme) -> tuple[str, set[int]]:
    """The line of labels, and the columns of those that fit. The two at the ends are placed first."""
    cells, marked = [" "] * (gutter + columns + 1), set()
    order = sorted(by_column)
    for column in dict.fromkeys([*order[-1:], *order]):
        label = theme.text(by_column[column])
        start = max(min(gutter + column - len(label) // 2, gutter + columns - len(label)), 1)
        if set(cells[start - 1 : start + len(label) + 1]) == {" "}:
            cells[start : start + len(label)] = label
            marked.add(column)
    return "".join(cells[: gutter + columns]).rstrip(), marked
