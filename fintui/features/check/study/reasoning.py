"""The order of reasoning, which is that of a good teaching assistant.

1. Do the numbers agree, digit for digit, with any sound method on any mesh that they could be on?
2. Are they, digit for digit, those of a usual mistake that changes them a lot?
3. Are they right apart from a rounded constant, or those of shooting, or almost exact?
4. Does one wrong number, one end's equation or an unfinished iteration explain them for certain?
5. Are they as near to exact as a second-order method's would be?
6. If not, they are wrong. What else would explain them, perhaps in another unit or on another mesh?
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from fintui.features.check.study import acceptance
from fintui.features.check.study.findings import INTERIOR, TIP, WRONG_VALUE, Finding
from fintui.features.check.study.fitting import wrong_numbers, wrong_numbers_inside
from fintui.features.check.study.layouts import Layout
from fintui.features.check.study.locating import place_of_departure, wrong_ends
from fintui.features.check.study.mesh import UNFINISHED, Mesh
from fintui.features.check.study.methods import DIFFERENCES
from fintui.features.check.study.problem import Judgement, Problem
from fintui.features.check.study.readings import (
    Reading,
    Values,
    is_in_range,
    likeliest_readings,
    likeliest_values,
    other_values,
    possible_values,
)
from fintui.features.check.study.recognising import usual_mistakes
from fintui.features.check.study.residual_tests import method_of_the_interior
from fintui.features.check.study.sweeps import unfinished_sweeps
from fintui.model.case import Case
from fintui.model.sections import Uniform
from fintui.solver.exact import Exact
from fintui.tables.printouts.nodal_values import Nodal

TELLING = 20  # last digits. A mistake that moves a node so far, and fits, is no rounded constant
VISIBLE = 5  # and one that moves it so far is no other form of the scheme
MOST_CAUSES = 4  # if more fit, the numbers say too little
MOST_NODES_TO_DIAGNOSE = 3000
MOST_UNLIKELY_READINGS = 16

Suspects = tuple[Reading, list[Finding]]  # one way to read the numbers, and the causes that would then give them


def judge(case: Case, given: Nodal) -> Judgement:
    """Decide whether a student's numbers are right, and if they are not, why."""
    problem = Problem(case)
    exact = problem.exact
    candidates = possible_values(given, exact)
    likely = likeliest_values(candidates, exact)
    others = other_values(candidates, likely, exact)
    near = likely + [values for values in others if is_in_range(values, exact)]
    if judgement := acceptance.to_the_digit(problem, near) or acceptance.of_a_like_problem(problem, given):
        return judgement
    if judgement := acceptance.by_the_penalty_method(problem, near):
        return judgement

    judgement = _beyond_the_digits(problem, likely, others, near)
    is_explained = any(each.cause == "full-cell-at-base" and each.misfit <= 1 for each in judgement.findings)
    if judgement.match or is_explained or given.x is not None:
        return judgement
    # A whole cell at the tip was in doubt only because that mistake might have given the same numbers.
    return acceptance.to_the_digit(problem, near, any_method=True) or judgement


def _beyond_the_digits(problem: Problem, likely: list[Values], others: list[Values], near: list[Values]) -> Judgement:
    """The judgement on numbers that no sound method gives to the digit. Those that are `near` could still be right."""
    exact = problem.exact
    readings = _readings(problem, likely)
    for reading in readings:  # one or two numbers could fit a mistake by chance, so they get the benefit of the doubt
        if 2 < len(reading.excess) <= MOST_NODES_TO_DIAGNOSE and (findings := _telling_mistakes(problem, reading)):
            return acceptance.but_for_the_last_sweeps(problem, likely) or _mismatch(problem, reading, findings)
    could_be_right = _readings(problem, acceptance.worth_trying(problem, near))
    if judgement := acceptance.almost_right(problem, could_be_right):
        return _unless_a_number_is_wrong(problem, judgement)
    if judgement := acceptance.by_shooting(problem, could_be_right) or acceptance.at_points_of_their_own(problem, near):
        return judgement

    readings = [_thinned(reading, exact) for reading in readings]
    if np.ptp(likely[0].excess) == 0:  # every reading of one number says the same
        return _by_evidence(problem, readings[:1], [], could_be_right)
    unlikely = (_thinned(reading, exact) for reading in _unlikely_readings(problem, likely, others))
    return _by_evidence(problem, readings, list(islice(unlikely, MOST_UNLIKELY_READINGS)), could_be_right)


