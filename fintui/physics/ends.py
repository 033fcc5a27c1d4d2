"""What holds an end of the fin: a temperature, a heat input, or a fluid. The same types serve the base and the tip.

An end that is not held behaves like a surface: it has a `flux` out of the fin in W/m², a `slope` and a `source`.

Fins may also stand on a wall. Heat then reaches them along one chain, whose `layers` are in layers.py:

    supply ─ base_temp ─ the wall's layers ─ the wall's surface ─ contact resistance ─ the fin's root
                                                    │
                                         bare wall between the fins

The chain is solved with the fin: seen from the root, the whole of it is one more law of flux against temperature.
"""

from dataclasses import dataclass, replace
from math import inf, nan

from fintui.physics.arrays import Excess
from fintui.physics.layers import Layer, Plate, Spreading
from fintui.physics.roots import balance_point
from fintui.physics.surfaces import Surface, SurfaceLaw


@dataclass(frozen=True)
class Held:
    """The face is held at a temperature: θ = `excess`."""

    excess: float

    linear = True
    passive = True

    @property
    def given_excesses(self) -> list[float]:
        """The temperatures toward which it draws the fin."""
        return [self.excess]


@dataclass(frozen=True)
class HeatInput(SurfaceLaw):
    """A set flux enters the face, in W/m². It is negative where heat is drawn out.

    >>> HeatInput(entering=500.0).flux(80.0)
    -500.0
    """

    name = "heat input"
    linear = True

    entering: float

    def flux(self, excess: Excess) -> float:
        """q″(θ) out of the fin, in W/m²."""
        return -self.entering

    def slope(self, excess: Excess) -> float:
        """dq″/dθ, in W/(m²·K)."""
        return 0.0


@dataclass(frozen=True)
class Insulated(HeatInput):
    """No heat crosses the face: dθ/dx = 0."""

    passive = True

    entering: float = 0.0


@dataclass(frozen=True)
class SecondFluid(SurfaceLaw):
    """Another fluid, at `excess`, washes the face: q″ = h (θ − excess), with h in W/(m²·K).

    >>> SecondFluid(h=260, excess=64).flux(52.0)
    -3120.0
    """

    name = "second fluid"
    linear = True
    passive = True

    h: float
    excess: float

    def flux(self, excess: Excess) -> Excess:
        """q″(θ) out of the fin, in W/m²."""
        return self.h * (excess - self.excess)

    def slope(self, excess: Excess) -> float:
        """dq″/dθ, in W/(m²·K)."""
        return self.h

    def source(self, excess: Excess) -> tuple[float, float]:
        """S_u and S_P for one m²."""
        return self.h * self.excess, -self.h

    @property
    def given_excesses(self) -> list[float]:
        """The temperatures toward which it draws the fin."""
        return [self.excess] if self.h else []


class CooledFace(Surface):
    """The face is cooled as the sides are: what is conducted to it equals what its laws lose."""


class InfiniteTip(CooledFace):
    """The fin goes on for ever. All that lies beyond draws heat from this face as a film of h = k·m would."""


Supply = Held | HeatInput | SecondFluid


