"""What Ångström's method needs to know of the bar, which is far less than a whole case."""

from collections.abc import Mapping
from typing import Any

from fintui.model.case import Case, value_of
from fintui.model.errors import InputError, Notice
from fintui.model.parameters import CUSTOM_MATERIAL, PARAMETERS, parameter_named
from fintui.model.sections import Uniform
from fintui.model.shapes import shape_of
from fintui.solver.notices import implausible, unused

USES = ("period", "material", "density", "specific_heat", "shape", "title")


class Inputs(dict[str, Any]):
    """The inputs that were used. As in a Case, each is an attribute, and one that was not given is None."""

    def __getattr__(self, name: str) -> Any:
        if name not in PARAMETERS:
            raise AttributeError(name)
        return self.get(name)


def _read_values(values: Mapping[str, object]) -> dict[str, Any]:
    named = {parameter_named(str(word)).name: raw for word, raw in values.items() if raw is not None}
    return {name: PARAMETERS[name].read(raw) for name, raw in named.items()}


def inputs_of(case: object, keywords: Mapping[str, object]) -> tuple[Inputs, list[Notice]]:
    """The inputs that the method uses, checked, and a warning for each keyword that it does not."""
    if not isinstance(case, Case | Mapping | None):
        raise InputError(f"Expected a Case, not {type(case).__name__}; give the log once, as data.")
    if isinstance(case, Case):
        case = case.given
    from_case, from_keywords = _read_values(case or {}), _read_values(keywords)
    given = from_case | from_keywords
    if given.get("material") == CUSTOM_MATERIAL:
        del given["material"]
    shape = shape_of(given)
    if not isinstance(shape.section(1.0, *[0.1 for _ in shape.needs]), Uniform):
        raise InputError(
            f"Ångström's method needs a bar of one section, and the shape is {given['shape']}; "
            "fit k over time instead.",
            "shape",
        )
    needless = [PARAMETERS[name] for name in from_keywords if name not in USES]
    notices = [unused(parameter, "Ångström's method does not need it") for parameter in needless]
    used = Inputs({name: given[name] for name in USES if name in given})
    numbers = [name for name in used if PARAMETERS[name].quantity]
    notices += filter(None, (implausible(PARAMETERS[name], used[name]) for name in numbers))
    halves = [name for name in ("density", "specific_heat") if value_of(used, name) is not None]
    if len(halves) == 1:
        notices.append(unused(PARAMETERS[halves[0]], "k needs both the density and the specific heat"))
    return used, notices


def capacity_of(given: Mapping[str, Any]) -> float | None:
    """ρc in J/(m³·K), if both are known."""
    density, specific_heat = value_of(given, "density"), value_of(given, "specific_heat")
    if density is None or specific_heat is None:
        return None
    return float(density * specific_heat)
