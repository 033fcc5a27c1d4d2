"""Is one dimension enough? The 2-D solution, on meshes of its own choosing, beside the 1-D one."""

import dataclasses

import numpy as np

from fintui.model import progress
from fintui.model.case import Case
from fintui.model.errors import InputError, Notice
from fintui.model.numbers import brief
from fintui.model.text import joined
from fintui.solver.exact import exact
from fintui.solver.fin import Array, Fin
from fintui.solver.notices import input_notices
from fintui.solver.performance import ratio
from fintui.solver.solution import Result, require_case
from fintui.solver.two_dimensions import SHAPES_IN_2D, Plane, solve_plane

WANTED, ACCEPTED = 4e-5, 1e-3  # estimated error of the heat rate
MOST_WORK = 4e8  # unknowns times the square of the band's width: about a tenth of a second a pass


@dataclasses.dataclass(frozen=True, eq=False)
class Field(Result):
    """`temp[i][j]` is at `x[i]` from the base and `y[j]` from the axis or mid-plane. Errors are fractions."""

    heat_rate: float
    heat_rate_1d: float
    error_1d: float | None
    estimated_error: float
    tip_temp: float  # the mean over the tip's face
    tip_temp_1d: float
    max_core_to_surface: float  # axis less surface, where that is largest in size
    max_core_to_surface_x: float
    biot: float | None
    x: Array = dataclasses.field(repr=False)
    y: Array = dataclasses.field(repr=False)
    temp: Array = dataclasses.field(repr=False)
    mean_temp: Array = dataclasses.field(repr=False)  # over the section, at each x


def _extrapolated(coarse: float, fine: float) -> float:
    """Richardson, for second order and half the step."""
    return fine + (fine - coarse) / 3


def _peak(plane: Plane) -> tuple[float, float]:
    """The largest axis less surface, and where it is: the top of a parabola through the three nearest nodes."""
    gaps = plane.excess[:, 0] - plane.excess[:, -1]
    top = int(np.abs(gaps).argmax())
    before, at, after = (gaps[top - 1 : top + 2] if 0 < top < len(gaps) - 1 else gaps[[top] * 3]).tolist()
    shift = (before - after) / (2 * bend) if (bend := before - 2 * at + after) else 0.0
    return at - (before - after) * shift / 4, float(np.interp(top + shift, np.arange(len(gaps)), plane.x))


def field(case: Case) -> Field:
    """Solve a pin, a plate or an annular fin in two dimensions. `cells` and `grading` play no part."""
    fin = Fin.of(require_case(case))
    if fin.shape not in SHAPES_IN_2D:
        raise InputError(f'The shape "{fin.shape}" has no 2-D form; use {joined(SHAPES_IN_2D, "or")}.', "shape")
    if fin.tip == "infinite":
        raise InputError(
            "An infinite fin has no 2-D form; use a convective, adiabatic, temperature or flux tip.", "tip"
        )
    true, planes = exact(case, fin), [solve_plane(fin, 1), solve_plane(fin, 2)]
    scale = max(abs(true.heat_rate), 1e-6 * abs(true.side_loss), 1e-300)
    # Halve the steps until two extrapolations agree.
    while True:
        progress.report("Refining the 2-D mesh", 1 - 1 / len(planes))
        planes.append(solve_plane(fin, 2 ** len(planes)))
        coarse, middle, fine = planes[-3:]
        heat_rate = _extrapolated(middle.heat_rate, fine.heat_rate)
        # The corner keeps even these to second order, so a third of their difference is left. A half is safer.
        error = abs(heat_rate - _extrapolated(coarse.heat_rate, middle.heat_rate)) / 2
        error /= max(abs(heat_rate), 1e-3 * scale)
        if error <= WANTED or 16 * fine.excess.size * len(fine.y) ** 2 > MOST_WORK:
            break

    notices = list(input_notices(case))
    if error > ACCEPTED:
        notices.append(Notice("coarse-field", f"The 2-D heat rate is good only to about {brief(100 * error, 2)} %."))
    tips = [float(plane.excess[-1] @ plane.shares) for plane in (middle, fine)]
    return Field(
        case=case,
        per_width=case.per_width,
        warnings=tuple(notices),
        heat_rate=heat_rate + 0.0,
        heat_rate_1d=true.heat_rate,
        error_1d=ratio(true.heat_rate - heat_rate, heat_rate),
        estimated_error=error,
        tip_temp=fin.fluid_temp + _extrapolated(*tips),
        tip_temp_1d=true.tip_temp,
        max_core_to_surface=_extrapolated(_peak(middle)[0], _peak(fine)[0]),
        max_core_to_surface_x=_peak(fine)[1],
        biot=true.biot,
        x=fine.x,
        y=fine.y,
        temp=fine.excess + fin.fluid_temp,
        mean_temp=fine.excess @ fine.shares + fin.fluid_temp,
    )
