"""Temperatures along a fin, exact and measured, as series on a chart and in a table."""

from collections.abc import Sequence

import numpy as np

from fintui.blocks.display import Display
from fintui.blocks.view import Chart, Column, Series, SeriesKind, Table, Text
from fintui.model import units
from fintui.model.case import Case
from fintui.solver.exact import Exact
from fintui.work.document import ValidReading

# Even steps, and much smaller ones near each end, where a long fin does all its changing.
_ENDS = np.geomspace(1e-5, 1e-2, 13)
ALONG = np.sort(np.concatenate([np.linspace(0, 1, 121), _ENDS, 1 - _ENDS]))


def curve(name: str, case: Case, exact: Exact, show: Display, first: bool = True) -> Series:
    """A fin's exact temperature from base to tip. One that is not the `first` is marked as one to compare with."""
    x = case.value("length") * ALONG
    temps = show.values(exact.temp(x), units.TEMPERATURE)
    return Series(name, show.values(x, units.LENGTH), temps, "curve" if first else "other")


def temperature_axes(series: Sequence[Series], show: Display) -> Chart:
    """A chart of these series, with T against x."""
    return Chart(show.axis("x", units.LENGTH), show.axis("T", units.TEMPERATURE), series)


def zero_line(case: Case, show: Display) -> Series:
    """A guide at zero along the whole fin, for a chart of differences."""
    return Series("", show.values([0, case.value("length")], units.LENGTH), np.zeros(2), "guide")


def reading_series(
    readings: Sequence[ValidReading], show: Display, suspect: int | None = None, model: Exact | None = None
) -> list[Series]:
    """The readings as points on a chart: their temperatures or, given a `model`, their residuals.

    Those left out, and the one in the row `suspect`, are series of their own.
    """
    groups: list[tuple[str, SeriesKind, list[ValidReading]]] = [
        ("measured", "readings", [r for r in readings if r.used and r.row != suspect]),
        ("suspect", "suspect", [r for r in readings if r.row == suspect]),
        ("left out", "unused", [r for r in readings if not r.used]),
    ]
    series = []
    for name, kind, members in groups:
        if not members:
            continue
        x, temps = np.array([r.x for r in members]), np.array([r.temp for r in members])
        if model:
            y = show.values(temps - model.temp(x), units.TEMPERATURE_DIFFERENCE)
        else:
            y = show.values(temps, units.TEMPERATURE)
        series.append(Series(name, show.values(x, units.LENGTH), y, kind))
    return series


def _note(reading: ValidReading, suspect: int | None) -> str:
    if reading.row == suspect:
        return "suspect"
    if not reading.used:
        return "left out"
    return ""


def readings_table(readings: Sequence[ValidReading], model: Exact, show: Display, suspect: int | None = None) -> Table:
    """Each reading beside the model's temperature there, with a note if it is suspect or left out."""
    x, temps = np.array([r.x for r in readings]), np.array([r.temp for r in readings])
    columns = [
        show.column("x", x, units.LENGTH, 4),
        show.column("measured", temps, units.TEMPERATURE, decimals=2),
        show.column("model", model.temp(x), units.TEMPERATURE, decimals=2),
        show.column("residual", temps - model.temp(x), units.TEMPERATURE_DIFFERENCE, decimals=2),
    ]
    notes = [_note(reading, suspect) for reading in readings]
    if any(notes):
        columns.append(Column("note", notes, left=True))
    return Table(columns, "Readings and residuals")


def misfit(readings: Sequence[ValidReading], model: Exact, show: Display) -> Text:
    """One line on how far the readings in use are from the model."""
    used = [reading for reading in readings if reading.used]
    if not used:
        return Text("Every reading is left out.", "warning")
    residuals = np.array([r.temp for r in used]) - model.temp([r.x for r in used])
    rms, worst = float(np.sqrt(np.mean(residuals**2))), float(residuals[np.abs(residuals).argmax()])
    kelvin = units.TEMPERATURE_DIFFERENCE
    return Text(
        f"RMS misfit {show.amount(rms, kelvin, 2)} · largest residual {show.amount(worst, kelvin, 2, True)}", "strong"
    )
