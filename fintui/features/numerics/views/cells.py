"""What the two schemes that balance the heat of a cell share: finite volumes and finite differences."""

from collections.abc import Iterator

from fintui.blocks.view import Block, Formula, Text
from fintui.blocks.worksheet import RESISTIVITY, added, equal, factor, over
from fintui.features.fin.views.working.laws import Place, local_coefficients, terms_of
from fintui.features.numerics.views.node import (
    DIGITS,
    Coefficients,
    Node,
    divisor,
    legend,
    plain_sizes,
    plain_sources,
    standard_form,
)
from fintui.features.numerics.views.scheme_base import supply_conductance
from fintui.model.units import CONDUCTIVITY, PER_LENGTH
from fintui.physics.ends import Film, Held
from fintui.physics.surfaces import PowerConvection
from fintui.solver.system import conductances

CELL = """\
    W     w     P     e     E
          ┌───────────┐
────o─────┤     o     ├─────o────
  heat in └─────┬─────┘ heat in
            side loss
          |<── Δx ───>|"""
AT_NODE = Place("T_P")


def conducted(node: Node, side: str) -> str:
    """The heat that a neighbour conducts in, before the equation is divided by kA."""
    drop = f"T_{side.upper()} - T_P"
    if node.plain:
        return f"kA {over(drop, 'Δx')}"
    k = f"k_{side}" if node.fin.conductivity.slope else "k"
    return f"{k} A_{side} {over(drop, f'δx_{side}')}"


def side_loss(node: Node, half: bool = False) -> str:
    """The heat that the node's side loses."""
    if not node.has_side:
        return ""
    absorbed = "-q_a" if node.fin.sources.absorbed_flux else ""
    flux = factor([*terms_of(node.fin.sides, AT_NODE).linearised, absorbed], "[]")
    if not node.plain:
        return f"p_P Δx_P {flux}"
    return f"p {over('Δx', '2') if half else 'Δx'} {flux}"


def generated(node: Node, half: bool = False) -> str:
    """The heat that is generated in the node's cell."""
    if not node.fin.sources.generation:
        return ""
    if not node.plain:
        return "g A_P Δx_P"
    return f"g A {over('Δx', '2') if half else 'Δx'}"


def sketch(node: Node, drawing: str) -> Text:
    """The drawing of a cell, without the side loss if there is none."""
    if not node.has_side:
        drawing = "\n".join(line.replace("┬", "─") for line in drawing.splitlines() if "side loss" not in line)
    return Text(drawing, verbatim=True)


def inner_balance(node: Node) -> Iterator[Block]:
    """The balance of a cell with a neighbour on each side."""
    made = ", and is generated in its cell" if node.fin.sources.generation else ""
    if node.has_side:
        goes = "The same heat is lost from its side"
    else:
        goes = "None can leave, so the total is 0"
    yield sketch(node, CELL)
    yield Text(f"Heat comes to node P from its neighbours W and E{made}. {goes}:")
    yield equal(added([conducted(node, "w"), conducted(node, "e"), generated(node)]), side_loss(node) or "0")
    yield from legend(node)


def divided(node: Node) -> Iterator[Block]:
    """The form that the balance is put in, and what its symbols mean."""
    yield Text(f"Divide by {divisor(node)}, and collect the terms:")
    yield from standard_form(node)
    if node.plain:
        yield from plain_sizes(node)
        return
    if node.has_side:
        yield Text("G is the conductance of a face, and S is the area of the side. Both are divided by k A_b.", "quiet")
    else:
        yield Text("G is the conductance of a face, divided by k A_b.", "quiet")
    if node.fin.sources.generation:
        yield Text("A_P is the area in the middle of the cell.", "quiet")
    if isinstance(node.fin.sides.convection, PowerConvection):
        yield Text("h_c is the convection coefficient at the node, and h_cL is the one at the tip.", "quiet")
    if node.fin.conductivity.slope:
        yield Text("At a face, k(T) uses the average of the temperatures on its two sides.", "quiet")
    if node.fin.sides.radiation:
        yield Text("h_r is the radiation coefficient at the node, and h_rL is the one at the tip.", "quiet")
    if not node.fin.linear:
        yield Text("The numbers use the final temperatures of the iteration.", "quiet")


def _face_conductivity(node: Node, side: str, path: int) -> Formula:
    """k of one face, at the mean temperature of the points on either side of it."""
    beyond = f"T_{side.upper()}"
    if side == "w" and node.first:
        beyond = node.sheet().root
    elif side == "e" and node.last:
        beyond = "T_L"
    value = node.fin.conductivity.at(float(node.steady.excess[path : path + 2].mean()))
    return equal(f"k_{side}", f"k({over(f'{beyond} + T_P', '2')})", node.units.measure(value, CONDUCTIVITY, DIGITS))


def local_numbers(node: Node) -> Iterator[Formula]:
    """G for each face that conducts, S for the side, and h_r: what a fin that is not plain needs at each node."""
    fin, grid, excess = node.fin, node.steady.grid, node.steady.excess
    point = node.row + 1 if grid.ends_are_faces else node.row
    values = conductances(fin, grid, excess) / node.scale
    for side, path in (("w", point - 1), ("e", point)):
        cut = grid.ends_are_faces and node.last and side == "e" and not isinstance(fin.tip, Held | Film)
        if node.first and side == "w" and not isinstance(fin.base, Held):
            cut = not supply_conductance(node)  # a set heat crosses the face, whatever its conductance is
        if 0 <= path < len(values) and not cut:
            if fin.conductivity.slope:
                yield _face_conductivity(node, side, path)
                formula = over(f"k_{side} A_{side}", f"k A_b δx_{side}")
            else:
                formula = over(f"A_{side}", f"A_b δx_{side}")
            yield equal(f"G_{side}", formula, node.units.measure(values[path], PER_LENGTH, DIGITS))
    if not node.has_side:
        return
    side_area = grid.side.areas[point] / node.scale
    yield equal("S", over("p_P Δx_P", "k A_b"), node.units.measure(side_area, RESISTIVITY, DIGITS))
    yield from local_coefficients(fin.sides, AT_NODE, float(excess[point]), node.units)


def own_coefficients(node: Node, half: bool = False) -> Coefficients:
    """The coefficients of a node with a neighbour on each side, or of one that owns `half` a cell."""
    generation, absorbed = node.fin.sources
    if node.plain:
        symbols = Coefficients(over("1", "Δx"), over("1", "Δx"), [], plain_sources(node, half))
        sink = over("m^2 Δx", "2") if half else "m^2 Δx"
        source = f"{sink} T_f"
    else:
        symbols = Coefficients("G_w", "G_e", [], [over("g A_P Δx_P", "k A_b") if generation else ""])
        terms = terms_of(node.fin.sides, AT_NODE)
        sink, source = f"S {factor(terms.coefficient)}", f"S {factor([*terms.source, 'q_a' if absorbed else ''])}"
    if node.has_side:
        symbols.sinks.append(sink)
        symbols.sources.insert(0, source)
    return symbols
