"""What several 2-D views say in the same words."""

from fintui.blocks.display import Display
from fintui.blocks.view import Text
from fintui.features.field.settings import DIRECT
from fintui.features.field.study.field import SETTING, Field
from fintui.model import units
from fintui.model.schemes import SCHEMES
from fintui.model.shapes import SHAPES
from fintui.model.text import capitalised, counted


def across(result: Field) -> str:
    """The letter of the distance across the fin."""
    return SHAPES[result.case.shape].across


def how_solved(result: Field, show: Display, sweeps: bool = True) -> Text:
    """The settings behind a result, so that a report's entry says what it is of."""
    nodes = f"{len(result.x)} × {len(result.y)}"
    if result.scheme is None:
        return Text(f"Automatic mesh: {nodes} nodes, from the centre outward", "quiet", optional=True)
    pieces = "cells" if result.plane.grid.has_faces else "nodes"
    parts = [f"{SCHEMES[result.scheme].label} on {nodes} {pieces}"]
    if result.solver != DIRECT:
        solver = SETTING["solver"].choice_label(result.solver)
        parts.append(f"{solver}, {counted(result.iterations, 'sweep')}" if sweeps and result.iterations else solver)
    if result.time is not None:
        parts.append(f"at {show.brief(result.time, units.TIME)}")
    return Text(capitalised(" · ".join(parts)), "quiet", optional=True)
