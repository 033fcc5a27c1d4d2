"""What each symbol of a scheme means, at a node or in an element. To add a symbol, add a row to a table."""

from math import inf

import numpy as np

from tests.support.expressions import Unreadable
from tests.support.formula_symbols import IN_ELEMENT, JOINT, with_formulas
from tests.support.symbols import FIN, GAUSS, Point, area, conductivity, h_factor, h_r, perimeter


def edges_of(case):
    widths = np.geomspace(1, case.grading, case.cells)
    edges = case.length * np.cumsum([0, *widths]) / widths.sum()
    if case.has_joint:  # the nearest edge moves onto it
        joint = case.convert(JOINT, "length")
        edges = np.interp(
            edges, [0, min(edges[1:-1], key=lambda x: abs(x - joint)), case.length], [0, joint, case.length]
        )
    return edges.tolist()


def _node_temp(number):
    def rule(v):
        if number > len(v["temps"]):
            raise Unreadable(f"there is no node {number}")
        return v["temps"][number - 1]

    return rule


def _nodes(v):
    edges = np.array(v["edges"])
    return ((edges[1:] + edges[:-1]) / 2).tolist() if v.case.scheme == "finite-volume" else v["edges"]


def _faces(v):
    """Where the stretch that a node owns begins and ends."""
    if v.case.scheme == "finite-volume":
        return v["edges"][v["row"] : v["row"] + 2]
    return (v["x_W"] + v["x"]) / 2, (v["x"] + v["x_E"]) / 2


def _element_entry(name, shift):
    return lambda v: Point(
        with_formulas(ELEMENT, IN_ELEMENT, v.case), v.case, **v.given | {"element": v["row"] + shift}
    )[name]


def _tip_temp(v):
    if v.case.tip == "temperature":
        return v.case.tip_temp
    return v.case.convert(v["equations"].solution.tip_temp, "temperature")


def _coefficient(name):
    return lambda v: v.case.convert(float(getattr(v["equations"], name)[v["row"]]), "inverse length")


def _source(v):
    """b is what the node would gain at T = 0, and 0 °F is not 0 °C."""
    at_zero_celsius = v.case.convert(float(v["equations"].b[v["row"]]), "gradient")
    return at_zero_celsius - v["S_P"] * v.case.convert(0.0, "temperature")


def _wall_slope(v):
    """dq″/dT of the bare wall."""
    of_radiation = v.case.emissivity and 4 * v["ε"] * v["σ"] * (v["T_wall"] - v.case.absolute_zero) ** 3
    return v["h"] * h_factor(v, v["T_wall"]) * (1 + v.case.h_exponent) + of_radiation


def _resistance_behind_root(v):
    """What one root sees, with every given temperature and heat at 0."""
    supply = {"temperature": 0, "convective": v.case.h_base and v["R_b"]}.get(v.case.base, inf) + v["R_wall"]
    if v["result"].array and supply:
        supply = v["N_f"] / (1 / supply + v["h_wall"] * v["A_bare"])
    return supply + v["R_c"]


# Given: the solver's equations, the nodal temperatures "temps", and the "edges" of the cells.
MESH = FIN | {
    "N": lambda v: v.case.cells,
    "T_L": _tip_temp,
    "T()": lambda v: lambda x: float(np.interp(x, v["edges"], v["temps"])),
    "kA_b": lambda v: v["k"] * v["A_b"],
    "h_rL": lambda v: h_r(v, v["T_L"]),
    "h_cL": lambda v: v["h_tip"] * h_factor(v, v["T_L"]),
    "h_wall": _wall_slope,
    "R_e": _resistance_behind_root,
    "T_e": lambda v: v["T_0"] + v["Q"] * v["R_e"],
}

