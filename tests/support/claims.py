"""Walks a view as a student reads it, and checks each formula at the place that the words before it name."""

import re
from functools import cache
from itertools import combinations
from math import isclose, isfinite
from typing import NamedTuple

import fintui
from fintui.blocks.view import Formula, Heading, Text
from tests.support.conversions import SYSTEMS, Converted
from tests.support.derivation_symbols import DERIVATION
from tests.support.expressions import Unreadable, read_side, rounding
from tests.support.formula_symbols import AT_NODE, IN_DERIVATION, IN_ELEMENT, with_formulas
from tests.support.scheme_symbols import ELEMENT, NODE, edges_of
from tests.support.symbols import STUDY, UNITS, Point

# The relative tolerance, and the noise that passes for an exact 0. Printed numbers are allowed their rounding besides.
ALGEBRA, CALCULUS = (1e-10, 1e-9), (1e-5, 1e-2)
OF_REFERENCE = (1e-7, 1e-6), (2e-4, 1e-2)  # the same for a fin with no closed form


class Claim(NamedTuple):
    """A printed formula, and the points at which all its sides must be equal."""

    sides: tuple
    points: list
    general: bool = False  # it is a general solution, and must hold with any constants

    def fault(self):
        """What is wrong with the formula, or None. To be impossible to evaluate is a fault."""
        different = {side.replace("{", "").replace("}", "") for side in self.sides}
        if len(different) < max(len(self.sides), 2) or not self.points:
            return "it says nothing"
        try:
            sides = [read_side(side) for side in self.sides]
            faults = [_wrong_unit(self.sides[0], side, self.points[0].case.system) for side in sides]
            faults += [_unequal(self.sides[0], sides, point) for point in self.points]
            if self.general:
                faults.append(_not_general(sides[1], self.points[0]))
        except (Unreadable, ArithmeticError, ValueError, KeyError) as error:
            return f"it cannot be evaluated: {error!r}"
        return next(filter(None, faults), None)


@cache
def _units_of(name, system):
    return [units[SYSTEMS.index(system)] for units, names in UNITS.items() if name in names]


def _wrong_unit(name, side, system):
    if side.unit and side.unit not in _units_of(name, system):
        return f"{side.unit} is not its unit"
    return None


def _unequal(name, sides, point):
    # A formula that is repeated in numbers is the rounding of its own symbols.
    in_numbers = len(sides) > 2 and not (set(sides[2].symbols) - {"π"} or sides[2].number or sides[2].calculus)
    point.put_in = [abs(point[symbol]) for symbol in sides[1].symbols] if in_numbers else []
    by_reference = "exact" in point and point["exact"].method == "reference"
    algebra, calculus = OF_REFERENCE if by_reference else (ALGEBRA, CALCULUS)
    is_zero = sides[-1].number == "0"  # the other sides are then only round-off, which need not agree
    values = [[term(point) for term in side.terms] for side in sides]
    if name.startswith("T") and sides[-1].unit in ("K", "°R"):
        values[-1] = [values[-1][0] + point.case.absolute_zero]
    for (left, left_terms), (right, right_terms) in combinations(zip(sides, values, strict=True), 2):
        relative, noise = calculus if left.calculus or right.calculus else algebra
        size = max(map(abs, left_terms + right_terms))
        if size < noise and (is_zero or not (any(left_terms) and any(right_terms))):
            continue
        allowed = relative * size + rounding(right.number or "0")
        if not (isfinite(size) and abs(sum(left_terms) - sum(right_terms)) <= allowed):
            return f"{sum(left_terms)} is not {sum(right_terms)}"
    return None


def _not_general(side, point):
    """Requires that C₁ and C₂ multiply two independent solutions of d/dx(kA dθ/dx) = hpθ.

    What is left without them is right if the whole is, which the claim itself checks.
    """

    def excess(v):
        return sum(term(v) - term(v.but(C_1=0.0, C_2=0.0)) for term in side.terms)

    def flow(v):
        return v["k"] * v["A"] * v.derivative(excess, "x")

    first, second = point.but(C_1=1.0, C_2=0.0), point.but(C_1=0.0, C_2=1.0)
    for v in (first, second):
        size = abs(excess(v)) * max(v["k"] * v["A"] / v["L"] ** 2, v.case.h * v["p"])
        if not abs(v.derivative(flow, "x") - v.case.h * v["p"] * excess(v)) <= 1e-4 * size:
            return "it does not satisfy the fin's equation"
    one, other = excess(first) * flow(second), excess(second) * flow(first)
    if abs(one - other) <= 1e-4 * abs(one):
        return "its two solutions are not independent"
    return None


