"""The Equations view in 2-D: each kind of node as a course derives it, and then the whole system."""

from collections.abc import Iterator

import numpy as np

from fintui.blocks.view import Array, Block, Column, Formula, Heading, Offer, Table, Text, View
from fintui.blocks.worksheet import WorkingUnits, added, bare, equal, number, over
from fintui.features.field.study.field import Field, field_of
from fintui.features.field.views.faces import balance, multiplier, sketch, tidy
from fintui.features.field.views.node_values import DIGITS, NEIGHBOURS, Node, Solved
from fintui.features.fin.views.working.dimensionless import in_theta
from fintui.features.fin.views.working.laws import (
    law_legend,
    power_law,
    power_law_constants,
    source_values,
    stefan_boltzmann,
)
from fintui.features.fin.views.working.typed import steady_formulas, typed_formulas
from fintui.features.fin.views.working.worksheet import SCOPE
from fintui.kit.context import Context
from fintui.model.case import Case
from fintui.model.errors import InputError
from fintui.model.message import advice
from fintui.model.numbers import brief
from fintui.model.parameter import Entry
from fintui.model.parameters import PARAMETERS
from fintui.model.schemes import SCHEMES
from fintui.model.text import capitalised, counted
from fintui.model.units import CONDUCTIVITY, CONVECTION, LENGTH, TEMPERATURE, System
from fintui.physics.storage import wall_capacity
from fintui.physics.traits import Trait

MOST_IN_MATRIX = 12  # unknowns
# The smallest grids that have every kind of node.
SMALL_GRIDS = {"finite-difference": "3x2", "finite-volume": "3x3"}
KINDS = {
    "interior": "in the interior",
    "surface": "on the surface",
    "axis": "on the axis",
    "tip": "on the tip",
    "corner": "at the tip's corner",
    "tip axis": "on the axis at the tip",
    "base": "on the base",
    "base corner": "at the base's corner",
    "base axis": "on the axis at the base",
}
_TIME_LEVELS = {
    "implicit": "The implicit method takes every other T at the end of the step.",
    "explicit": "The explicit method takes every other T at the start of the step.",
    "crank-nicolson": "Crank–Nicolson takes the mean of the heat flows at the start and at the end of the step.",
}


def _temp(i: int, j: int) -> str:
    return f"T_{{{i + 1},{j + 1}}}"


def _examples(solved: Solved) -> Iterator[tuple[str, Node]]:
    """One node of each kind that the grid has. One serves for all the nodes of a held end."""
    kinds, held_ends = solved.grid.kinds, set()
    for kind, words in KINDS.items():
        if not len(found := np.argwhere(kinds == kind)):
            continue
        i, j = found[found[:, 0] == found[0, 0]][-1].tolist()
        if solved.rows.held[i, j]:
            if i in held_ends:
                continue
            held_ends.add(i)
        yield words, Node(solved, i, j)


def _in_numbers(node: Node) -> Formula:
    """The solver's own equation, such as 4 T₂,₂ = T₁,₂ + T₃,₂ + T₂,₁ + T₂,₃."""
    rows, (i, j) = node.solved.rows, node.index

    def term(values: Array, symbol: str) -> str:
        text = number(values[i, j], DIGITS)
        return {"0": "", "1": symbol}.get(text, f"{text} {symbol}")

    left = [term(rows.stored, f"Δ{_temp(i, j)}"), term(rows.own, _temp(i, j))]
    right = [term(rows.links[side], _temp(i + along, j + across)) for side, (along, across) in NEIGHBOURS.items()]
    return equal(added(left) or "0", added([*right, bare(rows.b[i, j], DIGITS) if rows.b[i, j] else ""]) or "0")


