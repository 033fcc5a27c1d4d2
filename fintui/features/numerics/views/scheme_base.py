"""A base that is not held, as a scheme sees it: a set heat, or one resistance to one temperature."""

from collections.abc import Iterator
from typing import NamedTuple

from fintui.blocks.view import Block, Text
from fintui.blocks.worksheet import added, factor, over
from fintui.features.fin.views.working.chain import chain_links, chain_of
from fintui.features.fin.views.working.worksheet import Worksheet
from fintui.features.numerics.views.node import Node
from fintui.model.units import CONVECTION, RESISTANCE, TEMPERATURE
from fintui.physics.ends import Held, Insulated


class BaseFace(NamedTuple):
    """The symbols of the heat that enters the root: (`temp` − T)/`resistance`, or else `heat`. Any may be empty."""

    working: list[Block]
    heat: str = ""
    resistance: str = ""
    temp: str = ""

    def entering(self, root: str) -> str:
        """The heat that enters a root at this temperature."""
        if self.resistance:
            return over(f"{self.temp} - {root}", self.resistance)
        return self.heat

    def sink(self, scale: str) -> str:
        """Its term of −S_P for a node on the root, where `scale` is kA."""
        return self.resistance and over("1", f"{scale} {self.resistance}")

    def source(self, scale: str) -> str:
        """Its term of b for that node."""
        if self.resistance:
            return over(self.temp, f"{scale} {self.resistance}")
        return self.heat and over(self.heat, scale)


def supply_conductance(node: Node) -> float:
    """By how much the heat that enters the root falls for each kelvin more there, in W/K."""
    base = node.fin.base
    assert not isinstance(base, Held)
    return float(base.slope(node.steady.balance.root_excess)) * node.fin.section.base_area


def base_face(node: Node) -> BaseFace:
    """The working of the base, with the scheme's own temperatures."""
    sheet, conductance = node.sheet(), supply_conductance(node)
    if isinstance(node.fin.base, Insulated):
        return BaseFace([Text("The base is insulated, so no heat crosses it.")])
    working, chain = list(chain_links(sheet)), chain_of(sheet)
    if not conductance:
        if sheet.result.array:
            working += [Text("The fins share all of it:"), sheet.worked("Q", over("Q_t", "N_f"))]
        return BaseFace(working, heat="Q")
    sheet.let("R_e", 1 / conductance, RESISTANCE)
    if sheet.result.array and (chain.to_surface or not chain.source):
        return BaseFace([*working, *_seen_from_one_fin(sheet)], resistance="R_e", temp="T_e")
    if len(chain.to_root) == 1:
        return BaseFace(working, resistance=chain.to_root[0], temp=chain.source)
    working += [Text("The resistances are in series:"), sheet.worked("R_e", added(chain.to_root))]
    return BaseFace(working, resistance="R_e", temp=chain.source)


def _seen_from_one_fin(sheet: Worksheet) -> Iterator[Block]:
    """The supply and the bare wall of an array, as one resistance R_e to one temperature T_e."""
    chain, wall, result = chain_of(sheet), sheet.fin.wall, sheet.result
    assert wall
    sheet.let("T_e", result.root_temp + result.heat_rate * sheet.value("R_e"), TEMPERATURE)
    h = "h"
    if not wall.surface.linear:
        h = "h_{wall}"
        sheet.let(h, float(wall.surface.slope(result.wall_temp - sheet.fin.fluid_temp)), CONVECTION)
        yield Text("h_wall is the slope of the bare wall's flux against T, at its final temperature:")
        yield sheet.given(h)
    yield Text("To one fin, the supply and the bare wall act as one resistance R_e to one temperature T_e:")
    supplied = over("1", added(chain.to_surface)) if chain.source else ""
    yield sheet.worked("R_e", added([chain.contact, over("N_f", added([supplied, f"{h} A_{{bare}}"]))]))
    if not wall.surface.linear:
        yield from (sheet.given("Q", "for one fin"), sheet.given(sheet.root, "at its root"))
        yield sheet.worked("T_e", f"{sheet.root} + Q R_e")
    elif chain.source:
        divisor = f"1 + h A_{{bare}} {factor(chain.to_surface)}"
        yield sheet.worked("T_e", f"T_f + {over(f'{chain.source} - T_f', divisor)}")
    else:
        yield sheet.worked("T_e", f"T_f + {over('Q_t', 'h A_{bare}')}")
