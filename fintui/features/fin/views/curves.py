"""A fin's exact temperature as a curve on a chart."""

from collections.abc import Sequence

import numpy as np

from fintui.blocks.display import Display
from fintui.blocks.view import Chart, Series
from fintui.model import units
from fintui.model.case import Case
from fintui.solver.exact import Exact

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
