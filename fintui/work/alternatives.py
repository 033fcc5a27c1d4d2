"""The other fins that a document could describe: the inputs that can vary, and the values that other choices need."""

from collections.abc import Iterable
from typing import Any

from fintui.model.conditions import base_of
from fintui.model.entry import Entry
from fintui.model.parameters import PARAMETERS
from fintui.model.varying import ARRAY_INPUTS
from fintui.work.document import Document


def with_every_choice(document: Document, names: Iterable[str]) -> dict[str, Any]:
    """The case's values, and also those that other shapes, bases or tips would need: remembered, or else sensible."""
    values: dict[str, Any] = {}
    for name in {"shape", "base", "tip"}.intersection(names):
        for choice in PARAMETERS[name].choices:
            values |= document.edited(name, Entry(choice)).checked.values
        values.pop(name, None)  # the last choice tried is not the case's own
        if name == "base":  # or the values of the other bases would each imply their own
            values[name] = base_of(document.checked.values)
    for name in ("length", *ARRAY_INPUTS):  # these follow from the others, and a guess could contradict them
        values.pop(name, None)
    return values | document.checked.values
