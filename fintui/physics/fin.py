"""A fin, as the solvers see it. It obeys the fin equation (Incropera et al., Fundamentals of Heat and Mass Transfer):

    capacity(x) A(x) ∂θ/∂t = ∂/∂x( k(x, θ) A(x) ∂θ/∂x ) − p(x) loss(x, θ) + source(x, θ)

`section` gives A and p, and each other term is a method of `Fin`. `base` and `tip` close it at x = 0 and L.
Ask the fin; do not read its `conductivity`, `sides` or `sources`, which may be replaced by other kinds.
"""

from collections.abc import Callable
from math import sqrt
from typing import NamedTuple

from fintui.model.sections import Section, Uniform
from fintui.physics.arrays import Array, Excess
from fintui.physics.ends import CooledFace, HeatInput, Held, InfiniteTip, SecondFluid, Wall
from fintui.physics.surfaces import Convection, Radiation, Surface, SurfaceLaw
from fintui.physics.traits import Trait

OpenEnd = HeatInput | SecondFluid | CooledFace | Wall
End = Held | OpenEnd
Place = Array | float  # x in m, at one place or at many

# A trait that is not listed here is taken to vary along the fin, which is always safe.
_SAME_AT_EVERY_X = frozenset(
    {Trait.VARYING_SECTION, Trait.K_OF_T, Trait.H_OF_T, Trait.RADIATION, Trait.GENERATION, Trait.ABSORPTION}
)


class Conductivity(NamedTuple):
    """k(θ) = k·[1 + slope·(θ − at_excess)], in W/(m·K), with the slope in 1/K.

    >>> Conductivity(k=200, slope=0.001, at_excess=0).at(100.0)
    220.00000000000003
    """

    k: float
    slope: float = 0.0
    at_excess: float = 0.0

    def at(self, excess: Excess) -> Excess | float:
        """k at this θ."""
        if not self.slope:
            return self.k
        return self.k * (1 + self.slope * (excess - self.at_excess))

    @property
    def vanishes_at(self) -> float:
        """The excess at which a k that varies would be 0."""
        return self.at_excess - 1 / self.slope


class Sources(NamedTuple):
    """Heat that arises in the fin, whatever its temperature: in W/m³ of its volume, and in W/m² of its sides.

    >>> Sources(generation=1e6, absorbed_flux=500).heat(volume=1e-5, side=0.01)
    15.0
    """

    generation: float = 0.0
    absorbed_flux: float = 0.0

    def __bool__(self) -> bool:
        return bool(self.generation or self.absorbed_flux)

    def heat(self, volume: Excess, side: Excess) -> Excess:
        """The heat in W that arises in this much of the fin."""
        return self.generation * volume + self.absorbed_flux * side


