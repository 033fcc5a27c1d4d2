"""How long a fin takes to reach its steady state: its time constant, and its settling time."""

from typing import NamedTuple

import numpy as np

from fintui.model import progress
from fintui.physics.arrays import Array
from fintui.physics.drives import Constant
from fintui.physics.fin import Fin
from fintui.solver.exact.reference import reference
from fintui.solver.unsteady.exact import ROUGH, by_modes, integrated
from fintui.solver.unsteady.spectral import Spectral, long_enough

SETTLED = 0.01  # of the largest difference from steady at the start


class Settling(NamedTuple):
    """How a fin nears its steady state, in s."""

    time_constant: float  # of its slowest mode
    time: float  # until it is within 1 % of steady everywhere


def settling(spectral: Spectral, initial: float, steady: Array) -> Settling | None:
    """How long the fin takes to go from `initial` to these θ at its points. It is None if it never gets there."""
    fin, free = spectral.fin, spectral.free
    slowest = float(spectral.modes(steady, fin).rates[0])
    gap = float(np.abs(initial - steady).max())
    if not slowest:
        return None
    if gap <= 1e-9 * np.abs(steady).max():
        return Settling(1 / slowest, 0.0)
    # At a cusp, the temperature has an infinite slope, which no element follows.
    watched = spectral.x[free] < 0.99 * fin.section.length if fin.section.ends_in_cusp else slice(None)
    if fin.linear:
        times = np.geomspace(0.01, 12, 200) / slowest
        left = np.abs(by_modes(spectral, Constant(), initial, times) - steady)[:, free][:, watched].max(axis=1)
    else:
        reached, part = [(1e-9 / slowest, gap)], gap / max(gap, *map(abs, fin.given_excesses), np.abs(steady).max())
        for time, between in integrated(spectral, Constant(), initial, 1000 / slowest, max(ROUGH * part, 1e-9)):
            progress.report()
            reached.append((time, np.abs(between(np.array([time]))[:, 0] - steady[free])[watched].max()))
            if reached[-1][1] < SETTLED * gap:
                break
        times, left = np.transpose(reached)
    after = max(int(np.argmax(left < SETTLED * gap)), 1)
    pair = [after, after - 1]
    return Settling(1 / slowest, float(np.interp(np.log(SETTLED * gap), np.log(left[pair] + 1e-300), times[pair])))


def when_steady(fin: Fin, capacity: float) -> tuple[Spectral, Array]:
    """Elements that are fine enough for slow changes, and the steady θ at their points."""
    fin = long_enough(fin)
    profile = reference(fin)
    spectral = Spectral.for_times(fin, capacity, shortest=np.inf)
    return spectral, profile.excess(spectral.x)


def time_constant(fin: Fin, capacity: float) -> float | None:
    """The time in s in which a small departure from the steady state falls to 1/e, whatever the fin started at."""
    spectral, steady = when_steady(fin, capacity)
    slowest = float(spectral.modes(steady, spectral.fin).rates[0])
    return 1 / slowest if slowest else None
