"""Tests a set of equations against a student's numbers one part at a time: the interior, the base, the tip.

A part is left out by holding its node at the student's own value, which avoids differencing rounded numbers. A tapered
fin has over a hundred sound methods, and this finds the few that are worth solving.
"""

from collections.abc import Callable, Iterator

import numpy as np

from fintui.features.check.study.equations import Equations
from fintui.features.check.study.findings import Slip
from fintui.features.check.study.mesh import MOST_NODES_FOR_ALL_RULES, Mesh
from fintui.features.check.study.methods import Interior, Method, end_rules, with_each_pair
from fintui.features.check.study.readings import Reading
from fintui.physics.arrays import Array
from fintui.physics.fin import Fin
from fintui.solver.grid import with_ends

Fixed = dict[int, float]


def held_ends(reading: Reading, base_nodes: int = 1, tip_nodes: int = 1) -> Fixed:
    """The points to hold at the student's own values, so as to leave out so many equations at each end."""
    faces = int(reading.layout.centres)
    fixed = {node + faces: float(reading.excess[node]) for node in range(base_nodes)}
    fixed |= {-1 - node - faces: float(reading.excess[-1 - node]) for node in range(tip_nodes)}
    return fixed


def with_rounded_ends(reading: Reading) -> Reading:
    """The reading, with room for the rounding of the end values that a solution is held to."""
    return reading._replace(tolerance=reading.tolerance + max(reading.tolerance[0], reading.tolerance[-1]) / 2)


def corrected(reading: Reading, equations: Equations, fixed: Fixed) -> Array | None:
    """The student's θ after a step of Newton's method. If they nearly solve the equations, that is the solution."""
    if not reading.layout.centres:
        return equations.one_pass(reading.excess, fixed)
    points = with_ends(reading.excess[0], reading.excess, reading.excess[-1])
    for _ in range(1 if equations.fin.linear else 3):  # the faces start further off
        after = equations.one_pass(points, fixed)
        if after is None:
            return None
        points = after
    return points[1:-1]


def sift(fin: Fin, reading: Reading, interior: Interior, fits: Callable[[Method, Fixed], bool]) -> list[Method]:
    """The methods with this interior whose rule at each end `fits` while the other end is held, the plainest first."""
    bases, tips = end_rules(fin, interior, 0), end_rules(fin, interior, -1)
    if len(reading.excess) > MOST_NODES_FOR_ALL_RULES:
        return [Method(interior)]
    if len(bases) > 1:
        bases = [rule for rule in bases if fits(Method(interior, base=rule), held_ends(reading, 0, 1))]
    if len(tips) > 1 and bases:
        tips = [rule for rule in tips if fits(Method(interior, tip=rule), held_ends(reading, 1, 0))]
    return with_each_pair(interior, bases, tips)


def solutions_near(
    mesh: Mesh, reading: Reading, slip: Slip, interiors: list[Interior], slack: float = 0.0
) -> Iterator[tuple[Method, Array]]:
    """Each method, and its θ, that may come within the last digit and `slack` kelvin of the student's numbers."""
    allowed = 3 * reading.tolerance.max() + slack

    def fits(method: Method, fixed: Fixed) -> bool:
        excess = corrected(reading, slip.equations(mesh, method), fixed)
        return excess is not None and reading.distance(excess) <= allowed

    for interior in interiors:
        if fits(Method(interior), held_ends(reading)):
            for method in sift(slip.fin, reading, interior, fits):
                if (excess := corrected(reading, slip.equations(mesh, method), {})) is not None:
                    yield method, excess


def interiors_that_hold(mesh: Mesh, reading: Reading, slack: float = 0.0) -> list[Interior]:
    """The right forms of the interior that the numbers satisfy, whatever is wrong at the ends."""
    allowed = with_rounded_ends(reading).tolerance + slack

    def holds(interior: Interior) -> bool:
        excess = corrected(reading, interior.write(mesh.fin, mesh.edges), held_ends(reading))
        return excess is not None and bool((np.abs(reading.excess - excess) <= allowed).all())

    return list(filter(holds, mesh.interiors))


def method_of_the_interior(mesh: Mesh, reading: Reading) -> Method | None:
    """The usual method with an interior that the numbers satisfy. It is None if there is none, or no interior."""
    if len(reading.excess) > 2 and (holding := interiors_that_hold(mesh, reading)):
        return Method(holding[0])
    return None