class Fin(NamedTuple):
    """Everything that sets the temperatures, and nothing about the mesh. `build_fin` makes one from a case."""

    section: Section
    conductivity: Conductivity
    sides: Surface
    base: End
    tip: End
    fluid_temp: float  # °C, from which every excess is measured
    sources: Sources = Sources()
    wall: Wall | None = None  # where there is an array or a resistance. If it matters to the fin, it is `base` too
    heat_capacity: float = 0.0  # ρc at the base, in J/(m³·K). Only a study in time sets it

    # The terms of the equation. Each gives one number if it is the same everywhere, and otherwise an array.

    def k(self, x: Place, excess: Excess) -> Excess | float:
        """The conductivity, in W/(m·K)."""
        return self.conductivity.at(excess)

    def k_slope(self, x: Place, excess: Excess) -> Excess | float:
        """∂k/∂θ, in W/(m·K²)."""
        return self.conductivity.k * self.conductivity.slope

    def loss(self, x: Place, excess: Excess) -> Excess:
        """The flux that leaves the sides, in W/m²."""
        return self.sides.flux(excess)

    def loss_slope(self, x: Place, excess: Excess) -> Excess | float:
        """∂loss/∂θ, in W/(m²·K)."""
        return self.sides.slope(excess)

    def linearised_loss(self, x: Place, excess: Excess) -> tuple[Excess | float, Excess | float]:
        """S_u and S_P for one m² of side, which at this θ gains S_u + S_P·θ."""
        return self.sides.source(excess)

    def loss_by_law(self, x: Place, excess: Excess) -> dict[str, Excess | float]:
        """The parts of the `loss`, by the name of each law."""
        return {law.name: law.flux(excess) for law in self.sides.laws}

    def generation(self, x: Place, excess: Excess) -> Excess | float:
        """The heat generated, in W/m³."""
        return self.sources.generation

    def absorbed(self, x: Place, excess: Excess) -> Excess | float:
        """The flux that the sides absorb, in W/m²."""
        return self.sources.absorbed_flux

    def source(self, x: Excess, excess: Excess) -> Excess | float:
        """The heat generated and absorbed in each metre of the fin, in W/m."""
        return self.generation(x, excess) * self.section.area(x) + self.absorbed(x, excess) * self.section.perimeter(x)

    def capacity(self, x: Place) -> Array | float:
        """ρc, in J/(m³·K)."""
        return self.heat_capacity

    @property
    def joints(self) -> tuple[float, ...]:
        """Each x inside the fin at which a term jumps, in order. A mesh needs an edge there."""
        return ()

    def k_profile(self, x: Place) -> Array | float:
        """k at x over k at the base, both at the temperature for which k was given."""
        at_excess = self.conductivity.at_excess
        return self.k(x, at_excess) / self.k(0.0, at_excess)

    def over_sides(self, flux: Callable[[float, float], float], excess: float) -> float:
        """∫ p(x) flux(x, θ) dx, for a fin that is all at this θ. The `flux` is a term such as `loss`."""
        if self.uniform_properties:
            return self.section.side_area * flux(0.0, excess)
        return self.section.integral(lambda x: self.section.perimeter(x) * flux(x, excess))

    def total_source(self, excess: float) -> float:
        """The heat in W that arises in a fin that is all at this θ."""
        if self.uniform_properties:
            return self.sources.heat(self.section.volume, self.section.side_area)
        return self.section.integral(lambda x: self.source(x, excess))

    # What kind of fin it is.

    @property
    def traits(self) -> frozenset[Trait]:
        """The ways in which it differs from a uniform fin with a constant k and h."""
        traits = list(self.sides.traits)
        if isinstance(self.tip, Surface):
            traits += self.tip.traits
        if type(self.section) is not Uniform:
            traits.append(Trait.VARYING_SECTION)
        if self.k_varies_with_temp:
            traits.append(Trait.K_OF_T)
        if self.sources.generation:
            traits.append(Trait.GENERATION)
        if self.sources.absorbed_flux:
            traits.append(Trait.ABSORPTION)
        return frozenset(traits)

    @property
    def k_varies_with_temp(self) -> bool:
        """Whether k depends on θ."""
        return bool(self.conductivity.slope)

    @property
    def loss_is_linear(self) -> bool:
        """Whether the sides' S_u and S_P are the same at every θ."""
        return self.sides.linear

    @property
    def has_sources(self) -> bool:
        """Whether any heat is generated or absorbed."""
        return bool(self.sources)

    @property
    def has_sinks(self) -> bool:
        """Whether a source is negative, and so takes heat away."""
        return min(self.sources) < 0

    @property
    def uniform_properties(self) -> bool:
        """Whether no term but A and p depends on x, and k is at most a straight line in θ."""
        return self.traits <= _SAME_AT_EVERY_X

    # Its laws one by one, for a study that writes them out. Such a study declares a `Scope`.

    @property
    def nominal_k(self) -> float:
        """The k that was given, in W/(m·K). It sets m, Bi and Fo."""
        return self.conductivity.k

    @property
    def nominal_h(self) -> float:
        """The h that was given for the sides, in W/(m²·K)."""
        return self.sides.convection.h

    @property
    def k_law(self) -> Conductivity:
        """The straight line that k follows in θ."""
        return self.conductivity

    @property
    def surface(self) -> Surface:
        """The laws of the sides together, in the form that a cooled tip and a wall have too."""
        return self.sides

    @property
    def convection(self) -> Convection:
        """The sides' law of convection."""
        return self.sides.convection

    @property
    def radiation(self) -> Radiation | None:
        """The sides' law of radiation, if they have one."""
        return self.sides.radiation

    # Changed copies.

    def with_k(self, k: float, slope: float = 0.0, at_excess: float = 0.0) -> "Fin":
        """A copy whose conductivity is k·[1 + slope·(θ − at_excess)] at every x."""
        return self._replace(conductivity=Conductivity(k, slope, at_excess))

    def with_laws(self, convection: Convection, *others: SurfaceLaw) -> "Fin":
        """A copy whose sides lose heat by just these laws."""
        return self._replace(sides=Surface(convection, others))

    def with_ends(self, base: End | None = None, tip: End | None = None) -> "Fin":
        """A copy with another base, or tip, or both."""
        return self._replace(base=base or self.base, tip=tip or self.tip)

    def without_sources(self) -> "Fin":
        """A copy in which no heat is generated or absorbed."""
        return self._replace(sources=Sources())

    def with_capacity(self, heat_capacity: float) -> "Fin":
        """A copy that stores heat, with this ρc in J/(m³·K)."""
        return self._replace(heat_capacity=heat_capacity)

    # Its ends, and what drives it.

    @property
    def ends(self) -> list[tuple[int, End, float]]:
        """For the base and the tip: its index in any array along the fin, its condition, and its face's area."""
        return [(0, self.base, self.section.base_area), (-1, self.tip, self.section.tip_area)]

    @property
    def open_ends(self) -> list[tuple[int, OpenEnd, float]]:
        """The same, for just the ends that are not held."""
        return [(index, end, area) for index, end, area in self.ends if not isinstance(end, Held)]

    @property
    def held(self) -> dict[int, float]:
        """The excess of each end that is held, by that index."""
        held = {}
        if isinstance(self.base, Held):
            held[0] = self.base.excess
        if isinstance(self.tip, Held):
            held[-1] = self.tip.excess
        return held

    @property
    def cooled_tip(self) -> CooledFace | None:
        """The tip, if its face is part of the surface that the fluid cools."""
        if isinstance(self.tip, CooledFace) and not isinstance(self.tip, InfiniteTip):
            return self.tip
        return None

    @property
    def linear(self) -> bool:
        """Whether one solve is the answer. It does not follow that there is a closed form."""
        return not self.k_varies_with_temp and self.loss_is_linear and self.base.linear and self.tip.linear

    @property
    def ambient_excesses(self) -> list[float]:
        """The temperatures toward which the sides draw the fin. There are none if the sides lose nothing."""
        return self.sides.given_excesses

    @property
    def given_excesses(self) -> list[float]:
        """The temperatures that drive the fin."""
        return [*self.base.given_excesses, *self.sides.given_excesses, *self.tip.given_excesses]

    @property
    def bounded(self) -> bool:
        """Whether the fin must lie between the least and the greatest of those, as it does with no set heat flow."""
        return not self.sources and self.sides.passive and self.base.passive and self.tip.passive

    @property
    def supply(self) -> End:
        """What heats or holds the base, behind any wall."""
        return self.wall.supply if self.wall else self.base

    @property
    def m(self) -> float:
        """√(hp/kA) at the base, in 1/m."""
        section = self.section
        return sqrt(self.nominal_h * section.base_perimeter / (self.nominal_k * section.base_area))

    @property
    def biot(self) -> float | None:
        """h(A/p)/k at the base. A bar with insulated sides has none."""
        perimeter = self.section.base_perimeter
        if not perimeter:
            return None
        return self.nominal_h * self.section.base_area / perimeter / self.nominal_k