def _unless_a_number_is_wrong(problem: Problem, almost_right: Judgement) -> Judgement:
    """The judgement, unless one clearly wrong number gives many digits that rounded constants give only roughly."""
    reading, mesh = almost_right.reading, almost_right.mesh
    method = almost_right.method
    if method and 4 < len(reading.excess) <= MOST_NODES_TO_DIAGNOSE:
        findings = [each for each in wrong_numbers(mesh, reading) if each.misfit <= 1 and each.method == method]
        if findings and all(each.marked and each.effect > 1000 for each in findings):
            return _mismatch(problem, reading, findings)
    return almost_right


def _by_evidence(
    problem: Problem, likely: list[Reading], unlikely: list[Reading], could_be_right: list[Reading]
) -> Judgement:
    """The judgement on numbers that no known method gives."""
    if judgement := acceptance.almost_exact(problem, could_be_right):
        return judgement
    for reading in unlikely:
        if findings := _telling_mistakes(problem, reading):
            return _mismatch(problem, reading, findings)

    suspects = sorted(((reading, _suspects(problem, reading)) for reading in likely), key=_misfit)
    for reading, findings in suspects:
        if len(reading.excess) > 2 and any(_is_certain(finding, problem.mesh(reading)) for finding in findings):
            return _mismatch(problem, reading, findings)
    if judgement := acceptance.close_enough(problem, could_be_right):
        return judgement

    return _mismatch(problem, *_last_resort(problem, suspects, unlikely))


def _last_resort(problem: Problem, likely: list[Suspects], unlikely: list[Reading]) -> Suspects:
    """The best suspects so far, or better ones on an unlikely reading, or else what the interior alone shows."""
    best = likely[0]
    for reading in unlikely:
        if _misfit(best) <= 1:
            break
        findings = [each for each in _suspects(problem, reading, is_likely=False) if _outweighs_doubt(each, reading)]
        if best[1]:  # a wrong scale looks like a wrong value at the base, so any other cause is likelier
            findings = [finding for finding in findings if finding.detail != WRONG_VALUE]
        best = min(best, (reading, findings), key=_misfit)
    if best[1]:
        return best
    return _by_the_interior(problem, [reading for reading, _ in likely], unlikely)


def _by_the_interior(problem: Problem, likely: list[Reading], unlikely: list[Reading]) -> Suspects:
    """A reading whose interior is right, or else is explained by one wrong number, whatever is wrong at the ends."""
    for reading in likely + unlikely:  # on the wrong mesh, a right interior would seem to have a wrong loss term
        if len(reading.excess) > 4 and place_of_departure(problem.mesh(reading), reading) != INTERIOR:
            return reading, []
    for reading in likely:
        inside = wrong_numbers_inside(problem.mesh(reading), reading)
        if findings := [each for each in inside if each.misfit <= 1 and _outweighs_doubt(each, reading)]:
            return reading, findings
    return likely[0], []


def _readings(problem: Problem, candidates: list[Values]) -> list[Reading]:
    held = problem.exact.fin.held
    return [reading for values in candidates for reading in likeliest_readings(problem.readings(values), held)]


def _unlikely_readings(problem: Problem, likely: list[Values], others: list[Values]) -> Iterator[Reading]:
    """Those that disagree with a held end, as they would if it were the mistake, and then those on other scales."""
    if len(likely[0].excess) < 4:  # so few numbers would fit one of them by chance
        return
    for values in likely:
        readings = problem.readings(values)
        if not any(reading.by_x for reading in readings):
            likeliest = likeliest_readings(readings, problem.exact.fin.held)
            yield from (reading for reading in readings if not any(reading is each for each in likeliest))
    for values in others:
        yield from _readings(problem, [values])


def _thinned(reading: Reading, exact: Exact) -> Reading:
    """A very long reading as a few hundred of its nodes, which are enough to find a mistake."""
    count = len(reading.excess)
    if count <= MOST_NODES_TO_DIAGNOSE:
        return reading
    kept = np.linspace(0, count - 1, 400).astype(int)
    edges = reading.layout.nodes[kept]
    slopes = np.abs(np.gradient(reading.excess[kept], edges))
    moved = np.zeros_like(edges)
    moved[[0, -1]] = edges[0], exact.fin.section.length - edges[-1]
    edges[[0, -1]] = 0, exact.fin.section.length
    tolerance = reading.tolerance[kept] + slopes * moved + UNFINISHED * np.ptp(reading.excess)
    words = f"{reading.words} {len(kept)} of your {count:,} nodes were used.".strip()
    return Reading(Layout(edges, centres=False), reading.excess[kept], tolerance, words, reading.by_x, reading.layout)


