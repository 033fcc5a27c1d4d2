"""The ways in which a student's numbers can be right, from the strictest to the loosest."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

import numpy as np

from fintui.features.check.study.findings import Slip
from fintui.features.check.study.layouts import Layout, positions
from fintui.features.check.study.mesh import MOST_NODES_FOR_ALL_RULES, SETTLED, Mesh
from fintui.features.check.study.methods import ELEMENTS, VOLUMES, WHOLE_CELL, Method
from fintui.features.check.study.problem import CLOSE, EXACT, HARMLESS, SHOT, TO_THE_DIGIT, Judgement, Problem
from fintui.features.check.study.readings import (
    Reading,
    Values,
    ends_like_exact,
    likeliest_readings,
    likeliest_values,
    possible_values,
)
from fintui.features.check.study.residual_tests import method_of_the_interior, solutions_near
from fintui.features.check.study.shooting import shots
from fintui.model.case import Case
from fintui.model.errors import InputError, NoAnswerError
from fintui.model.shapes import SHAPES
from fintui.physics.arrays import Array
from fintui.physics.ends import InfiniteTip
from fintui.solver.exact import Exact
from fintui.tables.printouts.nodal_values import Nodal

LOOSE = 2e-3  # what an integrator's default tolerance leaves, as a part of the fin's range of temperature
PENALTY = 3e-4  # and the most by which the penalty method misses a held end
_HELD_AT = {0: "base_temp", -1: "tip_temp"}


def worth_trying(problem: Problem, candidates: list[Values]) -> list[Values]:
    """The candidates, less the very long ones that are plainly wrong, which would take long to try."""
    return [
        values
        for values in candidates
        if len(values.excess) <= MOST_NODES_FOR_ALL_RULES or ends_like_exact(values, problem.exact)
    ]


def to_the_digit(problem: Problem, candidates: list[Values], any_method: bool = False) -> Judgement | None:
    """A sound method that gives every digit. Where several do, it is the plainest, or the case's own.

    With `any_method`, it may be one whose numbers a usual mistake often gives too.
    """
    for values in worth_trying(problem, candidates):
        matches, readings = [], problem.readings(values)
        if any(reading.by_x and reading.layout.centres for reading in readings):
            # As nodes at Δx, 2Δx and so on, cells with a whole cell at the base can look like a first-order method.
            readings = [reading for reading in readings if reading.layout.base_rows != -1]
        if len(values.excess) > MOST_NODES_FOR_ALL_RULES:
            readings = likeliest_readings(readings, problem.exact.fin.held)[:2]
        for reading in readings:
            mesh = problem.mesh(reading)
            for method, _ in solutions_near(mesh, reading, Slip(mesh.fin), mesh.sound_interiors):
                excess = mesh.answer(method)
                counts = any_method or _proves_it_right(problem, reading, method)
                if counts and excess is not None and reading.misfit(excess) <= 1:
                    matches.append(Judgement(reading, mesh, method, TO_THE_DIGIT))
        if matches:
            return min(matches, key=lambda match: _oddness(match, problem.case))
    return None


def but_for_the_last_sweeps(problem: Problem, candidates: list[Values]) -> Judgement | None:
    """A sound method that gives every digit, but for what a tight iteration leaves."""
    slack = SETTLED * np.ptp(candidates[0].excess)
    if judgement := to_the_digit(problem, [each._replace(tolerance=each.tolerance + slack) for each in candidates]):
        return judgement._replace(match=HARMLESS)
    return None


def _oddness(match: Judgement, case: Case) -> tuple[bool, ...]:
    assert match.method
    rounds_to_it = match.reading.misfit(match.mesh.right_answer(match.method)) <= 0.51
    return (
        not match.reading.by_x,
        not rounds_to_it,
        match.method.first_order,
        match.method.interior.scheme != case.scheme,
    )


def _proves_it_right(problem: Problem, reading: Reading, method: Method) -> bool:
    """Whether agreeing with this method makes the numbers right.

    Nodes with a whole cell at the tip, less the base's, are also finite volumes with a whole cell at the base. That is
    a usual mistake, so their x or the case's scheme must say that they are not.
    """
    if reading.layout.base_rows != -1 or method.tip.words != WHOLE_CELL.words:
        return True
    return bool(reading.by_x) or problem.case.scheme != VOLUMES


def _like_problems(case: Case, exact: Exact) -> Iterator[tuple[Mapping[str, object], str]]:
    """Changes to the problem that textbooks make without a word, each with a sentence that says so."""
    fin, shape = exact.fin, SHAPES[case.shape]
    if shape.sloping and "slant" not in case.given:
        yield {"slant": "yes"}, "You count the true area of the sloping faces."
    if isinstance(fin.tip, InfiniteTip) and fin.m * fin.section.length > 3:
        length = {"length": fin.section.length}
        yield length | {"tip": "adiabatic"}, "You end the infinite fin with an insulated tip."
        held = {"tip": "temperature", "tip_temp": fin.fluid_temp}
        yield length | held, "You end the infinite fin with a tip at the fluid's temperature."
    if fin.cooled_tip and fin.section.base_perimeter and "h_tip" not in case.given:
        longer = fin.section.length + fin.section.tip_area / fin.section.perimeter(fin.section.length)
        changes = {"length": longer, "outer_diameter": None, "tip": "adiabatic"}
        yield changes, "You use a corrected length with an insulated tip."


def of_a_like_problem(problem: Problem, given: Nodal) -> Judgement | None:
    """A sound method that gives every digit of a problem that books treat as the same."""
    for changes, liberty in _like_problems(problem.case, problem.exact):
        with suppress(InputError, NoAnswerError):
            other = Problem(problem.case.replace(**changes))
            if judgement := to_the_digit(other, likeliest_values(possible_values(given, other.exact), other.exact)):
                return judgement._replace(liberty=liberty)
    return None


def by_the_penalty_method(problem: Problem, candidates: list[Values]) -> Judgement | None:
    """Elements whose held ends give a little, as they do if a large number on the diagonal holds them."""
    fin = problem.exact.fin
    for values in candidates:
        gaps = {end: abs(values.excess[end] - held) for end, held in fin.held.items()}
        loose = [end for end, gap in gaps.items() if gap > values.tolerance[end] / 2]
        if not loose or max(gaps.values()) > PENALTY * np.ptp(values.excess):
            continue
        own_ends = {_HELD_AT[end]: float(values.excess[end] + fin.fluid_temp) for end in loose}
        with suppress(InputError, NoAnswerError):
            judgement = to_the_digit(Problem(problem.case.replace(**own_ends, scheme=ELEMENTS)), [values])
            if judgement and judgement.method and judgement.method.interior.scheme == ELEMENTS:
                return judgement._replace(liberty="A held end is very slightly off, as the penalty method leaves it.")
    return None


def _likeliest_first(answers: dict[Method, Array], reading: Reading, case: Case) -> list[Method]:
    """The case's own scheme, then the methods that are about as near as any, the plainest of those first."""
    distances = {method: reading.distance(excess) for method, excess in answers.items()}
    near_enough = 2 * min(distances.values(), default=0) + reading.tolerance.max()
    return sorted(answers, key=lambda each: (each.interior.scheme != case.scheme, max(distances[each], near_enough)))


