"""The value of any result or parameter that a lesson names, from the study that gives it."""

from collections.abc import Callable
from math import isfinite
from operator import attrgetter
from typing import Any

from fintui.features.lesson.study.answers import INPUTS, AskedResult
from fintui.model.case import Case, value_of
from fintui.model.errors import NoAnswerError
from fintui.solver.solution import solve
from fintui.work.document import Document

# Each of these takes the work and the name of one result, and gives None if the fin has no such result.
# Each imports its own study, so that a lesson loads only those that it asks about.


def _from_equations(document: Document, name: str) -> Any:
    from fintui.features.numerics.study.equations import equations

    system = equations(document.case)
    if name != "passes":
        return getattr(system, name)
    if system.iteration is None:  # a linear fin is solved at once
        return 1
    return len(system.iteration.passes)


def _from_mesh(document: Document, name: str) -> Any:
    from fintui.features.numerics.study.mesh import mesh

    return getattr(mesh(document.case, document.setting("mesh.meshes"), document.setting("mesh.tolerance")), name)


def _from_rank(document: Document, name: str) -> float | None:
    from fintui.features.design.study.rank import rank

    changes = {effect.parameter: effect.change for effect in rank(document.case).effects}
    return changes.get(name)


def _from_find(document: Document, name: str) -> Any:
    from fintui.features.design.study.find import find_from_settings

    return getattr(find_from_settings(document), name)


def _from_fit(document: Document, name: str) -> float | None:
    from fintui.features.lab.study.fit import fit
    from fintui.kit.readings import as_measured, valid_readings

    data = as_measured(valid_readings(document, document.case))
    fitted = fit(document.case, data, document.setting("lab.fit")).fitted
    if name not in fitted:
        return None
    return fitted[name].value


def _from_field(document: Document, name: str) -> Any:
    from fintui.features.field.study.field import field

    return getattr(field(document.case), name)


def _from_transient(document: Document, name: str) -> Any:
    from fintui.features.transient.study.transient import transient

    run = transient(
        document.case, *(document.setting(f"time.{key}") for key in ("duration", "step", "times", "method"))
    )
    if name in ("time_constant", "settling_time", "stable_step", "step", "steps", "fourier"):
        return getattr(run, name)
    for notice in run.warnings:
        if notice.code == "unstable-step" and run.duration < (1 - 1e-9) * _last_time(document):
            raise NoAnswerError(notice.message)
    if name == "max_error":
        return run.max_error
    if name in ("temp", "exact"):
        return getattr(run, name)[-1]
    trace = attrgetter(name)(run.history)
    if trace is None:
        return None
    return trace[abs(run.history.time - run.times[-1]).argmin()]


def _last_time(document: Document) -> float:
    """The last moment that the settings ask for, or else 0."""
    return float(max(document.setting("time.times") or [document.setting("time.duration") or 0]))


_STUDIES: dict[str, Callable[[Document, str], Any]] = {
    "equations": _from_equations,
    "mesh": _from_mesh,
    "rank": _from_rank,
    "find": _from_find,
    "fit": _from_fit,
    "field": _from_field,
    "transient": _from_transient,
}


def _from_solution(case: Case, name: str) -> Any:
    try:
        return attrgetter(name)(solve(case))
    except AttributeError:  # of an array, where there is none
        return None


def value_asked_for(asked: AskedResult, document: Document) -> float | None:
    """The value that a lesson names, or None if the fin has no such result."""
    name = asked.name.removesuffix(".N")
    case = document.case  # a fault in the fin is reported before any in a study's settings
    study, _, rest = name.partition(".")
    if name in ("area", "perimeter"):  # which only some shapes are given by
        value = getattr(case.geometry, f"base_{name}")
    elif name in INPUTS:
        value = value_of(document.checked.values, name)
    elif study in _STUDIES:
        value = _STUDIES[study](document, rest)
    else:
        value = _from_solution(case, name)
    if asked.name.endswith(".N"):
        if not 1 <= asked.cell <= len(value):
            return None
        value = value[asked.cell - 1]
    if value is not None and isfinite(value):
        return float(value)
    return None
