"""Measured temperatures on a chart and in a table."""

from collections.abc import Sequence

import numpy as np

from fintui.model import units
from fintui.model.readings import Valid
from fintui.solver.exact import Exact
from fintui.views.blocks import Column, Series, Table, Text
from fintui.views.display import Display


def reading_series(
    readings: Sequence[Valid], show: Display, suspect: int | None = None, model: Exact | None = None
) -> list[Series]:
    """Their temperatures; or, given a `model`, their residuals. `suspect` is a row."""
    groups = [
        ("measured", "readings", [r for r in readings if r.used and r.row != suspect]),
        ("suspect", "suspect", [r for r in readings if r.row == suspect]),
        ("left out", "unused", [r for r in readings if not r.used]),
    ]
    series = []
    for name, kind, members in groups:
        x, temps = np.array([r.x for r in members]), np.array([r.temp for r in members])
        if members:
            y = (
                show.values(temps - model.temp(x), units.TEMPERATURE_DIFFERENCE)
                if model
                else show.values(temps, units.TEMPERATURE)
            )
            series.append(Series(name, show.values(x, units.LENGTH), y, kind))  # type: ignore[arg-type]
    return series


def readings_table(readings: Sequence[Valid], model: Exact, show: Display, suspect: int | None = None) -> Table:
    x, temps = np.array([r.x for r in readings]), np.array([r.temp for r in readings])
    columns = [
        show.column("x", x, units.LENGTH, 4),
        show.column("measured", temps, units.TEMPERATURE, decimals=2),
        show.column("model", model.temp(x), units.TEMPERATURE, decimals=2),
        show.column("residual", temps - model.temp(x), units.TEMPERATURE_DIFFERENCE, decimals=2),
    ]
    notes = ["suspect" if r.row == suspect else "" if r.used else "left out" for r in readings]
    return Table([*columns, *[Column("note", notes, left=True)] * any(notes)], "Readings and residuals")


def misfit(readings: Sequence[Valid], model: Exact, show: Display) -> Text:
    used = [reading for reading in readings if reading.used]
    if not used:
        return Text("Every reading is left out.", "quiet")
    residuals = np.array([r.temp for r in used]) - model.temp([r.x for r in used])
    rms, worst = float(np.sqrt(np.mean(residuals**2))), float(residuals[np.abs(residuals).argmax()])
    kelvin = units.TEMPERATURE_DIFFERENCE
    return Text(
        f"RMS misfit {show.amount(rms, kelvin, 2)} · worst residual {show.amount(worst, kelvin, 2, True)}", "strong"
    )
