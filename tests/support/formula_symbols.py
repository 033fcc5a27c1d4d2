"""Fins with formulas, and what their symbols mean. Each formula is written again in Python, to check fintui's."""

from math import exp, sqrt

import numpy as np
from scipy.integrate import quad

from tests.support.symbols import GAUSS, area, flux, h_factor, h_r, once, perimeter

# By its text, a function of x, T and L in SI.
LAWS = {
    "19 - 7*x/L mm": lambda x, T, L: 0.019 - 0.007 * x / L,
    "if(x < 33 mm, 19, 13) mm": lambda x, T, L: 0.019 if x < 0.033 else 0.013,
    "if(x < 33 mm, 390, 17)": lambda x, T, L: 390 if x < 0.033 else 17,
    "if(x < 33 mm, 60 + 0.1*T, 17 + 90*x)": lambda x, T, L: 60 + 0.1 * T if x < 0.033 else 17 + 90 * x,
    "table(TK, 200,31, 900,67)": lambda x, T, L: 31 + 36 * (T + 73.15) / 700,
    "29*exp(-x/L)": lambda x, T, L: 29 * exp(-x / L),
    "if(x < 33 mm, 29, 83)": lambda x, T, L: 29 if x < 0.033 else 83,
    "7*dT^0.25": lambda x, T, L: 7 * abs(T - 23) ** 0.25,
    "0.4 + 0.3*sqrt(x/L + 1)": lambda x, T, L: 0.4 + 0.3 * sqrt(x / L + 1),
    "if(x < 33 mm, 0, 9e5*(1 + 0.001*T))": lambda x, T, L: 0 if x < 0.033 else 9e5 * (1 + 0.001 * T),
    "2700*x/L": lambda x, T, L: 2700 * x / L,
    "0.3*(x + 0.01)^2": lambda x, T, L: 0.3 * (x + 0.01) ** 2,
}
JOINT = 0.033
_TAPER, _STEP, _METALS, _WARM_METALS, _TABLE, _FADING, _TWO_H, _FREE, _PAINT, _HEATER, _SUN, _SHELL = LAWS
FORMULAS = [
    {"diameter": _TAPER, "tip": "adiabatic"},
    {"k": _METALS},
    {"diameter": _STEP, "k": _WARM_METALS, "h": _TWO_H, "generation": _HEATER, "absorbed_flux": _SUN},
    {"k": _TABLE, "h": _FREE, "tip": "temperature", "tip_temp": 58},
    {"h": _FADING, "emissivity": _PAINT, "surroundings_temp": -11, "h_exponent": 0.27, "h_excess": 41},
    {"h": _FREE, "diameter": _TAPER, "base": "power", "base_power": 13.7, "contact_resistance": 2.9e-4},
    {"h": _TWO_H, "emissivity": 0.73, "k_slope": 0.0013, "k_temp": 37, "generation": 1.9e6},
    {"h": _FADING, "k": _METALS, "fins": 17, "wall_area": 0.13},
    {"shape": "custom", "area": _SHELL, "perimeter": 0.061, "generation": _HEATER},
]


def with_formulas(rules, more, case):
    return rules | more if case.has_formulas else rules


def k_at(v, x, temp):
    return v.case.at(x, temp).k * (1 + (v.case.k_slope or 0) * (temp - v.case.k_temp))


def _properties(suffix, x, temp, of_coefficients=None):
    """h, ε, g and q_a with this subscript, and h_r and h_c with that one, from two functions of a point."""
    names = {"h_": "h", "ε_": "emissivity", "g_": "generation", "q_a": "absorbed_flux"}
    rules = {
        symbol + suffix: lambda v, name=name: v.case.at(x(v), temp(v)).value(name) for symbol, name in names.items()
    }
    if of_coefficients is not None:
        rules["h_r" + of_coefficients] = lambda v: h_r(v, temp(v), v.case.at(x(v), temp(v)).emissivity)
        rules["h_c" + of_coefficients] = lambda v: v.case.at(x(v), temp(v)).h * h_factor(v, temp(v))
    return rules


def _beside(v, x, side):
    return x + side * 1e-11 * v["L"]


def _local(name):
    return lambda v: v.case.at(v["x"], v["T"]).value(name)


_SIZES = {"D": "diameter", "g": "generation", "q_a": "absorbed_flux", "h": "h", "ε": "emissivity"}
_ANYWHERE = {
    **{symbol: _local(name) for symbol, name in _SIZES.items()},
    **_properties("0", lambda v: 0.0, lambda v: v["T_0"]),
    "k": lambda v: k_at(v, v["x"], v["T"]) if v.case.is_formula("k") else v.case.k,
    "k_b": lambda v: v.case.k,
    "kA_b": lambda v: v.case.k * v["A_b"],
    "h_tip": lambda v: v.case.at(v["L"], v["T_L"]).h,
    "h_w": lambda v: v.case.at(0.0, v["T_wall"]).h,
    "ε_L": lambda v: v.case.at(v["L"], v["T_L"]).emissivity,
    "h_rL": lambda v: h_r(v, v["T_L"], v["ε_L"]),
}