def _words(block):
    return block.text if isinstance(block, Heading | Text) else ""


def derivation_claims(case, exact, blocks, system):
    """A formula holds along the whole fin, unless the last heading or sentence puts it at an end."""
    case = Converted(case, system)
    temp = cache(lambda x: case.convert(float(exact.temp(x / case.length * case.si.value("length"))), "temperature"))
    base = Point(
        with_formulas(DERIVATION, IN_DERIVATION, case), case, x=0.0, exact=exact, result=exact, memo={}, **{"T()": temp}
    )
    along = [base.moved(fraction * case.length) for fraction in (0.37, 0.71)]
    points, heading = along, ""
    for block in blocks:
        if isinstance(block, Formula):
            yield Claim(block.sides, points, heading == "General solution" and block.sides[0] in ("θ", "T"))
        elif isinstance(block, Heading):
            points, heading = along, block.text
        elif _words(block).endswith("takes that temperature."):
            points = [base.but(T=base["T_0"], T_L=base["T_0"])]
        elif _words(block).startswith("The effectiveness"):
            points = along
        elif _words(block).endswith("where dT/dx = 0:"):
            points = [base]
            yield Claim((r"\frac{dT}{dx}(x_{max})", "0"), points)
        elif _words(block).endswith("at x = 0:"):
            points = [base]
        elif _words(block).endswith("at x = L:"):
            points = [base.moved(case.length)]


class _Mesh:
    def __init__(self, equations, system):
        case = Converted(equations.case, system)
        temps = case.convert(equations.solution.nodes.temp, "temperature").tolist()
        given = {"equations": equations, "result": equations.solution, "temps": temps, "edges": edges_of(case)}
        self.nodes = [Point(with_formulas(NODE, AT_NODE, case), case, row=row, **given) for row in range(len(temps))]
        self.elements = [
            Point(with_formulas(ELEMENT, IN_ELEMENT, case), case, element=index, **given) for index in range(case.cells)
        ]


solved = cache(fintui.equations)  # one solve serves both systems of units, and stands in for the coarser meshes


@cache
def _finer(case, system):
    return _Mesh(solved(case), system)


def _place(words, mesh, inner, section):
    """The points that these words name, if they name any. `section` is what the last heading named."""
    nodes, elements = mesh.nodes, mesh.elements
    if found := re.match(r"(?:Node|Cell) (\d+),", words):
        return [nodes[int(found[1]) - 1]]
    if found := re.match(r"For element (\d+)", words):
        element = elements[int(found[1]) - 1]
        return [element] if section is inner else [element, *section]  # it must be the element that the node needs
    places = {
        r"Finite \w+: one|An inner node P|Divide by": inner,
        "First cell|The only cell|The length L": nodes[:1],
        "An inner cell": nodes[1:2],
        "Last cell": nodes[-1:],
        "T is a straight line|Every element|The integrals use": elements,
        "For the node": section,
        ".* The equation of each node": nodes,
    }
    return next((points for pattern, points in places.items() if re.match(pattern, words)), None)


def scheme_claims(equations, blocks, system):
    """What is said of any inner node is checked at each of them, on a finer mesh if this one has none."""
    mesh = _Mesh(equations, system)
    inner = mesh.nodes[1:-1] or _finer(equations.case.replace(cells=4), system).nodes[1:-1]
    if mesh.nodes[0].case.has_joint:  # a joint has a working of its own
        inner = [node for node in inner if not any(isclose(x, node["x_J"]) for x in (node["x"], *node["faces"]))]
    points = section = []
    for block in blocks:
        if isinstance(block, Formula):
            yield Claim(block.sides, points)
        elif isinstance(block, Heading):
            points = section = _place(block.text, mesh, inner, section) or []
        else:
            points = _place(_words(block), mesh, inner, section) or points


def study_claims(study, blocks):
    """The formulas of Richardson's extrapolation hold on the three finest meshes."""
    points = [Point(STUDY, Converted(study.case, "si"), study=study, N=row.cells) for row in study.rows[-3:]]
    return [Claim(block.sides, points) for block in blocks if isinstance(block, Formula)]
