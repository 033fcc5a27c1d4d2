"""A fin's section: its area A(x) and its cooled perimeter p(x), with the base at x = 0. All sizes are in m.

A new profile needs only `area` and `perimeter`. They use plain arithmetic, so that x may be a number or an array.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import cosh, exp, pi, sinh
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Position = TypeVar("Position", float, "NDArray[np.float64]")

# The tanh-sinh rule of Takahasi and Mori (1974), on 0 to 1. Its points crowd toward both ends, so it is exact to
# round-off even for a blunt tip such as √(1 − x/L).
_STEPS = [step / 6 for step in range(-19, 20)]
_FRACTIONS = [1 / (1 + exp(-pi * sinh(t))) for t in _STEPS]
_WEIGHTS = [cosh(t) / cosh(pi / 2 * sinh(t)) ** 2 for t in _STEPS]

_PowerLaw = tuple[float | None, int, int]  # the apex, and the powers of A and of p


def piecewise_integral(function: Callable[[Any], Any], length: float, kinks: Sequence[float] = ()) -> float:
    """∫ function(x) dx from 0 to `length`, for a function of an array that is smooth between its `kinks`.

    >>> round(piecewise_integral(lambda x: abs(x - 0.3), 1.0, kinks=[0.3]), 12)
    0.29
    """
    import numpy as np

    edges = np.union1d(np.linspace(0, length, 17), kinks)  # in panels, so that a narrow peak is not missed
    widths = np.diff(edges)[:, None]
    x = np.minimum(edges[:-1, None] + widths * _FRACTIONS, length)
    return float(np.sum(function(x) * (widths * _WEIGHTS)) / sum(_WEIGHTS))


@dataclass(frozen=True)
class Section(ABC):
    """Any profile. Everything else follows from A(x) and p(x).

    >>> wedge = Wedge(length=0.05, thickness=0.004)
    >>> wedge.area(0.025), round(wedge.volume, 12)
    (0.002, 0.0001)
    """

    length: float

    @abstractmethod
    def area(self, x: Position) -> Position | float:
        """A(x), in m²."""

    @abstractmethod
    def perimeter(self, x: Position) -> Position | float:
        """p(x), in m."""

    @property
    def base_area(self) -> float:
        """A(0), in m²."""
        return self.area(0.0)

    @property
    def base_perimeter(self) -> float:
        """p(0), in m."""
        return self.perimeter(0.0)

    @property
    def tip_area(self) -> float:
        """A(L), in m²."""
        return self.area(self.length)

    @property
    def _power_law(self) -> _PowerLaw:
        return None, 0, 0

    @property
    def apex(self) -> float | None:
        """The x at which the section would vanish, if its outline is a power of the distance from there."""
        return self.outline._power_law[0]

    @property
    def area_power(self) -> int:
        """The power of the distance from the `apex` that A follows. It is 0 if there is no apex."""
        return self.outline._power_law[1]

    @property
    def perimeter_power(self) -> int:
        """The same for p, with no allowance for the slope of the faces."""
        return self.outline._power_law[2]

    @cached_property
    def side_area(self) -> float:
        """∫p dx, in m². Like the textbooks, it ignores the slope of the surface, unless the section is `Sloped`."""
        return self.integral(self.perimeter)

    @cached_property
    def volume(self) -> float:
        """∫A dx, in m³."""
        return self.integral(self.area)

    def face_slope(self, x: Position) -> Position | float:
        """How steeply one face leans toward the middle of the fin: 0 where the fin keeps its thickness."""
        return 0.0

    @property
    def slant(self) -> float:
        """The true, sloping surface divided by `side_area`."""
        if not self.face_slope(0.0):
            return 1.0
        return Sloped(self.length, self).side_area / self.side_area

    @property
    def outline(self) -> Section:
        """The section as the textbooks take it, with no allowance for the slope of its faces."""
        return self

    @property
    def ends_in_cusp(self) -> bool:
        """Whether A/p falls to 0 as fast as (L − x)². No heat can reach such a tip."""
        if self.tip_area:
            return False
        near, nearer = self.length * (1 - 2e-4), self.length * (1 - 1e-4)
        return self.area(near) * self.perimeter(nearer) > 3.99 * self.area(nearer) * self.perimeter(near)

    def integral(self, function: Callable[[float], float]) -> float:
        """∫ function(x) dx from the base to the tip."""
        total = sum(weight * function(self.length * at) for at, weight in zip(_FRACTIONS, _WEIGHTS, strict=True))
        return self.length * total / sum(_WEIGHTS)


@dataclass(frozen=True)
class Uniform(Section):
    """The same A and p from base to tip."""

    section_area: float
    section_perimeter: float

    def area(self, x: Position) -> float:
        """A, whatever x is."""
        return self.section_area

    def perimeter(self, x: Position) -> float:
        """p, whatever x is."""
        return self.section_perimeter

    @property
    def base_area(self) -> float:
        """A, in m²."""
        return self.section_area

    tip_area = base_area

    @property
    def base_perimeter(self) -> float:
        """p, in m."""
        return self.section_perimeter

    @property
    def side_area(self) -> float:
        """pL, in m²."""
        return self.length * self.section_perimeter

    @property
    def volume(self) -> float:
        """AL, in m³."""
        return self.length * self.section_area


@dataclass(frozen=True)
class Wedge(Section):
    """A plate that thins evenly to an edge, per metre of width: A = t (1 − x/L) and p = 2."""

    thickness: float

    @property
    def _power_law(self) -> _PowerLaw:
        return self.length, 1, 0

    def area(self, x: Position) -> Position:
        """A = t (1 − x/L)."""
        return self.thickness * (self.length - x) / self.length

    def perimeter(self, x: Position) -> float:
        """p = 2, for the two faces."""
        return 2.0

    def face_slope(self, x: Position) -> float:
        """t/2L, the same all along."""
        return self.thickness / 2 / self.length


@dataclass(frozen=True)
class ConcaveWedge(Section):
    """A plate with parabolic faces, per metre of width: A = t (1 − x/L)² and p = 2."""

    thickness: float

    @property
    def _power_law(self) -> _PowerLaw:
        return self.length, 2, 0

    def area(self, x: Position) -> Position:
        """A = t (1 − x/L)²."""
        return self.thickness * ((self.length - x) / self.length) ** 2

    def perimeter(self, x: Position) -> float:
        """p = 2, for the two faces."""
        return 2.0

    def face_slope(self, x: Position) -> Position:
        """t (1 − x/L)/L."""
        return self.thickness * (self.length - x) / self.length**2


@dataclass(frozen=True)
class Cone(Section):
    """A pin that tapers to a point: A = πd²/4 and p = πd, where d = D (1 − x/L)."""

    diameter: float

    @property
    def _power_law(self) -> _PowerLaw:
        return self.length, 2, 1

    def area(self, x: Position) -> Position:
        """A = πd²/4, which is p²/4π."""
        return self.perimeter(x) ** 2 / (4 * pi)

    def perimeter(self, x: Position) -> Position:
        """p = πD (1 − x/L)."""
        return pi * self.diameter * (self.length - x) / self.length

    def face_slope(self, x: Position) -> float:
        """D/2L, the same all along."""
        return self.diameter / 2 / self.length


@dataclass(frozen=True)
class Disc(Section):
    """A ring around a tube, cooled on both faces: A = 2πrt and p = 4πr, where r = r₁ + x."""

    inner_radius: float
    thickness: float

    @property
    def _power_law(self) -> _PowerLaw:
        return -self.inner_radius, 1, 1

    def area(self, x: Position) -> Position:
        """A = 2πrt."""
        return 2 * pi * self.thickness * (self.inner_radius + x)

    def perimeter(self, x: Position) -> Position:
        """p = 4πr, for the two faces."""
        return 4 * pi * (self.inner_radius + x)


@dataclass(frozen=True)
class Trapezoid(Section):
    """A plate whose thickness changes evenly from t to t_L, per metre of width: A = t + (t_L − t) x/L and p = 2."""

    thickness: float
    tip_thickness: float

    @property
    def _power_law(self) -> _PowerLaw:
        if self.tip_thickness == self.thickness:
            return None, 0, 0
        return self.length * self.thickness / (self.thickness - self.tip_thickness), 1, 0

    def area(self, x: Position) -> Position:
        """A(x), in m² for each metre of width."""
        return self.thickness * (1 - x / self.length) + self.tip_thickness * (x / self.length)

    def perimeter(self, x: Position) -> float:
        """Both faces of a metre of width."""
        return 2.0

    def face_slope(self, x: Position) -> float:
        """(t − t_L)/2L, the same all along."""
        return (self.thickness - self.tip_thickness) / 2 / self.length


@dataclass(frozen=True)
class Sloped(Section):
    """Another section, with the true area of its sloping faces: p is multiplied by √(1 + s²), where s is their slope.

    >>> Sloped(4.0, Wedge(4.0, thickness=6.0)).base_perimeter
    2.5
    """

    taper: Section

    def area(self, x: Position) -> Position | float:
        """The taper's own A(x)."""
        return self.taper.area(x)

    def perimeter(self, x: Position) -> Position | float:
        """The sloping surface for each metre along the fin, in m."""
        slope = self.taper.face_slope(x)
        sloping: Position | float = self.taper.perimeter(x) * (1 + slope * slope) ** 0.5
        return sloping

    @property
    def outline(self) -> Section:
        """The taper."""
        return self.taper
