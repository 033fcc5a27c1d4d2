"""The working of finite elements: one element's matrix, and how two elements make a node's equation.

It is Galerkin's method with linear elements, as in Lewis, Nithiarasu and Seetharamu, Fundamentals of the Finite Element
Method for Heat and Fluid Flow (2004).
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fintui.blocks.drawing import Sketch
from fintui.blocks.view import Array, Block, Heading, Text
from fintui.blocks.worksheet import PERIMETER, RESISTIVITY, added, bare, equal, factor, over
from fintui.features.fin.views.working.laws import (
    Place,
    local_coefficients,
    local_k,
    local_properties,
    power_law,
    source_symbols,
    terms_of,
)
from fintui.features.numerics.views.node import (
    DIGITS,
    Node,
    base_face,
    divisor,
    equation_in_numbers,
    held_node,
    legend,
    node_equation,
    plain_sizes,
    plain_sources,
    rows_at_joints,
    tip_face,
    tip_words,
)
from fintui.model.units import AREA, CONDUCTIVITY, GENERATION, LENGTH, PER_LENGTH, TEMPERATURE
from fintui.physics.formulas import BESIDE
from fintui.physics.traits import Trait
from fintui.solver.grid import GAUSS_POINTS, GaussPatches
from fintui.solver.system import conductances, path_states

ELEMENT = """\
     N1         N2
  1  *-.       .-*  1
        '-. .-'
        .-' '-.
  0  *-'       '-*  0
     o───────────o
   node 1      node 2
     |<── Δx ───>|"""
_GAUSS = {"I": "α T_1 + β T_2", "II": "β T_1 + α T_2"}  # the temperature of each point


class Element(NamedTuple):
    """The three different entries of an element's symmetric matrix K, and its two loads f, divided by kA."""

    k11: float
    k12: float
    k22: float
    f1: float
    f2: float


def _generation(node: Node, index: int) -> Array:
    """g at an element's two nodes. On a joint, it is that of the element's own side."""
    grid, gap = node.steady.grid, BESIDE * node.fin.section.length
    on_joints = np.isin([index, index + 1], rows_at_joints(node.steady))
    x = grid.x[index : index + 2] + on_joints * np.array([gap, -gap])
    return np.broadcast_to(node.fin.generation(x, node.steady.excess[index : index + 2]), 2)


def _element(node: Node, index: int) -> Element:
    """The part of the solved system that one element gives, in the units of the working."""
    fin, grid, excess = node.fin, node.steady.grid, node.steady.excess
    side = GaussPatches(grid.side.areas[:, index : index + 1] / node.scale)
    xs, at_points = (side.excesses(values[index : index + 2]) for values in (grid.x, excess))
    s_u, s_p = fin.linearised_loss(xs, at_points)
    link = float(conductances(fin, grid, excess)[index] / node.scale + side.shared(s_p)[0])
    k11, k22 = node.units.values(link - side.to_points(s_p), PER_LENGTH).tolist()
    start, end = grid.x[index : index + 2]
    areas = np.broadcast_to(fin.section.area(start + GAUSS_POINTS * (end - start)), GAUSS_POINTS.shape)
    volumes = GaussPatches(areas * (end - start) / 2 / node.scale).to_points(1.0)
    gains = side.to_points(s_u - s_p * fin.fluid_temp + fin.absorbed(xs, at_points))
    gains += volumes * _generation(node, index)
    f1, f2 = node.units.source(gains, side.to_points(s_p)).tolist()
    return Element(k11, node.units.value(-link, PER_LENGTH), k22, f1, f2)


def elements_introduction(node: Node) -> Iterator[Block]:
    """Galerkin's method, and the matrix of the first element."""
    fin = node.fin
    k = local_k(fin)
    generation, absorbed = node.sources
    flux = factor([*terms_of(fin.surface, Place()).flux, "-q_a" if absorbed else ""], "[]")
    yield Heading("Finite elements: one element")
    yield Text(ELEMENT, verbatim=True, sketch=Sketch("element", "One element and its two shape functions"))
    yield Text(
        "T is a straight line in each element. N1 and N2 are its shape functions, and s goes from 0 to 1 along it:"
    )
    yield equal("T", "N_1 T_1 + N_2 T_2", "(1 - s) T_1 + s T_2")
    yield Text(
        "An inner node P has the shape function N_P, which is 1 at P and 0 at its neighbours W and E. "
        "Multiply the fin's equation by N_P, and integrate by parts from W to E:"
    )
    lost = [f"∫ {k} A {over('dN_P', 'dx')} {over('dT', 'dx')} dx", f"∫ N_P p {flux} dx" if node.has_side else ""]
    yield equal(added(lost), "∫ N_P g A dx" if generation else "0")
    yield from legend(node)
    degrees = node.units.symbol(TEMPERATURE)
    yield Text(f"Divide by {divisor(node)}, and collect the terms{degrees and f', with T in {degrees}'}:")
    yield node_equation()
    yield Text("Each element adds K T − f to the equations of its two nodes. K is a 2×2 matrix, and f has two rows.")
    if node.plain:
        yield from _plain_element(node)
    else:
        yield from _general_element(node)


