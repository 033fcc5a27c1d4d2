"""The working of finite differences: one node, and the half cells at the two ends."""

from collections.abc import Iterator

from fintui.blocks.view import Block, Heading, Text
from fintui.blocks.worksheet import added, equal, factor, over
from fintui.features.fin.views.working.ends import AT_TIP
from fintui.features.fin.views.working.laws import terms_of
from fintui.features.numerics.views.cells import (
    conducted,
    divided,
    generated,
    inner_balance,
    local_numbers,
    own_coefficients,
    side_loss,
    sketch,
)
from fintui.features.numerics.views.node import (
    Coefficients,
    Node,
    coefficients,
    divisor,
    held_node,
    tip_face,
    tip_words,
)
from fintui.features.numerics.views.scheme_base import base_face
from fintui.physics.ends import Held

HALF_CELL = """\
    W     w     P
          ┌─────┐
────o─────┤     o tip
  heat in └──┬──┘
         side loss
          |<───>| half a cell"""
FIRST_HALF_CELL = """\
          P     e     E
          ┌─────┐
     base o     ├─────o────
  heat in └──┬──┘ heat in
         side loss
          |<───>| half a cell"""


def differences_introduction(node: Node) -> Iterator[Block]:
    """The balance of one node, and the form that it is put in."""
    yield Heading("Finite differences: one node")
    yield Text("Each node has a cell that reaches halfway to its neighbours.")
    yield from inner_balance(node)
    if node.plain:
        yield Text("This is the fin's equation with a central difference for the second derivative:")
        generation, absorbed = node.fin.sources
        sources = [over("g", "k") if generation else "", over("q_a p", "kA") if absorbed else ""]
        yield equal(added([over("T_W - 2 T_P + T_E", "Δx^2"), *sources]), "m^2 (T_P - T_f)" if node.has_side else "0")
    else:
        yield Text(
            "The nodes are δx apart, and the faces w and e are halfway between them. "
            "Δx_P is the length of P's cell, and p_P is the perimeter in its middle.",
            "quiet",
        )
    yield from divided(node)


def _base_half_cell(node: Node, symbols: Coefficients) -> Iterator[Block]:
    """The balance of the node on a base that is not held. Adds the base's terms to the node's."""
    face = base_face(node)
    yield Heading("Node 1, a half cell on the base")
    yield sketch(node, FIRST_HALF_CELL)
    yield from face.working
    yield Text("Node P is the fin's root. The heat that it gains equals the heat that it loses:")
    gained = added([face.entering("T_P"), conducted(node, "e"), generated(node, half=True)])
    yield equal(gained, side_loss(node, half=True) or "0")
    symbols.sinks.append(face.sink(divisor(node)))
    symbols.sources.append(face.source(divisor(node)))


def difference_node(node: Node) -> Iterator[Block]:
    """One node's coefficients. The node on an end that is not held owns half a cell."""
    tip = node.fin.tip
    if node.held:
        yield from held_node(node)
        return
    symbols = own_coefficients(node, half=node.first or node.last)
    if node.first:
        yield from _base_half_cell(node, symbols)
    elif node.last and not isinstance(tip, Held):
        yield Heading(f"Node {node.row + 1}, a half cell" + tip_words(node.fin))
        yield sketch(node, HALF_CELL)
        yield Text("Node P is on the tip, so T_L is T_P. The heat that it gains equals the heat that it loses:")
        numbers, sink, source = tip_face(node)
        face = factor(terms_of(tip, AT_TIP).linearised, "[]")
        area = "A" if node.plain else "A_L"
        lost = added([side_loss(node, half=True), f"{area} {face}" if face else ""])
        yield equal(added([conducted(node, "w"), generated(node, half=True)]), lost or "0")
        yield from numbers
        symbols.sinks.append(sink)
        symbols.sources.append(source)
    else:
        yield Heading(f"Node {node.row + 1}, an inner node")
    if not node.plain:
        yield from local_numbers(node)
    yield from coefficients(node, symbols)
