"""Fins with one thing changed, as a mistake or a rounded constant changes them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from fintui.model.sections import Position, Section, Uniform
from fintui.physics.arrays import Excess
from fintui.physics.ends import CooledFace, HeatInput, InfiniteTip, Wall
from fintui.physics.fin import Fin
from fintui.physics.surfaces import Convection, Radiation, Surface, SurfaceLaw

Law = TypeVar("Law", bound=SurfaceLaw)


@dataclass(frozen=True)
class _Resized(Section):
    original: Section
    area_factor: float
    perimeter_factor: float

    def area(self, x: Position) -> Position | float:
        return self.area_factor * self.original.area(x)

    def perimeter(self, x: Position) -> Position | float:
        return self.perimeter_factor * self.original.perimeter(x)


def resized(fin: Fin, area: float = 1, perimeter: float = 1) -> Fin:
    """The fin with A and p multiplied by these factors."""
    if isinstance(fin.tip, InfiniteTip):  # its h is k·m, and m has changed
        fin = fin._replace(tip=InfiniteTip(Convection(fin.tip.convection.h * (perimeter / area) ** 0.5)))
    if isinstance(fin.section, Uniform):
        section = Uniform(fin.section.length, area * fin.section.base_area, perimeter * fin.section.base_perimeter)
        return fin._replace(section=section)
    return fin._replace(section=_Resized(fin.section.length, fin.section, area, perimeter))


def heated_either_way(changed: Fin, fin: Fin) -> list[Fin]:
    """A fin of another size, with the same heat entering its base as enters `fin`, and with the same flux."""
    ratio = changed.section.base_area / fin.section.base_area
    if isinstance(fin.base, HeatInput):
        return [changed._replace(base=HeatInput(fin.base.entering / ratio)), changed]
    if isinstance(fin.base, Wall):
        wall = replace(fin.base, area=fin.base.area * ratio, root_area=fin.base.root_area * ratio)
        return [changed._replace(base=wall)]
    return [changed]


@dataclass(frozen=True)
class Altered(SurfaceLaw):
    """Another law, times a `factor`, and with its fluid warmer by `shift` kelvin."""

    name = "altered"

    law: SurfaceLaw
    factor: float = 1.0
    shift: float = 0.0

    @property
    def linear(self) -> bool:
        """Whether the other law is."""
        return self.law.linear

    def flux(self, excess: Excess) -> Excess | float:
        """q″(θ), in W/m²."""
        return self.factor * self.law.flux(excess - self.shift)

    def slope(self, excess: Excess) -> Excess | float:
        """dq″/dθ, in W/(m²·K)."""
        return self.factor * self.law.slope(excess - self.shift)


def film_of(*laws: SurfaceLaw) -> CooledFace:
    """A surface, or a tip, that loses the sum of any laws."""
    return CooledFace(Convection(0.0), laws)


def with_laws(fin: Fin, kind: type[Law], change: Callable[[Law], SurfaceLaw], on_tip: bool = True) -> Fin:
    """The fin with each law of one kind changed, on its sides and perhaps on its tip."""

    def changed(surface: Surface) -> CooledFace:
        return film_of(*(change(law) if isinstance(law, kind) else law for law in surface.laws))

    if on_tip and isinstance(fin.tip, CooledFace):
        fin = fin._replace(tip=changed(fin.tip))
    return fin._replace(sides=changed(fin.sides))


def with_radiation(fin: Fin, radiation: Radiation) -> Fin:
    """The fin with every surface that radiates doing so by this law."""
    return with_laws(fin, Radiation, lambda _: radiation)
