"""Is one dimension enough? The 2-D solution, on meshes of its own choosing, beside the 1-D one."""

import dataclasses

import numpy as np

from fintui.kit.study import inputs_unused, scheme_unused
from fintui.model import progress
from fintui.model.case import Case, formulas_of
from fintui.model.conditions import BASE_IMPLIED_BY, BASE_LABELS
from fintui.model.errors import InputError, Notice
from fintui.model.message import advice, aside
from fintui.model.numbers import brief, unsigned_zero
from fintui.model.parameters import PARAMETERS, TIME
from fintui.model.shapes import SHAPES
from fintui.model.text import joined
from fintui.model.varying import ARRAY_INPUTS
from fintui.physics.arrays import Array
from fintui.physics.build import build_fin
from fintui.physics.ends import Held, InfiniteTip
from fintui.solver.exact import solve_exactly
from fintui.solver.notices import input_notices
from fintui.solver.performance import ratio
from fintui.solver.plane.mesh import automatic_mesh
from fintui.solver.plane.steady import Plane, solve_plane
from fintui.solver.solution import Result, require_case

WANTED, ACCEPTED = 4e-5, 1e-3  # estimated error of the heat rate
MOST_WORK = 4e8  # unknowns times the square of the band's width: about a tenth of a second a pass


@dataclasses.dataclass(frozen=True, eq=False)
class Field(Result):
    """The 2-D solution beside the 1-D one. Errors are fractions.

    `temp[i][j]` is at `x[i]` from the base and `y[j]` from the axis or mid-plane.
    """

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
    max_temp: float = 0.0  # anywhere in the fin
    max_temp_1d: float = 0.0
    probe_temp: float | None = None  # the mean over the section at the probe
    probe_temp_1d: float | None = None


def _extrapolated(coarse: float, fine: float) -> float:
    """Richardson's estimate of the limit, for second order and half the step (Richardson, 1911)."""
    return fine + (fine - coarse) / 3


def _peak(plane: Plane) -> tuple[float, float]:
    """The largest axis less surface, and where it is: the top of a parabola through the three nearest nodes."""
    gaps = plane.excess[:, 0] - plane.excess[:, -1]
    top = int(np.abs(gaps).argmax())
    if not 0 < top < len(gaps) - 1:
        return float(gaps[top]), float(plane.grid.x[top])
    before, at, after = gaps[top - 1 : top + 2].tolist()
    bend = before - 2 * at + after
    shift = (before - after) / (2 * bend) if bend else 0.0
    return at - (before - after) * shift / 4, float(np.interp(top + shift, np.arange(len(gaps)), plane.grid.x))


def _hottest(plane: Plane) -> float:
    """The highest θ: the top of a parabola through the three nearest nodes along the fin."""
    along = plane.excess.max(axis=1)
    top = int(along.argmax())
    if not 0 < top < len(along) - 1:
        return float(along[top])
    bend, slope, at = np.polyfit(plane.grid.x[top - 1 : top + 2] - plane.grid.x[top], along[top - 1 : top + 2], 2)
    if bend < 0:
        return float(at - slope**2 / (4 * bend))
    return float(along[top])


def _at_probe(plane: Plane, probe: float) -> float:
    """The mean θ over the section at this x."""
    from scipy.interpolate import CubicSpline

    return float(CubicSpline(plane.grid.x, plane.excess @ plane.grid.across.shares)(probe))


def _root_is_not_held(case: Case) -> InputError:
    """The error that names the input which stands between the root and a known temperature."""
    fix = " To see how T varies across this fin, hold the base at the Root T of the 1-D solution."
    base = case.value("base")
    if base != "temperature":
        name = next((name for name, kind in BASE_IMPLIED_BY.items() if kind == base), "base")
        words = f"The 2-D solution needs a base at a fixed T, and this one is “{BASE_LABELS[base]}”"
        return InputError(words + (" (base)" if name == "base" else aside(name)) + "." + fix, name)
    wall = build_fin(case).wall
    name = wall.layers[0].parameter if wall and wall.layers else "wall_resistance"
    if case.contact_resistance:
        name = "contact_resistance"
    return InputError(
        PARAMETERS[name].subject + " cannot be solved in 2-D" + advice("; leave it out") + "." + fix, name
    )


