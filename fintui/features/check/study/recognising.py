"""Tries each usual mistake, to see whether it gives the student's numbers."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from fintui.features.check.study.findings import INTERIOR, Finding, Slip
from fintui.features.check.study.mesh import SETTLED, Mesh
from fintui.features.check.study.methods import Method
from fintui.features.check.study.mistakes import MISTAKES, first_guesses
from fintui.features.check.study.problem import Problem
from fintui.features.check.study.readings import Reading
from fintui.features.check.study.residual_tests import interiors_that_hold, solutions_near
from fintui.model import progress
from fintui.model.case import Case
from fintui.physics.arrays import Array


class _WrongAnswer(NamedTuple):
    cause: str
    where: str
    method: Method
    excess: Array
    detail: str = ""


def _wrong_answers(case: Case, mesh: Mesh, reading: Reading, slack: float) -> Iterator[_WrongAnswer]:
    """The numbers of the usual mistakes, by each sound method that may bring them near the student's."""
    holding = interiors_that_hold(mesh, reading, slack + reading.tolerance.max())
    for mistake in progress.track(MISTAKES, "Trying the common mistakes"):
        interiors = mesh.interiors if mistake.where == INTERIOR else holding
        for slip in mistake.made(case, mesh.fin):
            for method, excess in solutions_near(mesh, reading, slip, interiors, slack):
                yield _WrongAnswer(mistake.cause, mistake.where, method, excess, mistake.detail)


def _too_few_passes(mesh: Mesh, reading: Reading, slack: float) -> Iterator[_WrongAnswer]:
    """A nonlinear fin after one pass, or a few, from each usual first guess."""
    fin, usual = mesh.fin, mesh.right_answer(mesh.usual)
    if fin.linear:
        return
    for start in first_guesses(fin):
        for count, after in enumerate(mesh.passes(mesh.usual, start, most=3), 1):
            cause = "not-converged"
            if count == 1 and fin.sides.radiation:
                cause = "radiation-not-iterated"
            error = after - usual  # is much the same by every method
            rough = reading._replace(excess=reading.excess - error)
            margin = slack + 0.2 * np.abs(error).max()
            near = dict(solutions_near(mesh, rough, Slip(fin), mesh.interiors, margin))
            for method in sorted(near, key=lambda method: rough.distance(near[method]))[:4]:
                for excess in islice(mesh.passes(method, start), count - 1, count):
                    yield _WrongAnswer(cause, INTERIOR, method, excess)


def usual_mistakes(problem: Problem, reading: Reading, nearly: bool) -> list[Finding]:
    """The mistakes that give the numbers to the digit, or `nearly`: beside a rounded constant or a loose iteration."""
    mesh = problem.mesh(reading)
    slack = problem.harmless(mesh).reach if nearly else SETTLED * mesh.span
    wrong = _wrong_answers(problem.case, mesh, reading, slack)
    if nearly:
        wrong = chain(wrong, _too_few_passes(mesh, reading, slack))
    findings = []
    for cause, where, method, excess, detail in wrong:
        misfit = reading.misfit(excess)
        if misfit > 1 and reading.distance(excess) > slack + reading.tolerance.max():
            continue
        effect = np.abs(excess - mesh.right_answer(method))
        if misfit > 1 and 100 * reading.distance(excess) > effect.max():
            move = problem.harmless(mesh).move(reading, excess, leeway=0.2) if nearly else None
            if move is None or 5 * move > effect.max():
                continue
        digits = float((effect / reading.tolerance).max())
        findings.append(Finding(cause, where, method, misfit, digits, detail=detail, definite=True))
    return findings
