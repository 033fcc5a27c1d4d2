"""The working of each layer of the wall, and of the area on which the supply acts."""

from collections.abc import Iterator

from fintui.blocks.view import Block, Text
from fintui.blocks.worksheet import added, over
from fintui.features.fin.views.working.worksheet import FinSheet
from fintui.model.units import AREA, CONDUCTIVITY, CONTACT_RESISTANCE, LENGTH, RESISTANCE
from fintui.physics.layers import GivenResistance, Joint, Layer, Plate, Spreading, Tube

_SYMBOLS = {Joint: "R_{joint}", GivenResistance: "R_{given}", Spreading: "R_{sp}", Plate: "R_{plate}", Tube: "R_{tube}"}


def heated_area(sheet: FinSheet) -> str:
    """The symbol of the area on which the supply acts."""
    wall = sheet.fin.wall
    if wall and wall.spreading:
        return "A_{source}"
    return "A_{in}" if wall and isinstance(wall.plate, Tube) else sheet.wall_area


def wall_sizes(sheet: FinSheet) -> Iterator[Block]:
    """The plate or the tube, if the wall has a thickness."""
    wall = sheet.fin.wall
    if not (wall and (plate := wall.plate)):
        return
    sheet.let("t_w", plate.thickness, LENGTH)
    sheet.let("k_{wall}", plate.k, CONDUCTIVITY)
    yield from (
        Text("The wall is t_w thick, and its conductivity is k_wall:"),
        sheet.given("t_w"),
        sheet.given("k_{wall}"),
    )
    if isinstance(plate, Tube):
        sheet.let("D", plate.diameter, LENGTH)
        yield Text("It is a tube of length L_w, with the bore D_i and the inner area A_in:")
        yield sheet.define("L_w", plate.length, LENGTH, over(sheet.wall_area, "π D"))
        yield sheet.define("D_i", plate.bore, LENGTH, "D - 2 t_w")
        yield sheet.define("A_{in}", plate.back_area, AREA, "π D_i L_w")
    if wall.spreading:
        sheet.let("A_{source}", wall.heated_area, AREA)
        yield from (Text("The source touches only a part of it:"), sheet.given("A_{source}"))


def _spreading(sheet: FinSheet, layer: Spreading, symbol: str) -> Iterator[Block]:
    yield Text(
        "The heat spreads from the source into the plate (Lee, Song, Au and Moran). "
        "Take both as circles, of radii r_s and r_p:"
    )
    yield sheet.define("r_s", layer.source_radius, LENGTH, r"\sqrt{A_{source}/π}")
    yield sheet.define("r_p", layer.plate_radius, LENGTH, rf"\sqrt{{{sheet.wall_area}/π}}")
    yield sheet.define("λ_p", layer.eigenvalue, expression="π + " + over("r_p", r"r_s \sqrt{π}"))
    if layer.cooling:
        sheet.let("R_{fins}", 1 / layer.cooling, RESISTANCE)
        estimate = "" if sheet.uniform and not sheet.fin.traits else ", here an estimate"
        yield Text(f"R_fins is the resistance from the plate to the fluid{estimate}. It sets the Biot number B_p:")
        yield sheet.given("R_{fins}")
        yield sheet.define("B_p", layer.biot, expression=over("1", "π k_{wall} r_p R_{fins}"))
    else:
        yield from (Text("Nothing cools the plate, so its Biot number is:"), sheet.define("B_p", 0.0))
    depth = r"\tanh(λ_p t_w/r_p)"
    yield sheet.define("Φ", layer.factor, expression=over(f"B_p {depth} + λ_p", f"B_p + λ_p {depth}"))
    yield Text("At the middle of the source, the spreading resistance is:")
    yield sheet.worked(symbol, over("(1 - r_s/r_p) Φ", "π k_{wall} r_s"))


def _layer(sheet: FinSheet, layer: Layer, symbol: str) -> Iterator[Block]:
    sheet.let(symbol, layer.resistance, RESISTANCE)
    if isinstance(layer, Spreading):
        yield from _spreading(sheet, layer, symbol)
    elif isinstance(layer, Joint):
        sheet.let("r_j", layer.contact, CONTACT_RESISTANCE)
        yield Text("A joint with the contact resistance r_j is between the source and the wall:")
        yield sheet.worked(symbol, over("r_j", heated_area(sheet)))
    elif isinstance(layer, Tube):
        yield from (Text("Through the tube's wall:"), sheet.worked(symbol, over(r"\ln(D/D_i)", "2π k_{wall} L_w")))
    elif isinstance(layer, Plate):
        yield from (
            Text("Straight through the plate:"),
            sheet.worked(symbol, over("t_w", f"k_{{wall}} {sheet.wall_area}")),
        )
    else:
        yield sheet.given(symbol)


def wall_resistance(sheet: FinSheet, layers: tuple[Layer, ...]) -> Iterator[Block]:
    """Each layer in turn, and their sum R_wall."""
    if len(layers) == 1:
        yield from _layer(sheet, layers[0], "R_{wall}")
        return
    for layer in layers:
        yield from _layer(sheet, layer, _SYMBOLS[type(layer)])
    total = sum(layer.resistance for layer in layers)
    yield Text("These are in series:")
    yield sheet.define("R_{wall}", total, RESISTANCE, added(_SYMBOLS[type(layer)] for layer in layers))