def field(case: Case) -> Field:
    """Solve a pin, a plate or an annular fin in two dimensions. `scheme`, `cells` and `grading` play no part.

    Its root must be held at a temperature. Of an array, it solves one fin.

    >>> pin = Case(length=0.15, diameter=0.025, k=238, h=15, base_temp=260, fluid_temp=16, tip="adiabatic")
    >>> round(field(pin).heat_rate, 3)
    40.121
    """
    fin = build_fin(require_case(case))
    for name, law in formulas_of(case.given).items():
        if law.variables != {"t"} and PARAMETERS[name].group != TIME:
            cause = PARAMETERS[name].subject + " is a formula, which the 2-D solution cannot take"
            raise InputError(cause + advice("; give a number") + ".", name)
    across = SHAPES[case.shape].across
    if not across:
        others = joined((name for name, shape in SHAPES.items() if shape.across), "or")
        raise InputError(f'The shape "{case.shape}" cannot be solved in 2-D' + advice(f"; use {others}") + ".", "shape")
    if isinstance(fin.tip, InfiniteTip):
        raise InputError(
            "An infinite fin cannot be solved in 2-D" + advice("; use another tip, such as insulated") + ".", "tip"
        )
    if not isinstance(fin.base, Held):
        raise _root_is_not_held(case)
    exact, rings = solve_exactly(case, fin), across == "r"
    planes = [solve_plane(fin, automatic_mesh(fin, rings, 1)), solve_plane(fin, automatic_mesh(fin, rings, 2))]
    scale = max(abs(exact.heat_rate), 1e-6 * abs(exact.side_loss), abs(exact.heat_generated), 1e-300)
    # Halve the steps until two extrapolations agree.
    while True:
        progress.report("Refining the 2-D mesh", 1 - 1 / len(planes))
        planes.append(solve_plane(fin, automatic_mesh(fin, rings, 2 ** len(planes))))
        coarse, middle, fine = planes[-3:]
        heat_rate = _extrapolated(middle.heat_rate, fine.heat_rate)
        # The corner keeps even these to second order, so a third of their difference is left. A half is safer.
        error = abs(heat_rate - _extrapolated(coarse.heat_rate, middle.heat_rate)) / 2
        error /= max(abs(heat_rate), 1e-3 * scale)
        if error <= WANTED or 16 * fine.excess.size * len(fine.grid.y) ** 2 > MOST_WORK:
            break

    notices = [*input_notices(case), *scheme_unused(case, "the 2-D solution uses its own mesh")]
    notices += inputs_unused(
        case, dict.fromkeys([*ARRAY_INPUTS, "wall_width", "h_wall", "h_bare"]), "the 2-D solution is of one fin"
    )
    if error > ACCEPTED:
        notices.append(Notice("coarse-field", f"The 2-D heat loss may be wrong by about {brief(100 * error, 2)} %."))
    tips = [float(plane.excess[-1] @ plane.grid.across.shares) for plane in (middle, fine)]
    probe_temp = None
    if case.probe is not None:
        probe_temp = fin.fluid_temp + _extrapolated(_at_probe(middle, case.probe), _at_probe(fine, case.probe))
    return Field(
        case=case,
        per_width=case.per_width,
        warnings=tuple(notices),
        heat_rate=unsigned_zero(heat_rate),
        heat_rate_1d=exact.heat_rate,
        error_1d=ratio(exact.heat_rate - heat_rate, heat_rate),
        estimated_error=error,
        tip_temp=fin.fluid_temp + _extrapolated(*tips),
        tip_temp_1d=exact.tip_temp,
        max_core_to_surface=_extrapolated(_peak(middle)[0], _peak(fine)[0]),
        max_core_to_surface_x=_peak(fine)[1],
        biot=exact.biot,
        x=fine.grid.x,
        y=fine.grid.y,
        temp=fine.excess + fin.fluid_temp,
        mean_temp=fine.excess @ fine.grid.across.shares + fin.fluid_temp,
        max_temp=fin.fluid_temp + _extrapolated(_hottest(middle), _hottest(fine)),
        max_temp_1d=exact.max_temp,
        probe_temp=probe_temp,
        probe_temp_1d=exact.probe_temp,
    )
