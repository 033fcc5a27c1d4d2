"""Warnings: the result stands, but the user should know something."""

from collections.abc import Iterator
from math import inf

from fintui.model.case import Case
from fintui.model.errors import Notice
from fintui.model.numbers import brief
from fintui.model.parameters import PARAMETERS, tip_of
from fintui.solver.fin import Fin
from fintui.solver.performance import Performance

THICK_BIOT = 0.1
LONG_ENOUGH = 2.65  # the mL at which a fin loses 99 % of what an endless one would
COARSE = 0.01

# Beyond these, a slip of units is more likely than a real fin.
_PLAUSIBLE = {
    "length": 20,
    "diameter": 2,
    "width": 10,
    "thickness": 0.5,
    "area": 2,
    "perimeter": 20,
    "k": 5000,
    "h": 2e5,
    "h_tip": 1e7,
    "base_temp": 3500,
    "fluid_temp": 3500,
    "k_slope": 0.05,
}
_PLAUSIBLE_FROM = {"length": 5e-4, "diameter": 5e-5, "width": 5e-5, "thickness": 1e-5, "area": 2e-8, "perimeter": 5e-4}
_NEEDS = {
    "surroundings_temp": "emissivity is 0",
    "k_temp": "k_slope is 0",
    "wall_area": "the number of fins is not given",
}


def input_notices(case: Case) -> Iterator[Notice]:
    given = case.given
    for name, value in given.items():
        parameter = PARAMETERS[name]
        if not parameter.applies(given):
            yield Notice("unused", f"{parameter.subject} is not used, because {why_unused(case, name)}.", name)
        elif name in _PLAUSIBLE:
            yield from implausible(name, value)


def implausible(name: str, value: float) -> Iterator[Notice]:
    if abs(value) > _PLAUSIBLE.get(name, inf) or 0 < value < _PLAUSIBLE_FROM.get(name, 0):
        parameter = PARAMETERS[name]
        size = parameter.show(value, "si" if value < _PLAUSIBLE_FROM.get(name, 0) else "base")
        yield Notice("implausible", f"{parameter.subject} is {size}, which is unusual; check its unit.", name)


def why_unused(case: Case, name: str) -> str:
    if name in _NEEDS:
        return _NEEDS[name]
    if "tip" not in name:
        return f"the shape is {case.shape}"
    return f"the tip is {tip_of(case.given) if case.geometry.tip_area else 'sharp'}"


def model_notices(fin: Fin, result: Performance) -> Iterator[Notice]:
    """Where the model itself is in doubt, on any mesh."""
    if not (result.side_loss or result.tip_loss or result.radiation_loss):
        level = len(set(fin.given_excesses)) == 1 and (fin.h or fin.emissivity)
        cause = "the base is as warm as its surroundings" if level else "nothing heats or cools the fin"
        yield Notice("no-driving-temperature", f"No heat flows, because {cause}.")
    if (result.biot or 0) > THICK_BIOT:
        yield Notice(
            "thick-fin",
            f"Biot is {brief(result.biot or 0, 2)}, above {THICK_BIOT}, so 1-D overstates the heat rate; "
            "the Field tab (fintui field) shows by how much.",
        )
    if fin.tip == "infinite" and result.mL < LONG_ENOUGH:
        yield Notice(
            "short-for-infinite",
            f"mL is {brief(result.mL, 3)}, under {LONG_ENOUGH}: a real fin this short loses less than an infinite one.",
            "length",
        )
    if (left_out := 1 - 1 / fin.geometry.slant) > 0.01:
        yield Notice(
            "sloped-surface",
            f"The model ignores the slope of the surface, which here leaves out {100 * left_out:.1f} % of its area.",
        )


def heat_rate_error(heat_rate: float, true: Performance) -> float | None:
    """Relative to the true heat rate. None where that is nothing but round-off."""
    noise = 1e-12 * max(abs(true.side_loss), abs(true.tip_loss), abs(true.radiation_loss))
    return (heat_rate - true.heat_rate) / true.heat_rate if abs(true.heat_rate) > noise else None


def mesh_notices(fin: Fin, heat_rate: float, true: Performance) -> Iterator[Notice]:
    if abs(error := heat_rate_error(heat_rate, true) or 0) > COARSE:
        yield Notice(
            "coarse-mesh",
            f"This mesh puts the heat rate {brief(100 * abs(error), 2)} % off; use more cells, or grade them.",
            "cells",
        )
    if fin.shape == "parabolic" and true.heat_rate:
        yield Notice(
            "sharp-tip",
            "No mesh reaches a parabolic fin's true tip temperature, where the surface loses nothing; "
            "judge the mesh by heat rate.",
        )
