"""Keeps a fin's volume as it is while Find changes another size, by adjusting the length."""

from math import exp, log
from typing import Any

from scipy.optimize import brentq

from fintui.model.case import Case, section_of
from fintui.model.errors import InputError, NoAnswerError
from fintui.model.parameter import Parameter
from fintui.model.parameters import PARAMETERS
from fintui.model.shapes import shape_of
from fintui.model.text import joined

_LENGTH = PARAMETERS["length"]


def require_volume_to_hold(case: Case, varied: Parameter) -> None:
    """Refuse a search in which the length is not free to keep the volume."""
    if varied.name in ("length", "outer_diameter"):
        sizes = joined((PARAMETERS[name].label for name in shape_of(case.given).needs), "or")
        raise InputError(
            f"Hold adjusts the length to keep the volume, so {varied.label} cannot be varied too; "
            f"vary {sizes}, or set Hold to none.",
            "sweep.hold",
        )
    if case.tip == "infinite" and PARAMETERS["tip"].applies(case.given):
        raise InputError("An infinite fin has no volume to hold; use another tip, such as insulated.", "sweep.hold")


def keeping_volume(case: Case, changes: dict[str, Any]) -> dict[str, Any]:
    """The changes, and with them the length, or a disc's outer diameter, that gives the case's own volume.

    >>> plate = Case(shape="plate", thickness=0.003, length=0.03, k=200, h=50, base_temp=100, fluid_temp=20)
    >>> round(keeping_volume(plate, {"thickness": 0.001})["length"], 12)
    0.09
    """
    if changes.keys().isdisjoint(shape_of(case.given).needs):
        return changes
    values = {name: value for name, value in {**case.given, **changes}.items() if name != "outer_diameter"}
    volume = case.geometry.volume

    def too_much(log_length: float) -> float:
        return log(section_of(values | {"length": exp(log_length)}).volume / volume)

    shortest, longest = log(_LENGTH.low), log(_LENGTH.high)
    has_metal = section_of(values | {"length": 1.0}).volume > 0  # a tube narrower than its wall has none
    if not has_metal or too_much(shortest) > 0 or too_much(longest) < 0:
        raise NoAnswerError("No length gives this volume.")
    length = exp(brentq(too_much, shortest, longest, xtol=1e-15))
    if _LENGTH.applies(case.given):
        return changes | {"length": length}
    return changes | {"outer_diameter": values["diameter"] + 2 * length}
