"""Which results apply to a fin, what to call each, and which of them its problem asks for."""

from typing import NamedTuple

from fintui.blocks.display import Display
from fintui.blocks.view import Text
from fintui.model import units
from fintui.model.outputs import OUTPUTS
from fintui.physics.ends import HeatInput, Held, Insulated
from fintui.solver.exact import Exact
from fintui.solver.performance import Performance, cooled_loss, ideal_loss, ratio, why_no_efficiency

_IF_NEGATIVE = {
    "side_loss": "In at sides",
    "tip_loss": "In at tip",
    "convection_loss": "Convected in",
    "radiation_loss": "Radiated in",
}


class Worded(NamedTuple):
    """A result under a label that says which way its heat goes, so that the number needs no minus sign."""

    name: str
    label: str
    sign: int = 1  # −1 where the label is for the opposite of the result's own direction

    def of(self, performance: Performance) -> float | None:
        """The value that goes with the label."""
        value = OUTPUTS[self.name].of(performance)
        return value and self.sign * value


def plainly(name: str) -> Worded:
    """A result under its usual label and with its own sign, as in JSON, sweeps and Find."""
    return Worded(name, OUTPUTS[name].label)


def _only_the_base_drives(exact: Exact) -> bool:
    """Whether the heat at the base is all that the fin loses, or all that it gains."""
    if exact.fin.sources:
        return False
    return exact.fin.cooled_tip is not None or min(exact.tip_loss, exact.side_loss) >= 0 or _only_gains(exact)


def _only_gains(exact: Exact) -> bool:
    return max(exact.tip_loss, exact.side_loss) <= 0 and not (has_set_tip(exact) and exact.tip_loss)


def has_set_tip(exact: Exact) -> bool:
    """Whether the tip has a temperature or a flux of its own, and so can heat or cool the fin."""
    tip = exact.fin.tip
    return isinstance(tip, Held | HeatInput) and not isinstance(tip, Insulated)


def worded(exact: Exact, name: str) -> Worded:
    """The label and the sign with which this fin's result is shown."""
    simple, negative = _only_the_base_drives(exact), (OUTPUTS[name].of(exact) or 0) < 0
    if name == "heat_rate" and negative:
        return Worded(name, "Heat gain" if simple else "Out at base", -1)
    if name == "heat_rate" and not simple:
        return Worded(name, "In at base")
    if name == "array.heat_rate" and negative:
        return Worded(name, "Array takes in" if simple else "All out at base", -1)
    if name == "array.heat_rate" and not simple:
        return Worded(name, "All in at base")
    if name in ("array.bare_heat_rate", "array.increase"):  # in the direction of the array's own heat
        return plainly(name)._replace(sign=worded(exact, "array.heat_rate").sign)
    if name in _IF_NEGATIVE and negative:
        return Worded(name, _IF_NEGATIVE[name], -1)
    if name == "tip_loss" and not simple:
        return Worded(name, "Out at tip")
    return plainly(name)


def asked_for(exact: Exact) -> list[str]:
    """The results that this kind of problem is set to find, beyond a plain fin's heat loss."""
    fin, wall, names = exact.fin, exact.fin.wall, []
    if exact.probe_temp is not None:
        names.append("probe_temp")
    if fin.sources:
        names.append("max_temp")
    if exact.array and not isinstance(fin.supply, HeatInput):
        names += ["array.heat_rate", "array.bare_heat_rate", "array.increase"]
    if not isinstance(fin.supply, Held) and not (fin.sources and exact.base_temp == exact.max_temp):
        names.append("base_temp")
    if wall and (wall.resistance or wall.contact):
        names.append("root_temp")
    return [name for name in names if OUTPUTS[name].of(exact) is not None]


def applicable(exact: Exact) -> list[str]:
    """Every result that means something for this fin, with those that say most first."""
    fin, wall = exact.fin, exact.fin.wall
    has_sides = bool(fin.section.base_perimeter)
    names = ["heat_rate", *asked_for(exact), "tip_temp"]
    if exact.array:
        names = ["array.heat_rate", *asked_for(exact), "heat_rate", "tip_temp", "array.efficiency"]
    if fin.sources:
        names.insert(names.index("max_temp") + 1, "max_temp_x")
        names.append("heat_generated")
    if not isinstance(fin.supply, Held):
        names.append("base_temp")
    if wall and wall.resistance and wall.contact:
        names.append("wall_temp")
    if has_sides:
        names.append("efficiency")
    if not fin.sources:  # or these ratios would compare heat that the base did not give
        names += ["effectiveness", "resistance"] if has_sides else ["resistance"]
        names += ["array.gain", "array.resistance"]
    names += ["array.fins", "side_loss", "tip_loss"] if has_sides else ["tip_loss"]
    if fin.sides.radiation:
        names += ["convection_loss", "radiation_loss"]
    if has_sides and not fin.sources:
        names.append("heat_per_mass")
    return [name for name in dict.fromkeys(names) if OUTPUTS[name].of(exact) is not None]


def no_efficiency(exact: Exact) -> list[Text]:
    """Why a fin has no efficiency, if it has none. Nobody expects one of a slab."""
    fin, balance = exact.fin, exact.balance
    if exact.efficiency is not None or not fin.section.base_perimeter:
        return []
    reason = why_no_efficiency(fin, ratio(cooled_loss(fin, balance), ideal_loss(fin, balance.root_excess)))
    return [Text(f"There is no efficiency, because {reason}.")]


def _stated(exact: Exact, name: str, show: Display) -> str:
    result = worded(exact, name)
    value, quantity = result.of(exact), OUTPUTS[name].quantity
    if name == "efficiency":
        return f"η {show.amount(value, quantity, 3)}"
    words = f"{result.label} {show.amount(value, quantity)}"
    if name == "max_temp":
        ends = {0.0: "the base", exact.fin.section.length: "the tip"}
        if exact.max_temp != exact.base_temp:
            ends[0.0] = "the root"
        return f"{words} at {ends.get(exact.max_temp_x) or show.brief(exact.max_temp_x, units.LENGTH, 4)}"
    if exact.array and name in ("heat_rate", "tip_loss"):
        return f"{words} per fin"
    return words


def answer(exact: Exact, show: Display) -> Text:
    """What the problem asks for, and then as many of the usual results as fill the line."""
    fin, asked = exact.fin, asked_for(exact)
    # What was given is no answer: a held tip's temperature, or the heat from a lone fin's heater.
    if isinstance(fin.tip, Held):
        usual = ["heat_rate", "tip_loss"]
    else:
        usual = ["heat_rate", "tip_temp", "efficiency"]
    if isinstance(fin.supply, HeatInput) and not exact.array:
        usual.remove("heat_rate")
    shown = applicable(exact)
    parts = [_stated(exact, name, show) for name in [*asked, *usual] if name in shown]
    if no_efficiency(exact):
        parts.append("no η")
    return Text(" · ".join(parts), "strong", one_line=True, needed=len(asked))
