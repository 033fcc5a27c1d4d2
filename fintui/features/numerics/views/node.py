"""What the working of every scheme shares: one node, its coefficients, and the faces of the base and the tip.

Every term is divided by k·A at the base, as the equations are. The notation a_P, a_W, a_E, S_P and b is that of
Patankar, Numerical Heat Transfer and Fluid Flow (1980), chapters 3 and 4.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fintui.blocks.view import Array, Block, Formula, Heading, Text
from fintui.blocks.worksheet import WorkingUnits, added, bare, equal, factor, number, over
from fintui.features.fin.views.working.laws import (
    Place,
    at_tip,
    law_legend,
    local_coefficients,
    power_law,
    power_law_constants,
    source_symbols,
    source_values,
    stefan_boltzmann,
    terms_of,
    tip_formulas,
    tip_properties,
    tip_stand_in,
)
from fintui.features.fin.views.working.root import chain_links, chain_of, wall_h
from fintui.features.fin.views.working.typed import typed_formulas
from fintui.features.fin.views.working.worksheet import FinSheet
from fintui.features.numerics.study.equations import Equations, dividing_area, nodal_system
from fintui.model.sections import Uniform
from fintui.model.shapes import SHAPES
from fintui.model.text import joined
from fintui.model.units import AREA, CONDUCTIVITY, CONVECTION, LENGTH, PER_LENGTH, RESISTANCE, TEMPERATURE, Quantity
from fintui.physics.ends import Held, Insulated
from fintui.physics.fin import Fin
from fintui.physics.textbook import as_textbook
from fintui.physics.traits import FORMULAS, Trait
from fintui.solver.steady import Steady


class Rows(NamedTuple):
    """a_p·T_P = a_west·T_W + a_east·T_E + b for each node, where a_p = a_west + a_east − s_p."""

    a_west: Array
    a_p: Array
    a_east: Array
    s_p: Array
    b: Array


def rows_in(result: Equations, units: WorkingUnits) -> Rows:
    """The equations as they are when the fin is worked in these units from the start."""
    per_length = (result.a_west, result.a_p, result.a_east, result.s_p)
    a_west, a_p, a_east, s_p = (units.values(values, PER_LENGTH) for values in per_length)
    b = units.source(result.b, result.s_p)
    steady = result.solution.steady
    for end in nodal_system(steady.grid, steady.system).held:  # 1·T_P = b has no length in it
        a_p[end], s_p[end], b[end] = 1, -1, units.value(result.b[end], TEMPERATURE)
    return Rows(a_west, a_p, a_east, s_p, b)


def rows_at_joints(steady: Steady) -> list[int]:
    """The rows of the nodes on the joints, or of the cells on both sides of each."""
    if faces := steady.grid.joint_faces:
        return sorted(set((faces.cells.ravel() - 1).tolist()))
    if split := steady.grid.split_volumes:
        return list(map(int, split.owners[len(steady.grid.x) :]))
    return []


DIGITS = 7


class Node(NamedTuple):
    """One row of the equations. The first has the index 0, and is shown as number 1."""

    equations: Equations
    units: WorkingUnits
    rows: Rows  # the equations in those units
    row: int

    @property
    def fin(self) -> Fin:
        """The physics that was solved."""
        return self.equations.solution.fin

    @property
    def place(self) -> Place:
        """The symbols of the node's own temperature and properties."""
        return Place("T_P").named("P", self.fin)

    @property
    def sources(self) -> tuple[str, str]:
        """The symbols of g and q_a at the node. Each is empty if the fin has no such source."""
        return source_symbols(self.fin, self.place)

    @property
    def own_k(self) -> bool:
        """Whether k changes from place to place, so that each face or Gauss point has its own."""
        return self.fin.k_varies_with_temp or Trait.K_FORMULA in self.fin.traits

    @property
    def area(self) -> str:
        """The symbol of the area in the `scale`."""
        return dividing_area(self.fin.section)[0]

    @property
    def k(self) -> str:
        """The symbol of the k in the `scale`."""
        return "k_b" if Trait.K_FORMULA in self.fin.traits else "k"

    @property
    def ka(self) -> str:
        """The symbols of the `scale`, for a fin that is not plain."""
        return f"{self.k} {self.area}"

    @property
    def steady(self) -> Steady:
        """The grid, the equations and their solution."""
        return self.equations.solution.steady

    @property
    def first(self) -> bool:
        """Whether this is the node nearest the base."""
        return self.row == 0

    @property
    def last(self) -> bool:
        """Whether this is the node nearest the tip."""
        return self.row == len(self.equations.b) - 1

    @property
    def held(self) -> bool:
        """Whether the node is the first or the last, and that end has a fixed T."""
        return (self.first and isinstance(self.fin.base, Held)) or (self.last and isinstance(self.fin.tip, Held))

    @property
    def scale(self) -> float:
        """k·A at the base, by which everything is divided."""
        return self.fin.nominal_k * dividing_area(self.fin.section)[1]

    @property
    def plain(self) -> bool:
        """Whether this is the textbook's uniform fin on an even mesh, whose terms are all in Δx and m."""
        uniform = type(self.fin.section) is Uniform
        return uniform and as_textbook(self.fin) is not None and self.equations.case.grading == 1

    @property
    def point(self) -> int:
        """The node's index among the grid's points, which may begin with the base's face."""
        return self.row + 1 if self.steady.grid.ends_are_faces else self.row

    @property
    def by_formula(self) -> bool:
        """Whether a size or a property is a formula, so that a reader needs its value at each place."""
        return not self.fin.traits.isdisjoint(FORMULAS)

    @property
    def on_joint(self) -> bool:
        """Whether the node lies on a joint."""
        return not self.steady.grid.ends_are_faces and self.row in rows_at_joints(self.steady)

    def value(self, symbol: str, value: Array | float, quantity: Quantity) -> Formula:
        """A symbol and its value, which is given in SI."""
        return equal(symbol, self.units.measure(float(value), quantity, DIGITS))

    @property
    def has_side(self) -> bool:
        """Whether heat can cross the fin's side, as it cannot in a slab."""
        return bool(self.fin.section.side_area)

    def sheet(self) -> FinSheet:
        """A new worksheet of the scheme's own results."""
        return FinSheet(self.equations.case, self.fin, self.equations.solution, self.units)


