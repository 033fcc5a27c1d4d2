"""What a fin's sensors would read over a log, for each trial of a fit."""

from contextlib import suppress

import numpy as np
from scipy.interpolate import PchipInterpolator

from fintui.features.lab.study.logs.modal_integration import course_of, driven_from, elements_for, follow
from fintui.features.lab.study.logs.tidying import filled
from fintui.model.case import Case
from fintui.model.errors import NoAnswerError
from fintui.physics.arrays import Array
from fintui.physics.build import build_fin
from fintui.physics.drives import Constant, drive_of, heat_capacity
from fintui.solver.exact import Exact, solve_exactly
from fintui.tables.data.series import Series

_NOTHING_BEHIND = dict.fromkeys(["wall_resistance", "contact_resistance", "period"])


def is_driven(case: Case) -> bool:
    """Whether the sensor nearest the base drives the model, as it does in place of a held base."""
    return bool(case.value("base") == "temperature")


class LogModel:
    """A log, and the model of its sensors. `used` marks the values that a fit must match."""

    def __init__(self, log: Series, driven: bool) -> None:
        self.log, self.driven, self.temps = log, driven, filled(log)
        self.used = np.isfinite(log.temps)
        if driven:
            self.used[:, log.positions == log.positions[0]] = False
        self.used[0] = False  # the model starts from it
        self._step = float(np.median(np.diff(log.time)))
        self._last: Array | None = None

    def traces(self, case: Case, first_row: Array | None = None, driving: Array | None = None) -> Array:
        """T in °C at each row and sensor. Another first row or driving history may stand in for the log's."""
        fin, log, origin, held = build_fin(case), self.log, 0.0, None
        drive = Constant() if self.driven else drive_of(case)
        if self.driven:
            origin = float(log.positions[0])
            if driving is None:
                driving = self.temps[:, 0]
            held = driving - fin.fluid_temp
            fin = driven_from(fin, origin)
        spectral = elements_for(fin, heat_capacity(case), self._step)
        course = course_of(log.time, drive, fin.linear, held)
        if first_row is None:
            first_row = log.temps[0]
        start = self._start(case, first_row, spectral.x + origin)
        excess = follow(spectral, drive, course, start - fin.fluid_temp, None if fin.linear else self._last)
        traces = spectral.at(excess, log.positions - origin)[course.rows] + fin.fluid_temp
        if np.abs(traces - self.temps).max() < np.ptp(self.temps):  # a wild trial is no help to the next one
            self._last = excess
        return np.asarray(traces)

    def _start(self, case: Case, row: Array, x: Array) -> Array:
        """T all along the fin at the first row, which gives it only at the sensors.

        A log mostly starts with the fin at one temperature, or steady. So the start is the mixture of those two that
        suits the sensors best, and a smooth curve through what is left.
        """
        if "initial_temp" in case.given and not self.driven:
            return np.full_like(x, case.initial_temp)
        known = np.isfinite(row)
        places, which = np.unique(self.log.positions[known], return_inverse=True)
        temps = np.bincount(which, row[known]) / np.bincount(which)
        if len(places) == 1:
            return np.full_like(x, temps[0])
        start = np.zeros_like(x)
        with suppress(NoAnswerError):
            steady = steady_through(case, float(places[0]), float(temps[0]))
            shape, along = steady.temp(places), steady.temp(x)
            if np.ptp(shape) > max(0.02 * np.ptp(along), 1e-9):  # or the sensors say too little about the rest
                share = np.cov(shape, temps)[0, 1] / np.var(shape, ddof=1)
                start, temps = share * along, temps - share * shape
        return np.asarray(start + PchipInterpolator(places, temps)(x.clip(places[0], places[-1])))


def steady_through(case: Case, x: float, temp: float) -> Exact:
    """The steady fin whose root is held so that it has about this temperature at x."""
    fluid = case.value("fluid_temp")
    excess = temp - fluid if abs(temp - fluid) > 1 else 1.0  # at the fluid's temperature it would have no shape
    held = case.replace(base="temperature", base_temp=fluid + excess, **_NOTHING_BEHIND)
    steady = solve_exactly(held)
    if x and not steady.fin.linear:
        reached = (float(steady.temp(x)) - fluid) / excess
        steady = solve_exactly(held.replace(base_temp=max(fluid + excess / np.clip(reached, 0.3, 3), -273)))
    return steady
