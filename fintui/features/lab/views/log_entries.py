"""Report entries of the Log and Waves views. A log is too long for a case file, so an entry keeps what was found."""

import json
from dataclasses import fields, is_dataclass, replace
from math import isfinite
from typing import Any

import numpy as np

from fintui.blocks.view import Array, View, spread
from fintui.features.lab.study.angstrom import Angstrom, Inputs, Sensor, Swings
from fintui.features.lab.study.least_squares import Estimate
from fintui.features.lab.study.over_time import Traces
from fintui.features.lab.views.logs import POINTS, angstrom_of, log_fit_of, sensor_alone, traces_view, waves_view
from fintui.kit.context import Context
from fintui.kit.study import ByName
from fintui.model.errors import InputError, Notice
from fintui.model.parameter import Entry
from fintui.work.document import BLANK, Document

MOST_VALUES = 3000  # of all the traces together


def _plain(value: Any) -> Any:
    """What JSON can hold. A table of temperatures is rounded to 0.001 K."""
    if isinstance(value, np.ndarray):
        rounded = value.round(3 if value.ndim > 1 else 9)
        return np.where(np.isfinite(value), rounded.astype(object), np.array(None)).tolist()
    if is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    return float(value)


def with_result(name: str, context: Context) -> Document:
    """The work for an entry of this view: the fin, and the result with the points of its charts."""
    kept: object
    if name == "lab.waves":
        found = angstrom_of(context)
        rows = _rows_to_keep(found.readings.temp)
        kept = replace(found, readings=Swings(found.readings.time[rows], found.readings.temp[rows], ()))
    else:
        fit = log_fit_of(context)
        traces, rows = fit.readings, _rows_to_keep(fit.readings.temp)
        thinned: dict[str, Any] = {part: getattr(traces, part)[rows] for part in ("time", "temp", "model", "residual")}
        traces = replace(traces, account=traces.account[-1:], **thinned)
        kept = {"fitted": fit.fitted, "rms": fit.rms, "readings": traces, "warnings": fit.warnings}
    result = Entry(json.dumps(kept, default=_plain, separators=(",", ":")))
    sensor = context.document.settings.get("data.sensor", BLANK)
    return Document(context.document.entries).with_changes({"data.result": result, "data.sensor": sensor})


def _rows_to_keep(temps: Array) -> list[int]:
    return spread(len(temps), min(POINTS, max(MOST_VALUES // temps.shape[1], 10)))


def kept_view(name: str, context: Context) -> View:
    """The view that an entry has kept."""
    text = context.document.setting("data.result")
    if not text:
        raise InputError("No log was open.")
    try:
        kept = json.loads(text)
        fitted = ByName((key, Estimate(**_numbers(one, *one))) for key, one in kept["fitted"].items())
        notices = tuple(Notice(str(notice["code"]), str(notice["message"])) for notice in kept["warnings"])
        if name == "lab.waves":
            return waves_view(_angstrom(kept, fitted, notices), context.display)
        traces = _traces(kept["readings"])
        alone = sensor_alone(context, len(traces.names))
        return traces_view(fitted, _numbers(kept, "rms")["rms"], traces, notices, context.display, alone)
    except (ValueError, LookupError, TypeError, ArithmeticError, AttributeError, AssertionError, RecursionError):
        raise InputError("The values of this entry are damaged; add the view to the report again.") from None


def _numbers(kept: Any, *names: str) -> dict[str, Any]:
    numbers = {name: float(kept[name]) for name in names}
    if not all(map(isfinite, numbers.values())):
        raise ValueError(names)
    return numbers


def _array(kept: Any, *shape: int) -> Array:
    values = np.array(kept, dtype=float).reshape(shape)
    if np.isinf(values).any() or np.isnan(values).all():
        raise ValueError(shape)
    return values


def _traces(kept: Any) -> Traces:
    names, time = tuple(map(str, kept["names"])), _array(kept["time"], -1)
    temp, model, residual = (_array(kept[part], len(time), len(names)) for part in ("temp", "model", "residual"))
    x, rms = (_array(kept[part], len(names)) for part in ("x", "sensor_rms"))
    suspect, account = tuple(map(bool, kept["suspect"])), tuple(map(str, kept["account"]))
    return Traces(time, x, names, temp, model, residual, rms, suspect, account)


def _angstrom(kept: Any, fitted: ByName[Estimate], notices: tuple[Notice, ...]) -> Angstrom:
    sensors = tuple(
        Sensor(str(one["name"]), **_numbers(one, "x", "amplitude", "lag", "phase")) for one in kept["sensors"]
    )
    time = _array(kept["readings"]["time"], -1)
    return Angstrom(
        Inputs(kept["case"]),
        False,
        notices,
        k=fitted["k"].value if "k" in fitted else None,
        fitted=fitted,
        sensors=sensors,
        periods=int(kept["periods"]),
        readings=Swings(time, _array(kept["readings"]["temp"], len(time), len(sensors)), ()),
        **_numbers(kept, "period", "diffusivity", "decay", "delay", "start", "end"),
    )
