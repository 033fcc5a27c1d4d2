"""Mistakes that are one wrong number. Each is fitted: first to the interior alone, and then with the ends."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from fintui.features.check.study.altered import Altered, heated_either_way, resized, with_laws
from fintui.features.check.study.equations import Equations
from fintui.features.check.study.findings import INTERIOR, Finding, Slip
from fintui.features.check.study.mesh import Mesh
from fintui.features.check.study.methods import Interior, Method
from fintui.features.check.study.readings import Reading
from fintui.features.check.study.residual_tests import Fixed, corrected, held_ends, sift, with_rounded_ends
from fintui.model import progress
from fintui.model.sections import Disc, Uniform
from fintui.physics.arrays import Array
from fintui.physics.ends import InfiniteTip
from fintui.physics.fin import Fin, Sources
from fintui.physics.surfaces import Convection, Radiation, SurfaceLaw
from fintui.solver.grid import with_ends

LEAST_NODES = 4  # with fewer, one free number fits almost anything
UNEXPLAINED = 0.01  # the part of a mistake's effect that may be left to rounded constants
ROUNDED = 3e-4  # and the part of the range of temperature


class Unknown(NamedTuple):
    """One number that a student may have wrong."""

    cause: str
    detail: str
    right: float
    marked: float  # another form of the scheme cannot seem to change it by more than this
    made: list[Callable[[float], Slip]]  # the mistake for any value. They differ only at the ends
    linear: bool = True  # whether the equations are linear in it


def _scaled(fin: Fin, kind: type[SurfaceLaw]) -> list[Callable[[float], Slip]]:
    """The laws of one kind times a factor: on the sides alone, and on the tip too."""

    def slip(on_tip: bool, factor: float) -> Slip:
        return Slip(with_laws(fin, kind, partial(Altered, factor=factor), on_tip))

    made: list[Callable[[float], Slip]] = [partial(slip, False)]
    if fin.cooled_tip:
        made.append(partial(slip, True))
    if isinstance(fin.tip, InfiniteTip):
        made.append(lambda factor: Slip(resized(fin, perimeter=abs(factor))))
    return made


def _with_area_change(fin: Fin, at_the_ends: bool, factor: float) -> Slip:
    """The equations with dA/dx times a factor: each face's area is that much further from its node's."""

    def alter(equations: Equations) -> Equations:
        x, nodes = equations.grid.x, equations.grid.nodes
        changed = np.ones(len(x))
        changed[nodes if at_the_ends else slice(1, -1)] = factor
        areas, widths = np.broadcast_to(fin.section.area(x), x.shape), np.diff(x)
        at_west, at_east = areas[:-1] / widths, areas[1:] / widths
        return equations._replace(
            to_east=at_west + changed[:-1] * (equations.to_east - at_west),
            to_west=at_east + changed[1:] * (equations.to_west - at_east),
        )

    return Slip(fin, alter)


def _unknowns(fin: Fin) -> Iterator[Unknown]:
    section, radiation, convects = fin.section, fin.sides.radiation, bool(fin.sides.convection.h)

    def shifted(on_tip: bool, shift: float) -> Slip:
        return Slip(with_laws(fin, Convection, partial(Altered, shift=shift), on_tip))

    def radiating_to(excess: float) -> Slip:
        return Slip(with_laws(fin, Radiation, lambda law: replace(law, surroundings_excess=excess)))

    def sources_times(factor: float) -> Slip:
        return Slip(fin._replace(sources=Sources(*(factor * source for source in fin.sources))))

    if section.base_perimeter:
        yield Unknown("loss-term", "loss", 1.0, 0.15, _scaled(fin, SurfaceLaw))  # type: ignore[type-abstract]
        if radiation and convects:
            yield Unknown("loss-term", "convection", 1.0, 0.15, _scaled(fin, Convection))
            yield Unknown("loss-term", "radiation", 1.0, 0.15, _scaled(fin, Radiation))
    if convects or fin.cooled_tip:
        yield Unknown(
            "fluid-temp", "", 0.0, 0.5, [partial(shifted, True), partial(shifted, False)], fin.sides.convection.linear
        )
    if radiation:
        yield Unknown("surroundings-temp", "", radiation.surroundings_excess, 1.0, [radiating_to], False)
    if fin.sources:
        yield Unknown("source-term", "", 1.0, 0.15, [sources_times])
    if not isinstance(section, Uniform):
        yield Unknown("area-change", "", 1.0, 0.3, [partial(_with_area_change, fin, ends) for ends in (True, False)])
    if isinstance(section, Disc):

        def around(way: int, radius: float) -> Slip:
            changed = fin._replace(section=replace(section, inner_radius=radius or 1e-12))
            return Slip(heated_either_way(changed, fin)[way])

        ways: list[Callable[[float], Slip]] = [partial(around, way) for way in range(len(heated_either_way(fin, fin)))]
        yield Unknown("inner-radius", "", section.inner_radius, 0.15 * section.inner_radius, ways, False)


class _Fit(NamedTuple):
    number: float
    uncertainty: float
    excess: Array


def _least_squares(model: Callable[[float], Array | None], reading: Reading, start: float, size: float) -> _Fit | None:
    """The number at which the model is nearest to the reading, by the method of Gauss and Newton."""
    number, excess = start, model(start)
    for _ in range(12):
        nudge = 1e-5 * (abs(number) + size)
        if excess is None or (nudged := model(number + nudge)) is None:
            return None
        slopes, gaps = (nudged - excess) / nudge / reading.tolerance, (reading.excess - excess) / reading.tolerance
        if not slopes.any():  # as in a slab, whose interior does not feel the fluid
            return _Fit(number, np.inf, excess)
        step = float(slopes @ gaps / (slopes @ slopes))
        if abs(step) * np.abs(slopes).max() < 0.05 + 0.02 * np.abs(gaps).max():
            return _Fit(number, float(1 / np.abs(slopes).max()), excess)
        for _ in range(8):  # a step that makes things worse is too long
            after = model(number + step)
            if after is not None and np.sum(((reading.excess - after) / reading.tolerance) ** 2) < gaps @ gaps:
                break
            step /= 3
        else:
            return _Fit(number, float(1 / np.abs(slopes).max()), excess)
        number, excess = number + step, after
    return None


class _Trial(NamedTuple):
    """One unknown, to be fitted to one reading."""

    mesh: Mesh
    reading: Reading
    unknown: Unknown
    allowance: float  # for rounded constants, in K

    def fit(self, made: Callable[[float], Slip], method: Method, fixed: Fixed, start: float) -> _Fit | None:
        """The best number with the `fixed` points at the student's own values, if it explains the others."""
        reading = with_rounded_ends(self.reading) if fixed else self.reading

        def model(number: float) -> Array | None:
            return corrected(reading, made(number).equations(self.mesh, method), fixed)

        fit = _least_squares(model, reading, start, self.unknown.marked)
        if fit is None or (np.abs(reading.excess - fit.excess) > reading.tolerance + self.allowance).any():
            return None
        return fit

    def starts(self, method: Method) -> list[float]:
        """Numbers from which to search. There are none if no number can balance the interior equations."""
        unknown, points, inner = self.unknown, self.reading.excess, slice(1, -1)
        if self.mesh.centres:
            points, inner = with_ends(points[0], points, points[-1]), slice(2, -2)

        def equations(number: float) -> Equations:
            return unknown.made[0](number).equations(self.mesh, method)

        right = equations(unknown.right).imbalance(points)[inner]
        change = equations(unknown.right + unknown.marked).imbalance(points)[inner] - right
        estimate = unknown.right - unknown.marked * float(change @ right / (change @ change))
        if not np.isfinite(estimate):
            return [unknown.right]
        if not unknown.linear:
            return [0.0, estimate, unknown.right]
        left = np.abs(equations(estimate).residuals(points)[inner]).max()
        if left > 4 * (self.reading.tolerance.max() + self.allowance):
            return []
        return [estimate, unknown.right]

    def inside(self, interior: Interior) -> _Fit | None:
        """The number that explains the interior alone."""
        method, made = Method(interior), self.unknown.made[0]
        fits = (self.fit(made, method, held_ends(self.reading), start) for start in self.starts(method))
        return next(filter(None, fits), None)

    def with_ends(self, made: Callable[[float], Slip], interior: Interior, start: float) -> Iterator[Finding]:
        """The number fitted again, with each sound rule at the ends, until one gives every digit."""

        def fits(method: Method, fixed: Fixed) -> bool:
            return self.fit(made, method, fixed, start) is not None

        for method in sift(self.mesh.fin, self.reading, interior, fits):
            if fit := self.fit(made, method, {}, start):
                right = self.mesh.right_answer(method)
                finding = self.finding(method, fit, right)
                if finding.misfit <= 1:
                    yield finding
                    return
                if self.reading.distance(fit.excess) <= UNEXPLAINED * self.reading.distance(right):
                    yield finding

    def finding(self, method: Method, fit: _Fit, right: Array) -> Finding:
        """What a fit shows, beside the θ of the right number."""
        unknown, misfit = self.unknown, self.reading.misfit(fit.excess)
        effect = float((np.abs(fit.excess - right) / self.reading.tolerance).max())
        marked = abs(fit.number - unknown.right) > unknown.marked
        number, detail = fit.number, unknown.detail
        return Finding(unknown.cause, INTERIOR, method, misfit, effect, number, fit.uncertainty, detail, marked)


