"""What each symbol of a derivation means, at a point along the fin. To add a symbol, add a row to the table."""

from math import exp, inf, log, sqrt

import numpy as np
from scipy.special import i0, i1, k0, k1

from fintui.model.conditions import with_base_sizes
from fintui.model.shapes import SHAPES
from fintui.solver.exact import solve_exactly
from tests.support.symbols import FIN, along, area, face_slope, flux, once, perimeter, result


def _two_solutions(v):
    """The functions that C₁ and C₂ multiply. The second is left out where it is infinite at the tip."""
    m, z, ξ = v["m"], v["z"], v["ξ"]
    if v.case.shape == "annular":
        return (i0(m * v["r"]), k0(m * v["r"])) if m else (log(v["r"]), 1)
    if v.case.shape == "trapezoidal":
        return (i0(v["u"]), k0(v["u"])) if m else (log(v["A"] / v["A_b"]), 1)
    if v.case.shape == "triangular":
        return (i0(2 * z * sqrt(ξ)),)
    if v.case.shape == "parabolic":
        return (ξ ** v["n"],)
    if v.case.shape == "cone":
        return (i1(2 * z * sqrt(ξ)) / sqrt(ξ),)
    return (exp(m * v["x"]), exp(-m * v["x"])) if m else (v["x"], 1)


def _is_plane_wall(v):
    return SHAPES[v.case.shape].uniform and not v["m"]


def _left_to_constants(v):
    """The solution without its particular part. A plane wall's is in T."""
    if _is_plane_wall(v):
        return v["T"] + v["g_t"] * v["x"] ** 2 / 2 / v["k"]
    return v["θ"] - (v["g_t"] and v["θ_p"])


def _constants(v):
    """C₁ and C₂, from the exact temperatures at the ends."""
    ends = [v.moved(0.0), v.moved(v["L"])][: 2 if v["A_L"] else 1]
    solutions = [_two_solutions(end) for end in ends]
    return [*np.linalg.solve(solutions, [_left_to_constants(end) for end in ends]).tolist(), 0.0]


def _root_conductance(v):
    """From the same fin, alone, with its root held 10 K warmer."""
    behind = dict.fromkeys(["wall_resistance", "contact_resistance", "fins", "pitch", "wall_area"])
    warmer = v.case.si.replace(base="temperature", base_temp=v["exact"].root_temp + 10, **behind)
    more = v.case.heat_rate(solve_exactly(warmer).heat_rate) - v["Q"]
    return more / v.case.convert(10, "temperature difference") if abs(more) > 1e-12 * abs(v["Q"]) else 0.0


def _far_temp(v):
    """To which a fin's conductance leads."""
    return v["T_L" if _is_plane_wall(v) and v.case.tip == "temperature" and not v["exact"].array else "T_f"]


def _ideal_loss(v, temp):
    of_tip = v["A_L"] and v.case.tip == "convective" and v["A_L"] * flux(v, temp, v["h_tip"])
    return v["S"] * flux(v, temp, v["h"]) + of_tip


def _disc_ratio(v):
    """C₁/C₂ of a disc that only its root drives: what the rim conducts, it loses."""
    u, beta = v["m"] * v["r_2"], v["β"] if v.case.tip == "convective" else 0
    return -(beta * k0(u) - k1(u)) / (beta * i0(u) + i1(u))


def _temp_without_fins(v):
    second_fluid = v.case.base == "convective"
    resistance = v["R_wall"] + (second_fluid and v["R_b"])
    return v["T_bf" if second_fluid else "T_b"] - v["Q_without"] * resistance


def _excess_at(v, x):
    if x == inf:
        case = v.case.si
        far = solve_exactly(case.replace(length=100 * case.value("length"))).tip_temp
        return v.case.convert(far - case.fluid_temp, "temperature difference")
    return v["T()"](x) - v["T_f"]


def _quoted_in_derivation(v):
    values = [v["A_b"], v["p_b"], v["m"], v["k"], v["L"], v.case.k_slope or 0]
    values += [abs(v.case.fluid_temp), abs(v.case.k_temp)]
    if v["exact"].method == "closed-form" and v["A_L"]:
        of_source = v["g_t"] and (v["θ_p"] if v["m"] else v["g_t"] / 2 / v["k"])
        values += [abs(v["C_1"]), abs(v["C_2"]), abs(of_source)]
    return values


