"""Which inputs a fit can find: it refuses those that the readings cannot show, or cannot tell apart."""

from collections.abc import Iterable, Sequence

import numpy as np

from fintui.kit.study import listed
from fintui.model.case import Case
from fintui.model.conditions import BASE_IMPLIED_BY
from fintui.model.errors import InputError, suggestion
from fintui.model.labels import input_label
from fintui.model.parameter import NONE
from fintui.model.parameters import FITTINGS, PARAMETERS, normal_name
from fintui.model.text import counted, joined, quoted
from fintui.model.varying import has_effect, room_for
from fintui.physics.arrays import Array
from fintui.physics.build import is_array

# If one of these is known, it sets the size of the heat flows, and so of both h and k.
_SET_THE_SCALE = (
    *("tip_flux", "emissivity", "base_power", "base_flux", "h_base"),
    *("wall_resistance", "contact_resistance", "generation", "absorbed_flux"),
)
# The fin feels these only through the temperature of its root, which is one number.
_BEHIND_THE_ROOT = ("base_temp", *BASE_IMPLIED_BY, "base_fluid_temp", "wall_resistance", "contact_resistance")
NO_EFFECT = 1e-6  # K, for a change of an unknown by its own size


def fitted_names(names: str | Iterable[str]) -> list[str]:
    """The names of the parameters to fit, checked."""
    chosen = list(dict.fromkeys(normal_name(str(name)) for name in listed(names) if str(name) != NONE))
    for name in chosen:
        if name not in FITTINGS:
            raise InputError(f"{quoted(name)} cannot be fitted; {suggestion(name, FITTINGS)}", "lab.fit")
    if not chosen:
        raise InputError(f"Nothing is chosen to fit; choose from {joined(FITTINGS)}.", "lab.fit")
    return chosen


def case_to_fit(case: Case, names: Sequence[str]) -> Case:
    """The case with the base that the unknowns ask for. It refuses an unknown that plays no part in it."""
    for name in names:
        if name in BASE_IMPLIED_BY and name not in case.given and has_effect(PARAMETERS[name], case.given):
            case = case.replace(**room_for(case, [name]), **{name: PARAMETERS[name].example})
    for parameter in (PARAMETERS[name] for name in names):
        if not parameter.applies(case.given):
            reason = parameter.when.why_not(case.given)
            raise InputError(f"{parameter.label} cannot be fitted, because {reason}; fit other inputs.", "lab.fit")
    if "length" not in case.given and PARAMETERS["length"].applies(case.given):
        # An infinite fin's would follow h, and could leave the readings behind.
        return case.replace(length=case.value("length"))
    return case


def require_knowable(case: Case, names: Sequence[str], readings: int) -> None:
    """Refuse unknowns that no readings of this number could give."""
    if readings < len(names):
        raise InputError(
            f"{counted(readings, 'reading')} cannot give {counted(len(names), 'unknown')}; "
            "add readings, or fit fewer inputs.",
            "lab.fit",
        )
    _require_one_behind_the_root(case, names)
    known = [name for name in _SET_THE_SCALE if name not in names and PARAMETERS[name].applies(case.given)]
    if {"h", "k"} <= set(names) and not any(map(case.value, known)):
        raise InputError(
            "h and k cannot both be found, because the temperatures depend only on their ratio; "
            "fit one, and give the other.",
            "lab.fit",
        )


def require_knowable_over_time(case: Case, names: Sequence[str]) -> None:
    """Refuse unknowns that no log could give."""
    behind = [name for name in names if name in _BEHIND_THE_ROOT]
    scales = list(_SET_THE_SCALE)
    if case.value("base") == "temperature":
        scales = [name for name in scales if name not in _BEHIND_THE_ROOT]
        if behind:
            raise InputError(
                f"{joined(map(input_label, behind))} cannot be fitted over time, because the sensor nearest the base "
                "drives the model, and nothing behind it plays a part; fit other inputs.",
                "lab.fit",
            )
    _require_felt(case, behind)
    known = [name for name in scales if name not in names and PARAMETERS[name].applies(case.given)]
    if "diffusivity" in case.given and {"h", "k"} <= set(names) and not any(map(case.value, known)):
        tangled = joined(input_label(name) for name in names if name in ("h", "k", *scales))
        raise InputError(
            f"{tangled} cannot be told apart, because with only a diffusivity the temperatures depend only on their "
            "ratio; give the density and the specific heat in its place, or fit fewer inputs.",
            "lab.fit",
        )


def _require_felt(case: Case, behind: Sequence[str]) -> None:
    if case.value("base") in ("power", "flux", "adiabatic"):
        for name in behind:
            # In an array, a joint still sends some of the heat to the bare wall.
            if name == "wall_resistance" or (name == "contact_resistance" and not is_array(case.given)):
                raise InputError(
                    f"Readings on the fin do not depend on {input_label(name)}, because the heat that crosses it "
                    "is set; fit other inputs, or give the base's temperature.",
                    "lab.fit",
                )


def _require_one_behind_the_root(case: Case, names: Sequence[str]) -> None:
    behind = [name for name in names if name in _BEHIND_THE_ROOT]
    _require_felt(case, behind)
    if len(behind) > 1:
        raise InputError(
            f"Readings on the fin cannot separate {joined(map(input_label, behind))}, because each changes only "
            "the root's temperature; fit one of them.",
            "lab.fit",
        )


def inverse_information(names: Sequence[str], jacobian: Array, typical: Array, noise: float = 1e-6) -> Array:
    """(JᵀJ)⁻¹, or a refusal where some change of the unknowns moves no reading by more than the `noise` of J."""
    sizes = np.linalg.norm(jacobian, axis=0)
    for name, effect in zip(names, sizes * typical, strict=True):
        if effect < NO_EFFECT:
            raise InputError(
                f"These readings do not depend on {input_label(name)}, so it cannot be fitted; "
                "check their positions and the temperatures.",
                "lab.fit",
            )
    _, singular, directions = np.linalg.svd(jacobian / sizes, full_matrices=False)
    if singular[-1] < noise:
        weights = np.abs(directions[singular < noise]).max(axis=0)
        tangled = [input_label(name) for name, weight in zip(names, weights, strict=True) if weight > 0.01]
        raise InputError(
            f"These readings cannot separate {joined(tangled)}; fit fewer inputs, or measure at more positions.",
            "lab.fit",
        )
    return np.asarray((directions.T / singular**2) @ directions / np.outer(sizes, sizes))
