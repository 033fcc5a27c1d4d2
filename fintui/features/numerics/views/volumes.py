"""The working of finite volumes: one cell, and the faces at the two ends."""

from collections.abc import Iterator

from fintui.blocks.view import Block, Heading, Text
from fintui.blocks.worksheet import added, equal, over, remark
from fintui.features.fin.views.working.ends import AT_TIP
from fintui.features.fin.views.working.laws import terms_of
from fintui.features.numerics.views.cells import divided, inner_balance, local_numbers, own_coefficients
from fintui.features.numerics.views.node import DIGITS, Coefficients, Node, coefficients, divisor, tip_face, tip_words
from fintui.features.numerics.views.scheme_base import base_face, supply_conductance
from fintui.model.units import PER_LENGTH, TEMPERATURE
from fintui.physics.ends import Film, Held


def volumes_introduction(node: Node) -> Iterator[Block]:
    """The balance of one cell, and the form that it is put in."""
    yield Heading("Finite volumes: one cell")
    yield from inner_balance(node)
    if not node.plain:
        yield Text(
            "A is taken at the faces w and e, and p at the node. Δx_P is the cell's length. "
            "δx is the distance from node to node, or from a node to an end of the fin.",
            "quiet",
        )
    yield from divided(node)


def volume_node(node: Node) -> Iterator[Block]:
    """One cell's coefficients. An end's face is half a cell from its node."""
    if node.first and node.last:
        yield Heading("The only cell" + tip_words(node.fin))
    elif node.last:
        yield Heading("Last cell" + tip_words(node.fin))
    else:
        yield Heading("First cell" if node.first else "An inner cell")
    held_base = node.first and isinstance(node.fin.base, Held)
    if held_base:
        yield Text("The base is half a cell away. Its temperature is known, so its term moves into S_P and b.")
    if not node.plain:
        yield from local_numbers(node)
    symbols = own_coefficients(node)
    if held_base:
        _add_held_face(node, symbols, "G_w", "T_b")
    elif node.first:
        yield from _add_base_face(node, symbols)
    if node.last:
        yield from _add_tip_face(node, symbols)
    yield from coefficients(node, symbols)


def _add_held_face(node: Node, symbols: Coefficients, link: str, temp: str) -> None:
    symbols.sinks.append(over("2", "Δx") if node.plain else link)
    symbols.sources.append(over(f"2 {temp}", "Δx") if node.plain else f"{link} {temp}")


def _add_base_face(node: Node, symbols: Coefficients) -> Iterator[Block]:
    """Adds the terms of a base that is not held to the first cell's, and yields the working that they need."""
    face = base_face(node)
    yield from face.working
    if not face.resistance:
        symbols.sources.append(face.source(divisor(node)))
        return
    yield Text("The heat then crosses half a cell. These steps in series have conductance c_b:")
    in_series = 1 / (1 / supply_conductance(node) + 1 / node.steady.system.a_east[0]) / node.scale
    half_cell = over("Δx", "2") if node.plain else over("1", "G_w")
    formula = over("1", f"{divisor(node)} {face.resistance} + {half_cell}")
    yield equal("c_b", formula, node.units.measure(float(in_series), PER_LENGTH, DIGITS))
    symbols.sinks.append("c_b")
    symbols.sources.append(f"c_b {face.temp}")


def _add_tip_face(node: Node, symbols: Coefficients) -> Iterator[Block]:
    """Adds the tip's terms to the last cell's, and yields the working that they need."""
    tip = node.fin.tip
    if isinstance(tip, Held):
        _add_held_face(node, symbols, "G_e", "T_L")
        return
    numbers, sink, source = tip_face(node)
    yield from numbers
    if not isinstance(tip, Film):
        symbols.sources.append(source)
        return
    yield Text("Heat crosses half a cell, and then leaves the tip. These two steps in series have conductance c:")
    system = node.steady.system
    link = system.a_west[-1] / node.scale
    s_u, s_p = (value * node.fin.section.tip_area / node.scale for value in tip.source(node.steady.excess[-1]))
    in_series = node.units.measure(float(link * -s_p / (link - s_p)), PER_LENGTH, DIGITS)
    if node.plain:
        yield equal("c", over("2 h_{tip}", "h_{tip} Δx + 2k"), in_series)
    else:
        yield equal("G_L", sink, node.units.measure(float(-s_p), PER_LENGTH, DIGITS) + remark(", for the face alone"))
        yield equal("c", over("G_e G_L", "G_e + G_L"), in_series)
    symbols.sinks.append("c")
    if tip.others and s_p:
        terms = terms_of(tip, AT_TIP)
        toward = node.units.measure(node.fin.fluid_temp - float(s_u / s_p), TEMPERATURE, DIGITS)
        yield Text("T_a is a weighted average of the temperatures that the tip loses heat to:")
        yield equal("T_a", over(added(terms.source), added(terms.coefficient)), toward)
        symbols.sources.append("c T_a")
    else:
        symbols.sources.append(source if tip.others else "c T_f")
