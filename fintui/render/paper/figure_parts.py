"""What all the drawings in a report share: their colours, and the line that marks a size."""

from typing import Any

INK, GREY, RED, BLUE = "#222222", "#dddddd", "#c8401e", "#0b5cad"  # red is for heat


def draw_dimension(axes: Any, one: tuple[float, float], other: tuple[float, float]) -> None:
    """A line with an arrow and a short bar at each end, as a size is marked on a drawing."""
    line = {"color": INK, "linewidth": 0.6, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 5}
    for ends in ("<->", "|-|,widthA=0.6,widthB=0.6"):
        axes.annotate("", one, other, arrowprops=line | {"arrowstyle": ends}, annotation_clip=False)