class Coefficients(NamedTuple):
    """A node's coefficients in symbols. `sinks` are the terms of −S_P, and `sources` those of b."""

    a_west: str
    a_east: str
    sinks: list[str]
    sources: list[str]


def legend(node: Node) -> Iterator[Block]:
    """What the symbols that all schemes share mean."""
    fin, sheet = node.fin, node.sheet()
    perimeter = ", p is its perimeter" if node.has_side else ""
    sentences = [f"A is the area of the section{perimeter} and k is the conductivity. The base is at T_b."]
    if sheet.root != "T_b":
        sentences.append("The fin's own root is at T0.")
    if not node.plain:
        sentences.append("A_b is the area at the base, and A_L is the area at the tip.")
    if node.area == "A_m":
        sentences.append("A_m is the area halfway.")
    if node.k != "k":
        sentences.append("k_b is the conductivity at the base.")
    elif fin.k_varies_with_temp:
        sentences.append("k(T) is the conductivity at T, and k alone is the value that you gave.")
    sentences += [law_legend(fin.surface, node.units) if sheet.in_fluid else "", tip_formulas(fin).legend]
    yield Text(" ".join(filter(None, sentences)), "quiet")
    if fin.radiation:
        yield stefan_boltzmann(node.units)
    if law := power_law(fin.surface):
        yield from power_law_constants(law, node.units)
    yield from source_values(fin, node.units)
    if formulas := list(typed_formulas(node.equations.case, node.units)):
        yield from formulas
        if Trait.SECTION_FORMULA in fin.traits:
            yield from _section_formulas(node)
        yield Text("A subscript says where a value is taken. The equations are scaled by:")
        yield equal(node.k, node.units.measure(fin.nominal_k, CONDUCTIVITY, DIGITS))
        yield equal(node.area, node.units.measure(dividing_area(fin.section)[1], AREA, DIGITS))


def _section_formulas(node: Node) -> Iterator[Formula]:
    """A and p in terms of the sizes, unless they are given as they are, or the faces' slope adds to p."""
    case = node.equations.case
    area, perimeter = SHAPES[case.shape].formulas
    if area:
        yield equal("A", area)
    if area and not perimeter.isdigit() and case.slant != "yes":
        yield equal("p", perimeter)


def divisor(node: Node) -> str:
    """What every equation is divided by, for a sentence."""
    return "kA" if node.plain else node.ka


