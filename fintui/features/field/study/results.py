"""One exact result in two dimensions, as a function of the fin, for Sweep and Find."""

from collections.abc import Callable
from typing import Any

from fintui.features.field.study.field import field
from fintui.model.case import Case
from fintui.model.outputs import Output
from fintui.work.document import Document


def saved_keywords(document: Document) -> dict[str, Any]:
    """There are none, since these results are of the steady field on the automatic mesh."""
    return {}


def solver_of(case: Case, output: Output) -> Callable[[Case], float | None]:
    """A function that gives this result of any fin."""
    name = output.name.removeprefix("field.")
    return lambda fin: getattr(field(fin), name)
