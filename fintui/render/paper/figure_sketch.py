"""A cell or an element as vector art. Nodes are at whole values of x, on the line y = 0."""

from typing import Any

from fintui.blocks.drawing import Sketch
from fintui.render.paper.figure_parts import INK, RED, draw_dimension

_HALF_HEIGHT = 0.35


def draw_sketch_figure(axes: Any, sketch: Sketch) -> None:
    """Draw the nodes, the cell or the element between them, and its length."""
    axes.set(xlim=(-2.2, 2.2), ylim=(-1, 1))
    axes.set_axis_off()
    if sketch.kind == "element":
        _element(axes)
    else:
        _cell(axes, sketch)


def _write(axes: Any, x: float, y: float, text: str, colour: str = INK, align: str = "center") -> None:
    axes.text(x, y, text, color=colour, ha=align, va="center", fontsize=8)


def _heat(axes: Any, tail: tuple[float, float], head: tuple[float, float]) -> None:
    axes.annotate("", head, tail, arrowprops={"arrowstyle": "-|>", "color": RED, "shrinkA": 0, "shrinkB": 0})


def _length(axes: Any, left: float, right: float, y: float, label: str) -> None:
    draw_dimension(axes, (left, y), (right, y))
    _write(axes, (left + right) / 2, y - 0.2, label)


def _cell(axes: Any, sketch: Sketch) -> None:
    left = 0.0 if sketch.kind == "base" else -0.5
    right = 0.0 if sketch.kind == "tip" else 0.5
    axes.fill_between([left, right], -_HALF_HEIGHT, _HALF_HEIGHT, facecolor="#e8e8e8", edgecolor=INK, linewidth=0.7)
    axes.plot([2.6 * left, 2.6 * right], [0, 0], color=INK, linewidth=0.5)
    axes.plot([2 * left, 0, 2 * right], [0, 0, 0], "o", color=INK, markersize=4)
    _write(axes, 0.06 if sketch.kind != "tip" else -0.06, 0.17, "P")
    for face, outward, node, end in ((left, -1, "W", "base"), (right, 1, "E", "tip")):
        if face:
            _write(axes, 2 * face, 0.22, node)
            _write(axes, face, _HALF_HEIGHT + 0.14, node.lower())
            _heat(axes, (face + 0.3 * outward, -0.17), (face, -0.17))
            _write(axes, face + 0.08 * outward, -0.42, "heat in", RED, "left" if outward > 0 else "right")
        else:
            _write(axes, 0.07 * outward, 0, end, align="left" if outward > 0 else "right")
    if sketch.kind == "base":
        _heat(axes, (-0.3, -0.25), (0, -0.25))
        _write(axes, -0.08, -0.5, "heat in", RED, "right")
    middle = (left + right) / 2
    if sketch.side_loss:
        _heat(axes, (middle, _HALF_HEIGHT), (middle, 0.78))
        _write(axes, middle, 0.9, "side loss", RED)
    _length(axes, left, right, -0.65, "Δx" if sketch.kind == "inner" else "half a cell")


def _element(axes: Any) -> None:
    low, high = -0.35, 0.85
    axes.plot([-0.5, 0.5], [low, low], "o-", color=INK, linewidth=0.7, markersize=4)
    for x, number, line, align in ((-0.5, "1", "-", "right"), (0.5, "2", "--", "left")):
        axes.plot([x, -x], [high, low], line, color=RED, linewidth=1)
        axes.plot([x, x], [low, high], ":", color=INK, linewidth=0.5)
        _write(axes, 1.12 * x, high, f"N{number} = 1", RED, align)
        _write(axes, 1.12 * x, low, f"node {number}", INK, align)
    _length(axes, -0.5, 0.5, -0.65, "Δx")
