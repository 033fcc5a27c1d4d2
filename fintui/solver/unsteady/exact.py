"""The "exact" temperatures in time, by a method that shares neither the schemes' error in x nor theirs in t.

A linear fin is a sum of decaying modes, so every time comes at once. Any other is integrated by LSODA, and so is one
whose end follows a formula in t.
The same methods give the time constant and the settling time.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.linalg import cho_solve

from fintui.model import progress
from fintui.model.errors import NoAnswerError
from fintui.model.message import advice
from fintui.model.numbers import brief
from fintui.model.parameters import PARAMETERS
from fintui.physics.arrays import Array
from fintui.physics.drives import Constant, Drive, decayed_integral
from fintui.physics.fin import Fin
from fintui.physics.storage import Along
from fintui.solver.exact.reference import reference
from fintui.solver.newton import CHECK_UNITS, require_above_absolute_zero, require_conductivity, require_valid_formulas
from fintui.solver.unsteady.spectral import Spectral, long_enough

if TYPE_CHECKING:
    from scipy.integrate import LSODA

Between = Callable[[Array], Array]  # θ of the free points, with a column for each time
TOLERANCE, ROUGH = 1e-7, 1e-5  # of each LSODA step. A settling time or a stable step needs only a few figures
LEAST_STEPS, MOST_STEPS = 200, 50_000  # of LSODA, for a formula in t: so as to miss no pulse, and to end
SETTLED = 0.01  # of the largest difference from steady at the start


def exact_excess(spectral: Spectral, drive: Drive, initial: Along, times: Array, tolerance: float = TOLERANCE) -> Array:
    """θ at the elements' points, with a row for each of the times, which are in order."""
    fin = spectral.fin
    if fin.linear and drive.repeats:
        excess = by_modes(spectral, drive, initial, times)
    else:
        excess, done = np.zeros((len(times), spectral.size)), 0
        for reached, between in integrated(spectral, drive, initial, float(times[-1]), tolerance):
            progress.report("Solving exactly", reached / times[-1])
            upto = int(np.searchsorted(times, reached * (1 + 1e-12), side="right"))
            if upto > done:
                excess[done:upto, spectral.free], done = between(times[done:upto]).T, upto
    excess[times == 0] = spectral.start(initial)
    if fin.held:
        at_rest, raised = (spectral.uniform(0.0, drive.fin_at(fin, level)) for level in (0.0, 1.0))
        for index in fin.held:
            excess[:, index] = at_rest[index] + drive.level(times) * (raised[index] - at_rest[index])
        if -1 in fin.held:
            excess[:, -1] += drive.tip_level(times)
    require_above_absolute_zero(fin, float(excess[-1].min()))
    return excess


def by_modes(spectral: Spectral, drive: Drive, initial: Along, times: Array) -> Array:
    """θ of a linear fin: what the base's level would settle to, plus modes that lag. The fastest are left out."""
    fin, free, size = spectral.fin, spectral.free, spectral.size
    modes = spectral.modes(np.zeros(size), fin)

    def settled(level: float) -> Array:
        driven = drive.fin_at(fin, level)
        return np.asarray(cho_solve(modes.factors, spectral.gain(spectral.uniform(0.0, driven), driven)[free]))

    at_rest = settled(0.0)
    per_level = settled(1.0) - at_rest
    rest_part, level_part = modes.weights @ at_rest, modes.weights @ per_level
    time, rates, level = times[:, None], modes.rates, drive.level(times)[:, None]
    amplitudes = modes.weights @ spectral.start(initial)[free] * np.exp(-rates * time)
    amplitudes += (rates + modes.shift) * (rest_part * decayed_integral(rates, time))
    amplitudes += (rates + modes.shift) * (level_part * drive.response(rates, time))
    excess = np.zeros((len(times), size))
    excess[:, free] = at_rest + level * per_level + (amplitudes - rest_part - level * level_part) @ modes.shapes.T
    return excess


