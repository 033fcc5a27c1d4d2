"""A fit over time: the model over each sensor's trace, the residuals, and the fitted values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from fintui.blocks.display import Display
from fintui.blocks.view import Block, Chart, Column, Series, Table, Text, View, spread
from fintui.features.lab.views.data_preview import shortened
from fintui.features.lab.views.estimates import estimate_lines, offer_of
from fintui.model import units
from fintui.model.errors import Notice

if TYPE_CHECKING:
    from fintui.features.lab.study.least_squares import Estimate
    from fintui.features.lab.study.logs.traces import Traces

POINTS = 300  # of a curve
MARKS = 60  # of the readings of all sensors together, and 12 to 20 of each, so that the curves show between them
MOST_DRAWN = 8
LONGEST_NAME = 9  # of a sensor, at the end of its curve


def _charts(traces: Traces, sensors: Sequence[int], show: Display) -> list[Chart]:
    """The model over the readings, and then the residuals."""
    rows = spread(len(traces.time), POINTS)
    time, marked = (
        show.values(traces.time[rows], units.TIME),
        spread(len(rows), min(max(MARKS // len(sensors), 12), 20)),
    )
    temp, model = (show.values(values[rows][:, sensors], units.TEMPERATURE) for values in (traces.temp, traces.model))
    residual = show.values(traces.residual[rows][:, sensors], units.TEMPERATURE_DIFFERENCE)
    names = [shortened(traces.names[sensor], LONGEST_NAME) for sensor in sensors]
    curves = [Series(name, time, values, "other") for name, values in zip(names, model.T, strict=True)]
    readings = Series("measured", np.repeat(time[marked], len(sensors)), temp[marked].ravel(), "readings")
    misses = [Series(name, time, values, "other") for name, values in zip(names, residual.T, strict=True)]
    zero = Series("", time[[0, -1]], np.zeros(2), "guide")
    unit, axis = show.unit(units.TEMPERATURE).symbol, show.axis("t", units.TIME)

    def probe(at: float) -> str:
        row = int(np.abs(time - at).argmin())
        if len(sensors) == 1:
            return f"measured {temp[row, 0]:.2f} {unit} · model {model[row, 0]:.2f} {unit}"
        return f"residuals {', '.join(f'{value:+.2f}' for value in residual[row] if np.isfinite(value)) or 'none'}"

    charts = [Chart(axis, show.axis("T", units.TEMPERATURE), [*curves, readings], probe=probe, stops=time[::5])]
    if np.isfinite(residual).any():
        charts.append(Chart(axis, show.axis("residual", units.TEMPERATURE_DIFFERENCE), [zero, *misses]))
    return charts


def _sensor_table(traces: Traces, show: Display) -> Table:
    notes = ["drives the model" if np.isnan(rms) else "" for rms in traces.sensor_rms]
    notes = ["suspect" if suspect else note for note, suspect in zip(notes, traces.suspect, strict=True)]
    return Table(
        [
            Column("sensor", traces.names, left=True),
            show.column("x", traces.x, units.LENGTH).lined_up(),
            show.column("RMS", traces.sensor_rms, units.TEMPERATURE_DIFFERENCE, 2),
            Column("", notes, left=True),
        ],
        "The misfit of each sensor",
    )


def _every_row(traces: Traces, show: Display) -> Table:
    columns = [show.column("time", traces.time, units.TIME)]
    for index, name in enumerate(traces.names):
        columns += [
            show.column(f"{name} measured", traces.temp[:, index], units.TEMPERATURE),
            show.column(f"{name} model", traces.model[:, index], units.TEMPERATURE),
            show.column(f"{name} residual", traces.residual[:, index], units.TEMPERATURE_DIFFERENCE),
        ]
    return Table(columns)


def traces_view(
    fitted: Mapping[str, Estimate],
    rms: float,
    traces: Traces,
    notices: Sequence[Notice],
    show: Display,
    alone: int | None = None,
) -> View:
    """The whole result. The charts have every sensor, or the one of the index `alone`."""
    sensors = spread(len(traces.names), MOST_DRAWN) if alone is None else [alone]
    temps, *residuals = _charts(traces, sensors, show)
    misfit = show.amount(rms, units.TEMPERATURE_DIFFERENCE, 2)
    blocks: list[Block] = [
        *estimate_lines(fitted, show),
        temps,
        Text(f"RMS misfit {misfit} · the curves are the model"),
    ]
    blocks += [*residuals, _sensor_table(traces, show), *(Text(line, "quiet") for line in traces.account)]
    return View(blocks, notices, data=_every_row(traces, show), offer=offer_of(fitted, show))
