"""How the base changes with time. A drive gives one number, its `level`, and says what fin goes with a level."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from math import ceil, pi

import numpy as np

from fintui.model.case import Case
from fintui.model.conditions import base_of
from fintui.model.errors import InputError
from fintui.model.message import advice, aside
from fintui.model.parameters import PARAMETERS
from fintui.model.units import KELVIN
from fintui.physics.arrays import Array, Excess
from fintui.physics.ends import HeatInput, Held, SecondFluid, Supply
from fintui.physics.fin import Fin


def heat_capacity(case: Case) -> float:
    """ρc, in J/(m³·K): from the diffusivity, or the density and the specific heat, or the material."""
    if "diffusivity" in case.given:
        return float(case.value("k") / case.diffusivity)
    density, specific_heat = case.value("density"), case.value("specific_heat")
    if density is None or specific_heat is None:
        raise InputError(
            "How fast a fin warms depends on its heat capacity."
            + advice(" Choose a material, or give the density and the specific heat" + aside("specific_heat"))
            + advice(", or the diffusivity."),
            "density" if density is None else "specific_heat",
        )
    return float(density * specific_heat)


def decayed_integral(rate: Array, time: Array | float) -> Array:
    """∫ e^(−rate·u) du from 0 to `time`, which is the time itself where the rate is 0."""
    safe = np.where(np.abs(rate) < 1e-200, 1e-200, rate)
    return np.asarray(-np.expm1(-safe * time) / safe)


class Drive(ABC):
    """The base as time passes. Its condition is linear in the level, and at level 0 it is the case's own."""

    period: float | None = None
    mean_level = 0.0

    @abstractmethod
    def level(self, time: Excess) -> Excess:
        """The level at a time in s. At a switch, it is the level up to then."""

    @abstractmethod
    def response(self, rate: Array, time: Array) -> Array:
        """∫ e^(−rate·(t − u)) level(u) du from 0 to t: how a mode that decays at this rate follows the level."""

    def supply_at(self, supply: Supply, level: float) -> Supply:
        """What heats or holds the base, at a level."""
        return supply

    def change(self, time: float) -> float:
        """How fast the level changes, in 1/s."""
        return 0.0

    def switches(self, duration: float) -> Array:
        """The times at which the level jumps, between 0 and the `duration`."""
        return np.empty(0)

    def fin_at(self, fin: Fin, level: float) -> Fin:
        """The fin with its base at a level."""
        if not level:
            return fin
        if fin.wall:
            wall = replace(fin.wall, supply=self.supply_at(fin.wall.supply, level))
            return fin._replace(base=wall.as_end(), wall=wall)
        assert isinstance(fin.base, Held | HeatInput | SecondFluid)
        return fin._replace(base=self.supply_at(fin.base, level))


class Constant(Drive):
    """The base keeps the case's own condition from t = 0."""

    def level(self, time: Excess) -> Excess:
        """Always 0."""
        return 0 * time

    def response(self, rate: Array, time: Array) -> Array:
        """Always 0."""
        return 0 * rate * time


@dataclass(frozen=True)
class Sine(Drive):
    """The base, or its fluid, is warmer by swing · sin(2πt/period), in K.

    >>> Sine(swing=10, period=80).supply_at(Held(5.0), level=1.0)
    Held(excess=15.0)
    """

    swing: float
    period: float = 1.0

    def level(self, time: Excess) -> Excess:
        """The sine, from −1 to 1."""
        sine: Excess = np.sin(2 * pi * time / self.period)
        return sine

    def change(self, time: float) -> float:
        """The sine's slope, in 1/s."""
        return float(2 * pi / self.period * np.cos(2 * pi * time / self.period))

    def response(self, rate: Array, time: Array) -> Array:
        """A sine that lags, and a start that dies away."""
        speed = 2 * pi / self.period
        swinging = rate * np.sin(speed * time) - speed * np.cos(speed * time)
        return np.asarray((swinging + speed * np.exp(-rate * time)) / (rate**2 + speed**2))

    def supply_at(self, supply: Supply, level: float) -> Supply:
        """The same supply, at another temperature."""
        assert isinstance(supply, Held | SecondFluid)
        return replace(supply, excess=supply.excess + self.swing * level)


@dataclass(frozen=True)
class Switched(Drive):
    """The heater is on for the first `duty` of each period, at level 0, and then off, at level −1.

    >>> Switched(duty=0.5, period=20).switches(duration=35)
    array([10., 20., 30.])
    """

    duty: float
    period: float = 1.0

    @property
    def mean_level(self) -> float:  # type: ignore[override]
        """The level of a heater that gives the same heat steadily."""
        return self.duty - 1

    def level(self, time: Excess) -> Excess:
        """0 while it is on, and −1 while it is off."""
        phase = np.maximum(time / self.period - 1e-10, 0) % 1
        level: Excess = np.less(phase, self.duty) - 1.0
        return level

    def switches(self, duration: float) -> Array:
        """Each time that it goes off, and on again."""
        starts = np.arange(ceil(duration / self.period)) * self.period
        times = np.column_stack([starts + self.duty * self.period, starts + self.period]).ravel()
        return np.unique(times[(times > 0) & (times < duration * (1 - 1e-12))])

    def response(self, rate: Array, time: Array) -> Array:
        """The sum over the whole periods so far, which is a geometric series, and the part of the present one."""
        periods, since = np.divmod(time, self.period)
        each = decayed_integral(rate, (1 - self.duty) * self.period)
        series = decayed_integral(rate, periods * self.period) / decayed_integral(rate, self.period)
        present = decayed_integral(rate, np.maximum(since - self.duty * self.period, 0))
        return np.asarray(-(each * series * np.exp(-rate * since) + present))

    def supply_at(self, supply: Supply, level: float) -> Supply:
        """The same heater, at a part of its power."""
        assert isinstance(supply, HeatInput)
        return HeatInput(supply.entering * (1 + level))


def drive_of(case: Case) -> Drive:
    """How a case's base changes with time."""
    if "period" not in case.given or not PARAMETERS["period"].applies(case.given):
        return Constant()
    if base_of(case.given) in ("power", "flux"):
        return Switched(case.duty, case.period)
    if case.base_swing is None:
        raise PARAMETERS["base_swing"].missing()
    mean = case.value("base_fluid_temp" if base_of(case.given) == "convective" else "base_temp")
    if mean - abs(case.base_swing) < -KELVIN:
        raise InputError(
            "This swing would take the base below absolute zero" + advice("; use a smaller Swing") + ".", "base_swing"
        )
    return Sine(case.base_swing, case.period)
