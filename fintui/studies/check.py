"""Checks a student's own nodal temperatures, and names the mistake that reproduces them if one does."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import lsq_linear

from fintui.files.data.columns import DataOptions
from fintui.files.data.data_file import MAX_MEGABYTES
from fintui.files.data.nodal import Nodal, read_nodal
from fintui.files.disk import explained, read_bytes, user_path
from fintui.model import progress, units
from fintui.model.case import Case
from fintui.model.errors import InputError, NoAnswerError
from fintui.model.units import Unit
from fintui.solver.fin import Array, Fin
from fintui.solver.linear_system import linear_system
from fintui.solver.notices import input_notices
from fintui.solver.solution import Result, require_case
from fintui.studies.common import listed
from fintui.studies.equations import substitutions
from fintui.studies.mistakes import MISTAKES, Mistake, grid_of, nodes, resized
from fintui.studies.readings import data_options

ROUNDED = 0.006  # how far a constant may be off: three figures, or σ = 5.7e-8
UNFINISHED = 3e-4  # what an iteration may leave undone, as a part of the fin's range of temperature
TELLING = 20  # a mistake's effect must be this many last digits before an exact match to it is beyond chance


@dataclass(frozen=True, eq=False)
class CheckedNodes:
    """In m, °C and K. A `residual` is how far a node is from what its own equation makes it."""

    x: Array
    temp: Array
    expected: Array
    difference: Array
    residual: Array


@dataclass(frozen=True, eq=False)
class Check(Result):
    """`cause` is the first of `causes`, the usual mistakes that reproduce the numbers; None if none does."""

    verdict: str  # "match" or "mismatch"
    cause: str | None
    causes: tuple[str, ...]
    remark: str  # how the numbers were taken, and what a match allowed for
    cells: int
    max_difference: float
    failing_cells: tuple[int, ...]  # from 1
    nodes: CheckedNodes = field(repr=False)


@dataclass(frozen=True)
class Marked:
    """One file of a folder. One that cannot be read has an `error` and no verdict."""

    file: str
    verdict: str | None = None
    cause: str | None = None
    causes: tuple[str, ...] = ()
    cells: int | None = None
    max_difference: float | None = None
    error: str | None = None


@dataclass(frozen=True, eq=False)
class FolderCheck(Result):
    results: tuple[Marked, ...]


class _Reading(NamedTuple):
    """One way to take the student's numbers."""

    case: Case
    temps: Array
    tolerance: Array
    expected: Array
    remark: str

    def is_like(self, temps: Array, slack: float = 0) -> bool:
        return bool((np.abs(self.temps - temps) <= self.tolerance + slack).all())

    @property
    def distance(self) -> float:
        return float(np.abs(self.temps - self.expected).max())


def check(
    case: Case, nodes: str | os.PathLike[str] | Iterable[float] | Nodal, **how_to_read: Any
) -> Check | FolderCheck:
    """Check nodal temperatures from base to tip: a list, a file, or a folder of files. Their number sets the mesh."""
    require_case(case)
    options = data_options(**how_to_read)
    if isinstance(nodes, str | os.PathLike):
        path = user_path(nodes)
        return _check_folder(case, path, options) if os.path.isdir(path) else _check_file(case, path, options)  # noqa: PTH112
    if not isinstance(nodes, Nodal):
        nodes = read_nodal("\n".join(map(str, listed(nodes))).encode(errors="replace"), "the list", options)
    return _check(case, nodes)


def _check_file(case: Case, path: Path, options: DataOptions) -> Check:
    return _check(case, read_nodal(read_bytes(path, MAX_MEGABYTES, "data file"), path.name, options))


def _check_folder(case: Case, folder: Path, options: DataOptions) -> FolderCheck:
    with explained("read", folder):
        paths = sorted(path for path in folder.rglob("*") if path.is_file())
    paths = [
        path for path in paths if not any(part.startswith((".", "~$", "__")) for part in path.relative_to(folder).parts)
    ]
    if not paths:
        raise InputError(f"There are no files in {folder}; put each student's numbers there, one to a file.")
    results = []
    for path in progress.track(paths, "Checking each file"):
        name = str(path.relative_to(folder))
        try:
            found = _check_file(case, path, options)
            results.append(Marked(name, found.verdict, found.cause, found.causes, found.cells, found.max_difference))
        except (InputError, NoAnswerError) as error:
            results.append(Marked(name, error=str(error)))
    return FolderCheck(case, case.per_width, tuple(input_notices(case)), tuple(results))


def _readings(case: Case, given: Nodal) -> list[_Reading]:
    """As they stand; and, if they begin with the base temperature, as cells with one or both faces added."""
    scales = [given.unit] if given.unit else [units.TEMPERATURE.units[symbol] for symbol in ("°C", "K", "°F")]
    expected = nodes(case.replace(cells=len(given.values)))
    round_off = 1e-9 * (np.abs(expected) + units.KELVIN) * max(1, (len(expected) / 300) ** 2)

    def offset(unit: Unit) -> float:
        """The first node is near the base whatever the mistake, and so tells the unit best."""
        return float(abs((given.values[0] - unit.zero) * unit.scale - expected[0]))

    likely = [unit for unit in scales if offset(unit) <= 3 * min(map(offset, scales)) + 2]
    found = []
    for unit in likely + [unit._replace(zero=273.0) for unit in likely if unit.symbol == "K"]:
        tolerance = given.steps * unit.scale + round_off
        temps = (given.values - unit.zero) * unit.scale
        taken = "" if unit.symbol == "°C" else f"Read as {unit.symbol}{', with 273 for 273.15' * (unit.zero == 273)}. "
        found.append(_Reading(case.replace(cells=len(temps)), temps, tolerance, expected, taken))
        if abs(temps[0] - case.base_temp) <= tolerance[0]:
            for part, faces in (
                (slice(1, -1), "first and last rows are the two faces"),
                (slice(1, None), "first row is the base"),
            ):
                if cells := len(temps[part]):
                    fewer = case.replace(cells=cells)
                    found.append(_Reading(fewer, temps[part], tolerance[part], nodes(fewer), f"{taken}The {faces}. "))
    return found


