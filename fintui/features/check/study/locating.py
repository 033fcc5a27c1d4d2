"""Where wrong numbers go wrong: in the equation at one end, or in the interior."""

from collections.abc import Iterator

import numpy as np

from fintui.features.check.study.findings import BASE, INTERIOR, TIP, WRONG_VALUE, Finding
from fintui.features.check.study.mesh import Mesh
from fintui.features.check.study.methods import Method, end_rules
from fintui.features.check.study.readings import Reading
from fintui.features.check.study.residual_tests import corrected, held_ends, with_rounded_ends


def place_of_departure(mesh: Mesh, reading: Reading) -> str | None:
    """Where numbers with no known cause go wrong. It is None if they are too few, or if both ends are wrong."""
    if len(reading.excess) < 3:
        return None
    allowed = 2 * reading.tolerance.max() + 0.001 * reading.distance(mesh.exact)
    for where, left_out in ((None, (1, 1)), (TIP, (1, 2)), (BASE, (2, 1))):
        if len(reading.excess) - sum(left_out) < 2:
            break
        for interior in mesh.interiors:
            excess = corrected(reading, interior.write(mesh.fin, mesh.edges), held_ends(reading, *left_out))
            if excess is not None and reading.distance(excess) <= allowed:
                return where
    return INTERIOR


def wrong_ends(mesh: Mesh, reading: Reading) -> Iterator[Finding]:
    """The ends whose own equation is all that fails."""
    for interior in mesh.interiors:
        for rule in end_rules(mesh.fin, interior, -1):
            yield from _without_one_end(mesh, reading, Method(interior, tip=rule), 0)
        for rule in end_rules(mesh.fin, interior, 0):
            yield from _without_one_end(mesh, reading, Method(interior, base=rule), -1)


def _without_one_end(mesh: Mesh, reading: Reading, method: Method, end: int) -> Iterator[Finding]:
    """The finding that this end is wrong, if all the other equations hold.

    Beside a held node, the next node's equation is the first that a program solves, so it counts as the end's too.
    """
    if end == 0:
        cause, where = "first-equation", BASE
    else:
        cause, where = "last-equation", TIP
    held = None if mesh.centres else mesh.fin.held.get(end)
    wrong_value = held is not None and abs(reading.excess[end] - held) > reading.tolerance[end]
    nodes = 1 if held is None or wrong_value else 2
    if len(reading.excess) - nodes < 2:
        return
    if end == 0:
        fixed = held_ends(reading, nodes, 0)
    else:
        fixed = held_ends(reading, 0, nodes)
    excess = corrected(reading, method.equations(mesh.fin, mesh.edges), fixed)
    if excess is None or reading.distance(excess) > 2 * reading.tolerance.max() + mesh.blur:
        return
    loose, nearest = with_rounded_ends(reading), mesh.nearest_answer(reading).excess
    if np.all(np.abs(reading.excess - excess) <= loose.tolerance + min(mesh.blur, 0.01 * reading.distance(nearest))):
        detail = WRONG_VALUE if wrong_value else ""
        yield Finding(cause, where, method, loose.misfit(excess), reading.misfit(nearest), detail=detail)