def plain_sizes(node: Node) -> Iterator[Block]:
    """The three numbers from which all of a plain fin's coefficients are made."""
    units, length = node.units, node.fin.section.length
    width = length / node.equations.case.cells
    yield Text(f"The length L is cut into N = {node.equations.case.cells} equal parts:")
    yield equal("L", units.measure(length, LENGTH))
    yield equal("Δx", over("L", "N"), units.measure(width, LENGTH))
    yield equal(over("1", "Δx"), units.measure(1 / width, PER_LENGTH))
    if node.has_side:
        yield equal("m^2 Δx", over("h p Δx", "kA"), units.measure(node.fin.m**2 * width, PER_LENGTH))


def plain_sources(node: Node, half: bool = False) -> list[str]:
    """The terms of b that the sources give a plain fin's cell, or `half` of one."""
    generation, absorbed = node.sources
    two = "2" if half else ""
    return [over("g Δx", f"{two}k") if generation else "", over("q_a p Δx", f"{two}kA") if absorbed else ""]


def node_equation() -> Formula:
    """The equation that each node has."""
    return equal("a_P T_P", "a_W T_W + a_E T_E + b")


def standard_form(node: Node) -> Iterator[Block]:
    """A node's equation, and what its a_P is made of."""
    yield node_equation()
    yield equal("a_P", "a_W + a_E - S_P")
    givers = ["its sources" if node.fin.has_sources else "", "its side" if node.has_side else "", "the fin's ends"]
    yield Text(
        f"b + S_P T_P is the heat that the node gains from {joined(list(filter(None, givers)))}. "
        f"Many books write S_u for b. {node.units.says('T', TEMPERATURE)}".strip(),
        "quiet",
    )


def coefficients(node: Node, symbols: Coefficients) -> Iterator[Formula]:
    """Each coefficient in symbols and as the solver has it, and then the node's equation in numbers."""
    rows, row = node.rows, node.row
    yield equal("a_W", "" if node.first else symbols.a_west, bare(rows.a_west[row], DIGITS))
    yield equal("a_E", "" if node.last else symbols.a_east, bare(rows.a_east[row], DIGITS))
    sinks = added(f"-{term}" for term in symbols.sinks if term)
    yield equal("S_P", sinks, bare(rows.s_p[row], DIGITS))
    yield equal("a_P", "a_W + a_E - S_P", bare(rows.a_p[row], DIGITS))
    yield equal("b", added(symbols.sources), bare(rows.b[row], DIGITS))
    yield equation_in_numbers(node)


def equation_in_numbers(node: Node) -> Formula:
    """For example, 10.8 T₂ = 5 T₁ + 5 T₃ + 16."""
    rows, row = node.rows, node.row
    west = "" if node.first else f"{number(rows.a_west[row], DIGITS)} T_{{{row}}}"
    east = "" if node.last else f"{number(rows.a_east[row], DIGITS)} T_{{{row + 2}}}"
    own = f"{number(rows.a_p[row], DIGITS)} T_{{{row + 1}}}"
    return equal(own, added([west, east, number(rows.b[row], DIGITS)]))


def tip_words(fin: Fin) -> str:
    """What follows the heading of the last node."""
    if fin.section.tip_area:
        return f" ({tip_formulas(fin).name})"
    return " (sharp tip)"


def on_tip_face(node: Node, terms: list[str]) -> str:
    """Terms for a unit area of the tip's face, as they enter an equation."""
    if not added(terms):
        return ""
    sign = ""
    if len(terms) == 1 and terms[0].startswith("-"):
        sign, terms = "-", [terms[0][1:]]
    if isinstance(node.fin.section, Uniform):
        return sign + over(added(terms), node.k)
    return sign + over(f"{factor(terms)} A_L", node.ka)


def tip_face(node: Node) -> tuple[list[Formula], str, str]:
    """For a node on the tip: the numbers that it needs, and its face's terms of −S_P and of b."""
    tip = node.fin.tip
    assert not isinstance(tip, Held)
    terms = terms_of(tip, at_tip(node.fin))
    excess = node.steady.balance.tip_excess
    numbers = [*tip_stand_in(node.fin, node.units), *tip_properties(node.fin, excess, node.units)]
    numbers += local_coefficients(tip, at_tip(node.fin), excess, node.units)
    return numbers, on_tip_face(node, terms.coefficient), on_tip_face(node, terms.source)