def almost_right(problem: Problem, readings: list[Reading]) -> Judgement | None:
    """The exact solution or a sound method's, but for a rounded constant or the last steps of an iteration."""
    for reading in readings:
        mesh = problem.mesh(reading)
        if reading.misfit(mesh.exact) <= 1:
            return Judgement(reading, mesh, None, EXACT)
        harmless = problem.harmless(mesh)
        near = dict(solutions_near(mesh, reading, Slip(mesh.fin), mesh.sound_interiors, slack=harmless.reach))
        for method in _likeliest_first(near, reading, problem.case):
            if _proves_it_right(problem, reading, method) and harmless.move(reading, near[method], 0.03) is not None:
                return Judgement(reading, mesh, method, HARMLESS)
        if harmless.move(reading, mesh.exact, 0.03) is not None:
            return Judgement(reading, mesh, None, EXACT)
    return None


def by_shooting(problem: Problem, readings: list[Reading]) -> Judgement | None:
    """Shooting by an integrator of first or second order."""
    for reading in readings:
        mesh = problem.mesh(reading)
        if not mesh.is_near_exact(reading, np.abs(np.diff(mesh.exact)).max(initial=0)):  # none is a whole step off
            continue
        for shot in shots(mesh):
            allowed = reading.tolerance + min(mesh.blur, 0.05 * np.abs(shot.excess - mesh.exact).max())
            if (np.abs(reading.excess - shot.excess) <= allowed).all():
                return Judgement(reading, mesh, None, SHOT, shot=shot)
    return None


def at_points_of_their_own(problem: Problem, candidates: list[Values]) -> Judgement | None:
    """Right temperatures at places that are no mesh of the whole fin, such as its first half or every third node."""
    fin = problem.exact.fin
    for values in candidates:
        if values.x is None or len(values.x) <= 2:
            continue
        for x, words in positions(fin, values.x):
            if (np.diff(x) > 0).all():
                sentences = f"{values.words} Your positions are {words}.".strip()
                reading = Reading(Layout(x, centres=False), values.excess, values.tolerance, sentences, True)
                mesh = problem.mesh(reading)
                if mesh.is_near_exact(reading, 0):
                    return Judgement(reading, mesh, None, EXACT)
                if mesh.is_near_exact(reading, _error_of_a_sample(problem, values, x)) and mesh.is_smooth(reading):
                    return Judgement(reading, mesh, None, CLOSE)
    return None


def _error_of_a_sample(problem: Problem, values: Values, x: Array) -> float:
    """How far from exact some of the nodes of a finer mesh may be, in K. It is 0 if these are a whole mesh."""
    slack, length = 0.1 * np.diff(x).min(), problem.exact.fin.section.length
    if any(np.abs(reading.layout.rows - x).max() < slack for reading in problem.readings(values)):
        return 0.0
    return Mesh(problem.exact, Layout(np.unique([0, *x, length]), centres=False)).usual_error


def almost_exact(problem: Problem, readings: list[Reading]) -> Judgement | None:
    """A method that is not known here, and is much nearer to exact than a second-order scheme is."""
    near = [each for each in readings if problem.mesh(each).is_near_exact(each, problem.mesh(each).usual_error / 4)]
    return close_enough(problem, near)


def close_enough(problem: Problem, readings: list[Reading]) -> Judgement | None:
    """A method that is not known here, but is as near to exact, or to a known one, as a second-order scheme is.

    Closeness alone is not enough. The error must be smooth, and one or two nodes are too few to show that.
    """
    for reading in readings:
        mesh = problem.mesh(reading)
        if len(reading.excess) < 3 or not mesh.is_smooth(reading):
            continue
        method, nearby = method_of_the_interior(mesh, reading), mesh.nearby_answer(reading)
        allowed = 1.5 * mesh.usual_error
        if method is None and not mesh.centres:
            allowed = max(allowed, LOOSE * mesh.span)
        if mesh.is_near_exact(reading, allowed) or (nearby and _proves_it_right(problem, reading, nearby.method)):
            return Judgement(reading, mesh, method, CLOSE)
    return None
