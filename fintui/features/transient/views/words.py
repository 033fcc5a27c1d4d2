"""What the views of a run share: its unit of time, its traces, and the lines that sum it up."""

from typing import NamedTuple

import numpy as np

from fintui.blocks.display import Display
from fintui.blocks.view import Array, Axis, Text
from fintui.features.transient.study.schedule import natural_unit, round_up, rounded_limit
from fintui.features.transient.study.transient import Transient
from fintui.model import units
from fintui.model.numbers import brief
from fintui.model.outputs import OUTPUTS
from fintui.model.units import Quantity, Unit
from fintui.physics.ends import Held
from fintui.work.settings import SETTINGS

_UNITS = [units.TIME.units[symbol] for symbol in ("h", "min", "s")]


class Clock(NamedTuple):
    """The unit in which a run's times are shown."""

    unit: Unit

    @property
    def axis(self) -> Axis:
        """The axis of time."""
        return Axis("t", self.unit.symbol)

    def values(self, times: Array) -> Array:
        """Times in s, in this unit."""
        return times / self.unit.scale

    def words(self, time: float) -> str:
        """A time in s, in this unit if it is a round number of them, and else in a smaller one.

        >>> [clock_for(3000).words(time) for time in (40, 90, 1100)]
        ['40 s', '1.5 min', '1100 s']
        """
        for unit in _UNITS:
            value = time / unit.scale
            if unit.scale <= self.unit.scale and value >= 1 and abs(float(f"{value:.3g}") - value) <= 1e-9 * value:
                return unit.label(brief(value, 3))
        return f"{brief(time, 6)} s"


def clock_for(duration: float) -> Clock:
    """Seconds, minutes or hours: whichever suits this many seconds."""
    return Clock(next(unit for unit in _UNITS if unit.scale == natural_unit(duration)))


def clock_of(result: Transient) -> Clock:
    """The clock that suits a run."""
    return clock_for(result.duration)


def about(time: float, digits: int = 3) -> str:
    """A time in s, rounded, in the unit that suits it."""
    unit = clock_for(time).unit
    return unit.label(brief(time / unit.scale, digits))


class Trace(NamedTuple):
    """One result at every time of the history, by the scheme and exactly."""

    name: str  # on a chart
    label: str
    quantity: Quantity
    values: Array
    exact: Array


def temperature_traces(result: Transient) -> list[Trace]:
    """The probe, the tip and the base, and the root if a resistance sets it apart. Those that change come first."""
    history, fin = result.history, result.problem.fin
    names = ["probe"] if history.probe_temp is not None else []
    names += ["base", "tip"] if isinstance(fin.tip, Held) else ["tip", "base"]
    if fin.wall and (fin.wall.resistance or fin.wall.contact):
        names.append("root")
    traces = []
    for name in names:
        key = f"{name}_temp"
        values, exact = getattr(history, key), getattr(history.exact, key)
        traces.append(Trace(name, OUTPUTS[key].label, units.TEMPERATURE, values, exact))
    return traces


def heat_trace(result: Transient) -> Trace:
    """The heat that enters one fin. Until it is steady, that is not its heat loss."""
    return Trace("in at base", "Heat in", units.POWER, result.history.heat_rate, result.history.exact.heat_rate)


def main_trace(result: Transient) -> Trace:
    """The probe, or else an end that is free to change, or else the heat."""
    fin = result.problem.fin
    if result.case.probe is None and isinstance(fin.tip, Held) and isinstance(fin.base, Held):
        return heat_trace(result)
    return temperature_traces(result)[0]


def reading(trace: Trace, entry: int, show: Display, with_exact: bool = True) -> str:
    """A trace at one entry of the history, as in "Tip T 33.712 °C (exact 33.705)"."""
    words, exact = f"{trace.label} {show.amount(trace.values[entry], trace.quantity)}", trace.exact[entry]
    if not with_exact or not np.isfinite(exact):
        return words
    return f"{words} (exact {show.amount(exact, trace.quantity)._replace(unit='')})"


def at_the_end(result: Transient, trace: Trace, show: Display) -> Text:
    """The answer: a trace's last value, beside the exact one."""
    return Text(f"At {clock_of(result).words(result.duration)}: {reading(trace, -1, show)}", "strong")


def settling_words(result: Transient) -> str:
    """The settling time and the time constant."""
    if result.time_constant is None or result.settling_time is None:
        return "No steady state"
    constant = about(result.time_constant)
    if result.problem.drive.period:
        return f"Period {clock_of(result).words(result.problem.drive.period)} · time constant {constant}"
    if not result.settling_time:
        return f"Steady from the start · time constant {constant}"
    return f"Steady after {about(round_up(result.settling_time))} · time constant {constant}"


def method_name(result: Transient) -> str:
    """Such as "implicit"."""
    return SETTINGS["time.method"].choice_label(result.method)


def steps_words(result: Transient) -> str:
    """The method and its steps, as in "20 explicit steps of 2 s"."""
    noun = "step" if result.steps == 1 else "steps"
    return f"{result.steps:,} {method_name(result)} {noun} of {brief(min(result.step, result.duration or np.inf), 4)} s"


def stable_words(result: Transient) -> str:
    """The largest stable step, as it can be typed."""
    if result.stable_step:
        return f"{brief(rounded_limit(result.stable_step), 4)} s"
    return "any length"
