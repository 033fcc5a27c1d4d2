"""The warnings of a fit over time."""

from collections.abc import Iterator, Mapping
from itertools import combinations

import numpy as np

from fintui.features.lab.study.least_squares import POOR_KELVIN, POOR_SHARE, Estimate
from fintui.features.lab.study.logs.model import LogModel
from fintui.features.lab.study.logs.traces import Traces
from fintui.kit.study import inputs_unused, scheme_unused
from fintui.model import units
from fintui.model.case import Case
from fintui.model.errors import Notice
from fintui.model.labels import input_label
from fintui.model.numbers import brief
from fintui.physics.arrays import Array
from fintui.solver.notices import input_notices

TANGLED, WIDE = 0.98, 0.1  # two unknowns with this correlation, and an interval of this part of the value
LONG_GAP = 0.05  # of the log
_NOT_FELT = ("wall_resistance", "contact_resistance", "period", "initial_temp")  # where a sensor drives the model


def not_separated(fitted: Mapping[str, Estimate], inverse: Array) -> Iterator[Notice]:
    """A warning for each pair of unknowns that the log hardly tells apart. `inverse` is that of JᵀJ."""
    sizes = np.sqrt(np.diag(inverse))
    wide = [(one.high or 0) - one.value > WIDE * abs(one.value) for one in fitted.values()]
    for (i, first), (j, second) in combinations(enumerate(fitted), 2):
        if abs(inverse[i, j]) > TANGLED * sizes[i] * sizes[j] and (wide[i] or wide[j]):
            yield Notice(
                "not-separated",
                f"This log can hardly tell {input_label(first)} from {input_label(second)}, so their intervals are "
                "wide. If you know one, fit only the other.",
            )


def base_not_followed(model: LogModel, traces: Traces) -> Iterator[Notice]:
    """Warnings where the model's base cannot be what the real one did. The misfit may well be small."""
    name, time, measured = traces.names[0], traces.time, model.temps[:, 0]
    if model.driven:
        read = time[np.isfinite(traces.temp[:, 0])]
        gaps = np.diff(read)
        if gaps.max() > max(LONG_GAP * time[-1], 5 * np.median(np.diff(time))) and np.ptp(measured) > POOR_KELVIN:
            start, end = (units.TIME.show(float(at), digits=4) for at in read[gaps.argmax() :][:2])
            yield Notice(
                "gap",
                f"{name} drives the model, and has no values from {start} to {end}. A straight line stands in for "
                "them. If T was not like that, choose rows without the gap.",
            )
        return
    noticeable = max(0.01 * np.ptp(measured), 8 * np.median(np.abs(np.diff(measured, 2))))
    still = int(np.argmax(np.abs(measured - measured[0]) > noticeable)) - 1  # the last row before it moves
    if still > 0 and abs(traces.model[still, 0] - measured[0]) > 3 * noticeable:
        yield Notice(
            "late-start",
            f"{name} hardly changes for the first {units.TIME.show(float(time[still]), digits=2)}, but the model's "
            "base acts from the first row. Start the rows when the heater is switched, or the values will be wrong.",
        )


def misfit(model: LogModel, traces: Traces, rms: float) -> Iterator[Notice]:
    """Warnings for a sensor that disagrees with the others, and for a poor fit."""
    for name, suspect in zip(traces.names, traces.suspect, strict=True):
        if suspect:
            yield Notice("suspect-reading", f"{name} does not agree with the other sensors. It is still used.")
    if rms > max(POOR_KELVIN, POOR_SHARE * float(np.ptp(model.temps))):
        hint = "Are the positions and Fluid T right?"
        if not model.driven:
            hint = "The rows must begin when the heater is switched on, or off for a cool-down."
        yield Notice(
            "poor-fit", f"The fit is poor: the RMS misfit is {brief(rms, 2)} K. Do not trust the fitted values. {hint}"
        )


def about_inputs(case: Case, model: LogModel) -> Iterator[Notice]:
    """Warnings for inputs that are unlikely, or that play no part in this fit."""
    yield from input_notices(case, steady=False)
    yield from scheme_unused(case, "a fit over time uses the exact solution")
    if model.driven:
        yield from inputs_unused(case, _NOT_FELT, f"{model.log.names[0]} drives the model")