def _plain_element(node: Node) -> Iterator[Block]:
    element = _element(node, 0)
    yield from plain_sizes(node)
    yield Text("Every element has the same K and f:")
    own, shared, load = "", "", ""
    if node.has_side:
        own, shared, load = over("m^2 Δx", "3"), over("m^2 Δx", "6"), f"{over('m^2 Δx', '2')} T_f"
    yield equal("K_{11}", "K_{22}", added([over("1", "Δx"), own]), bare(element.k11, DIGITS))
    yield equal("K_{12}", "K_{21}", added([f"-{over('1', 'Δx')}", shared]), bare(element.k12, DIGITS))
    yield equal("f_1", "f_2", added([load, *plain_sources(node, half=True)]), bare(element.f1, DIGITS))


def _general_element(node: Node) -> Iterator[Block]:
    fin = node.fin
    yield Text("The integrals use two Gauss points: I at s = β, and II at s = α.")
    yield equal("β", r"\frac{1}{2} - \frac{1}{\sqrt{12}}", bare(GAUSS_POINTS[0, 0]))
    yield equal("α", "1 - β", bare(GAUSS_POINTS[1, 0]))
    if node.has_side:
        words = "G is the element's conductance, and S is a point's part of the side area. "
        words += f"Both are divided by {node.ka}."
    else:
        words = f"G is the element's conductance, divided by {node.ka}."
    yield Text(words, "quiet")
    if power_law(fin.surface):
        yield Text("h_cI, h_cII and h_cL are the convection coefficients at the two points and at the tip.", "quiet")
    if fin.radiation:
        yield Text("h_rI, h_rII and h_rL are the radiation coefficients at the two points and at the tip.", "quiet")
    if node.k != "k":
        yield Text("k_v is k at the element's centre of volume.", "quiet")
    if Trait.GENERATION_FORMULA in fin.traits:
        yield Text("The heat that is generated is taken at the element's two nodes.", "quiet")
    if fin.joints:
        yield Text("The nearest node is moved onto each joint, so no element has a joint inside it.", "quiet")
    yield from _worked_element(node, 0)
    if fin.joints and (after := rows_at_joints(node.steady)[0]):
        yield from _worked_element(node, after)


def _worked_element(node: Node, index: int) -> Iterator[Block]:
    """One element's K and f, after the numbers that they are made of."""
    fin, grid, excess = node.fin, node.steady.grid, node.steady.excess
    yield Text(f"For element {index + 1}{'' if fin.linear else ', at the final temperatures of the iteration'}:")
    xs, at_points = (np.ravel(grid.side.excesses(values[index : index + 2])).tolist() for values in (grid.x, excess))
    if node.by_formula:
        yield node.value("Δx", grid.x[index + 1] - grid.x[index], LENGTH)
        for name, x in zip(_GAUSS, xs, strict=True):
            yield node.value(f"A_{{{name}}}", fin.section.area(x), AREA)
            if node.has_side:
                yield node.value(f"p_{{{name}}}", fin.section.perimeter(x), PERIMETER)
    if not fin.linear:
        for (name, temp), at_point in zip(_GAUSS.items(), at_points, strict=True):
            yield equal(f"T_{{{name}}}", temp, node.units.measure(at_point + fin.fluid_temp, TEMPERATURE, DIGITS))
    if node.k != "k":
        yield node.value("k_v", np.ravel(fin.k(*path_states(fin, grid, excess)))[index], CONDUCTIVITY)
        conduction = over("k_v (A_{I} + A_{II})", f"2 Δx {node.ka}")
    elif fin.k_varies_with_temp:
        conduction = over("k(T_{I}) A_{I} + k(T_{II}) A_{II}", f"2 Δx {node.ka}")
    else:
        conduction = over("A_{I} + A_{II}", f"2 Δx {node.area}")
    conductance = conductances(fin, grid, excess)[index] / node.scale
    yield equal("G", conduction, node.units.measure(conductance, PER_LENGTH, DIGITS))
    places = {
        name: Place(f"T_{{{name}}}", hr=f"h_{{r{name}}}", hc=f"h_{{c{name}}}").named(name, fin) for name in _GAUSS
    }
    for (name, place), area, x, at_point in zip(places.items(), grid.side.areas[:, index], xs, at_points, strict=True):
        yield from local_properties(fin, place._replace(g=""), x, at_point, node.units)
        if node.has_side:
            share = node.units.measure(area / node.scale, RESISTIVITY, DIGITS)
            yield equal(f"S_{{{name}}}", over(f"p_{{{name}}} Δx", f"2 {node.ka}"), share)
            yield from local_coefficients(fin.surface_at(x), place, at_point, node.units)
    if Trait.GENERATION_FORMULA in fin.traits:
        yield from (node.value(f"g_{end}", g, GENERATION) for end, g in enumerate(_generation(node, index), 1))
    formulas = _entry_formulas(node, places)
    for (name, formula), value in zip(formulas.items(), _element(node, index), strict=True):
        yield equal(name, "K_{21}" if name == "K_{12}" else "", formula, bare(value, DIGITS))


