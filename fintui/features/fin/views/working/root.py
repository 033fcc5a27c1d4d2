"""The temperature of a root that is not held, for a fin with a closed form: the fin is one more link of the chain."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fintui.blocks.view import Block, Heading, Text
from fintui.blocks.worksheet import CONDUCTANCE, added, equal, factor, over, without_round_off
from fintui.features.fin.views.working.chain import back_along_the_chain, chain_of
from fintui.features.fin.views.working.constants import root_conductance
from fintui.features.fin.views.working.worksheet import ExactSheet
from fintui.model.units import POWER, RESISTANCE
from fintui.physics.ends import HeatInput, Held


class Response(NamedTuple):
    """How much heat a fin takes: Q = G_f (T_root − `far`) + Q_0. Any of the formulas may be left empty."""

    conductance: str = ""  # G_f
    offset: str = ""  # Q_0
    needs: Sequence[Block] = ()  # whatever defines their symbols
    resistance: str = ""  # 1/G_f, where the books write that instead
    far: str = "T_f"


def root_temperature(sheet: ExactSheet, response: Response) -> Iterator[Block]:
    """The chain, solved with the fin."""
    fin, tip = sheet.fin, sheet.fin.tip
    conductance = root_conductance(fin)
    sheet.let("G_f", conductance, CONDUCTANCE)
    yield Heading("The temperature of the root")
    yield from response.needs
    set_flux = isinstance(tip, HeatInput) and tip.entering
    held_tip = isinstance(tip, Held) and response.far == "T_f"
    if fin.sources or set_flux or held_tip or not conductance:
        yield from _by_conductances(sheet, response)
    else:
        yield from _by_resistances(sheet, response)
    yield from back_along_the_chain(sheet)


def _by_resistances(sheet: ExactSheet, response: Response) -> Iterator[Block]:
    """The books' circuit, for a fin that only its root drives."""
    chain, far = chain_of(sheet), response.far
    own = "R_f" if far == "T_f" else "R_k"
    sheet.let(own, 1 / sheet.value("G_f"), RESISTANCE)
    between = f"from its root to {'the fluid' if far == 'T_f' else 'its tip'}"
    if response.resistance:
        yield from (Text(f"The fin is one resistance, {between}:"), sheet.worked(own, response.resistance))
    else:
        yield Text(f"The solution above makes the fin one conductance G_f, or one resistance, {between}:")
        yield from (sheet.stated("G_f", response.conductance), sheet.worked(own, over("1", "G_f")))
    if sheet.result.array:
        yield from _array_by_resistances(sheet)
    elif chain.source:
        yield Text("The resistances are in series:")
        yield sheet.worked("Q", over(f"{chain.source} - {far}", added([*chain.to_root, own])))
    if sheet.root not in sheet.shown:
        yield sheet.worked(sheet.root, f"{far} + Q {own}")


def _array_by_resistances(sheet: ExactSheet) -> Iterator[Block]:
    chain = chain_of(sheet)
    branch = added([chain.contact, "R_f"])
    if sheet.surface not in sheet.shown:
        each = sheet.value("R_f") + (sheet.value("R_c") if chain.contact else 0.0)
        sheet.let("R_o", 1 / (sheet.value("N_f") / each + sheet.value("h") * sheet.value("A_{bare}")), RESISTANCE)
        yield Text("The fins and the bare wall are in parallel. Together they have the resistance R_o:")
        yield sheet.worked("R_o", over("1", f"{over('N_f', branch)} + h A_{{bare}}"))
        if chain.source:
            yield sheet.worked("Q_t", over(f"{chain.source} - T_f", added([*chain.to_surface, "R_o"])))
        yield sheet.worked(sheet.surface, "T_f + Q_t R_o")
    if chain.contact:
        yield from (Text("For one fin and its joint:"), sheet.worked("Q", over(f"{sheet.surface} - T_f", branch)))


def _by_conductances(sheet: ExactSheet, response: Response) -> Iterator[Block]:
    """For a fin that a source or its tip also drives, or that has no conductance."""
    far, conductance = response.far, sheet.value("G_f")
    offset = sheet.value("Q") - conductance * (sheet.value(sheet.root) - sheet.value(far))
    sheet.let("Q_0", without_round_off(offset, sheet.value("Q")), POWER)
    if conductance:
        yield Text(
            "By the solution above, the heat that the fin takes is a straight line against the root's temperature:"
        )
        yield equal("Q", f"G_f ({sheet.root} - {far}) + Q_0")
        yield sheet.stated("G_f", response.conductance)
    else:
        yield Text("The heat Q0 that the fin takes does not depend on the root's temperature:")
    yield sheet.stated("Q_0", response.offset)
    chain = chain_of(sheet)
    if sheet.result.array:
        yield from _array_by_conductances(sheet)
    elif chain.source:
        resistance = factor(chain.to_root)
        yield Text("Put this into the equation of the chain:")
        if conductance:
            taken = over(f"G_f ({chain.source} - {far}) + Q_0", f"1 + G_f {resistance}")
        else:
            taken = "Q_0"
        yield from (sheet.worked("Q", taken), sheet.worked(sheet.root, f"{chain.source} - Q {resistance}"))
    else:
        yield from (Text("Q is known, so:"), sheet.worked(sheet.root, f"{far} + {over('Q - Q_0', 'G_f')}"))


def _array_by_conductances(sheet: ExactSheet) -> Iterator[Block]:
    chain, conductance = chain_of(sheet), sheet.value("G_f")
    divisor = 1 + conductance * sheet.value("R_c") if chain.contact else 1.0

    def through_joint(heat: str) -> str:
        return over(heat, "1 + G_f R_c") if chain.contact else heat

    if not conductance:
        yield sheet.given("G_f")
    if sheet.surface not in sheet.shown:
        share = sheet.value("N_f") / divisor
        sheet.let("G_t", share * conductance + sheet.value("h") * sheet.value("A_{bare}"), CONDUCTANCE)
        sheet.let("Q_1", share * sheet.value("Q_0"), POWER)
        yield Text("All the fins and the bare wall together give another straight line:")
        yield equal("Q_t", f"G_t ({sheet.surface} - T_f) + Q_1")
        yield sheet.worked("G_t", f"{through_joint('N_f G_f')} + h A_{{bare}}")
        yield sheet.worked("Q_1", through_joint("N_f Q_0"))
        if chain.source:
            resistance = factor(chain.to_surface)
            yield sheet.worked("Q_t", over(f"G_t ({chain.source} - T_f) + Q_1", f"1 + G_t {resistance}"))
            yield sheet.worked(sheet.surface, f"{chain.source} - Q_t {resistance}")
        else:
            yield sheet.worked(sheet.surface, f"T_f + {over('Q_t - Q_1', 'G_t')}")
    if chain.contact:
        yield Text("For one fin and its joint:")
        yield sheet.worked("Q", through_joint(f"G_f ({sheet.surface} - T_f) + Q_0"))
        yield sheet.worked("T_0", f"{sheet.surface} - Q R_c")
