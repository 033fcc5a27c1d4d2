"""What is behind the fin's root: the heat's supply, the resistances in its way, and the wall of an array."""

from collections.abc import Iterator
from typing import NamedTuple

from fintui.blocks.view import Block, Text
from fintui.blocks.worksheet import added, equal, over
from fintui.features.fin.views.working.laws import Place, loss_from
from fintui.features.fin.views.working.worksheet import Worksheet
from fintui.model.conditions import base_of
from fintui.model.units import AREA, CONTACT_RESISTANCE, CONVECTION, FLUX, LENGTH, RESISTANCE, TEMPERATURE
from fintui.physics.ends import Held, SecondFluid

# The wall that each fin owns, where the pitch is s. Any other shape is a rod on a square grid, or a wide plate.
_WALL_PER_FIN = {"rectangle": "s w", "annular": "π D s"}


class Chain(NamedTuple):
    """The symbols of the chain. Those that it lacks are empty."""

    source: str  # the given temperature that drives it. It has none if the heat is set
    to_surface: list[str]  # the resistances from there to the wall's surface
    contact: str

    @property
    def to_root(self) -> list[str]:
        """The resistances from the given temperature to the root of a lone fin."""
        if self.contact:
            return [*self.to_surface, self.contact]
        return self.to_surface


def chain_of(sheet: Worksheet) -> Chain:
    """The chain of this fin."""
    supply, wall = sheet.fin.supply, sheet.fin.wall
    resistances = ["R_{wall}"] if wall and wall.resistance else []
    contact = "R_c" if wall and wall.contact else ""
    if isinstance(supply, Held):
        return Chain("T_b", resistances, contact)
    if isinstance(supply, SecondFluid) and supply.h:
        return Chain("T_{bf}", ["R_b", *resistances], contact)
    return Chain("", resistances, contact)


def array_layout(sheet: Worksheet) -> Iterator[Block]:
    """The number of fins, the wall's area, and the part of it that is bare."""
    wall, given = sheet.fin.wall, sheet.case.given
    if not (wall and sheet.result.array) or "N_f" in sheet.shown:
        return
    sheet.let("N_f", wall.fins)
    sheet.let("A_{wall}", wall.area, AREA)
    sheet.let("A_{bare}", wall.bare_area, AREA)
    words = "N_f fins stand on a wall of area A_wall. A_bare is the part between them."
    if "pitch" not in given or ("fins" in given and "wall_area" in given):
        yield from (Text(words), sheet.given("N_f"), sheet.given("A_{wall}"))
    else:
        sheet.let("s", given["pitch"], LENGTH)
        for symbol, name in (("w", "width"), ("D", "diameter")):
            sheet.let(symbol, given.get(name, 0.0), LENGTH)
        each = _WALL_PER_FIN.get(sheet.case.shape, "s" if sheet.case.per_width else "s^2")
        yield from (Text(f"{words} s is the pitch."), sheet.given("s"))
        if "fins" in given:
            yield from (sheet.given("N_f"), sheet.worked("A_{wall}", f"N_f {each}"))
        else:
            yield from (sheet.given("A_{wall}"), sheet.worked("N_f", over("A_{wall}", each)))
    yield sheet.worked("A_{bare}", f"A_{{wall}} - N_f {sheet.root_area}")


def _supply(sheet: Worksheet) -> Iterator[Block]:
    supply, base = sheet.fin.supply, base_of(sheet.case.given)
    heated = "the whole wall" if sheet.result.array else "the base"
    if isinstance(supply, Held):
        yield from (Text("The base has a fixed T:"), sheet.given("T_b"))
    elif isinstance(supply, SecondFluid) and supply.h:
        wall = sheet.fin.wall
        sheet.let("T_{bf}", sheet.case.value("base_fluid_temp"), TEMPERATURE)
        sheet.let("h_b", supply.h, CONVECTION)
        sheet.let("R_b", 1 / (supply.h * (wall.area if wall else sheet.fin.section.base_area)), RESISTANCE)
        yield Text("A second fluid at T_bf is behind the base. Its coefficient h_b gives the resistance R_b:")
        yield from (sheet.given("T_{bf}"), sheet.worked("R_b", over("1", f"h_b {sheet.wall_area}")))
    elif base == "power":
        yield from (Text(f"A set power enters {heated}:"), sheet.given(sheet.total))
    elif base == "flux":
        sheet.let("q_b", sheet.case.value("base_flux"), FLUX)
        yield from (Text(f"A set flux q_b enters {heated}:"), sheet.worked(sheet.total, f"q_b {sheet.wall_area}"))
    else:
        sheet.shown.add(sheet.total)
        yield from (Text(f"No heat enters {heated} from behind:"), equal(sheet.total, "0"))


def chain_links(sheet: Worksheet) -> Iterator[Block]:
    """Each part of the chain with its number, from the supply to the root."""
    wall = sheet.fin.wall
    yield from array_layout(sheet)
    yield from _supply(sheet)
    if wall and wall.resistance:
        sheet.let("R_{wall}", wall.resistance, RESISTANCE)
        beyond = "the wall's surface" if wall.contact else "the fin's root"
        yield Text(f"The wall's resistance is between the base, at T_b, and {beyond}, at {_plain(sheet.surface)}:")
        yield sheet.given("R_{wall}")
    if wall and wall.contact:
        sheet.let("r_c", wall.contact, CONTACT_RESISTANCE)
        sheet.let("R_c", wall.contact / wall.root_area, RESISTANCE)
        yield Text("A joint with the contact resistance r_c is between the wall and the fin's root, at T0:")
        yield sheet.worked("R_c", over("r_c", sheet.root_area))


def _plain(symbol: str) -> str:
    """A symbol as a sentence spells it."""
    return symbol.replace("{", "").replace("}", "").replace("_0", "0")


def bare_wall_loss(sheet: Worksheet, area: str, temp: str) -> str:
    """What this much of the wall loses at this temperature."""
    return loss_from(area, sheet.fin.sides, Place(temp))


def chain_equations(sheet: Worksheet) -> Iterator[Block]:
    """The equations that tie Q, the heat that enters one fin, to the supply."""
    chain = chain_of(sheet)
    if not sheet.result.array:
        if chain.source:
            yield Text("The heat Q that enters the fin crosses each resistance in turn:")
            yield equal("Q", over(f"{chain.source} - {sheet.root}", added(chain.to_root)))
        return
    yield Text("Each fin takes the heat Q, and the bare wall loses the rest of the total, Q_t:")
    yield equal("Q_t", f"N_f Q + {bare_wall_loss(sheet, 'A_{bare}', sheet.surface)}")
    if chain.source and chain.to_surface:
        yield equal("Q_t", over(f"{chain.source} - {sheet.surface}", added(chain.to_surface)))
    if chain.contact:
        yield equal("Q", over(f"{sheet.surface} - T_0", "R_c"))


def back_along_the_chain(sheet: Worksheet) -> Iterator[Block]:
    """The temperatures behind the root that the working has not yet found."""
    wall = sheet.fin.wall
    steps = []
    if wall and wall.contact and sheet.surface not in sheet.shown:
        steps.append(sheet.worked(sheet.surface, "T_0 + Q R_c"))
    if wall and wall.resistance and "T_b" not in sheet.shown:
        if sheet.total not in sheet.shown:
            steps.append(sheet.given(sheet.total))
        steps.append(sheet.worked("T_b", f"{sheet.surface} + {sheet.total} R_{{wall}}"))
    if steps:
        yield Text("Now go back along the chain, toward the base:")
        yield from steps
