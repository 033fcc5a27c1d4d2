"""A fin's cross-section as vector art, with its sizes. Its longer side is drawn from −1 to 1."""

import textwrap
from typing import Any

from fintui.blocks.drawing import SectionDrawing
from fintui.render.paper.figure_parts import GREY, INK, draw_dimension

_METAL: dict[str, Any] = {"facecolor": GREY, "edgecolor": INK, "linewidth": 0.7}
_THINNEST = 0.05  # so that a foil can still be seen


def draw_section_figure(axes: Any, section: SectionDrawing) -> None:
    """Draw the outline, any bore, the sizes, and under them the area and the perimeter."""
    from matplotlib.patches import Circle, Rectangle

    longest = max(section.width, section.height)
    across, up = (max(size / longest, _THINNEST) for size in (section.width, section.height))
    axes.set(xlim=(-1.9, 1.9), ylim=(-1.9, 1.9), aspect="equal")
    axes.set_axis_off()
    is_round = section.form in ("round", "tube", "disc")
    if is_round:
        axes.add_patch(Circle((0, 0), 1, **_METAL))
    else:
        outline = "--" if section.form in ("unknown", "wide") else "-"  # where the shape or the width is not given
        axes.add_patch(Rectangle((-across, -up), 2 * across, 2 * up, linestyle=outline, **_METAL))
    if section.core:
        axes.add_patch(Circle((0, 0), min(section.core / longest, 1 - _THINNEST), **_METAL | {"facecolor": "white"}))
    if section.width_label:
        draw_dimension(axes, (-across, up + 0.25), (across, up + 0.25))
        axes.text(0, up + 0.35, section.width_label, ha="center", va="bottom", fontsize=8)
    words = textwrap.wrap(section.note, 22)
    if section.form != "wide":  # whose area and perimeter, per unit width, would look like slips of units
        words = [*section.facts, *words]
    if section.height_label and is_round:  # a thickness, which this view does not show
        words.insert(0, section.height_label)
    elif section.height_label:
        draw_dimension(axes, (across + 0.25, -up), (across + 0.25, up))
        axes.text(across + 0.4, 0, section.height_label, rotation=90, ha="left", va="center", fontsize=8)
    axes.text(0, -max(up, 0.7) - 0.25, "\n".join(words), ha="center", va="top", fontsize=8)
