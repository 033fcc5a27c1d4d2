"""A case and its results in the units of the working. pint converts them, so that fintui does not check itself."""

from functools import cache

import pint

from fintui.model.parameters import PARAMETERS
from tests.support.formula_symbols import LAWS

SYSTEMS = ("si", "us")
_BTU = "Btu_it/hour"
# Each kind of value, in SI and in US units.
KINDS = {
    "length": ("m", "ft"),
    "area": ("m**2", "ft**2"),
    "inverse length": ("1/m", "1/ft"),
    "temperature": ("degC", "degF"),
    "temperature difference": ("K", "degR"),
    "gradient": ("K/m", "degR/ft"),
    "change per degree": ("1/K", "1/degR"),
    "conductivity": ("W/m/K", f"{_BTU}/ft/degR"),
    "convection coefficient": ("W/m**2/K", f"{_BTU}/ft**2/degR"),
    "radiation constant": ("W/m**2/K**4", f"{_BTU}/ft**2/degR**4"),
    "heat flux": ("W/m**2", f"{_BTU}/ft**2"),
    "heat rate": ("W", _BTU),
    "heat rate per width": ("W/m", f"{_BTU}/ft"),
    "heat per volume": ("W/m**3", f"{_BTU}/ft**3"),
    "resistance": ("K/W", f"degR/({_BTU})"),
    "contact resistance": ("m**2*K/W", f"ft**2*degR/({_BTU})"),
}
_PURE_NUMBERS = ("fraction", "number", "count")


@cache
def _registry():
    return pint.UnitRegistry()


@cache
def _slope_and_zero(kind):
    """pint is slow, so it is asked only for two points of each conversion."""
    si, us = KINDS[kind]
    zero, hundred = (_registry().Quantity(value, si).m_as(us) for value in (0.0, 100.0))
    return (hundred - zero) / 100, zero


class Converted:
    """Stands in for a case, and gives each of its inputs in one system's units. `si` is the case itself."""

    def __init__(self, case, system, place=None):
        self.si, self.system, self.place = case, system, place
        self.absolute_zero = self.convert(-273.15, "temperature")

    def __repr__(self):
        return f"{self.si!r} in {self.system} units"

    def __getattr__(self, name):
        value = self.value(name) if name in PARAMETERS else getattr(self.si, name)
        setattr(self, name, value)
        return value

    def is_formula(self, name):
        return str(self.si.given.get(name)) in LAWS

    @property
    def has_formulas(self):
        return any(map(self.is_formula, self.si.given))

    @property
    def has_joint(self):
        return any(str(value).startswith("if(") for value in self.si.given.values())

    def at(self, x, temp=None):
        """The case with its formulas taken at this x and T. Until then they are taken at the base."""
        if not self.has_formulas:
            return self
        zero = self.convert(0.0, "temperature")
        celsius = None if temp is None else (temp - zero) / (self.convert(1.0, "temperature") - zero)
        return Converted(self.si, self.system, (x / self.convert(1.0, "length"), celsius))

    def _in_si(self, name):
        if not self.is_formula(name):
            return self.si.value(name)
        given = self.si.given
        x, temp = self.place or (0.0, given.get("base_temp", given["fluid_temp"]))
        return LAWS[str(given[name])](x, temp, given["length"])

    def value(self, name):
        value, quantity = self._in_si(name), PARAMETERS[name].quantity
        if value is None or quantity is None or quantity.name in _PURE_NUMBERS:
            return value
        return self.convert(value, quantity.name)

    def convert(self, value, kind):
        if self.system == "si":
            return value
        slope, zero = _slope_and_zero(kind)
        return slope * value + zero

    def heat_rate(self, value):
        return self.convert(value, "heat rate per width" if self.si.per_width else "heat rate")

    @property
    def strip(self):
        """The width in m of the strip that a wide fin's working is for. Any other fin is worked whole."""
        return 1 / self.convert(1.0, "length") if self.si.per_width else 1.0

    def resistance(self, value):
        return self.convert(value, "resistance") / self.strip
