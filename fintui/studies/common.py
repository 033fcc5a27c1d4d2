"""What the studies share."""

from collections.abc import Iterable
from typing import Any, TypeVar

from fintui.model.case import Case
from fintui.model.entry import Entry
from fintui.model.errors import Notice
from fintui.model.parameter import Parameter
from fintui.solver.fin import Fin
from fintui.solver.notices import input_notices, model_notices
from fintui.solver.performance import Performance

Item = TypeVar("Item")


class ByName(dict[str, Item]):
    """A dict whose keys are attributes too, so that Python reads like the JSON: fit.fitted.h.value."""

    def __getattr__(self, name: str) -> Item:
        if name not in self:
            raise AttributeError(name)
        return self[name]


def result_fields(case: Case, true: Performance, *more: Notice) -> dict[str, Any]:
    """The fields of a Result that does not depend on the case's own mesh."""
    notices = (*more, *input_notices(case), *model_notices(Fin.of(case), true))
    return {"case": case, "per_width": case.per_width, "warnings": notices}


def listed(values: str | Iterable[object]) -> list[object]:
    """A list, or the same as text with commas."""
    if isinstance(values, str):
        return [item.text for item in Entry(values).items()]
    return list(values) if isinstance(values, Iterable) else [values]


def read_all(parameter: Parameter, values: str | Iterable[object]) -> list[Any]:
    found = [parameter.read(value) for value in listed(values)]
    if not found:
        raise parameter.missing()
    return found
