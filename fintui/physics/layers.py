"""The resistances in series between the base and the wall's surface. Each has a `name`, and the input that causes it.

For plates, tubes and joints, see Incropera et al., Fundamentals of Heat and Mass Transfer, sections 3.1 and 3.3.
"""

from dataclasses import dataclass
from math import log1p, pi, sqrt, tanh


@dataclass(frozen=True)
class Joint:
    """Paste or a pad between the source and the wall, of `contact` m²·K/W."""

    name = "Wall joint"
    parameter = "wall_contact"

    contact: float
    area: float  # m²

    @property
    def resistance(self) -> float:
        """In K/W."""
        return self.contact / self.area


@dataclass(frozen=True)
class GivenResistance:
    """A resistance that is known as a number, in K/W."""

    name = "Wall"
    parameter = "wall_resistance"

    resistance: float


@dataclass(frozen=True)
class Plate:
    """A plane wall.

    >>> Plate(thickness=0.004, k=200, area=0.01).resistance
    0.002
    """

    name = "Plate"
    parameter = "wall_thickness"

    thickness: float  # m
    k: float  # W/(m·K)
    area: float  # m², of the face that carries the fins

    @property
    def back_area(self) -> float:
        """The area of its other face, in m²."""
        return self.area

    @property
    def volume(self) -> float:
        """In m³."""
        return self.thickness * (self.area + self.back_area) / 2

    @property
    def resistance(self) -> float:
        """t/(kA), in K/W."""
        return self.thickness / (self.k * self.area)


@dataclass(frozen=True)
class Tube(Plate):
    """The wall of a tube, with the fins outside."""

    name = "Tube wall"

    diameter: float  # m, outside

    @property
    def bore(self) -> float:
        """The inside diameter, in m."""
        return self.diameter - 2 * self.thickness

    @property
    def length(self) -> float:
        """In m."""
        return self.area / (pi * self.diameter)

    @property
    def back_area(self) -> float:
        """The area inside, in m²."""
        return pi * self.bore * self.length

    @property
    def resistance(self) -> float:
        """ln(r₂/r₁)/(2πkL), in K/W."""
        return log1p(2 * self.thickness / self.bore) / (2 * pi * self.k * self.length)


@dataclass(frozen=True)
class Spreading:
    """What a source smaller than its plate adds to the plate's own resistance, at the middle of the source.

    Both are taken as circles of the same areas. The formula is that of Lee, Song, Au and Moran, "Constriction/spreading
    resistance model for electronics packaging", 1995.
    """

    name = "Spreading"
    parameter = "source_area"

    plate: Plate
    source_area: float  # m²
    cooling: float = 0.0  # W/K, from the plate's other face to the fluid

    @property
    def source_radius(self) -> float:
        """a, in m."""
        return sqrt(self.source_area / pi)

    @property
    def plate_radius(self) -> float:
        """b, in m."""
        return sqrt(self.plate.area / pi)

    @property
    def eigenvalue(self) -> float:
        """λ = π + 1/(ε√π), where ε = a/b."""
        return pi + self.plate_radius / (self.source_radius * sqrt(pi))

    @property
    def biot(self) -> float:
        """Bi = 1/(π k b R), where R is the resistance from the plate to the fluid."""
        return self.cooling / (pi * self.plate.k * self.plate_radius)

    @property
    def factor(self) -> float:
        """Φ = (tanh λτ + λ/Bi)/(1 + (λ/Bi) tanh λτ), where τ = t/b. In this form, Bi may be 0."""
        depth = tanh(self.eigenvalue * self.plate.thickness / self.plate_radius)
        return (self.biot * depth + self.eigenvalue) / (self.biot + self.eigenvalue * depth)

    @property
    def resistance(self) -> float:
        """(1 − ε)Φ/(π k a), in K/W."""
        return (1 - self.source_radius / self.plate_radius) * self.factor / (pi * self.plate.k * self.source_radius)


Layer = Joint | GivenResistance | Spreading | Plate


def layers_of(plate: Plate | None, heated_area: float, contact: float, resistance: float) -> tuple[Layer, ...]:
    """The layers that a wall has, from its base outward. The source touches `heated_area` of it."""
    layers: list[Layer] = []
    if contact:
        layers.append(Joint(contact, heated_area))
    if resistance:
        layers.append(GivenResistance(resistance))
    if plate:
        if heated_area < plate.back_area:
            layers.append(Spreading(plate, heated_area))
        layers.append(plate)
    return tuple(layers)
