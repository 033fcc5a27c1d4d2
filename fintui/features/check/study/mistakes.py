"""The usual mistakes that give one definite set of numbers. To add one, write a function and a row of the table.

Each function takes the right fin, and yields the mistake in each way that it can be made: none, if it does not apply.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from fintui.features.check.study.altered import Altered, film_of, heated_either_way, resized, with_laws, with_radiation
from fintui.features.check.study.equations import Equations
from fintui.features.check.study.findings import BASE, INTERIOR, OFF_BY_ONE, TIP, Slip
from fintui.model.case import Case
from fintui.model.sections import Position, Section, Uniform
from fintui.model.shapes import SHAPES
from fintui.physics.arrays import Excess
from fintui.physics.ends import CooledFace, HeatInput, Held, InfiniteTip, Insulated
from fintui.physics.fin import Conductivity, End, Fin
from fintui.physics.surfaces import Convection, PowerConvection, Radiation


def _radius_for_diameter(case: Case, fin: Fin) -> Iterator[Slip]:
    shape, changed = SHAPES[case.shape], []
    if "diameter" in shape.needs:
        for factor in (0.5, 2):
            sizes = [case.value(name) * (factor if name == "diameter" else 1) for name in shape.needs]
            section, old = shape.section(fin.section.length, *sizes), fin.section
            if isinstance(section, Uniform) and section.base_area > 0:
                area, perimeter = section.base_area / old.base_area, section.base_perimeter / old.base_perimeter
                changed.append(resized(fin, area, perimeter))
            elif section.base_area > 0:
                changed.append(fin._replace(section=section))
    if shape.needs == ("diameter",):  # in the area alone
        changed += [resized(fin, area=factor) for factor in (0.25, 4)]
    yield from (Slip(heated) for each in changed for heated in heated_either_way(each, fin))


def _half_perimeter(case: Case, fin: Fin) -> Iterator[Slip]:
    if fin.section.base_perimeter:
        yield Slip(resized(fin, perimeter=0.5))


def _longer_paths(ends: list[int]) -> Callable[[Equations], Equations]:
    """Finite volumes with a whole cell, instead of half of one, from these ends' faces to their nodes."""

    def alter(equations: Equations) -> Equations:
        if not equations.grid.ends_are_faces:
            return equations
        return equations.with_paths_times(0.5, ends)

    return alter


def _wrong_tip(case: Case, fin: Fin) -> Iterator[Slip]:
    if not fin.section.tip_area:
        yield Slip(fin._replace(tip=Held(0.0)))
        return
    cooled = CooledFace(fin.sides.convection, fin.sides.others)
    tips: list[End] = [Insulated(), cooled, CooledFace(fin.sides.convection), Held(0.0), Held(-fin.fluid_temp)]
    if isinstance(fin.section, Uniform) and fin.linear:
        tips.append(InfiniteTip(Convection(fin.conductivity.k * fin.m)))
    yield from (Slip(fin._replace(tip=tip)) for tip in dict.fromkeys(tips) if tip != fin.tip)
    if isinstance(fin.tip, Held):
        yield Slip(fin, _longer_paths([-1]))


def _flux_sign(case: Case, fin: Fin) -> Iterator[Slip]:
    if isinstance(fin.tip, HeatInput) and fin.tip.entering:
        yield Slip(fin._replace(tip=HeatInput(-fin.tip.entering)))


def _tip_loss_sign(case: Case, fin: Fin) -> Iterator[Slip]:
    if isinstance(fin.tip, CooledFace):
        yield Slip(fin._replace(tip=film_of(*(Altered(law, factor=-1) for law in fin.tip.laws))))


class _InCelsius(Radiation):
    def kelvin(self, excess: Excess) -> Excess:
        return excess + self.fluid_temp


def _celsius_in_radiation(case: Case, fin: Fin) -> Iterator[Slip]:
    if right := fin.sides.radiation:
        yield Slip(with_radiation(fin, _InCelsius(right.emissivity, right.surroundings_excess, right.fluid_temp)))


@dataclass(frozen=True)
class _Frozen(Radiation):
    at_excess: float = 0.0

    def coefficient(self, excess: Excess) -> Excess:
        return super().coefficient(0 * excess + self.at_excess)

    def slope(self, excess: Excess) -> Excess:
        return self.coefficient(excess)


def first_guesses(fin: Fin) -> set[float]:
    """The θ from which programs start, the same at every node."""
    hottest = max(fin.given_excesses, default=0.0)
    return {hottest, hottest / 2, 0.0, *fin.sides.given_excesses}


def _radiation_not_iterated(case: Case, fin: Fin) -> Iterator[Slip]:
    if right := fin.sides.radiation:
        for guess in first_guesses(fin):
            yield Slip(with_radiation(fin, _Frozen(right.emissivity, right.surroundings_excess, fin.fluid_temp, guess)))


def _full_cell_at_base(case: Case, fin: Fin) -> Iterator[Slip]:
    if isinstance(fin.base, Held):
        yield Slip(fin, _longer_paths([0]))
        yield Slip(fin, _longer_paths([0, -1]))


