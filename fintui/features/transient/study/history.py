"""What happens at the ends and the probe during a run, by the scheme and exactly."""

from dataclasses import dataclass

import numpy as np

from fintui.features.transient.study.marching import Run
from fintui.features.transient.study.problem import Problem
from fintui.physics.arrays import Array
from fintui.physics.ends import Held
from fintui.solver.exact.reference import cusp_excess
from fintui.solver.unsteady.exact import exact_excess
from fintui.solver.unsteady.spectral import Spectral, long_enough


@dataclass(frozen=True, eq=False)
class Traces:
    """Each quantity at every time of the history, in W and °C. `heat_rate` enters the root."""

    heat_rate: Array
    base_temp: Array
    root_temp: Array
    tip_temp: Array
    probe_temp: Array | None


@dataclass(frozen=True, eq=False)
class History(Traces):
    """The scheme's traces against `time` in s, and the `exact` ones."""

    time: Array
    loss: Array  # W, by the sides and the tip, minus what arises in the fin
    stored: Array  # J, since t = 0
    exact: Traces


def beside_exact(problem: Problem, run: Run, step: float, probe: float | None) -> tuple[History, Array]:
    """The run's history, and the exact temperatures of the nodes at each of its moments."""
    grid, fluid = problem.grid, problem.fin.fluid_temp
    time, heat_rate, loss, stored, base, root, tip, at_probe = np.transpose(run.history)
    shortest = min(np.diff(time).min(initial=step), (problem.drive.period or np.inf) / 20)
    spectral = Spectral.for_times(long_enough(problem.fin), problem.capacity, shortest)
    excess = exact_excess(spectral, problem.drive, problem.initial, time)
    traces, moments = _exact_traces(problem, spectral, excess, time, probe), np.searchsorted(time, run.times)
    at_nodes = spectral.at(excess[moments], grid.x[grid.nodes]) + fluid
    if not grid.ends_are_faces:  # which matters at a cusp
        at_nodes[:, -1] = traces.tip_temp[moments]
    if run.times[0] == 0:  # no element follows the jump at a held end
        at_nodes[0] = run.excess[0][grid.nodes] + fluid
    history = History(
        heat_rate=heat_rate,
        base_temp=base + fluid,
        root_temp=root + fluid,
        tip_temp=tip + fluid,
        probe_temp=None if probe is None else at_probe + fluid,
        time=time,
        loss=loss,
        stored=stored,
        exact=traces,
    )
    return history, at_nodes


def _exact_traces(problem: Problem, spectral: Spectral, excess: Array, times: Array, probe: float | None) -> Traces:
    fin, root = problem.fin, excess[:, 0]
    driven = [problem.drive.fin_at(fin, level) for level in problem.drive.level(times).tolist()]
    if isinstance(fin.base, Held):
        heat_rate = -fin.conductivity.at(root) * fin.section.base_area * spectral.elements.slope_at_root(excess)
        is_sudden = fin.base.excess != problem.initial  # which draws heat without limit
        heat_rate[times == 0] = np.nan if is_sudden else 0
    else:
        bases = [each.base for each in driven]
        fluxes = [base.flux(at) for base, at in zip(bases, root.tolist(), strict=True) if not isinstance(base, Held)]
        heat_rate = -fin.section.base_area * np.array(fluxes)
    base = root
    if fin.wall:
        instants = zip(driven, root.tolist(), heat_rate.tolist(), strict=True)
        base = np.array([each.wall.base_excess(at, heat) for each, at, heat in instants if each.wall])
    tip, at_probe = spectral.at(excess, np.array([fin.section.length, probe or 0.0])).T
    if isinstance(fin.tip, Held):  # without the round-off of interpolating
        tip[:] = fin.tip.excess
    elif fin.section.ends_in_cusp:
        tip[times > 0] = cusp_excess(fin, nearby=float(tip[-1]))
    fluid = fin.fluid_temp
    return Traces(heat_rate, base + fluid, root + fluid, tip + fluid, None if probe is None else at_probe + fluid)
