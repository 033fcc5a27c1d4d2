"""What each printed symbol means, worked out with no help from the views. To add a symbol, add a row to a table.

A row takes a `Point`, from which it can read the case and any other symbol. All are in the units of the working,
so a row passes whatever it takes from the solver through `v.case.convert`.
"""

from itertools import product
from math import e, hypot, pi, sqrt

import numpy as np
from scipy.integrate import quad

from fintui.model.outputs import OUTPUTS
from fintui.model.parameters import PARAMETERS
from tests.support.expressions import Unreadable

GAUSS = (0.5 - 0.5 / sqrt(3), 0.5 + 0.5 / sqrt(3))
_LEGENDRE = np.transpose(np.polynomial.legendre.leggauss(8)).tolist()


class Point(dict):
    """The values of the symbols at one place on a fin, each worked out when it is first asked for."""

    def __init__(self, rules, case, **given):
        super().__init__(given)
        self.rules, self.case, self.given = rules, case, given
        self.put_in = []  # the values that the formula in hand has in place of its symbols

    def __missing__(self, name):
        if name not in self.rules:
            raise Unreadable(f"{name} has no meaning here; give it a row in symbols.py or scheme_symbols.py")
        self[name] = self.rules[name](self)
        return self[name]

    def but(self, **changes):
        return Point(self.rules, self.case, **self.given | changes)

    def moved(self, x):
        return self.but(x=x)

    def unrounded(self, value, slack):
        """The quantity of which a number in an expression is the rounding, or else the number itself."""
        near = [true for true in self.put_in or self["quoted"] if abs(true - value) <= slack * (1 + 1e-6)]
        return min(near, key=lambda true: abs(true - value), default=value)

    def derivative(self, function, variable):
        """A difference of second order, which stays within the fin."""
        x, length = self["x"], self["L"]
        if not -1e-9 < x / length < 1 + 1e-9:
            raise Unreadable(f"x = {x} is not on the fin")
        step, weights = 1e-4 * length, {-1: -0.5, 1: 0.5}
        if not 0 < x < length:
            step, weights = step if x <= 0 else -step, {0: -1.5, 1: 2, 2: -0.5}
        points = [(weight, self.moved(x + count * step)) for count, weight in weights.items()]
        return sum(w * function(point) for w, point in points) / sum(w * point[variable] for w, point in points)

    def integral(self, function):
        """From node W to node E, with two Gauss points in each element."""
        if "edges" not in self:  # or else over the whole fin
            joint = [self["x_J"]] if self.case.has_joint else None
            return quad(lambda x: function(self.moved(x)), 0, self["L"], points=joint)[0]
        edges = self["edges"][self["row"] - 1 : self["row"] + 2]
        spans = zip(edges, np.diff(edges), strict=False)
        return sum(width / 2 * function(self.moved(start + s * width)) for start, width in spans for s in GAUSS)


# A and p, from the case and ξ = 1 − x/L.
SECTIONS = {
    "pin": lambda c, ξ: (pi * c.diameter**2 / 4, pi * c.diameter),
    "square": lambda c, ξ: (c.width**2, 4 * c.width),
    "rectangle": lambda c, ξ: (c.width * c.thickness, 2 * c.width + 2 * c.thickness),
    "plate": lambda c, ξ: (c.thickness, 2),
    "custom": lambda c, ξ: (c.area, c.perimeter),
    "tube": lambda c, ξ: (pi / 4 * (c.diameter**2 - (c.diameter - 2 * c.thickness) ** 2), pi * c.diameter),
    "slab": lambda c, ξ: (c.area, 0),
    "trapezoidal": lambda c, ξ: (c.thickness * ξ + c.tip_thickness * (1 - ξ), 2),
    "triangular": lambda c, ξ: (c.thickness * ξ, 2),
    "parabolic": lambda c, ξ: (c.thickness * ξ**2, 2),
    "cone": lambda c, ξ: (pi * (c.diameter * ξ) ** 2 / 4, pi * c.diameter * ξ),
    "annular": lambda c, ξ: (
        pi * (c.diameter + 2 * c.length * (1 - ξ)) * c.thickness,
        2 * pi * (c.diameter + 2 * c.length * (1 - ξ)),
    ),
}


def area(v, x):
    return SECTIONS[v.case.shape](v.case.at(x), 1 - x / v["L"])[0]


def face_slope(v, x):
    """How fast the half-thickness falls. A central difference is exact for these profiles."""
    before, after = (SECTIONS[v.case.shape](v.case, 1 - x / v["L"] + step) for step in (0.5, -0.5))
    thinning = (before[1] - after[1]) / pi if v.case.shape == "cone" else before[0] - after[0]
    return thinning / 2 / v["L"]


