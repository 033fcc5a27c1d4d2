"""The units of the working: one consistent set, so that every formula is true of the numbers as they are printed.

Tables and charts show a length in mm or inches. A formula cannot, since k and h are in metres or in feet.
"""

from typing import NamedTuple

import numpy as np

from fintui.blocks.formulas import number, remark
from fintui.blocks.view import Array, Text
from fintui.model import units
from fintui.model.numbers import brief
from fintui.model.units import BTU_PER_HOUR, FOOT, KELVIN, RANKINE, Quantity, System, Unit


def _pair(name: str, si: Unit, us: Unit) -> Quantity:
    return Quantity(name, [si, us], us=us.symbol)


PERIMETER = _pair("perimeter", Unit("m"), Unit("ft", FOOT))
GRADIENT = _pair("temperature gradient", Unit("K/m"), Unit("°F/ft", RANKINE / FOOT))
CURVATURE = _pair("temperature curvature", Unit("K/m²"), Unit("°F/ft²", RANKINE / FOOT**2))
CONDUCTANCE = _pair("conductance", Unit("W/K"), Unit("Btu/h·°F", BTU_PER_HOUR / RANKINE))
RESISTIVITY = _pair("resistivity", Unit("m·K/W"), Unit("h·ft·°F/Btu", RANKINE * FOOT / BTU_PER_HOUR))
RADIATION_CONSTANT = _pair(
    "radiation constant", Unit("W/m²·K⁴"), Unit("Btu/h·ft²·°R⁴", BTU_PER_HOUR / FOOT**2 / RANKINE**4)
)
# Its values are given in °C, as every temperature is.
ABSOLUTE_TEMPERATURE = _pair("absolute temperature", Unit("K", zero=KELVIN), units.TEMPERATURE.units["°R"])

# In place of the inches that the rest of fintui shows.
_IN_FEET = {
    units.LENGTH: units.LENGTH.units["ft"],
    units.AREA: units.AREA.units["ft²"],
    units.VOLUME: Unit("ft³", FOOT**3),
    units.VOLUME_PER_WIDTH: Unit("ft³/ft", FOOT**2),
}
# A wide fin is solved for a strip 1 m wide, and its US working is for a strip 1 ft wide.
_OF_A_FOOT_WIDE_STRIP = {units.AREA: Unit("ft²", FOOT), PERIMETER: Unit("ft")}
_ROUND_OFF = 1e-12


class WorkingUnits(NamedTuple):
    """Writes the solver's SI values in m, °C and W, or in ft, °F and Btu/h.

    >>> us = WorkingUnits("us")
    >>> us.number(0.6096, units.LENGTH), us.words(100, units.TEMPERATURE)
    ('2', '212 °F')
    """

    system: System
    per_width: bool = False

    def unit(self, quantity: Quantity) -> Unit:
        """The unit of a quantity in this set."""
        quantity = quantity.for_shape(self.per_width)
        if self.per_width and quantity is CONDUCTANCE:
            quantity = units.CONDUCTIVITY  # which has the unit of a conductance for a unit width
        if self.system != "us":
            return quantity.shown("base")
        if self.per_width and quantity in _OF_A_FOOT_WIDE_STRIP:
            return _OF_A_FOOT_WIDE_STRIP[quantity]
        return _IN_FEET.get(quantity, quantity.shown("us"))

    def symbol(self, quantity: Quantity) -> str:
        """The unit's symbol, for a sentence or a heading."""
        return self.unit(quantity).symbol

    def values(self, values: Array | float, quantity: Quantity) -> Array:
        """The values in this set's unit."""
        unit = self.unit(quantity)
        return _sum(np.asarray(values) / unit.scale, unit.zero)

    def value(self, value: float, quantity: Quantity) -> float:
        """One value in this set's unit."""
        return float(self.values(value, quantity))

    def number(self, value: float, quantity: Quantity, digits: int = 5) -> str:
        """A value as a factor or a term of a formula, with no unit."""
        return number(self.value(value, quantity), digits)

    def measure(self, value: float, quantity: Quantity, digits: int = 5) -> str:
        """A value and its unit, as the last side of a formula."""
        text, symbol = brief(self.value(value, quantity), digits), self.symbol(quantity)
        if symbol.startswith("1/"):  # "2 1/m" would read as a fraction
            return text + remark(f" {symbol.removeprefix('1/')}") + "^{-1}"
        return text + remark(f" {symbol}")

    def words(self, value: float, quantity: Quantity) -> str:
        """A value and its unit, for a sentence."""
        return self.unit(quantity).label(brief(self.value(value, quantity), 5).replace("-", "−"))

    def source(self, b: Array | float, s_p: Array | float) -> Array:
        """The b of a gain b + S_P·T that is divided by kA. It changes with the zero of T, and so needs S_P."""
        zero = self.unit(units.TEMPERATURE).zero
        return _sum(self.values(b, GRADIENT), -zero * self.values(s_p, units.PER_LENGTH))

    def note(self) -> list[Text]:
        """A line that names the units, where they are not SI."""
        if self.system == "us":
            return [Text("All formulas use ft, °F and Btu/h. 1 ft is 12 in.", "quiet")]
        return []


def _sum(scaled: Array, shift: Array | float) -> Array:
    """The sum, or exactly 0 where only round-off is left of it, as at 0 °F."""
    total = scaled + shift
    return np.where(np.abs(total) <= _ROUND_OFF * np.abs(shift), 0.0, total)
