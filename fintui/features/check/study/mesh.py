"""The right answers on one mesh, by every sound method, and how near to them is near enough."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fintui.features.check.study.layouts import Layout
from fintui.features.check.study.methods import Method, end_rules, interiors, rarer_interiors, with_each_pair
from fintui.features.check.study.readings import Reading
from fintui.physics.arrays import Array
from fintui.physics.fin import Fin
from fintui.solver.exact import Exact
from fintui.solver.grid import with_ends
from fintui.solver.system import assemble

UNFINISHED = 3e-4  # what an iteration may leave undone, as a part of the fin's range of temperature
SETTLED = 1e-6  # and what a tight one leaves, however many digits it prints
SPIKE = 100  # last digits
MOST_NODES_FOR_ALL_RULES = 20_000


class Answer(NamedTuple):
    """What one method gives at the nodes."""

    method: Method
    excess: Array


class Mesh:
    """One mesh of one fin. Each answer is worked out when it is first needed."""

    def __init__(self, exact: Exact, layout: Layout) -> None:
        self.fin, self.edges, self.centres = exact.fin, layout.edges, layout.centres
        self.interiors = interiors(self.fin, self.centres)
        self.sound_interiors = self.interiors + rarer_interiors(self.fin, self.centres)
        self.usual = Method(self.interiors[0])
        self.grid = self.usual.equations(self.fin, self.edges).grid
        self.guess: Array = exact.temp(self.grid.x) - self.fin.fluid_temp  # at the points, which include any faces
        self.exact = self.guess[self.grid.nodes]
        self.span = float(np.ptp(self.guess))
        # What an iteration may leave undone, in K. A constant such as 273 or 3.14 moves a node about so far too.
        self.blur = UNFINISHED * max(self.span, float(np.abs(self.guess).max()) / 3)
        self._answers: dict[Method, Array | None] = {}

    def solved(self, method: Method, fin: Fin) -> Array | None:
        """θ at the nodes by a method for any fin, or None if its equations have no solution."""
        excess = method.equations(fin, self.edges).solve(self.guess)
        return None if excess is None else excess[self.grid.nodes]

    def answer(self, method: Method) -> Array | None:
        """The same for the right fin."""
        if method not in self._answers:
            self._answers[method] = self.solved(method, self.fin)
        return self._answers[method]

    def residuals(self, excess: Array, method: Method) -> Array:
        """How far each of these θ is from what its own equation would make it, in K."""
        equations = method.equations(self.fin, self.edges)
        if not self.centres:
            return equations.residuals(excess)
        points = with_ends(excess[0], excess, excess[-1])
        for _ in range(1 if self.fin.linear else 8):  # each face gets the value that its own equation gives it
            points[[0, -1]] -= np.nan_to_num(equations.residuals(points)[[0, -1]])
        with np.errstate(all="ignore"):  # a course folds each face into its cell, which then has a smaller a_P
            system = assemble(self.fin, equations.grid, points)
            folding = np.nan_to_num(system.a_p[1:-1] / system.without_faces().a_p, nan=1.0, posinf=1.0)
        return np.asarray(equations.residuals(points)[1:-1] * folding)

    @cached_property
    def answers(self) -> list[Answer]:
        """The answer of every sound method, those of second order first."""
        methods = []
        for interior in self.interiors:
            if len(self.edges) > MOST_NODES_FOR_ALL_RULES:
                methods.append(Method(interior))
            else:
                methods += with_each_pair(interior, end_rules(self.fin, interior, 0), end_rules(self.fin, interior, -1))
        methods.sort(key=lambda method: method.first_order)
        return [Answer(method, excess) for method in methods if (excess := self.answer(method)) is not None]

    def right_answer(self, method: Method) -> Array:
        """The right θ by this method, or else by the nearest thing to it."""
        for excess in map(self.answer, (method, self.usual)):
            if excess is not None:
                return excess
        return self.exact

    def nearest_answer(self, reading: Reading) -> Answer:
        """The sound method's answer that is nearest to the numbers."""
        return min(self.answers or [Answer(self.usual, self.exact)], key=lambda each: reading.distance(each.excess))

    @cached_property
    def usual_error(self) -> float:
        """The most by which a second-order method is wrong on this mesh, in K."""
        answers = [self.right_answer(Method(interior)) for interior in self.interiors]
        return float(np.abs(np.array(answers) - self.exact).max())

    def is_near_exact(self, reading: Reading, kelvin: float) -> bool:
        """Whether the numbers are within so many kelvin of the exact solution, besides their rounding."""
        allowed = kelvin + reading.tolerance + self.blur
        return bool((np.abs(reading.excess - self.exact) <= allowed).all())

    def is_smooth(self, reading: Reading) -> bool:
        """Whether the numbers are free of spikes. A sound method's error changes gradually from node to node.

        A spike puts its own equation out of balance one way, and its neighbours' the other way. It counts if that is
        well beyond the imbalance of the exact solution, which shows how much two sound schemes can differ.
        At an end, that could be another rule. But another rule would move the other nodes too.
        """
        if any(self._differs_at_one_node(reading, answer.excess) for answer in self.answers):
            return False
        for interior in self.interiors:
            method = Method(interior)
            own, of_exact = (self.residuals(excess, method)[1:-1] for excess in (reading.excess, self.exact))
            allowed = 2 * np.abs(of_exact).max(initial=0) + 2 * reading.tolerance.max() + self.blur
            swings = np.abs(np.diff(own))[own[:-1] * own[1:] < 0]
            if (swings <= allowed).all():
                return True
        return False

    def _differs_at_one_node(self, reading: Reading, excess: Array) -> bool:
        digits = np.abs(reading.excess - excess) / reading.tolerance
        if not self.fin.section.tip_area:  # the other nodes hardly feel a sharp tip
            digits = digits[:-1]
        agreeing = np.count_nonzero(digits <= 1)
        held = 0 if self.centres else len(self.fin.held)  # these agree whatever the method
        return bool(digits.max() > SPIKE and agreeing == len(digits) - 1 and agreeing > held)

    def nearby_answer(self, reading: Reading) -> Answer | None:
        """An answer that differs from the numbers by no more than two forms of one method would differ."""
        answer = self.nearest_answer(reading)
        own_error = np.abs(answer.excess - self.exact).max()
        allowed = max(self.usual_error, 0.2 * own_error) + reading.tolerance + self.blur
        if (np.abs(reading.excess - answer.excess) <= allowed).all():
            return answer
        return None

    def passes(self, method: Method, start: float, most: int = 30) -> Iterator[Array]:
        """θ at the nodes after each pass of a student's iteration, which takes k and h_r from the pass before."""
        equations, first = method.equations(self.fin, self.edges), np.full_like(self.guess, start)
        first[0] = self.fin.held.get(0, start)
        excess: Array | None = first
        for _ in range(most):
            assert excess is not None
            if (excess := equations.one_pass(excess, {}, lagged=True)) is None:
                return
            yield excess[self.grid.nodes]
