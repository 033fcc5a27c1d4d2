"""Any results against any inputs. Each point is one call of the exact routine, so the mesh plays no part."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from math import prod
from typing import Any, overload

import numpy as np

from fintui.model import progress
from fintui.model.case import Case
from fintui.model.errors import InputError, NoAnswerError, Notice
from fintui.model.outputs import OUTPUTS
from fintui.model.parameters import PARAMETERS
from fintui.model.sweeps import require_few_enough, sweepable, values_of
from fintui.model.text import quoted
from fintui.solver.exact import exact
from fintui.solver.fin import Array, Fin
from fintui.solver.notices import implausible, input_notices, model_notices, why_unused
from fintui.solver.solution import Result, require_case
from fintui.studies.common import ByName

Vary = str | Iterable[str] | Mapping[str, Any]
_OWN = [name for name in OUTPUTS if "." not in name]
_OF_ARRAY = [name.removeprefix("array.") for name in OUTPUTS if "." in name]


class Rows(Sequence[ByName[Any]]):
    """Each row has `inputs`, every result by name, and `error`. They are made when asked for, to save memory."""

    def __init__(
        self, varied: Mapping[str, list[Any]], results: Array, errors: Mapping[int, str], per_width: Sequence[bool]
    ) -> None:
        self.varied, self.errors, self.per_width, self._results = varied, errors, per_width, results

    def column(self, name: str) -> Array:
        """One result at every point, with NaN where there is none."""
        return self._results[:, list(OUTPUTS).index(name)]

    def __len__(self) -> int:
        return len(self._results)

    @overload
    def __getitem__(self, index: int) -> ByName[Any]: ...
    @overload
    def __getitem__(self, index: slice) -> list[ByName[Any]]: ...
    def __getitem__(self, index: int | slice) -> ByName[Any] | list[ByName[Any]]:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self))[index]]
        index = range(len(self))[index]
        places = np.unravel_index(index, [len(values) for values in self.varied.values()])
        inputs = ByName(
            (name, values[place]) for (name, values), place in zip(self.varied.items(), places, strict=True)
        )
        numbers = [None if value != value else value for value in self._results[index].tolist()]
        array = ByName(zip(_OF_ARRAY, numbers[len(_OWN) :], strict=True))
        row: ByName[Any] = ByName(inputs=inputs, **dict(zip(_OWN, numbers, strict=False)))
        row.update(
            array=None if array.heat_rate is None else array,
            per_width=self.per_width[index],
            error=self.errors.get(index),
        )
        return row


@dataclass(frozen=True, eq=False)
class Sweep(Result):
    rows: Rows = field(repr=False)


def named_pairs(given: Vary, example: str) -> list[tuple[str, Any]]:
    """From a dict, from "name=value", or from a list of those."""
    if isinstance(given, Mapping):
        return list(given.items())
    pairs = [str(text).partition("=") for text in ([given] if isinstance(given, str) else given)]
    for name, equals, _ in pairs:
        if not equals:
            raise InputError(f"{quoted(name)} has no value; write it as {example}.")
    return [(name, value) for name, _, value in pairs]


def sweep(case: Case, vary: Vary = (), **more: Any) -> Sweep:
    """The exact results at every combination of values. The first input changes slowest.

    sweep(case, length="50mm:500mm:10", h=[10, 20]), or the same as a dict, or as "length=50mm:500mm:10".
    """
    require_case(case)
    varied: dict[str, list[Any]] = {}
    for word, values in [*named_pairs(vary, "length=50mm:500mm:10"), *more.items()]:
        parameter = sweepable(word)
        if parameter.name in varied:
            raise InputError(f"{parameter.subject} is varied twice; give all its values at once.")
        varied[parameter.name] = values_of(parameter, values)
    if not varied:
        raise InputError("Nothing is varied; give an input and its values, such as length=50mm:500mm:10.")
    count = prod(map(len, varied.values()))
    require_few_enough(count)
    _require_effect(case, varied)

    results = np.full((count, len(OUTPUTS)), np.nan)
    errors: dict[int, str] = {}
    doubts: dict[str, list[Any]] = {}  # for each code, its first notice and how many points have it
    per_width = [case.per_width] * count
    for index, values in enumerate(product(*varied.values())):
        if index % 16 == 0:
            progress.report("Sweeping", index / count)
        try:
            point = case.replace(**dict(zip(varied, values, strict=True)))
            true = exact(point, fin := Fin.of(point))
        except (InputError, NoAnswerError) as error:
            errors[index] = str(error)
            continue
        row = [getattr(true, name) for name in _OWN] + [getattr(true.array, name, None) for name in _OF_ARRAY]
        results[index], per_width[index] = row, point.per_width
        for notice in model_notices(fin, true):
            if notice.code != "no-driving-temperature":  # where a curve passes through zero
                doubts.setdefault(notice.code, [notice, 0])[1] += 1

    switches = {"shape", "tip", "emissivity", "k_slope", "fins"} & varied.keys()
    notices = [n for n in input_notices(case) if n.parameter not in varied and not (switches and n.code == "unused")]
    notices += [
        Notice(n.code, f"At {times:,} of {count:,} points. At the first: {n.message}", n.parameter)
        for n, times in doubts.values()
    ]
    for name, values in varied.items():
        if PARAMETERS[name].quantity:
            notices += implausible(name, max(values, key=abs))
    return Sweep(case, all(per_width), tuple(notices), Rows(varied, results, errors, per_width))


def _require_effect(case: Case, varied: Mapping[str, list[Any]]) -> None:
    settings = [
        {**case.given, other: value} for other, values in varied.items() for value in (*values[:20], values[-1])
    ]
    for name in varied:
        if not any(PARAMETERS[name].applies(values) for values in settings):
            raise InputError(
                f"{PARAMETERS[name].subject} has no effect, because {why_unused(case, name)}; vary another input.", name
            )
    if {"k", "material"} <= varied.keys():
        raise InputError("k and material both set the conductivity; vary only one of them.")