def _trials(mesh: Mesh, reading: Reading) -> Iterator[tuple[_Trial, Interior, _Fit]]:
    """Each unknown that explains the interior, with the form of the interior and the fit."""
    if len(reading.excess) < LEAST_NODES:
        return
    allowance = min(UNEXPLAINED * reading.distance(mesh.right_answer(mesh.usual)), ROUNDED * np.ptp(reading.excess))
    for unknown in progress.track(list(_unknowns(mesh.fin)), "Fitting each term"):
        trial = _Trial(mesh, reading, unknown, float(allowance))
        for interior in mesh.interiors:
            if fit := trial.inside(interior):
                yield trial, interior, fit


def wrong_numbers(mesh: Mesh, reading: Reading) -> Iterator[Finding]:
    """The wrong numbers that explain all of a reading."""
    for trial, interior, fit in _trials(mesh, reading):
        unknown = trial.unknown
        off = abs(fit.number - unknown.right)
        if off + fit.uncertainty > 0.01 * unknown.marked:  # or else the interior shows that this number is right
            for made in unknown.made:
                yield from trial.with_ends(made, interior, fit.number if off > fit.uncertainty else unknown.right)


def wrong_numbers_inside(mesh: Mesh, reading: Reading) -> Iterator[Finding]:
    """The wrong numbers that explain the interior, whatever is wrong at the ends."""
    for trial, interior, fit in _trials(mesh, reading):
        if (right := corrected(reading, interior.write(mesh.fin, mesh.edges), held_ends(reading))) is not None:
            yield trial.finding(Method(interior), fit, right)
