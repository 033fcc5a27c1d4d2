"""A log beside the model that was fitted to it."""

from dataclasses import dataclass

import numpy as np

from fintui.features.lab.study.least_squares import POOR_KELVIN
from fintui.features.lab.study.logs.model import LogModel
from fintui.model.case import Case
from fintui.physics.arrays import Array


@dataclass(frozen=True, eq=False)
class Traces:
    """A log beside the model: `temp[i][j]` is at `time[i]` and `x[j]`. A residual is measured minus model, in K."""

    time: Array
    x: Array
    names: tuple[str, ...]
    temp: Array
    model: Array
    residual: Array  # NaN where a value is missing, or is not fitted
    sensor_rms: Array  # NaN for the sensor that drives the model
    suspect: tuple[bool, ...]  # for each sensor
    account: tuple[str, ...]


def traces_of(model: LogModel, case: Case) -> Traces:
    """The log, the model of this case, and the misfit of each sensor."""
    log, temps = model.log, model.traces(case)
    residual = np.where(model.used, log.temps - temps, np.nan)
    with np.errstate(invalid="ignore"):
        sensor_rms = np.sqrt(np.nansum(residual**2, axis=0) / model.used.sum(axis=0))
    suspect = np.zeros(len(log.names), dtype=bool)
    if np.isfinite(sensor_rms).sum() > 3:
        worst = np.nanargmax(sensor_rms)
        suspect[worst] = sensor_rms[worst] > max(POOR_KELVIN, 2 * np.nanmax(np.delete(sensor_rms, worst)))
    start = "the first row"
    if "initial_temp" in case.given:
        start = "Initial T"
    how = f"The whole fin is modelled. It starts from {start}, and the base acts from that moment."
    if model.driven:
        how = f"{log.names[0]} drives the model, in place of Base T. The fin beyond it starts from the first row."
    account = tuple(line for line in (log.account, how) if line)
    flags = tuple(suspect.tolist())
    return Traces(log.time, log.positions, tuple(log.names), log.temps, temps, residual, sensor_rms, flags, account)