def _entry_formulas(node: Node, places: dict[str, Place]) -> dict[str, str]:
    """The entries of K and f, in the order of `Element`."""
    sinks, sources, at_nodes = [], [], Trait.GENERATION_FORMULA in node.fin.traits
    for name, place in places.items():
        generation, absorbed = source_symbols(node.fin, place._replace(g="" if at_nodes else "g"))
        terms = terms_of(node.fin.surface, place)
        gained = factor([*terms.source, absorbed])
        side = f"S_{{{name}}} {gained}" if node.has_side else ""
        sinks.append(f"S_{{{name}}} {factor(terms.coefficient)}")
        sources.append(
            factor([side, over(f"{generation} A_{{{name}}} Δx", f"2 {node.ka}") if generation else ""], "[]")
        )
    formulas = {"K_{11}": "G", "K_{12}": "-G", "K_{22}": "G", "f_1": "", "f_2": ""}
    if node.has_side:
        formulas["K_{11}"] += f" + α^2 {sinks[0]} + β^2 {sinks[1]}"
        formulas["K_{12}"] += f" + α β [{sinks[0]} + {sinks[1]}]"
        formulas["K_{22}"] += f" + β^2 {sinks[0]} + α^2 {sinks[1]}"
    if sources[0]:
        formulas["f_1"] = f"α {sources[0]} + β {sources[1]}"
        formulas["f_2"] = f"β {sources[0]} + α {sources[1]}"
    if at_nodes:
        for end, areas in enumerate(("α A_{I} + β A_{II}", "β A_{I} + α A_{II}"), 1):
            formulas[f"f_{end}"] = added([formulas[f"f_{end}"], over(f"g_{end} ({areas}) Δx", f"2 {node.ka}")])
    return formulas


def _entries(node: Node, index: int, symbols: dict[str, str]) -> Iterator[Block]:
    """The values of some of one element's entries, by the names of `Element`."""
    yield Text(f"For element {index + 1}:")
    element = _element(node, index)
    for name, symbol in symbols.items():
        yield equal(symbol, bare(getattr(element, name), DIGITS))


def element_node(node: Node) -> Iterator[Block]:
    """One node's equation: the second row of the element to its west, plus the first row of that to its east."""
    if node.held:
        yield from held_node(node)
        return
    west = {} if node.first else {"k12": "K_{21}", "k22": "K_{22}", "f2": "f_2"}
    east = {} if node.last else {"k11": "K_{11}", "k12": "K_{12}", "f1": "f_1"}
    sink = source = ""
    if node.first:
        face = base_face(node)
        yield Heading("Node 1, on the base")
        yield Text("Add row 1 of element 1 to the heat that enters the root.")
        yield from face.working
        sink, source = face.sink(divisor(node)), face.source(divisor(node))
    elif node.last:
        yield Heading(f"Node {node.row + 1}, the last node" + tip_words(node.fin))
        yield Text("Add row 2 of the last element to the heat that crosses the tip's face.")
        numbers, sink, source = tip_face(node)
        yield from numbers
    else:
        yield Heading(f"Node {node.row + 1}, {'on a joint' if node.on_joint else 'an inner node'}")
        yield Text(f"Add row 2 of element {node.row} to row 1 of element {node.row + 1}.")
    if not node.plain:  # each element has its own numbers
        if west:
            yield from _entries(node, node.row - 1, west)
        if east:
            yield from _entries(node, node.row, east)
        yield Text("For the node:")
    rows, row = node.rows, node.row
    yield equal("a_W", "-K_{21}" if west else "", bare(rows.a_west[row], DIGITS))
    yield equal("a_E", "-K_{12}" if east else "", bare(rows.a_east[row], DIGITS))
    yield equal("a_P", added([west.get("k22", ""), east.get("k11", ""), sink]), bare(rows.a_p[row], DIGITS))
    yield equal("b", added([west.get("f2", ""), east.get("f1", ""), source]), bare(rows.b[row], DIGITS))
    yield equation_in_numbers(node)