@dataclass(frozen=True)
class Wall(SurfaceLaw):
    """A wall with its fins, of which there may be just one that covers it.

    Here a base 100 K above the fluid drives 50 W/m² through two resistances of 1 m²·K/W to a root at θ = 0:

    >>> from fintui.physics.surfaces import Convection
    >>> wall = Wall(Held(100.0), Surface(Convection(0)), area=1, fins=1, root_area=1, resistance=1, contact=1)
    >>> wall.flux(0.0), wall.slope(0.0)
    (-50.0, 0.5)
    """

    name = "wall"

    supply: Supply  # for each m² of the whole wall
    surface: Surface  # of the bare wall between the fins
    area: float  # m², before the fins are added
    fins: float
    root_area: float  # m², of one fin
    resistance: float = 0.0  # K/W, for the whole wall: the sum of its layers
    contact: float = 0.0  # m²·K/W, at each root
    layers: tuple[Layer, ...] = ()  # from the base outward
    surface_without_fins: Surface | None = None  # if it is not the same `surface`

    @property
    def plate(self) -> Plate | None:
        """The plate or the tube, if the wall has a thickness."""
        return next((layer for layer in self.layers if isinstance(layer, Plate)), None)

    @property
    def spreading(self) -> Spreading | None:
        """The spreading resistance, if the source is smaller than the wall."""
        return next((layer for layer in self.layers if isinstance(layer, Spreading)), None)

    @property
    def volume(self) -> float:
        """Of the whole wall, in m³. Its heat capacity is this times the fin's ρc at the root, lumped at its surface."""
        return plate.volume if (plate := self.plate) else 0.0

    @property
    def heated_area(self) -> float:
        """The area in m² on which the supply acts: that of a small source, or the inside of a tube, or else all."""
        if spreading := self.spreading:
            return spreading.source_area
        return plate.back_area if (plate := self.plate) else self.area

    def cooled_by(self, conductance: float) -> "Wall":
        """A copy whose spreading resistance is that of a surface with this conductance to the fluid, in W/K."""
        layers = tuple(replace(one, cooling=conductance) if isinstance(one, Spreading) else one for one in self.layers)
        return replace(self, layers=layers, resistance=sum(layer.resistance for layer in layers))

    @property
    def bare_area(self) -> float:
        """The wall between the fins, in m²."""
        return max(self.area - self.fins * self.root_area, 0.0)

    @property
    def linear(self) -> bool:
        """Whether the slope is the same at every temperature."""
        return self.surface.linear or not self.bare_area or self._surface_is_held

    @property
    def passive(self) -> bool:
        """Whether it only ever draws the fin toward its `given_excesses`."""
        return self.supply.passive and self.surface.passive

    @property
    def given_excesses(self) -> list[float]:
        """The temperatures toward which it draws the fin."""
        if self.bare_area and not self._surface_is_held:
            return [*self.supply.given_excesses, *self.surface.given_excesses]
        return self.supply.given_excesses

    @property
    def _surface_is_held(self) -> bool:
        return isinstance(self.supply, Held) and not self.resistance

    def as_end(self) -> "Supply | Wall":
        """What the root sees: the supply itself, if nothing comes between them."""
        covered = self.fins * self.root_area == self.area
        if isinstance(self.supply, HeatInput) and covered:  # all of it must enter the root, whatever resists it
            return self.supply
        if self.contact or self.resistance:
            return self
        return self.supply if isinstance(self.supply, Held) or covered else self

    def supplied(self, surface_excess: float) -> tuple[float, float]:
        """The heat in W that reaches the wall's surface at this θ, and by how much it falls for each kelvin more."""
        supply = self.supply
        if isinstance(supply, HeatInput):
            return self.area * supply.entering, 0.0
        if isinstance(supply, Held):
            conductance = 1 / self.resistance
        else:
            conductance = supply.h * self.area / (1 + supply.h * self.area * self.resistance)
        return conductance * (supply.excess - surface_excess), conductance

    def _left_for_fins(self, surface_excess: float) -> tuple[float, float]:
        """The same after the bare wall has lost its share, for each m² of the fins' roots."""
        heat, conductance = self.supplied(surface_excess)
        heat -= self.bare_area * self.surface.flux(surface_excess)
        conductance += self.bare_area * self.surface.slope(surface_excess)
        return heat / (self.fins * self.root_area), conductance / (self.fins * self.root_area)

    def _through_root(self, root_excess: float) -> tuple[float, float]:
        """The flux into a root at this θ, and by how much it falls for each kelvin more."""
        if isinstance(self.supply, Held) and not self.resistance:
            return (self.supply.excess - root_excess) / self.contact, 1 / self.contact
        if not self.contact:
            return self._left_for_fins(root_excess)
        surface = balance_point(
            lambda excess: excess - root_excess - self.contact * self._left_for_fins(excess)[0],
            lambda excess: 1 + self.contact * self._left_for_fins(excess)[1],
            start=root_excess,
        )
        if surface is None:
            return nan, inf
        flux, conductance = self._left_for_fins(surface)
        if conductance * self.contact > 1:  # the larger drop in temperature has the more digits
            flux = (surface - root_excess) / self.contact
        return flux, conductance / (1 + conductance * self.contact)

    def flux(self, excess: Excess) -> float:
        """q″(θ) out of the fin, in W/m²."""
        return -self._through_root(float(excess))[0]

    def slope(self, excess: Excess) -> float:
        """dq″/dθ, in W/(m²·K)."""
        return self._through_root(float(excess))[1]

    def surface_excess(self, root_excess: float, heat_rate: float) -> float:
        """θ of the wall's surface, when each fin has this root and takes this heat in W."""
        if isinstance(self.supply, Held) and not self.resistance:
            return self.supply.excess
        return root_excess + heat_rate * self.contact / self.root_area

    def base_excess(self, root_excess: float, heat_rate: float) -> float:
        """θ of the base behind both resistances, when each fin has this root and takes this heat in W."""
        if isinstance(self.supply, Held):
            return self.supply.excess
        surface = self.surface_excess(root_excess, heat_rate)
        return surface + self.supplied(surface)[0] * self.resistance

    def without_fins(self) -> "Wall":
        """The same wall and supply, with no fins to cool it."""
        if not self.layers and not self.surface_without_fins:  # the usual case, in which only `fins` would differ
            return self
        bare = replace(self, surface=self.surface_without_fins or self.surface)
        if not self.spreading:
            return bare
        return bare.cooled_by(self.area * bare.surface.slope(bare.excess_if_bare() or 0.0))

    def excess_if_bare(self) -> float | None:
        """θ of its surface if all of that were bare, or None if it would then have no steady state."""
        supply = self.supply
        if isinstance(supply, Held) and not self.resistance:
            return supply.excess
        return balance_point(
            lambda excess: self.area * self.surface.flux(excess) - self.supplied(excess)[0],
            lambda excess: self.area * self.surface.slope(excess) + self.supplied(excess)[1],
            start=0.0 if isinstance(supply, HeatInput) else supply.excess,
        )

    def heat_rate_without_fins(self) -> float | None:
        """What the same wall would lose bare, in W. It is None for a set heat input, which fins cannot change."""
        if isinstance(self.supply, HeatInput):
            return None
        bare = self.without_fins()
        excess = bare.excess_if_bare()
        return None if excess is None else self.area * bare.surface.flux(excess)
