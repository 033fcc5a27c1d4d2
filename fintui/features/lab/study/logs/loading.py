"""A log's sensors against time, from a file or from arrays, in order of x."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from fintui.features.lab.study.logs.tidying import in_fewer_rows, tidied, without_spikes
from fintui.kit.readings import data_options, require_no_options
from fintui.model import units
from fintui.model.errors import InputError
from fintui.model.text import counted
from fintui.tables.data.data_file import read_data_file
from fintui.tables.data.sensors import Rig
from fintui.tables.data.series import Series, series_of
from fintui.work.disk import user_path

MOST_ROWS, MOST_VALUES = 20_000, 200_000  # a longer log is averaged

LogData = str | os.PathLike[str] | Series | tuple[Iterable[Any], Iterable[Any]]


def load_log(data: object, how: Mapping[str, Any], near: tuple[float, ...] = ()) -> Series:
    """The log in `data`: a file, or (time, temp) in s and °C with a row for each time. `how` is as the flags.

    `near` holds temperatures that the rig is known to have, which show up a file in kelvin with no unit.
    """
    options = data_options(**how)
    if isinstance(data, Series):
        require_no_options(how, "this log is already read")
        log = data
    elif isinstance(data, str | os.PathLike):
        log = series_of(read_data_file(user_path(data), options.sheet), options, Rig(np.inf, near))
    else:
        require_no_options({name: how[name] for name in how.keys() - {"positions", "x_unit"}}, "the log is in lists")
        log = _from_arrays(data, list(options.positions))
    log = tidied(without_spikes(tidied(log)))  # again, since the first row may have gone
    if not -units.KELVIN <= np.nanmin(log.temps) <= np.nanmax(log.temps) <= 1e5:
        raise InputError("The log has impossible temperatures; check its columns and their unit.", "data.temp_unit")
    return in_fewer_rows(log, min(MOST_ROWS, MOST_VALUES // len(log.names)))


def _from_arrays(data: Any, positions: list[float | None]) -> Series:
    try:
        time, temps = (np.array(list(values), dtype=float) for values in data)
        if len(temps) == len(time) and time.ndim == 1:
            temps = temps.reshape(len(time), -1)
        else:
            temps = np.empty((0, 0))
    except (TypeError, ValueError):
        temps = np.empty((0, 0))
    if not temps.size:
        raise InputError("A log must be a file, or (time, temp) with a row of temperatures for each time.")
    if not np.isfinite(time).all() or (np.diff(time) <= 0).any():
        raise InputError("The log's times do not increase; put its rows in order of time.")
    used = [index for index, x in enumerate(positions) if x is not None]
    if len(positions) != temps.shape[1] or not used:
        sensors = counted(temps.shape[1], "sensor")
        raise InputError(f"The log has {sensors}; give positions, one for each.", "data.positions")
    names = [f"T{index + 1}" for index in used]
    return Series(time - time[0], temps[:, used], np.array([positions[index] for index in used]), names, [], "")
