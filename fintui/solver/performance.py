"""The figures of merit that follow from a fin's losses, however those were found."""

from dataclasses import dataclass
from math import isfinite
from typing import Any

from fintui.model.case import Case
from fintui.model.materials import MATERIALS
from fintui.solver.fin import Fin, Losses


@dataclass(frozen=True)
class FinArray:
    """Many fins and the wall between them."""

    heat_rate: float
    efficiency: float | None  # over what fins and wall would lose at the base temperature
    gain: float | None  # over what the wall would lose with no fins


@dataclass(frozen=True, eq=False)
class Performance:
    """In W, °C and kg; per metre of width where the shape is. A ratio with no meaning is None."""

    heat_rate: float
    side_loss: float
    tip_loss: float
    convection_loss: float
    radiation_loss: float
    base_temp: float
    tip_temp: float
    efficiency: float | None
    effectiveness: float | None
    resistance: float | None
    m: float
    mL: float
    biot: float | None
    volume: float | None
    mass: float | None
    heat_per_mass: float | None
    array: FinArray | None


def ratio(over: float, under: float | None) -> float | None:
    return over / under + 0.0 if under and isfinite(over / under) else None


def figures(case: Case, fin: Fin, losses: Losses) -> dict[str, Any]:
    """The fields of a `Performance`."""
    geometry, given, m = fin.geometry, case.given, fin.m
    # The sum equals the flow through the base, which on a fine mesh is a difference of near equals.
    heat_rate = losses.side + losses.tip + 0.0
    bare_flux = fin.surface_flux(fin.base_excess)
    cooled, ideal = losses.side, geometry.side_area * bare_flux
    if fin.tip == "convective":
        cooled, ideal = heat_rate, ideal + geometry.tip_area * fin.surface_flux(fin.base_excess, fin.h_tip)
    finite = fin.tip != "infinite"
    mass = geometry.volume * MATERIALS[given["material"]].density if finite and "material" in given else None
    array = None
    if fins := given.get("fins"):
        between = (given["wall_area"] - fins * geometry.base_area) * bare_flux
        total = fins * heat_rate + between
        overall = ratio(total, fins * ideal + between) if finite else None
        array = FinArray(total, overall, ratio(total, given["wall_area"] * bare_flux))
    return {
        "heat_rate": heat_rate,
        "side_loss": losses.side + 0.0,
        "tip_loss": losses.tip + 0.0,
        "convection_loss": cooled - losses.radiated + 0.0,
        "radiation_loss": losses.radiated + 0.0,
        "base_temp": given["base_temp"],
        "tip_temp": given["tip_temp"] if fin.tip == "temperature" else fin.fluid_temp + losses.tip_excess,
        "efficiency": ratio(cooled, ideal) if finite else None,
        "effectiveness": ratio(heat_rate, geometry.base_area * bare_flux),
        "resistance": ratio(fin.base_excess, heat_rate) if fin.base_excess else None,
        "m": m,
        "mL": m * geometry.length,
        "biot": fin.biot,
        "volume": geometry.volume if finite else None,
        "mass": mass,
        "heat_per_mass": ratio(heat_rate, mass),
        "array": array,
    }