# Given: x, the exact solution, and its temperature "T()".
DERIVATION = FIN | {
    "∞": lambda v: inf,
    "θ": lambda v: v["T"] - v["T_f"],
    "θ()": lambda v: lambda x: _excess_at(v, x),
    "θ_b": lambda v: v["T_b"] - v["T_f"],
    "θ_L": lambda v: _excess_at(v, v["L"]),
    "ξ": lambda v: 1 - v["x"] / v["L"],
    "z": lambda v: v["m"] * v["L"],
    "n": lambda v: v.case.h_exponent or max(np.roots([1, 1, -(v["z"] ** 2)])),
    "λ": lambda v: face_slope(v, v["x"]),
    "u": lambda v: 2 * sqrt(v["h"] * v["p"] * v["A"] / v["k"]) * v["L"] / abs(v["A_b"] - v["A_L"]),
    "u_b": lambda v: v.moved(0.0)["u"],
    "r_2": lambda v: v["r_1"] + v["L"],
    "B": _disc_ratio,
    "θ_0": lambda v: _excess_at(v, 0.0),
    "T_L": lambda v: v["T()"](v["L"]),
    "g_t": lambda v: v.case.generation + v.case.absorbed_flux * v["p_b"] / v["A_b"],
    "θ_p": lambda v: v["g_t"] / v["k"] / v["m"] ** 2,
    "r_1": lambda v: v["D"] / 2,
    "r": lambda v: v["r_1"] + v["x"],
    "β": lambda v: v["h_tip"] / (v["m"] * v["k"]),
    "constants": once(_constants),
    "C_1": lambda v: v["constants"][0],
    "C_2": lambda v: v["constants"][1],
    "S": once(lambda v: along(v, perimeter)),
    "V": once(lambda v: along(v, area)),
    "G_f": once(_root_conductance),
    "Q_0": lambda v: v["Q"] - (v["G_f"] and v["G_f"] * (v["T_0"] - _far_temp(v))),
    "G_t": lambda v: v["h"] * v["A_bare"] + (v["G_f"] and v["N_f"] / (1 / v["G_f"] + v["R_c"])),
    "Q_1": lambda v: v["Q_t"] - v["G_t"] * (v["T_wall"] - v["T_f"]),
    "R_f": lambda v: v["θ_0"] / v["Q"],
    "R_k": lambda v: (v["T_0"] - v["T_L"]) / v["Q"],
    "R_o": lambda v: (v["T_wall"] - v["T_f"]) / v["Q_t"],
    "Q_max": lambda v: _ideal_loss(v, v["T_0"]),
    "Q_bare": lambda v: v["A_bare"] * flux(v, v["T_wall"], v["h"]),
    "Q_ideal": lambda v: v["N_f"] * _ideal_loss(v, v["T_wall"]) + v["Q_bare"],
    "T_without": _temp_without_fins,
    "Q_s": result("side_loss", "heat_rate"),
    "Q_L": result("tip_loss", "heat_rate"),
    "Q_g": result("heat_generated", "heat_rate"),
    "x_max": result("max_temp_x", "length"),
    "T_max": result("max_temp", "temperature"),
    "η": result("efficiency", None),
    "ε_f": result("effectiveness", None),
    "R": result("resistance", "resistance"),
    "η_o": result("array.efficiency", None),
    "ε_o": result("array.gain", None),
    "R_t": result("array.resistance", "resistance"),
    "Q_without": result("array.bare_heat_rate", "heat_rate"),
    "ΔQ": result("array.increase", "heat_rate"),
    "R_bare": result("array.bare_resistance", "resistance"),
    "U_wall": result("array.u_wall", "convection coefficient"),
    "U_t": result("array.u_total", "convection coefficient"),
    "U_bare": result("array.u_bare", "convection coefficient"),
    "A_t": lambda v: v["A_bare"] + v["N_f"] * (v["S"] + (v.case.tip == "convective") * v["A_L"]),
    "s_gap": result("array.gap", "length"),
    "t_f": lambda v: v.case.convert(SHAPES[v.case.shape].spacing.across(with_base_sizes(v.case.si.given)), "length"),
    "quoted": once(_quoted_in_derivation),
}