def _node(words: str, node: Node, said: set[Formula]) -> Iterator[Block]:
    """A node's sketch, balance, tidy form and numbers. A shared value that is `said` already is not repeated."""
    solved, cell, (i, j) = node.solved, node.cell, node.index
    owner = SCHEMES[solved.grid.scheme].owner
    yield Heading(f"{capitalised(owner)} {i + 1},{j + 1}, {words}")
    yield sketch(cell, f"The cell of a node {words}")
    if solved.rows.held[i, j]:
        yield Text("This end has a fixed T, so each of its nodes is known, even one on the surface:")
        known = solved.units.measure(solved.fin.fluid_temp + node.excess, TEMPERATURE, DIGITS)
        yield equal(_temp(i, j), "T_L" if i else "T_b", known)
        return
    yield Text("The heat that enters the cell " + ("is stored:" if cell.stores else "adds up to 0:"))
    yield balance(cell)
    if cell.centred and any(face.films or (face.temp and not face.inner) for face in cell.faces):
        yield Text("Heat from a boundary must cross half a cell to reach the node.", "quiet")
    if any(film.h == "h_e" for face in cell.faces for film in face.films):
        yield Text("To the root, all that is behind it acts as one coefficient h_e to one temperature T_e.", "quiet")
    yield Text(f"Multiply by {multiplier(cell)}, and collect the terms:")
    yield tidy(cell)
    yield Text("For this fin:")
    yield from (line for line in dict.fromkeys(node.shared) if line not in said)
    said.update(node.shared)
    yield from dict.fromkeys(node.own)
    yield _in_numbers(node)


def _symbols(solved: Solved) -> Iterator[Block]:
    """What the symbols that all nodes share mean, and their values."""
    fin, units, (along, across) = solved.fin, solved.units, solved.names
    whole = "the axis" if solved.grid.across.rings else "one face"
    sentences = [f"Node i,j is number i from the base and j from {whole}. W, E, S and N are the neighbours of P."]
    if solved.radii is None:
        sentences.append("Areas and volumes are for a unit width.")
    else:
        sentences.append("Each cell is a ring, and the 2π of its areas and its volume is left out.")
        sentences.append("r_m is the radius of its middle.")
    if solved.radii is not None or fin.k_varies_with_temp or Trait.K_FORMULA in fin.traits:
        sentences.append("A small w, e, s or n marks a value at that face.")
    sentences += [law_legend(fin.surface, units), units.says("T", TEMPERATURE)]
    if solved.grid.has_faces:
        sentences.append("f is the share of a boundary's heat that is left when half a cell is in its way.")
    if not fin.linear:
        sentences.append("A value that depends on T is taken at the final temperatures.")
        sentences.append("T_side and T_L are those of a cell's faces." if solved.grid.has_faces else "")
    yield Text(" ".join(filter(None, sentences)), "quiet")
    yield from typed_formulas(solved.case, units)
    steps = [units.measure(step, LENGTH, DIGITS) for step in solved.steps]
    if solved.square:
        yield equal(along, across, steps[0])
    else:
        yield from (equal(along, steps[0]), equal(across, steps[1]))
        yield equal("β", over(along, across), bare(solved.steps[0] / solved.steps[1], DIGITS))
    if "k" in steady_formulas(solved.case):
        yield Text("From here on, k alone is its value at the base.", "quiet")
    yield equal("k", units.measure(fin.nominal_k, CONDUCTIVITY, DIGITS))
    if Trait.H_FORMULA not in fin.traits:
        yield equal("h", units.measure(fin.nominal_h, CONVECTION, DIGITS))
    yield equal("T_f", units.measure(fin.fluid_temp, TEMPERATURE, DIGITS))
    if law := power_law(fin.surface):
        yield from power_law_constants(law, units)
    if radiation := fin.radiation:
        yield stefan_boltzmann(units)
        if Trait.EMISSIVITY_FORMULA not in fin.traits:
            yield equal("ε", bare(radiation.emissivity, DIGITS))
        yield equal("T_s", units.measure(fin.fluid_temp + radiation.surroundings_excess, TEMPERATURE, DIGITS))
    yield from source_values(fin, units)


def _matrix(solved: Solved) -> Table:
    """The equations of the unknown nodes. A known neighbour's term has moved into b."""
    rows = solved.rows
    unknown = [(i, j) for i, j in np.argwhere(~rows.held).tolist()]
    matrix, b = np.diag(rows.own[~rows.held]), rows.b[~rows.held]
    for row, (i, j) in enumerate(unknown):
        for side, (along, across) in NEIGHBOURS.items():
            link, other = rows.links[side][i, j], (i + along, j + across)
            if other in unknown:
                matrix[row, unknown.index(other)] = -link
            elif link:
                b[row] += link * rows.temp[other]
    named = {f"T({i + 1},{j + 1})": values for (i, j), values in zip(unknown, matrix.T, strict=True)}
    if solved.step:
        named["ΔT"] = rows.stored[~rows.held]
    cells = {
        name: [brief(value, 5).replace("-", "−") for value in values] for name, values in {**named, "= b": b}.items()
    }
    return Table([Column(name, texts) for name, texts in cells.items()], "The system as a matrix")