def _telling_mistakes(problem: Problem, reading: Reading) -> list[Finding]:
    """The usual mistakes that give every digit, if one of them changes the numbers a lot, and any other such cause."""
    mesh = problem.mesh(reading)
    findings = usual_mistakes(problem, reading, nearly=False)
    if not any(finding.effect > TELLING for finding in findings):
        return []
    return findings + [finding for finding in wrong_numbers(mesh, reading) if finding.misfit <= 1]


def _suspects(problem: Problem, reading: Reading, is_likely: bool = True) -> list[Finding]:
    """Every cause that would give the numbers. An unfinished iteration fits too many for an unlikely reading."""
    mesh = problem.mesh(reading)
    findings = [*usual_mistakes(problem, reading, nearly=True), *wrong_numbers(mesh, reading)]
    named = {finding.where for finding in findings if finding.definite and finding.convincing}
    findings += [finding for finding in wrong_ends(mesh, reading) if finding.where not in named]
    if is_likely and not any(finding.convincing and finding.effect > 1000 for finding in findings):
        findings += unfinished_sweeps(mesh, reading)
    return [finding for finding in findings if finding.effect > 1]


def _misfit(suspects: Suspects) -> float:
    """That of the best cause, in last digits. All that are convincing count as 1."""
    return min((1 if finding.convincing else finding.misfit for finding in suspects[1]), default=np.inf)


def _outweighs_doubt(finding: Finding, reading: Reading) -> bool:
    """Whether a finding fits too well to be chance, though many readings were tried or it leaves out the ends."""
    return len(reading.excess) > 4 and finding.effect > 300 * max(finding.misfit, 0.5)


def _is_certain(finding: Finding, mesh: Mesh) -> bool:
    """Whether a finding stands even if the numbers are as near to exact as right ones."""
    fits = finding.convincing if finding.definite else finding.misfit <= 1
    if not fits or finding.effect <= VISIBLE or not finding.marked:
        return False
    at_an_end = finding.cause in ("first-equation", "last-equation")
    if at_an_end or (finding.cause == "fluid-temp" and not mesh.fin.section.base_perimeter):
        plain = isinstance(mesh.fin.section, Uniform) and not mesh.fin.conductivity.slope
        # Only here is every sound rule for an end known.
        return plain and (finding.method.interior.scheme == DIFFERENCES or finding.where == TIP)
    return True


def _best_of_each_cause(findings: list[Finding]) -> list[Finding]:
    """One finding for each cause that fits about as well as any does."""
    by_cause: dict[str, Finding] = {}
    for finding in findings:
        best, rival = min(findings, key=lambda each: each.misfit), by_cause.get(finding.cause)
        # A fitted number soaks up rounded constants, so it fits better than the usual mistake that it restates.
        restated = finding.definite and finding.convincing and finding.method.interior == best.method.interior
        fits = finding.misfit <= max(3 * best.misfit, 1) or restated
        if fits and (rival is None or max(2 * finding.misfit, 1) < rival.misfit):  # plainer methods come first
            by_cause[finding.cause] = finding
    return list(by_cause.values())


def _mismatch(problem: Problem, reading: Reading, findings: list[Finding]) -> Judgement:
    """The judgement on wrong numbers. With no cause to give, it says only whether the interior holds."""
    mesh, findings = problem.mesh(reading), _best_of_each_cause(findings)
    places = {finding.where for finding in findings}
    where = places.pop() if len(places) == 1 else None
    if 0 < len(findings) <= MOST_CAUSES:
        return Judgement(reading, mesh, findings[0].method, None, tuple(findings), where)
    if method := method_of_the_interior(mesh, reading):
        return Judgement(reading, mesh, method, None, (), where)
    named = [form for form in mesh.interiors if form.scheme == problem.case.scheme] or mesh.interiors
    return Judgement(reading, mesh, mesh.usual._replace(interior=named[0]), None, (), place_of_departure(mesh, reading))