def perimeter(v, x):
    level = SECTIONS[v.case.shape](v.case.at(x), 1 - x / v["L"])[1]
    return level * hypot(1, face_slope(v, x)) if v.case.slant == "yes" else level


def along(v, function):
    """The integral of A or p over the fin."""
    return v["L"] / 2 * sum(weight * function(v, v["L"] * (1 + at) / 2) for at, weight in _LEGENDRE)


def once(rule):
    """A rule whose value is the same all along a fin, and slow to find."""

    def remembered(v):
        if rule not in v["memo"]:
            v["memo"][rule] = rule(v)
        return v["memo"][rule]

    return remembered


def h_factor(v, temp):
    """The local h ÷ the given one."""
    return abs((temp - v["T_f"]) / v["ΔT_0"]) ** v.case.h_exponent if v.case.h_exponent else 1.0


def flux(v, temp, h, emissivity=None):
    return h * h_factor(v, temp) * (temp - v["T_f"]) + h_r(v, temp, emissivity) * (temp - v.case.surroundings_temp)


def conductivity(v, temp):
    return v["k"] * (1 + (v.case.k_slope or 0) * (temp - v.case.k_temp))


def h_r(v, temp, emissivity=None):
    if not v.case.emissivity:
        return 0.0
    zero = v.case.absolute_zero
    return (emissivity or v["ε"]) * v["σ"] * ((temp - zero) ** 4 - (v["T_s"] - zero) ** 4) / (temp - v["T_s"])


def _input(name):
    def rule(v):
        if not PARAMETERS[name].applies(v.case.given):
            raise Unreadable(f"this case has no {name}")
        return v.case.value(name)

    return rule


def result(name, kind):
    """One of the solver's results. `kind` is a kind of value, or else a method of `Converted`."""

    def rule(v):
        value = OUTPUTS[name].of(v["result"])
        if value is None:
            raise Unreadable(f"this fin has no {name}")
        if kind in ("heat_rate", "resistance"):
            return getattr(v.case, kind)(value)
        return v.case.convert(value, kind) if kind else value

    return rule


_INPUTS = {
    "D": "diameter", "w": "width", "t": "thickness", "k": "k", "h": "h", "ε": "emissivity",
    "T_f": "fluid_temp", "T_s": "surroundings_temp", "q": "tip_flux", "t_L": "tip_thickness", "g": "generation",
    "q_a": "absorbed_flux", "ΔT_0": "h_excess", "T_bf": "base_fluid_temp", "h_b": "h_base", "q_b": "base_flux",
    "r_c": "contact_resistance", "s": "pitch", "D_o": "outer_diameter", "x_p": "probe", "n": "h_exponent",
}  # fmt: skip
CHAIN = {
    "T_b": result("base_temp", "temperature"),
    "T_wall": result("wall_temp", "temperature"),
    "T_0": result("root_temp", "temperature"),
    "Q": lambda v: v.case.heat_rate(round(v["result"].heat_rate, 9) and v["result"].heat_rate),  # 0, if only round-off
    "Q_t": result("array.heat_rate", "heat_rate"),
    "N_f": result("array.fins", None),
    "A_wall": lambda v: _input("wall_area")(v) * v.case.strip,
    "A_bare": lambda v: v["A_wall"] - v["N_f"] * v["A_b"],
    "R_b": lambda v: 1 / v["h_b"] / v["A_wall" if v["result"].array else "A_b"],
    "R_wall": lambda v: v.case.resistance(v.case.si.wall_resistance),
    "R_c": lambda v: v["r_c"] / v["A_b"],
}
FIN = (
    {symbol: _input(name) for symbol, name in _INPUTS.items()}
    | CHAIN
    | {
        "L": lambda v: v.case.length,
        "π": lambda v: pi,
        "e": lambda v: e,
        "σ": lambda v: v.case.convert(5.670374419e-8, "radiation constant"),
        "A": lambda v: area(v, v["x"]),
        "p": lambda v: perimeter(v, v["x"]),
        "A_b": lambda v: area(v, 0),
        "p_b": lambda v: perimeter(v, 0),
        "A_L": lambda v: area(v, v["L"]),
        "m": lambda v: sqrt(v.case.h * v["p_b"] / (v["k"] * v["A_b"])),
        "h_tip": lambda v: v["k"] * v["m"] if v.case.tip == "infinite" else _input("h_tip")(v),
        "k()": lambda v: lambda temp: conductivity(v, temp),
        "T": lambda v: v["T()"](v["x"]),
    }
)


