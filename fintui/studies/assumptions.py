"""The model's assumptions, each with the number that tests it for one fin."""

from collections.abc import Iterator
from contextlib import suppress
from math import pi
from typing import Literal, NamedTuple

import numpy as np

from fintui.model.case import Case
from fintui.model.errors import InputError, NoAnswerError
from fintui.model.numbers import brief
from fintui.solver.exact import Exact, exact
from fintui.solver.fin import Fin
from fintui.solver.notices import THICK_BIOT

HOT_ENOUGH_TO_RADIATE = 300  # °C, the usual rule of thumb
METAL_HEAT_CAPACITY = 3e6  # J/(m³·K); common metals lie between 2e6 and 4e6

Verdict = Literal["holds", "fails", "doubtful", "assumed", "modelled"]


class Assumption(NamedTuple):
    name: str
    verdict: Verdict
    evidence: str


def _effect(case: Case, true: Exact, **change: float) -> str:
    with suppress(InputError, NoAnswerError, ZeroDivisionError):
        shift = exact(case.replace(**change)).heat_rate / true.heat_rate - 1
        return f"changes the heat rate by {brief(100 * abs(shift), 2)} %"
    return "has no relative effect to state"


def _duration(seconds: float) -> str:
    size, unit = (3600, "hours") if seconds > 7200 else (60, "minutes") if seconds > 120 else (1, "s")
    return f"{brief(seconds / size, 2)} {unit}"


def assumptions(case: Case) -> Iterator[Assumption]:
    fin, true = Fin.of(case), exact(case)
    geometry, temps = fin.geometry, true.temp(np.linspace(0, case.length, 50))
    hottest, span = float(temps.max()), float(np.ptp(temps))

    depth = geometry.base_area / geometry.base_perimeter if geometry.base_perimeter else 0
    biot = (fin.h + fin.h_radiation(fin.base_excess)) * depth / fin.k
    with_radiation = ", counting radiation" if fin.emissivity else ""
    yield Assumption(
        "One dimension",
        "holds" if biot <= THICK_BIOT else "fails",
        f"Biot = {brief(biot, 2)}{with_radiation}; it should be under {THICK_BIOT}.",
    )

    across, name = (
        (case.thickness, "thickness")
        if case.per_width or fin.shape == "annular"
        else (geometry.base_perimeter, "perimeter")
    )
    if across:
        slender = case.length / across
        yield Assumption(
            "Slender",
            "holds" if slender > 1 else "doubtful",
            f"Length over {name} is {brief(slender, 3)}; it should be over 1.",
        )

    black = fin._replace(emissivity=1.0).h_radiation(hottest - fin.fluid_temp)
    if fin.emissivity:
        share = f"{100 * true.radiation_loss / true.heat_rate:.0f} %" if true.heat_rate else "none"
        yield Assumption("No radiation", "modelled", f"It is included, and carries {share} of the heat.")
    else:
        yield Assumption(
            "No radiation",
            "fails" if hottest >= HOT_ENOUGH_TO_RADIATE else "holds" if black < 0.1 * fin.h else "doubtful",
            f"The hottest point is {brief(hottest, 4)} °C; the rule of thumb is {HOT_ENOUGH_TO_RADIATE} °C. "
            f"A black surface there would add {brief(black, 2)} W/m²·K to h = {brief(fin.h, 3)}; a shiny one, less.",
        )

    if fin.k_slope:
        yield Assumption(
            "Constant k", "modelled", f"k varies by {brief(100 * abs(fin.k_slope) * span, 2)} % along the fin."
        )
    else:
        yield Assumption(
            "Constant k",
            "holds" if span < 100 else "doubtful",
            f"The fin spans {brief(span, 3)} K; over 100 K, many metals' k shifts by several percent.",
        )
    yield Assumption("Constant h", "assumed", f"10 % more h {_effect(case, true, h=1.1 * fin.h)}.")
    yield Assumption("Constant fluid T", "assumed", f"1 K warmer {_effect(case, true, fluid_temp=fin.fluid_temp + 1)}.")

    if case.per_width:
        yield Assumption(
            "No edge effects",
            "assumed",
            f"The two edges add under 1 % of area if the width is over {brief(100 * case.thickness, 3)} m.",
        )
    else:
        face = geometry.tip_area / (geometry.tip_area + geometry.side_area)
        yield Assumption(
            "No edge effects",
            "holds" if face < 0.1 else "doubtful",
            f"The end face is {brief(100 * face, 2)} % of the surface.",
        )
    yield Assumption("No heat generation", "assumed", "All that the sides and tip lose comes in at the base.")
    slowest = METAL_HEAT_CAPACITY / fin.k / (true.m**2 + (pi / 2 / case.length) ** 2)
    yield Assumption(
        "Steady state", "assumed", f"A metal fin like this needs about {_duration(5 * slowest)} to settle."
    )