def _over_fin(v, function):
    return quad(function, 0, v["L"], points=[v.case.convert(JOINT, "length")], epsrel=1e-12)[0]


def _ideal(v, temp):
    def lost(x):
        return flux(v, temp, v.case.at(x, temp).h, v.case.at(x, temp).emissivity)

    return _over_fin(v, lambda x: perimeter(v, x) * lost(x)) + (v.case.tip == "convective") * v["A_L"] * lost(v["L"])


IN_DERIVATION = _ANYWHERE | {
    "x_J": lambda v: v.case.convert(JOINT, "length"),
    "S": once(lambda v: _over_fin(v, lambda x: perimeter(v, x))),
    "V": once(lambda v: _over_fin(v, lambda x: area(v, x))),
    "Q_max": lambda v: _ideal(v, v["T_0"]),
    "Q_bare": lambda v: v["A_bare"] * flux(v, v["T_wall"], v["h_w"]),
    "Q_ideal": lambda v: v["N_f"] * _ideal(v, v["T_wall"]) + v["Q_bare"],
}


def _face(side, index, beyond):
    """A face's k and G. On a joint, its two halves are in series."""
    nodes = (beyond, "P") if side == "w" else ("P", beyond)

    def x(v):
        return v["faces"][index]

    def conductance(v):
        if v.case.scheme == "finite-volume" and v.case.has_joint and np.isclose(x(v), v["x_J"]):
            return 1 / sum(v[f"δx_{side}{n}"] / v[f"k_{side}{n}"] / v[f"A_{side}{n}"] for n in (1, 2)) / v["kA_b"]
        return v[f"k_{side}"] * v[f"A_{side}"] / v[f"δx_{side}"] / v["kA_b"]

    rules = {f"k_{side}": lambda v: k_at(v, x(v), (v[f"T_{beyond}"] + v["T_P"]) / 2), f"G_{side}": conductance}
    for n, way, node in zip((1, 2), (-1, 1), nodes, strict=True):
        rules[f"k_{side}{n}"] = lambda v, way=way, node=node: k_at(v, _beside(v, x(v), way), v[f"T_{node}"])
        rules[f"A_{side}{n}"] = lambda v, way=way: area(v, _beside(v, x(v), way))
        rules[f"δx_{side}{n}"] = lambda v, node=node: abs(x(v) - v[f"x_{node}"])
    return rules


def _half_cell(n, way):
    def middle(v):
        return (v["x_P"] + v["faces"][n - 1]) / 2

    return _properties(f"P{n}", lambda v: _beside(v, v["x_P"], way), lambda v: v["T_P"], str(n)) | {
        f"Δx_P{n}": lambda v: abs(v["x_P"] - v["faces"][n - 1]),
        f"A_P{n}": lambda v: area(v, middle(v)),
        f"p_P{n}": lambda v: perimeter(v, middle(v)),
        f"S_{n}": lambda v: v[f"p_P{n}"] * v[f"Δx_P{n}"] / v["kA_b"],
    }


AT_NODE = {
    **_ANYWHERE,
    **_properties("P", lambda v: v["x_P"], lambda v: v["T_P"], ""),
    **_face("w", 0, "W"),
    **_face("e", 1, "E"),
    **_half_cell(1, -1),
    **_half_cell(2, 1),
    "T": lambda v: v["T()"](v["x"]) if v.case.scheme == "finite-element" else v["T_P"],
    "x_P": lambda v: v["nodes"][v["row"]],
    "x_J": IN_DERIVATION["x_J"],
}


def _gauss_place(s):
    return lambda v: v["start"] + s * v["Δx"]


def _k_at_centre(v):
    s = (v["A_I"] * GAUSS[0] + v["A_II"] * GAUSS[1]) / (v["A_I"] + v["A_II"])
    return k_at(v, v["start"] + s * v["Δx"], v["T_1"] + s * (v["T_2"] - v["T_1"]))


def _load(end):
    def rule(v):
        total = 0
        for name, s in zip(("I", "II"), GAUSS, strict=True):
            gain = v[f"h_c{name}"] * v["T_f"] + v[f"h_r{name}"] * v.case.surroundings_temp + v[f"q_a{name}"]
            made = v[f"g_{end}"] * v[f"A_{name}"] * v["Δx"] / 2 / v["kA_b"]
            total += (s if end == 2 else 1 - s) * (v[f"S_{name}"] * gain + made)
        return total

    return rule


IN_ELEMENT = {
    **_ANYWHERE,
    **_properties("I", _gauss_place(GAUSS[0]), lambda v: v["T_I"], "I"),
    **_properties("II", _gauss_place(GAUSS[1]), lambda v: v["T_II"], "II"),
    "g_1": lambda v: v.case.at(_beside(v, v["start"], 1), v["T_1"]).generation,
    "g_2": lambda v: v.case.at(_beside(v, v["start"] + v["Δx"], -1), v["T_2"]).generation,
    "k_v": _k_at_centre,
    "G": lambda v: v["k_v"] * (v["A_I"] + v["A_II"]) / 2 / v["Δx"] / v["kA_b"],
    "f_1": _load(1),
    "f_2": _load(2),
}