# Given also: the node's row. Beyond the first and the last node, W and E are the ends of the fin.
NODE = MESH | {
    **{f"T_{number}": _node_temp(number) for number in range(1, 10)},
    "nodes": _nodes,
    "x": lambda v: v["nodes"][v["row"]],
    "x_W": lambda v: [0, *v["nodes"]][v["row"]],
    "x_E": lambda v: [*v["nodes"], v["L"]][v["row"] + 1],
    "faces": _faces,
    "T_P": lambda v: v["temps"][v["row"]],
    "T_W": lambda v: [v["T_0"], *v["temps"]][v["row"]],
    "T_E": lambda v: [*v["temps"], v["T_L"]][v["row"] + 1],
    "N_P": lambda v: float(np.interp(v["x"], [v["x_W"], v["nodes"][v["row"]], v["x_E"]], [0, 1, 0])),
    "Δx": lambda v: v["edges"][1],
    "Δx_P": lambda v: v["faces"][1] - v["faces"][0],
    "δx_w": lambda v: v["x"] - v["x_W"],
    "δx_e": lambda v: v["x_E"] - v["x"],
    "A_w": lambda v: area(v, v["faces"][0]),
    "A_e": lambda v: area(v, v["faces"][1]),
    "p_P": lambda v: perimeter(v, sum(v["faces"]) / 2),
    "A_P": lambda v: area(v, sum(v["faces"]) / 2),
    "h_c": lambda v: v["h"] * h_factor(v, v["T_P"]),
    "c_b": lambda v: 1 / (v["R_e"] + v["δx_w"] / v["k_w"] / v["A_w"]) / v["kA_b"],
    "k_w": lambda v: conductivity(v, (v["T_W"] + v["T_P"]) / 2),
    "k_e": lambda v: conductivity(v, (v["T_E"] + v["T_P"]) / 2),
    "G_w": lambda v: v["k_w"] * v["A_w"] / v["δx_w"] / v["kA_b"],
    "G_e": lambda v: v["k_e"] * v["A_e"] / v["δx_e"] / v["kA_b"],
    "G_L": lambda v: (v["h_cL"] + v["h_rL"]) * v["A_L"] / v["kA_b"],
    "c": lambda v: v["G_L"] and 1 / (1 / v["G_e"] + 1 / v["G_L"]),
    "S": lambda v: v["p_P"] * v["Δx_P"] / v["kA_b"],
    "h_r": lambda v: h_r(v, v["T_P"]),
    "T_a": lambda v: v["T_f"] + (v["T_s"] - v["T_f"]) * v["h_rL"] / (v["h_cL"] + v["h_rL"]),
    "a_W": _coefficient("a_west"),
    "a_E": _coefficient("a_east"),
    "a_P": _coefficient("a_p"),
    "S_P": _coefficient("s_p"),
    "b": _source,
    "quoted": lambda v: [abs(v[name]) for name in ("a_W", "a_E", "a_P", "b")],
    **{name: _element_entry(name, -1) for name in ("K_21", "K_22", "f_2")},
    **{name: _element_entry(name, 0) for name in ("K_11", "K_12", "f_1")},
}


def _gauss_point(name, s):
    return {
        f"T_{name}": lambda v: v["T()"](v["start"] + s * v["Δx"]),
        f"A_{name}": lambda v: area(v, v["start"] + s * v["Δx"]),
        f"p_{name}": lambda v: perimeter(v, v["start"] + s * v["Δx"]),
        f"S_{name}": lambda v: v[f"p_{name}"] * v["Δx"] / 2 / v["kA_b"],
        f"h_c{name}": lambda v: v.case.h * h_factor(v, v[f"T_{name}"]),
        f"h_r{name}": lambda v: h_r(v, v[f"T_{name}"]),
    }


def _at_gauss_points(v):
    """The name of each point, and the two shape functions there."""
    return [(at, {1: 1 - s, 2: s}) for at, s in zip(_AT, GAUSS, strict=True)]


def _stiffness(i, j):
    def rule(v):
        of_side = (n[i] * n[j] * v[f"S_{at}"] * (v[f"h_c{at}"] + v[f"h_r{at}"]) for at, n in _at_gauss_points(v))
        return (-1) ** (i + j) * v["G"] + sum(of_side)

    return rule


def _load(i):
    def gain(v, at):
        case = v.case
        flux = v[f"h_c{at}"] * case.fluid_temp + v[f"h_r{at}"] * case.surroundings_temp + case.absorbed_flux
        return v[f"S_{at}"] * flux + case.generation * v[f"A_{at}"] * v["Δx"] / 2 / v["kA_b"]

    return lambda v: sum(n[i] * gain(v, at) for at, n in _at_gauss_points(v))


def _element_start(v):
    if not 0 <= v["element"] < v["N"]:
        raise Unreadable(f"there is no element {v['element'] + 1}")
    return v["edges"][v["element"]]


_AT = ("I", "II")
# Given also: the element's index.
ELEMENT = MESH | {
    **_gauss_point("I", GAUSS[0]),
    **_gauss_point("II", GAUSS[1]),
    **{f"K_{i}{j}": _stiffness(i, j) for i in (1, 2) for j in (1, 2)},
    **{f"f_{i}": _load(i) for i in (1, 2)},
    "start": _element_start,
    "Δx": lambda v: -v["start"] + v["edges"][v["element"] + 1],
    "s": lambda v: 0.3,
    "x": lambda v: v["start"] + v["s"] * v["Δx"],
    "N_1": lambda v: 1 - v["s"],
    "N_2": lambda v: v["s"],
    "T_1": lambda v: v["temps"][v["element"]],
    "T_2": lambda v: v["temps"][v["element"] + 1],
    "α": lambda v: GAUSS[1],
    "β": lambda v: GAUSS[0],
    "G": lambda v: sum(conductivity(v, v[f"T_{at}"]) * v[f"A_{at}"] for at in _AT) / 2 / v["Δx"] / v["kA_b"],
    "quoted": lambda v: [],
}
