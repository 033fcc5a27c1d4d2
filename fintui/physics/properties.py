"""What a fin is made of: its conductivity and its sources.

Each part lists its own `traits` and `formulas`, and the fin's are the sum of its parts'.
"""

from typing import Any, NamedTuple

from fintui.physics.arrays import Excess, Place
from fintui.physics.formulas import Formula
from fintui.physics.traits import Trait


class Conductivity(NamedTuple):
    """k(θ) = k·[1 + slope·(θ − at_excess)], in W/(m·K), with the slope in 1/K.

    >>> Conductivity(k=200, slope=0.001, at_excess=0).at(100.0)
    220.00000000000003
    """

    k: float
    slope: float = 0.0
    at_excess: float = 0.0

    @property
    def formulas(self) -> tuple[Formula, ...]:
        """It has none."""
        return ()

    @property
    def traits(self) -> tuple[Trait, ...]:
        """What it adds to a fin."""
        return (Trait.K_OF_T,) if self.slope else ()

    @property
    def follows_temp(self) -> bool:
        """Whether k depends on θ."""
        return bool(self.slope)

    @property
    def given_at(self) -> float:
        """The θ at which the conductivity is `k`."""
        return self.at_excess

    def slope_at(self, excess: Excess, x: Place = 0.0) -> Excess | float:
        """∂k/∂θ, in W/(m·K²)."""
        return self.k * self.slope

    def at(self, excess: Excess, x: Place = 0.0) -> Excess | float:
        """k at this θ."""
        if not self.slope:
            return self.k
        return self.k * (1 + self.slope * (excess - self.at_excess))

    @property
    def vanishes_at(self) -> float:
        """The excess at which a k that varies would be 0."""
        return self.at_excess - 1 / self.slope


class FormulaConductivity(NamedTuple):
    """k(x, θ) = formula·[1 + slope·(θ − at_excess)], in W/(m·K). `k` is the formula at the base, at θ = `given_at`."""

    k: float
    formula: Formula
    given_at: float
    slope: float = 0.0
    at_excess: float = 0.0

    @property
    def formulas(self) -> tuple[Formula, ...]:
        """The formula for k."""
        return (self.formula,)

    @property
    def traits(self) -> tuple[Trait, ...]:
        """What it adds to a fin."""
        return (Trait.K_FORMULA, Trait.K_OF_T) if self.follows_temp else (Trait.K_FORMULA,)

    @property
    def follows_temp(self) -> bool:
        """Whether k depends on θ."""
        return bool(self.slope) or self.formula.follows_temp

    def slope_at(self, excess: Excess, x: Place = 0.0) -> Excess | float:
        """∂k/∂θ, in W/(m·K²)."""
        slope: Excess | float = self.formula.slope(x, excess)
        if not self.slope:
            return slope
        return slope * (1 + self.slope * (excess - self.at_excess)) + self.slope * self.formula.at(x, excess)  # type: ignore[no-any-return]

    def at(self, excess: Excess, x: Place = 0.0) -> Excess | float:
        """k at this θ and x."""
        k: Excess | float = self.formula.at(x, excess)
        return k * (1 + self.slope * (excess - self.at_excess)) if self.slope else k


class Sources(NamedTuple):
    """Heat that arises in the fin: in W/m³ of its volume, and in W/m² of its sides.

    >>> Sources(generation=1e6, absorbed_flux=500).heat(volume=1e-5, side=0.01)
    15.0
    """

    generation: Any = 0.0  # each is a number or a Formula
    absorbed_flux: Any = 0.0

    def __bool__(self) -> bool:
        return bool(self.generation or self.absorbed_flux)

    @property
    def formulas(self) -> tuple[Formula, ...]:
        """The sources that are formulas."""
        if type(self.generation) is Formula or type(self.absorbed_flux) is Formula:
            return tuple(source for source in self if type(source) is Formula)
        return ()

    @property
    def traits(self) -> tuple[Trait, ...]:
        """What they add to a fin."""
        kinds = (Trait.GENERATION, Trait.GENERATION_FORMULA), (Trait.ABSORPTION, Trait.ABSORPTION_FORMULA)
        traits: list[Trait] = []
        for source, (plain, formula) in zip(self, kinds, strict=True):
            if source:
                traits += [plain, formula] if isinstance(source, Formula) else [plain]
        return tuple(traits)

    def heat(self, volume: Excess, side: Excess) -> Excess:
        """The heat in W that arises in this much of the fin, from sources that are numbers."""
        heat: Excess = self.generation * volume + self.absorbed_flux * side
        return heat
