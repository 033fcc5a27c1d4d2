"""A shape is a section A(x) and a perimeter p(x), with the base at x = 0."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from math import asinh, hypot, pi
from typing import TYPE_CHECKING, NamedTuple, TypeVar

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Position = TypeVar("Position", float, "NDArray[np.float64]")


class Geometry(NamedTuple):
    """A and p, each a power of the distance from the `apex`: the x at which the section would vanish."""

    length: float
    base_area: float
    base_perimeter: float
    apex: float | None = None  # None for a uniform section
    area_power: int = 0
    perimeter_power: int = 0
    slant: float = 1.0  # true surface over ∫p dx, which ignores the slope

    def area(self, x: Position) -> Position | float:
        return self.base_area * self._scale(x, self.area_power)

    def perimeter(self, x: Position) -> Position | float:
        return self.base_perimeter * self._scale(x, self.perimeter_power)

    @property
    def tip_area(self) -> float:
        return self.area(self.length)

    @property
    def side_area(self) -> float:
        return self.base_perimeter * self._integral(self.perimeter_power)

    @property
    def volume(self) -> float:
        return self.base_area * self._integral(self.area_power)

    def _scale(self, x: Position, power: int) -> Position | float:
        if self.apex is None or power == 0:
            return 1.0
        return abs((self.apex - x) / self.apex) ** power

    def _integral(self, power: int) -> float:
        if power == 0:
            return self.length
        # Simpson's rule is exact for every power in use.
        return self.length * (1 + 4 * self._scale(self.length / 2, power) + self._scale(self.length, power)) / 6


class Shape(NamedTuple):
    """`geometry` takes the length and then the sizes that the shape `needs`."""

    summary: str
    needs: tuple[str, ...]
    geometry: Callable[..., Geometry]
    formulas: tuple[str, str]  # A and p, for display
    per_width: bool = False
    uniform: bool = True
    sharp: bool = False
    meanings: Mapping[str, str] = {}  # of sizes that are not what their names suggest


def _parabolic(length: float, thickness: float) -> Geometry:
    slope = thickness / length
    return Geometry(length, thickness, 2, length, 2, 0, (hypot(1, slope) + asinh(slope) / slope) / 2)


SHAPES = {
    "pin": Shape(
        "a round rod",
        ("diameter",),
        lambda length, d: Geometry(length, pi * d * d / 4, pi * d),
        (r"\frac{πD^2}{4}", "πD"),
    ),
    "square": Shape("a square rod", ("width",), lambda length, w: Geometry(length, w * w, 4 * w), ("w^2", "4w")),
    "rectangle": Shape(
        "a flat bar, cooled on its edges too",
        ("width", "thickness"),
        lambda length, w, t: Geometry(length, w * t, 2 * (w + t)),
        ("w t", "2(w + t)"),
    ),
    "plate": Shape(
        "a wide plate, per metre of width",
        ("thickness",),
        lambda length, t: Geometry(length, t, 2),
        ("t", "2"),
        per_width=True,
    ),
    "custom": Shape("any section, by area and perimeter", ("area", "perimeter"), Geometry, ("", "")),
    "triangular": Shape(
        "a wedge, per metre of width",
        ("thickness",),
        lambda length, t: Geometry(length, t, 2, length, 1, 0, hypot(1, t / 2 / length)),
        ("t (1 - x/L)", "2"),
        per_width=True,
        uniform=False,
        sharp=True,
    ),
    "parabolic": Shape(
        "a concave wedge, per metre of width",
        ("thickness",),
        _parabolic,
        ("t (1 - x/L)^2", "2"),
        per_width=True,
        uniform=False,
        sharp=True,
    ),
    "cone": Shape(
        "a pin that tapers to a point",
        ("diameter",),
        lambda length, d: Geometry(length, pi * d * d / 4, pi * d, length, 2, 1, hypot(1, d / 2 / length)),
        (r"\frac{πD^2}{4} (1 - x/L)^2", "πD (1 - x/L)"),
        uniform=False,
        sharp=True,
    ),
    "annular": Shape(
        "a disc around a tube",
        ("diameter", "thickness"),
        lambda length, d, t: Geometry(length, pi * d * t, 2 * pi * d, -d / 2, 1, 1),
        ("2π r t", "4π r"),
        uniform=False,
        meanings={"length": "Outer radius less the tube's radius", "diameter": "Outside diameter of the tube"},
    ),
}