def _coefficients(solved: Solved) -> Table:
    """The coefficients of every unknown node."""
    rows, free = solved.rows, ~solved.rows.held
    named = {f"a_{side}": links for side, links in rows.links.items()} | {"a_P": rows.own}
    if solved.step:
        named["s"] = rows.stored
    columns = [Column(name, index + 1, decimals=0) for name, index in zip("ij", np.nonzero(free), strict=True)]
    columns += [Column(name, values[free], digits=DIGITS, minus="−") for name, values in named.items()]
    b = Column("b", rows.b[free], solved.units.symbol(TEMPERATURE), DIGITS, minus="−")
    return Table([*columns, b], "The coefficients of each unknown node")


def _require_plain_cells(solved: Solved) -> None:
    """Refuse a fin whose cells are stretched to fit a joint, or share the heat that a wall stores."""
    fin, fix = solved.fin, advice("; the other 2-D results take it") + "."
    SCOPE.require(fin.traits)
    if name := next((formula.name for formula in fin.formulas if formula.joints), ""):
        cause = " jumps along the fin, and the 2-D equations are not written out for a fin with a joint"
        raise InputError(PARAMETERS[name].subject + cause + fix, name)
    if solved.step and fin.wall and fin.wall.plate and wall_capacity(fin, 1.0):
        name = fin.wall.plate.parameter
        cause = " makes the wall store heat, and the 2-D equations in time are not written out for that"
        raise InputError(PARAMETERS[name].subject + cause + fix, name)


def working(solved: Solved, method: str = "implicit") -> list[Block]:
    """The symbols, one node of each kind, and then all the equations."""
    _require_plain_cells(solved)
    grid, unknowns = solved.grid, int((~solved.rows.held).sum())
    label = SCHEMES[grid.scheme].label.replace(" ", "-")
    answer = f"{counted(unknowns, label + ' equation')} on a grid of {grid.intervals[0]} × {grid.intervals[1]}"
    blocks = [Text(answer, "strong"), *solved.units.note(), *_symbols(solved)]
    if solved.step:
        stores = "ρ c is the heat capacity of a unit volume, and ΔT is a node's rise in one step Δt."
        blocks.append(Text(f"{stores} {_TIME_LEVELS[method]} Whatever changes with time has its last value.", "quiet"))
    said: set[Formula] = set()
    for words, node in _examples(solved):
        blocks += _node(words, node, said)
    if 0 < unknowns <= MOST_IN_MATRIX:
        blocks += [
            Heading("The whole system"),
            Text("The known temperatures have moved into b.", "quiet"),
            _matrix(solved),
        ]
    if unknowns:
        each = equal(added(["s ΔT_P" if solved.step else "", "a_P T_P"]), "a_W T_W + a_E T_E + a_S T_S + a_N T_N + b")
        blocks += [Heading("Every node"), each, _coefficients(solved)]
    return in_theta(blocks, solved.fin, solved.units.system, note_at=1)


def _no_grid(case: Case) -> View:
    """How to give a grid, with the offer of a small one."""
    small = SMALL_GRIDS.get(case.scheme, SMALL_GRIDS["finite-volume"])
    how = advice(f" Set Grid (--grid), for example to {small}.")
    blocks: list[Block] = [
        Text("The equations need a grid of your own.", "strong"),
        Text("The automatic mesh is too fine and too uneven to write out." + how),
        Text(advice("A grid is the intervals along × across, or their sizes: 10mm x 2.5mm."), "quiet"),
    ]
    change, prompt = {"field.grid": Entry(small)}, f"use a grid of {small}"
    offer = Offer(lambda document: document.with_changes(change), f"Now Grid = {small}", prompt)
    return View(blocks, offer=offer)


def equations_view(result: Field, system: System) -> View:
    """The working of a field that was solved on the user's own grid."""
    if result.grid is None:
        return _no_grid(result.case)
    units = WorkingUnits(system, result.per_width)
    if run := result.in_time:
        blocks = working(Solved(result.case, run.fin, result.plane, units, run.lengths[-1]), run.method)
    else:
        blocks = working(Solved(result.case, result.fin, result.plane, units))
    return View(blocks, result.warnings, wide=True)


def equations(context: Context) -> View:
    """The Equations view."""
    return equations_view(field_of(context.document), context.system)