def _harmless_shifts(reading: _Reading) -> Array:
    """In columns, the most that each harmless approximation could move the nodes."""
    case, right = reading.case, reading.expected
    fin, span = Fin.of(case), float(np.ptp(np.append(right, case.base_temp)))
    slowest = np.sin(grid_of(case).centres / case.length * np.pi / (1 if fin.tip == "temperature" else 2))
    shifts = [UNFINISHED * span * slowest]
    with suppress(NoAnswerError):
        shifts += [resized(case, area=1 + ROUNDED) - right, resized(case, perimeter=1 + ROUNDED) - right]
        if fin.emissivity:
            shifts.append(nodes(case, fin._replace(emissivity=fin.emissivity * (1 + ROUNDED))) - right)
            shifts.append(nodes(case, fin._replace(fluid_temp=fin.fluid_temp + 0.15)) - 0.15 - right)
    if not fin.linear:
        errors = (temps - right for _, temps in substitutions(fin, grid_of(case)))
        shifts += [next((error for error in errors if np.abs(error).max() < 10 * UNFINISHED * span), 0 * right)]
    return np.transpose(shifts)


def _is_nearly(reading: _Reading, temps: Array, shifts: Array, leeway: float) -> bool:
    """Whether harmless approximations account for the difference. They are added as if linear, hence some `leeway`."""
    if not reading.is_like(temps, float(np.abs(shifts).sum(axis=1).max()) * 1.5):
        return False
    weights = 1 / (reading.tolerance + 1e-4 * np.abs(shifts).max())
    moved = shifts @ lsq_linear(shifts * weights[:, None], (reading.temps - temps) * weights, (-1, 1), method="bvls").x
    return reading.is_like(temps + moved, leeway * float(np.abs(moved).max()))


def _wrong_answers(reading: _Reading) -> Iterator[tuple[Mistake, Array]]:
    for mistake in progress.track(MISTAKES, "Trying the usual mistakes"):
        with suppress(InputError, NoAnswerError):  # this mistake would leave no fin to solve
            yield from ((mistake, temps) for temps in mistake.gives(reading.case))


def _judged(readings: list[_Reading]) -> tuple[_Reading, str | None, list[str]]:
    """The way to take the numbers, what a match allowed for (None for a mismatch), and the mistakes that fit."""
    for reading in readings:
        if reading.is_like(reading.expected):
            return reading, "They agree to the digits given.", []
    tried = [(reading, list(_wrong_answers(reading)), _harmless_shifts(reading)) for reading in readings]
    for reading, wrong, _ in tried:
        causes = [mistake.cause for mistake, temps in wrong if reading.is_like(temps)]
        if causes and reading.distance > TELLING * np.median(reading.tolerance):
            return reading, None, causes
    for reading, _, shifts in tried:
        if _is_nearly(reading, reading.expected, shifts, leeway=0.03):
            return reading, "A rounded constant or an unfinished iteration accounts for the rest.", []
    for reading, wrong, shifts in tried:
        if causes := [mistake.cause for mistake, temps in wrong if _is_nearly(reading, temps, shifts, leeway=0.2)]:
            return reading, None, causes
    nearest = min(readings, key=lambda reading: reading.distance)
    if nearest.is_like(
        nearest.expected, UNFINISHED * float(np.ptp(np.append(nearest.expected, nearest.case.base_temp)))
    ):
        return nearest, "An unfinished iteration accounts for the rest.", []
    return nearest, None, []


def _check(case: Case, given: Nodal) -> Check:
    if np.abs(given.values).max() > 1e9:
        raise InputError(
            "These numbers are beyond any temperature, so the solver diverged; check the signs of a_P and b."
        )
    reading, allowed, causes = _judged(_readings(case, given))
    fin, grid, temps = Fin.of(reading.case), grid_of(reading.case), reading.temps
    points = np.concatenate([[case.base_temp], temps, temps[-1:]])
    with np.errstate(all="ignore"):  # wild numbers can make k(T) vanish
        for _ in range(1 if fin.linear else 8):  # the tip face's temperature, which they do not give
            system = linear_system(fin, grid, points - fin.fluid_temp)
            points[-1] = system.tip[0] * temps[-1] + system.tip[1]
        residuals = system.residuals(temps)
    # A rounded constant leaves a trace in every cell, so only those near the worst count as failing.
    failing = np.abs(residuals) > np.maximum(2 * reading.tolerance, 0.02 * np.abs(residuals).max())
    return Check(
        case=case,
        per_width=case.per_width,
        warnings=tuple(input_notices(case)),
        verdict="mismatch" if allowed is None else "match",
        cause=next(iter(causes), None),
        causes=tuple(dict.fromkeys(causes)),
        remark=(reading.remark + (allowed or "")).strip(),
        cells=len(temps),
        max_difference=reading.distance,
        failing_cells=() if allowed else tuple((np.flatnonzero(failing) + 1).tolist()),
        nodes=CheckedNodes(grid.centres, temps, reading.expected, temps - reading.expected, residuals),
    )