def held_node(node: Node) -> Iterator[Block]:
    """The section of a node that lies on a held end."""
    end, symbol = ("base", "T_b") if node.first else ("tip", "T_L")
    yield Heading(f"Node {node.row + 1}, on the {end}")
    yield Text(f"The {end} has a fixed T, so the node's equation is:")
    yield equal(f"T_{{{node.row + 1}}}", symbol, node.units.measure(node.equations.b[node.row], TEMPERATURE, DIGITS))


class BaseFace(NamedTuple):
    """The symbols of the heat that enters the root: (`temp` − T)/`resistance`, or else `heat`. Any may be empty."""

    working: list[Block]
    heat: str = ""
    resistance: str = ""
    temp: str = ""

    def entering(self, root: str) -> str:
        """The heat that enters a root at this temperature."""
        if self.resistance:
            return over(f"{self.temp} - {root}", self.resistance)
        return self.heat

    def sink(self, scale: str) -> str:
        """Its term of −S_P for a node on the root, where `scale` is kA."""
        return self.resistance and over("1", f"{scale} {self.resistance}")

    def source(self, scale: str) -> str:
        """Its term of b for that node."""
        if self.resistance:
            return over(self.temp, f"{scale} {self.resistance}")
        return self.heat and over(self.heat, scale)


def supply_conductance(node: Node) -> float:
    """By how much the heat that enters the root falls for each kelvin more there, in W/K."""
    base = node.fin.base
    assert not isinstance(base, Held)
    return float(base.slope(node.steady.balance.root_excess)) * node.fin.section.base_area


def base_face(node: Node) -> BaseFace:
    """The working of the base, with the scheme's own temperatures."""
    sheet, conductance = node.sheet(), supply_conductance(node)
    if isinstance(node.fin.base, Insulated):
        return BaseFace([Text("The base is insulated, so no heat crosses it.")])
    working, chain = list(chain_links(sheet)), chain_of(sheet)
    if not conductance:
        if sheet.result.array:
            working += [Text("The fins share all of it:"), sheet.worked("Q", over("Q_t", "N_f"))]
        return BaseFace(working, heat="Q")
    sheet.let("R_e", 1 / conductance, RESISTANCE)
    if sheet.result.array and (chain.to_surface or not chain.source):
        return BaseFace([*working, *_seen_from_one_fin(sheet)], resistance="R_e", temp="T_e")
    if len(chain.to_root) == 1:
        return BaseFace(working, resistance=chain.to_root[0], temp=chain.source)
    working += [Text("The resistances are in series:"), sheet.worked("R_e", added(chain.to_root))]
    return BaseFace(working, resistance="R_e", temp=chain.source)


def _seen_from_one_fin(sheet: FinSheet) -> Iterator[Block]:
    """The supply and the bare wall of an array, as one resistance R_e to one temperature T_e."""
    chain, wall, result = chain_of(sheet), sheet.fin.wall, sheet.result
    assert wall
    sheet.let("T_e", result.root_temp + result.heat_rate * sheet.value("R_e"), TEMPERATURE)
    h = wall_h(sheet)
    if not wall.surface.linear:
        h = "h_{wall}"
        sheet.let(h, float(wall.surface.slope(result.wall_temp - sheet.fin.fluid_temp)), CONVECTION)
        yield Text("h_wall is the slope of the bare wall's flux against T, at its final temperature:")
        yield sheet.given(h)
    yield Text("To one fin, the supply and the bare wall act as one resistance R_e to one temperature T_e:")
    supplied = over("1", added(chain.to_surface)) if chain.source else ""
    yield sheet.worked("R_e", added([chain.contact, over("N_f", added([supplied, f"{h} A_{{bare}}"]))]))
    if not wall.surface.linear:
        yield from (sheet.given("Q", "for one fin"), sheet.given(sheet.root, "at its root"))
        yield sheet.worked("T_e", f"{sheet.root} + Q R_e")
    elif chain.source:
        divisor = f"1 + {h} A_{{bare}} {factor(chain.to_surface)}"
        yield sheet.worked("T_e", f"T_f + {over(f'{chain.source} - T_f', divisor)}")
    else:
        yield sheet.worked("T_e", f"T_f + {over('Q_t', h + ' A_{bare}')}")
