"""Every input, declared once. The form, flags, file keys, sweep variables and docs all come from this table.

The ranges are far wider than any real fin. They exist to keep the arithmetic finite.
"""

import re
from typing import Any

from fintui.model import units
from fintui.model.errors import InputError, suggestion
from fintui.model.materials import MATERIALS, OTHER_SPELLINGS
from fintui.model.parameter import Parameter, Values
from fintui.model.shapes import SHAPES, Shape
from fintui.model.text import quoted

MAX_CELLS = 1_000_000
FIN, SURROUNDINGS, ENDS, MESH, MORE = "Fin", "Surroundings", "Ends", "Mesh", "More"
CUSTOM_MATERIAL = "custom"

TIPS = {
    "convective": "the end face is cooled too",
    "adiabatic": "the end face is insulated",
    "temperature": "the end is held at a set temperature",
    "flux": "a set heat flux leaves the end",
    "infinite": "the fin goes on for ever",
}


def shape_of(values: Values) -> Shape:
    return SHAPES[values.get("shape", "pin")]


def tip_of(values: Values) -> str:
    """The condition that holds at x = L. A sharp tip has no face, so no heat crosses it."""
    return "adiabatic" if shape_of(values).sharp else values.get("tip", "convective")


def _size(name: str, label: str, text: str, example: str, **special: Any) -> Parameter:
    usual: dict[str, Any] = {"quantity": units.LENGTH, "low": 1e-9, "high": 1e6}
    usual["applies"] = lambda values: name == "length" or name in shape_of(values).needs
    return Parameter(name, label, text, required=True, example=example, group=FIN, **usual | special)


def _temperature(name: str, label: str, noun: str, text: str, example: str, **rest: Any) -> Parameter:
    noun = f"{noun} temperature ({name})"
    return Parameter(name, label, text, units.TEMPERATURE, -units.KELVIN, 1e5, noun=noun, example=example, **rest)


