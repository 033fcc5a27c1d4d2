"""A Heatmap on a terminal: in colour with two pixels to a cell, or else in shades of characters."""

import numpy as np
from rich.segment import Segment
from rich.style import Style

from fintui.blocks.view import Array, Heatmap
from fintui.model.numbers import brief, significant
from fintui.render.terminal.axes import AXIS_ROWS, Scale, column_scale, framed, gutter_of
from fintui.render.terminal.lines import apart, flowed, width_of
from fintui.render.terminal.theme import HEAT_COLOURS, Line, Theme

LEAST_ROWS, MOST_ROWS = 11, 25  # odd, so that the middle of the fin has a row
LEAST_HEIGHT = 2 + LEAST_ROWS + AXIS_ROWS


def sampled(heatmap: Heatmap, xs: Array, ys: Array) -> Array:
    """The map's values at these places, by straight lines both ways, with a row for each y."""
    rows = np.array([np.interp(xs, heatmap.xs, row) for row in heatmap.values])
    return np.array([np.interp(ys, heatmap.ys, column) for column in rows.T]).T


def draw_heatmap(
    heatmap: Heatmap, width: int, height: int, theme: Theme, cursor: tuple[float, float] | None
) -> list[Line]:
    """Draw the scale of colours, and the map in its frame, in about `height` lines."""
    painted = theme.palette in ("dark", "light") and not theme.ascii
    shades = "█" * HEAT_COLOURS if painted else theme.shades
    styles = [theme.styles[f"heat{level * (HEAT_COLOURS - 1) // (len(shades) - 1)}"] for level in range(len(shades))]
    header = _header(heatmap, width, theme, [*map(Segment, shades, styles)], cursor)
    rows = min(max(height - len(header) - AXIS_ROWS, LEAST_ROWS), MOST_ROWS)
    rows -= 1 - rows % 2

    bottom, top = float(heatmap.ys[0]), float(heatmap.ys[-1])
    lowest = brief(abs(bottom) if heatmap.y.mirrored else bottom, 3)
    y_scale = Scale(bottom, top, [bottom, 0, top], [lowest, "0", brief(top, 3)])
    columns = max(width - gutter_of(y_scale), 4)
    x_scale = column_scale(heatmap.x, heatmap.xs, columns)
    xs = np.linspace(x_scale.low, x_scale.high, columns)
    xs = xs[xs <= heatmap.xs[-1] + (xs[1] - xs[0]) / 2]
    levels = _levels(heatmap, xs, np.linspace(top, bottom, 2 * rows if painted else rows), len(shades))
    if painted:
        pairs = [zip(upper, lower, strict=True) for upper, lower in zip(levels[::2], levels[1::2], strict=True)]
        canvas = [[Segment("▀", Style.from_color(styles[a].color, styles[b].color)) for a, b in row] for row in pairs]
    else:
        canvas = [[Segment(shades[level], styles[level]) for level in row] for row in levels]
    if cursor:
        row = round((top - cursor[1]) / (top - bottom) * (rows - 1))
        canvas[min(max(row, 0), rows - 1)][int(np.abs(xs - cursor[0]).argmin())] = theme.span("X", "chosen")
    canvas = [list(Segment.simplify(line)) for line in canvas]
    return header + framed(canvas, heatmap.x, x_scale, y_scale, columns, theme)


def _levels(heatmap: Heatmap, xs: Array, ys: Array, count: int) -> list[list[int]]:
    """Which of `count` shades each place has."""
    low, high = float(heatmap.values.min()), float(heatmap.values.max())
    values = sampled(heatmap, xs, ys)
    flat = high - low <= 1e-9 * max(abs(high), 1e-3)
    fractions = np.full_like(values, 0.5) if flat else (values - low) / (high - low)
    levels: list[list[int]] = np.minimum(fractions * count, count - 1).astype(int).tolist()
    return levels


def _header(heatmap: Heatmap, width: int, theme: Theme, ramp: Line, cursor: tuple[float, float] | None) -> list[Line]:
    """The scale of colours, and under it the y axis' name and what the cursor reads."""
    low, high, unit = float(heatmap.values.min()), float(heatmap.values.max()), heatmap.value.unit
    digits = 3 if low <= 0 <= high else 5
    if len(ramp) < 6:
        ramp = [shade._replace(text=shade.text * 2) for shade in ramp]
    scale = [
        theme.span(f"{heatmap.value.name}  ", "strong"),
        theme.span(f"{brief(low, digits)} "),
        *ramp,
        theme.span(f" {brief(high, digits)} {unit}"),
    ]
    name, note = [theme.span(heatmap.y.label, "strong")], [theme.span("not to scale", "quiet")]
    if cursor:
        x, y = cursor
        value = float(sampled(heatmap, np.array([x]), np.array([y]))[0, 0])
        place = f"{heatmap.x.name} {brief(x, 4)} · {heatmap.y.name} {brief(abs(y) if heatmap.y.mirrored else y, 4)}"
        note = [theme.span(f"{place} · {significant(value, digits)} {unit}", "accent")]
    if width_of(name + note) < width:
        return [scale, apart(name, note, width)]
    return [scale, *flowed([name, note], width, Segment(" "))]