# Given: the mesh study, and the N of one of its three finest meshes.
STUDY = {
    "Q()": lambda v: {row.cells: row.heat_rate for row in v["study"].rows}.__getitem__,
    "Q": lambda v: v["study"].rows[-1].heat_rate,
    "Q_∞": lambda v: v["study"].extrapolated_heat_rate,
    "p": lambda v: v["study"].order,
    "C": lambda v: (v["Q"] - v["Q_∞"]) * v["study"].rows[-1].cells ** v["p"],
    "GCI": lambda v: v["study"].gci,
    "quoted": lambda v: [],
}

_HEATS = [
    "Q",
    "ΔQ",
    *(f"Q_{name}" for name in ["t", "0", "1", "g", "s", "L", "{max}", "{bare}", "{ideal}", "{without}"]),
]
_RESISTANCES = ["R", *(f"R_{name}" for name in ["b", "c", "f", "k", "o", "t", "e", "{wall}", "{bare}"])]
_TEMPERATURES = ["T", "T(L)", "T(x_p)", "C_2", *(f"T_{name}" for name in ["a", "b", "e", "0", "{I}", "{II}", "{bf}"])]
_TEMPERATURES += [f"T_{{{name}}}" for name in ("wall", "max", "without", *range(1, 10))]
# The units that may follow the number of a formula, in SI and in US units, and the first sides that have them.
UNITS = {
    ("m", "ft"): ["p", "p_b", "r_1", "r_2", "Δx", "L", "D", "w", "t", "t_L", "s", "x_p", "x_{max}", "t_f", "s_{gap}"],
    ("m²", "ft²"): ["A", "A_b", "A_L", "S", "A_{wall}", "A_{bare}", "A_t"],
    ("m³", "ft³"): ["V"],
    ("m³/m", "ft³/ft"): ["V"],
    ("m^-1", "ft^-1"): ["m", r"\frac{1}{Δx}", "m^2 Δx", "G", "G_w", "G_e", "G_L", "c", "c_b"],
    ("K", "°F"): ["θ", "θ_b", "θ_0", "θ_p", "C_1", "C_2", "ΔT_0"],
    ("K", "°R"): ["T_s"],
    ("K/m", "°F/ft"): ["C_1"],
    ("°C", "°F"): _TEMPERATURES,
    ("W", "Btu/h"): _HEATS,
    ("W/m", "Btu/h·ft"): _HEATS,
    ("K/W", "°F·h/Btu"): _RESISTANCES,
    ("K·m/W", "°F·h·ft/Btu"): _RESISTANCES,
    ("W/K", "Btu/h·°F"): ["G_f", "G_t"],
    ("W/m²", "Btu/h·ft²"): ["q_a", *(rf"-{k} \frac{{d{name}}}{{dx}}" for k in ("k", "k(T)") for name in "θT")],
    ("W/m³", "Btu/h·ft³"): ["g", "g_t"],
    ("W/m·K", "Btu/h·ft·°F"): ["k", "k_w", "k_e", "G_f", "G_t"],
    ("W/m²·K", "Btu/h·ft²·°F"): [
        *("h", "U_{wall}", "U_t", "U_{bare}"),
        *(f"h_{name}" for name in ["r", "c", "{tip}", "{wall}", "{rL}", "{rI}", "{rII}", "{cL}", "{cI}", "{cII}"]),
    ],
    ("W/m²·K⁴", "Btu/h·ft²·°R⁴"): ["σ", "εσ"],
    ("m·K/W", "h·ft·°F/Btu"): ["S", "S_{I}", "S_{II}", "S_1", "S_2"],
}
# With formulas, each place has its own sizes and properties.
_PLACES = ["0", "1", "2", "b", "v", "w", "e", "P", "J", "I", "II", "P1", "P2", "w1", "w2", "e1", "e2"]
for _units, _stems in {
    ("m", "ft"): ["x_", "δx_", "Δx_", "p_"],
    ("m²", "ft²"): ["A_"],
    ("W/m·K", "Btu/h·ft·°F"): ["k_"],
    ("W/m²·K", "Btu/h·ft²·°F"): ["h_", "h_r", "h_c"],
    ("W/m³", "Btu/h·ft³"): ["g_"],
    ("W/m²", "Btu/h·ft²"): ["q_a"],
}.items():
    for _stem, _place in product(_stems, _PLACES):
        _letter, _, _subscript = (_stem + _place).partition("_")
        UNITS[_units] += [f"{_letter}_{_subscript}", f"{_letter}_{{{_subscript}}}"]
_TEMPERATURES.append("T(x_J)")
