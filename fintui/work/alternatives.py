"""The other fins that a document could describe: the inputs that can vary, and the values that other choices need."""

from collections.abc import Iterable
from typing import Any

from fintui.model.conditions import Values, base_of
from fintui.model.entry import Entry
from fintui.model.parameters import PARAMETERS, SWEEPABLE
from fintui.model.varying import ARRAY_INPUTS, has_effect
from fintui.work.document import Document


def variables(values: Values, numeric: bool = False) -> dict[str, str]:
    """The inputs of this fin that can be varied, each with its help. `numeric` leaves out the choices."""
    usable = [PARAMETERS[name] for name in SWEEPABLE if has_effect(PARAMETERS[name], values)]
    if numeric:
        usable = [parameter for parameter in usable if parameter.quantity]
    # These two cannot come alone: a count needs a wall or a pitch, and a second fluid its temperature.
    lacking = {"fins": "fins" not in values and "pitch" not in values, "h_base": base_of(values) != "convective"}
    return {parameter.name: parameter.help for parameter in usable if not lacking.get(parameter.name)}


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
