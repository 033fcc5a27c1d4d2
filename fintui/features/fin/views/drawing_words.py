"""The words on a drawing of a fin: its ends, its fluid, its sources and its resistances."""

import numpy as np

from fintui.blocks.display import Display
from fintui.blocks.drawing import Condition, DrawnEnd, Label
from fintui.model import units
from fintui.model.case import Case
from fintui.model.conditions import base_of
from fintui.model.numbers import brief
from fintui.model.units import Quantity
from fintui.physics.ends import Endless, HeatInput, Held, SecondFluid
from fintui.physics.fin import End, Fin
from fintui.physics.surfaces import PowerConvection, Surface
from fintui.solver.exact import Exact


def in_degrees(temp: float, show: Display) -> str:
    """A temperature to a tenth of a degree."""
    unit = show.unit(units.TEMPERATURE)
    return show.brief(unit.to_base(round(unit.from_base(temp), 1)), units.TEMPERATURE, 4)


def _condition(end: End, area: float) -> Condition:
    if not area:
        return "sharp"
    if isinstance(end, Held):
        return "held"
    if isinstance(end, HeatInput):
        return "flux" if end.entering else "insulated"
    if isinstance(end, Endless):
        return "endless"
    return "cooled"


def _end(name: str, end: End, area: float, temp: float, loss: float, count: float, show: Display) -> DrawnEnd:
    """Either end, whose face has this area and temperature, and loses this much heat on each of `count` fins."""
    condition, degrees = _condition(end, area), in_degrees(temp, show)
    leaving = 0 if condition in ("insulated", "sharp") else int(np.sign(loss))
    way = "out" if leaving > 0 else "in"
    heat = f"{show.brief(abs(loss), units.POWER, 3)} {way}"
    if count != 1:
        heat += " per fin"
    if condition == "held":
        wordings = [f"{name} held at {degrees}", f"held at {degrees}"]
    elif condition == "flux":
        wordings = [f"set flux {way}, {name} {degrees}", f"flux {way} {degrees}"]
    elif condition == "endless":
        wordings = [f"infinite fin, {degrees} here", f"infinite {degrees}"]
    else:
        word = "convective" if condition == "cooled" else condition
        wordings = [f"{word} {name} {degrees}", f"{word} {degrees}"]
    if leaving and condition != "endless":
        wordings.insert(0, f"{wordings[0]}, {heat}")
    return DrawnEnd(condition, leaving, (*wordings, degrees))


def tip_end(exact: Exact, count: float, show: Display) -> DrawnEnd:
    """The tip of each of `count` fins."""
    return _end("tip", exact.fin.tip, exact.fin.section.tip_area, exact.tip_temp, exact.tip_loss, count, show)


def base_end(case: Case, exact: Exact, count: float, show: Display) -> DrawnEnd:
    """What heats or holds the base, with the root's own temperature if a resistance comes between them."""
    fin, supply, degrees = exact.fin, exact.fin.supply, in_degrees(exact.base_temp, show)
    end = _end("base", supply, fin.section.base_area, exact.base_temp, -exact.heat_rate, count, show)
    if isinstance(supply, SecondFluid):
        fluid, h = in_degrees(fin.fluid_temp + supply.excess, show), show.brief(supply.h, units.CONVECTION, 3)
        label = (f"second fluid {fluid}, h = {h}, base {degrees}", f"second fluid {fluid}, base {degrees}")
        end = DrawnEnd("second fluid", end.leaving, (*label, f"second fluid {fluid}", degrees))
    elif end.condition == "flux" and base_of(case.given) == "power":
        device = "heater" if case.base_power > 0 else "cooler"
        power = f"{device} {show.brief(abs(case.base_power), units.POWER, 4)}"
        end = DrawnEnd("heater", end.leaving, (f"{power}, base {degrees}", f"{power}, {degrees}", degrees))
    if end.condition == "flux":  # a source can send heat the other way through the fins, but not through the base
        assert isinstance(supply, HeatInput)
        flux = f"{show.brief(abs(supply.entering), units.FLUX, 4)} {'in' if supply.entering > 0 else 'out'}"
        label = (f"set flux {flux}, base {degrees}", f"flux {flux.split()[-1]} {degrees}")
        end = DrawnEnd("flux", -int(np.sign(supply.entering)), (*label, degrees))
    if fin.wall and (fin.wall.resistance or fin.wall.contact):
        root = f"root {in_degrees(exact.root_temp, show)}"
        end = end._replace(label=(f"{end.label[-3]}, {root}", f"base {degrees}, {root}", root, root))
    return end


def cooled_surface(fin: Fin) -> Surface | None:
    """What the fluid touches: the sides, or a slab's tip. None if no fluid takes part."""
    surface = fin.sides if fin.section.base_perimeter else fin.cooled_tip
    if surface and (surface.given_excesses or fin.cooled_tip):
        return surface
    return None


def fluid_label(fin: Fin, show: Display) -> Label:
    """The fluid and its h."""
    surface = cooled_surface(fin)
    if surface is None:
        return ("no convection",) if fin.section.base_perimeter else ()
    fluid, law = f"fluid {in_degrees(fin.fluid_temp, show)}", surface.convection
    if isinstance(law, PowerConvection):
        return (f"{fluid}, h follows ΔT^{law.exponent:.3g}", f"{fluid}, h varies", fluid)
    h = show.brief(law.h, units.CONVECTION, 3)
    return (f"{fluid}, h = {h}", f"{fluid}, h = {h.split()[0]}", fluid)


def radiation_label(fin: Fin, show: Display) -> Label:
    """The emissivity and the surroundings, if anything radiates."""
    surface = cooled_surface(fin)
    law = surface.radiation if surface else None
    if law is None:
        return ()
    walls = in_degrees(fin.fluid_temp + law.surroundings_excess, show)
    words = f"radiation, ε = {law.emissivity:.3g}"
    return (f"{words}, surroundings {walls}", words, "radiation")


def amount_label(name: str, value: float, quantity: Quantity, show: Display) -> Label:
    """A name with its value and without, or nothing if the value is 0."""
    if not value:
        return ()
    amount = show.brief(value, quantity, 3)
    if quantity is units.GENERATION and show.system == "si" and abs(value) >= 1e3:  # it is seldom small
        unit = quantity.units["MW/m³" if abs(value) >= 1e6 else "kW/m³"]
        amount = unit.label(brief(unit.from_base(value), 3))
    return (f"{name} {amount}", name)