@dataclass(frozen=True)
class _WithBaseArea(Section):
    original: Section

    def area(self, x: Position) -> float:
        return self.original.base_area

    def perimeter(self, x: Position) -> Position | float:
        return self.original.perimeter(x)


def _constant_area(case: Case, fin: Fin) -> Iterator[Slip]:
    section = fin.section
    if not isinstance(section, Uniform):
        yield Slip(fin._replace(section=Uniform(section.length, section.base_area, section.base_perimeter)))
        yield Slip(fin._replace(section=_WithBaseArea(section.length, section)))
        yield Slip(fin, _conducting_by_the_base_area)


def _conducting_by_the_base_area(equations: Equations) -> Equations:
    paths = equations.fin.section.base_area / np.diff(equations.grid.x)
    return equations._replace(to_east=paths, to_west=paths)


def _faces_at_the_next_node(case: Case, fin: Fin) -> Iterator[Slip]:
    """A and k of each face taken at the neighbour. With a constant k, that is found as twice the term with dA/dx."""

    def alter(equations: Equations) -> Equations:
        x = equations.grid.x
        areas, widths = fin.section.area(x) * np.ones_like(x), np.diff(x)
        return equations._replace(to_east=areas[1:] / widths, to_west=areas[:-1] / widths, k_rule="neighbour")

    if fin.conductivity.slope and not isinstance(fin.section, Uniform):
        yield Slip(fin, alter)


def _areas_of_a_neighbour(case: Case, fin: Fin) -> Iterator[Slip]:
    """Each node has the faces of the next or the last, as when a formula counts from 0 and its program from 1."""

    def alter(nodes_on: int, changed: slice, equations: Equations) -> Equations:
        x, area = equations.grid.x, fin.section.area
        widths = np.diff(x)
        faces = x[:-1] + widths / 2
        if equations.grid.ends_are_faces:
            faces[[0, -1]] = x[[0, -1]]
        growth = (area(faces + nodes_on * np.median(widths)) - area(faces)) / widths
        wrong = np.zeros(len(x))
        wrong[changed] = 1
        return equations._replace(
            to_east=equations.to_east + wrong[:-1] * growth, to_west=equations.to_west + wrong[1:] * growth
        )

    if not isinstance(fin.section, Uniform):
        for nodes_on, changed in product((1, -1), (slice(1, -1), slice(None))):
            yield Slip(fin, partial(alter, nodes_on, changed))


def _constant_k(case: Case, fin: Fin) -> Iterator[Slip]:
    if fin.conductivity.slope:
        yield Slip(fin._replace(conductivity=Conductivity(fin.conductivity.k)))


def _k_outside_derivative(case: Case, fin: Fin) -> Iterator[Slip]:
    if fin.conductivity.slope:
        yield Slip(fin, lambda equations: equations._replace(k_rule="node"))


def _constant_h(case: Case, fin: Fin) -> Iterator[Slip]:
    if isinstance(fin.sides.convection, PowerConvection):
        yield Slip(with_laws(fin, PowerConvection, lambda law: Convection(law.h)))


def _resistance_left_out(case: Case, fin: Fin) -> Iterator[Slip]:
    if fin.wall and fin.base is fin.wall:
        for without in ({"resistance": 0.0}, {"contact": 0.0}, {"resistance": 0.0, "contact": 0.0}):
            if (wall := replace(fin.wall, **without)) != fin.wall:  # type: ignore[arg-type]
                yield Slip(fin._replace(base=wall.as_end()))


class Mistake(NamedTuple):
    """One usual mistake. Its words are in words.py."""

    cause: str
    where: str
    made: Callable[[Case, Fin], Iterator[Slip]]
    detail: str = ""  # which variety it is, if it has words of its own


MISTAKES = [
    Mistake("radius-for-diameter", INTERIOR, _radius_for_diameter),
    Mistake("half-perimeter", INTERIOR, _half_perimeter),
    Mistake("wrong-tip", TIP, _wrong_tip),
    Mistake("flux-sign", TIP, _flux_sign),
    Mistake("tip-loss-sign", TIP, _tip_loss_sign),
    Mistake("celsius-in-radiation", INTERIOR, _celsius_in_radiation),
    Mistake("radiation-not-iterated", INTERIOR, _radiation_not_iterated),
    Mistake("full-cell-at-base", BASE, _full_cell_at_base),
    Mistake("area-change", INTERIOR, _constant_area),
    Mistake("area-change", INTERIOR, _faces_at_the_next_node),
    Mistake("area-change", INTERIOR, _areas_of_a_neighbour, OFF_BY_ONE),
    Mistake("constant-k", INTERIOR, _constant_k),
    Mistake("k-outside-derivative", INTERIOR, _k_outside_derivative),
    Mistake("constant-h", INTERIOR, _constant_h),
    Mistake("resistance-left-out", BASE, _resistance_left_out),
]
