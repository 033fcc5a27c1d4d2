"""A whole run of a scheme. However many steps it takes, it keeps only the moments asked for and a short history."""

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

import numpy as np

from fintui.features.transient.study.schedule import Leg, steps_of
from fintui.features.transient.study.stepping import Stepper
from fintui.model import progress
from fintui.physics.arrays import Array
from fintui.physics.drives import Switched
from fintui.physics.ends import Held

MOST_IN_HISTORY, MOST_IN_A_FRAME = 2000, 160
FIRST_STEPS = 50  # are all in the history, since a fin changes fastest then, and a wiggle starts
RUNAWAY = 1e12  # K. An unstable run stops here, long before it overflows


class Instant(NamedTuple):
    """One entry of the history: times in s, θ in K, heat flows in W and stored heat in J."""

    time: float
    heat_rate: float  # entering the root
    loss: float  # by the sides and the tip, minus what arises in the fin
    stored: float  # since t = 0
    base: float
    root: float
    tip: float
    probe: float


class Run(NamedTuple):
    """What is kept of a run."""

    times: list[float]  # the moments that were reached
    excess: list[Array]  # θ at every point, at each of them
    history: list[Instant]
    frame_x: Array  # a few of the points
    frames: Array  # θ at those, for each entry of the history
    steps: int
    stopped: bool  # early, because it was running away


def _into_held_end(stepper: Stepper, end: int, sources: Array) -> float:
    """The heat in W that a held end must be given to stay as it is. `sources` is what each point gains by itself."""
    beside = 1 if end == 0 else -2
    return float(stepper.system.links[beside] * (stepper.excess[end] - stepper.excess[beside]) - sources[end])


def _instant(stepper: Stepper, time: float, start: Array, probe: float | None) -> Instant:
    fin, excess, system, drive = stepper.fin, stepper.excess, stepper.system, stepper.drive
    sources = system.s_u + system.s_p * excess
    loss, root = -float(sources.sum()), float(excess[0])
    if isinstance(fin.base, Held):
        warming = (drive.fin_at(fin, 1.0).held[0] - fin.base.excess) * drive.change(time)
        heat_rate = _into_held_end(stepper, 0, sources) + stepper.capacities[0] * warming
    else:
        heat_rate = -fin.section.base_area * fin.base.flux(root)
        loss += heat_rate  # which is among the sources
    if isinstance(fin.tip, Held):
        loss -= _into_held_end(stepper, -1, sources)
    base = fin.wall.base_excess(root, heat_rate) if fin.wall else root
    at_probe = np.nan if probe is None else np.interp(probe, stepper.grid.x, excess)
    return Instant(time, heat_rate, loss, stepper.capacities @ (excess - start), base, root, excess[-1], at_probe)


def march(
    stepper: Stepper, legs: Sequence[Leg], step: float, times: Sequence[float], probe: float | None, entries: int
) -> Run:
    """Take every step, and keep θ at these times and a history of at most so many `entries`."""
    drive, total = stepper.drive, sum(leg.steps for leg in legs)
    every = ceil(total / (entries - FIRST_STEPS - len(times) - 2))
    shown = np.unique(np.linspace(0, len(stepper.excess) - 1, MOST_IN_A_FRAME).round().astype(int))
    start, wanted, taken = stepper.excess.copy(), set(times), 0
    moments: dict[float, Array] = {}
    history: list[Instant] = []
    frames: list[Array] = []

    def record(time: float) -> None:
        progress.report("Stepping through time", taken / total)
        history.append(_instant(stepper, time, start, probe))
        frames.append(stepper.excess[shown])
        if time in wanted:
            moments[time] = stepper.excess.copy()

    def finished(stopped: bool) -> Run:
        x = stepper.grid.x[shown]
        return Run(list(moments), list(moments.values()), history, x, np.array(frames), taken, stopped)

    record(0.0)
    now, smooth = 0.0, drive.period is not None and not isinstance(drive, Switched)
    with np.errstate(all="ignore"):  # an unstable step may overflow, and is then taken back
        for leg in legs:
            if not smooth:
                stepper.switch_to(float(drive.level((leg.start + leg.end) / 2)))
            for length, time in steps_of(leg, step):
                before = None if stepper.weight else stepper.excess.copy()
                stepper.step(length, float(drive.level(time)) if smooth else stepper.level)
                if before is not None and not np.abs(stepper.excess).max() < RUNAWAY:
                    stepper.excess[:] = before
                    wanted.add(now)
                    if history[-1].time == now:
                        del history[-1], frames[-1]
                    record(now)
                    return finished(stopped=True)
                now, taken = time, taken + 1
                if taken % every == 0 or taken <= FIRST_STEPS or taken == total or time in wanted:
                    record(time)
    return finished(stopped=False)