def integrated(
    spectral: Spectral, drive: Drive, initial: Along, duration: float, tolerance: float
) -> Iterator[tuple[float, Between]]:
    """After each of the integrator's steps: the time reached, and θ of the free points at any times in that step."""
    fin = spectral.fin
    start_excess, steps = spectral.start(initial), 0
    follows_temp = bool(fin.formulas_in_temp)
    state = start_excess[spectral.free]
    smallest_error = tolerance * max(np.abs(start_excess).max(), *map(abs, fin.given_excesses), 1e-3)
    for start, end in pairwise([0.0, *drive.switches(duration), duration]):
        if not drive.repeats:  # the start may say nothing of how large θ will be
            smallest_error = max(smallest_error, tolerance * max(np.abs(state).max(), 0.1))
        solver = _solver(spectral, drive, state, (start, end, duration), (tolerance, smallest_error))
        while solver.status == "running":
            solver.step()
            steps += 1
            if steps > MOST_STEPS and not drive.repeats:
                too_often = "The formula in t changes too often for the exact solution to follow it"
                raise NoAnswerError(too_often + advice("; use a shorter Duration, or a Period in its place") + ".")
            require_conductivity(fin, solver.y)
            if follows_temp:  # a value that is not a number says nothing of where it came from
                reached = solver.y if np.isfinite(solver.y).all() else state
                _require_no_runaway(fin, spectral.x[spectral.free], reached, start + solver.t)
                require_valid_formulas(fin, spectral.x[spectral.free], reached)
            if solver.status == "failed" or not np.abs(solver.y).max() < 1e9:
                raise NoAnswerError("The exact solution in time did not converge" + CHECK_UNITS)
            yield start + solver.t, partial(_since, start, solver.dense_output())
        state = solver.y


def _require_no_runaway(fin: Fin, x: Array, excess: Array, time: float) -> None:
    """Refuse a source that has risen with T until it, or T itself, is near the largest that an input may be."""
    for formula in fin.sources.formulas:
        source = PARAMETERS[formula.name]
        if formula.follows_temp and (excess.max() > 1e5 or np.max(formula.at(x, excess)) > source.high / 100):
            cause = source.subject + f" rises with T, so the temperature runs away by {brief(time, 3)} s"
            raise NoAnswerError(cause + advice("; weaken its formula, or use a shorter Duration") + ".")


def _since(start: float, between: Between, times: Array) -> Array:
    return between(times - start)


def _solver(
    spectral: Spectral, drive: Drive, state: Array, span: tuple[float, float, float], tolerances: tuple[float, float]
) -> "LSODA":
    """The integrator from one switch to the next. Its clock starts at 0, or its first short steps would be lost."""
    from scipy.integrate import LSODA  # slow to load, and a linear fin does without

    fin, free, (start, end, duration), (relative, absolute) = spectral.fin, spectral.free, span, tolerances
    levels = drive.between(start, end, duration)
    capacities = spectral.capacities.copy()
    for point, beside in ((spectral.root, spectral.root + 1), (-1, -2)):  # an end with no area has almost none
        capacities[point] = max(capacities[point], 1e-3 * capacities[beside])
    capacities = capacities[free]

    def whole(time: float, values: Array) -> tuple[Array, Fin]:
        driven = drive.fin_at(fin, *levels(start + time))
        excess = spectral.uniform(0.0, driven)
        excess[free] = values
        return excess, driven

    def warming(time: float, values: Array) -> Array:
        return np.asarray(spectral.gain(*whole(time, values))[free] / capacities)

    def jacobian(time: float, values: Array) -> Array:
        matrix, k = spectral.tangent(*whole(time, values))
        return np.asarray(-(matrix * k)[free, free] / capacities[:, None])

    # LSODA begins with an explicit method, which fails unless its step follows the fastest point.
    first = min(0.1 / np.abs(jacobian(0.0, state).diagonal()).max(), end - start)
    longest = min((drive.period or np.inf) / 8, np.inf if drive.repeats else duration / LEAST_STEPS)
    return LSODA(warming, 0.0, state, end - start, first, max_step=longest, rtol=relative, atol=absolute, jac=jacobian)


class Settling(NamedTuple):
    """How a fin nears its steady state, in s."""

    time_constant: float  # of its slowest mode
    time: float  # until it is within 1 % of steady everywhere


def settling(spectral: Spectral, initial: Along, steady: Array) -> Settling | None:
    """How long the fin takes to go from `initial` to these θ at its points. It is None if it never gets there."""
    fin, free = spectral.fin, spectral.free
    slowest = float(spectral.modes(steady, fin).rates[0])
    gap = float(np.abs(spectral.start(initial) - steady).max())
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


def when_steady(fin: Fin, capacity: Along, initial: Along = 0.0) -> tuple[Spectral, Array]:
    """Elements that are fine enough for slow changes, and the steady θ at their points."""
    fin = long_enough(fin)
    profile = reference(fin)
    spectral = Spectral.for_times(fin, capacity, np.inf, initial)
    steady = profile.excess(spectral.x)
    if spectral.root and fin.wall:
        steady[0] = fin.wall.surface_excess(float(steady[0]), profile.balance.base)
    return spectral, steady


def time_constant(fin: Fin, capacity: Along) -> float | None:
    """The time in s in which a small departure from the steady state falls to 1/e, whatever the fin started at."""
    spectral, steady = when_steady(fin, capacity)
    slowest = float(spectral.modes(steady, spectral.fin).rates[0])
    return 1 / slowest if slowest else None