# fmt: off
_TABLE = [
    Parameter(
        "shape", "Shape", "The fin's form", default="pin", group=FIN,
        choices={name: shape.summary for name, shape in SHAPES.items()},
        aliases={"rectangular": "rectangle", "conical": "cone", "round": "pin"},
    ),
    _size("length", "Length", "Length from base to tip", "150 mm"),
    _size("diameter", "Diameter", "Diameter at the base", "25 mm"),
    _size("width", "Width", "Width of the section", "20 mm"),
    _size("thickness", "Thickness", "Thickness at the base", "2 mm"),
    _size("area", "Area", "Area of the cross-section", "500 mm²", quantity=units.AREA, low=1e-18),
    _size("perimeter", "Perimeter", "Cooled perimeter of the section; 0 insulates the sides", "80 mm", low=0),
    Parameter(
        "material", "Material", "A preset for k and density", group=FIN, aliases=OTHER_SPELLINGS,
        choices={CUSTOM_MATERIAL: "type your own k"}
        | {name: f"{preset.k:g} W/m·K at {preset.holds_at:g} °C" for name, preset in MATERIALS.items()},
    ),
    Parameter(
        "k", "k", "Thermal conductivity of the fin", units.CONDUCTIVITY, 1e-6, 1e9,
        noun="conductivity k", required=True, example="237 W/m·K", group=FIN,
    ),
    Parameter(
        "h", "h", "Convection coefficient on the sides; 0 is allowed", units.CONVECTION, 0, 1e9,
        noun="convection coefficient h", required=True, example="15 W/m²·K", group=SURROUNDINGS,
    ),
    _temperature(
        "fluid_temp", "Fluid T", "fluid", "Temperature of the fluid around the fin", "20 °C",
        required=True, group=SURROUNDINGS,
    ),
    Parameter(
        "emissivity", "Emissivity", "Emissivity of the surface, from 0 (no radiation) to 1", units.FRACTION,
        0, 1, default=0.0, example="0.9", group=SURROUNDINGS,
    ),
    _temperature(
        "surroundings_temp", "Surround T", "surroundings", "Temperature of the walls that the fin radiates to",
        "20 °C", follows="fluid_temp", group=SURROUNDINGS,
        applies=lambda values: values.get("emissivity", 0) > 0,
    ),
    _temperature("base_temp", "Base T", "base", "Temperature at the base", "100 °C", required=True, group=ENDS),
    Parameter(
        "tip", "Tip", "What happens at the far end", choices=TIPS, aliases={"insulated": "adiabatic"},
        default="convective", group=ENDS, applies=lambda values: not shape_of(values).sharp,
    ),
    Parameter(
        "h_tip", "Tip h", "Convection coefficient on the tip's face", units.CONVECTION, 0, 1e9,
        noun="tip coefficient h_tip", follows="h", example="15 W/m²·K", group=ENDS,
        applies=lambda values: tip_of(values) == "convective",
    ),
    _temperature(
        "tip_temp", "Tip T", "tip", "Temperature at which the tip is held", "20 °C", required=True, group=ENDS,
        applies=lambda values: tip_of(values) == "temperature",
    ),
    Parameter(
        "tip_flux", "Tip flux", "Heat flux through the tip, positive when heat leaves the fin", units.FLUX,
        -1e12, 1e12, noun="tip flux (tip_flux)", required=True, example="1000 W/m²", group=ENDS,
        applies=lambda values: tip_of(values) == "flux",
    ),
    Parameter(
        "cells", "Cells", "Number of control volumes, 1 to 1,000,000", units.COUNT, 1, MAX_CELLS,
        default=20, example="20", group=MESH,
    ),
    Parameter(
        "grading", "Grading", "Last cell's width over the first's; above 1 crowds cells at the base",
        units.NUMBER, 1e-6, 1e6, default=1.0, example="10", group=MORE,
    ),
    Parameter(
        "k_slope", "k slope", "Makes k vary: k(T) = k·(1 + k_slope·(T − k_temp))", units.PER_DEGREE, -1, 1,
        noun="conductivity slope k_slope", default=0.0, example="0.002 1/K", group=MORE,
    ),
    _temperature(
        "k_temp", "k holds at", "reference", "Temperature at which k has its given value", "20 °C",
        default=20.0, group=MORE, applies=lambda values: values.get("k_slope", 0) != 0,
    ),
    Parameter(
        "fins", "Fins", "How many such fins stand on one wall", units.COUNT, 1, 1e9, example="10", group=MORE,
    ),
    Parameter(
        "wall_area", "Wall area", "The wall's area before the fins are added (per metre of width, if the fin is)",
        units.WALL_AREA, 1e-18, 1e9, noun="wall area (wall_area)", required=True, example="0.1 m²", group=MORE,
        applies=lambda values: "fins" in values,
    ),
    Parameter("title", "Title", "A name for this piece of work", group=MORE),
]
# fmt: on

PARAMETERS = {parameter.name: parameter for parameter in _TABLE}

# What people who know other books write. These only improve the suggestion.
_OTHER_BOOKS = {
    "radius|d|r": "diameter",
    "l": "length",
    "t_?(inf|amb|air|f|fluid)|ambient.*|air_temp.*": "fluid_temp",
    "t_?(b|0|base|wall)|wall_temp.*": "base_temp",
    "conductivity|lambda": "k",
    "n|nodes": "cells",
    "eps(ilon)?": "emissivity",
}


def normal_name(word: str) -> str:
    """'Base-Temp' and 'base temp' are base_temp."""
    return re.sub(r"[-\s]+", "_", word.strip().lower())


def parameter_named(word: str) -> Parameter:
    parameter = PARAMETERS.get(word) or PARAMETERS.get(normal_name(word))
    if parameter is None:
        meant = next((name for pattern, name in _OTHER_BOOKS.items() if re.fullmatch(pattern, normal_name(word))), word)
        raise InputError(f"{quoted(word)} is not a parameter; {suggestion(normal_name(meant), PARAMETERS)}")
    return parameter
