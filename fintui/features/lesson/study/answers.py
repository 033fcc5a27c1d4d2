"""The results that a lesson may ask for. A lesson only names one, so it can run no code."""

import re
from typing import NamedTuple

from fintui.features.design.study.sweep_plan import varied_parameter
from fintui.model import units
from fintui.model.errors import InputError, suggestion
from fintui.model.outputs import OUTPUTS
from fintui.model.parameters import FITTINGS, PARAMETERS, SWEEPABLE
from fintui.model.shapes import shape_of
from fintui.model.text import quoted
from fintui.model.units import Quantity, Unit
from fintui.work.document import Document

ENERGY = Quantity("energy", [Unit("J"), Unit("kJ", 1e3), Unit("MJ", 1e6), Unit("Btu", 3600 * units.BTU_PER_HOUR)])
_IN_TIME = ("heat_rate", "base_temp", "root_temp", "tip_temp", "probe_temp")

# An N at the end stands for a cell's number, from 1.
ANSWERS: dict[str, Quantity | None] = {
    **{name: output.quantity for name, output in OUTPUTS.items()},
    **{f"exact.{name}": output.quantity for name, output in OUTPUTS.items()},
    "max_error": units.TEMPERATURE_DIFFERENCE,
    "nodes.temp.N": units.TEMPERATURE,
    "nodes.exact.N": units.TEMPERATURE,
    **{f"equations.{name}.N": units.NUMBER for name in ("a_west", "a_p", "a_east", "b")},
    "equations.passes": units.COUNT,
    "mesh.cells_needed": units.COUNT,
    "mesh.order": units.NUMBER,
    "mesh.extrapolated_heat_rate": units.POWER,
    **{f"rank.{name}": units.PERCENT for name in SWEEPABLE if PARAMETERS[name].quantity},
    "find.value": None,  # that of the input being varied
    **{f"fit.{name}": PARAMETERS[name].quantity for name in FITTINGS},
    "field.heat_rate": units.POWER,
    "field.max_temp": units.TEMPERATURE,
    "field.probe_temp": units.TEMPERATURE,
    "field.error_1d": units.PERCENT,
    "field.max_core_to_surface": units.TEMPERATURE_DIFFERENCE,
    # At the last of the times, where the result depends on time.
    **{f"transient.{name}": OUTPUTS[name].quantity for name in _IN_TIME},
    **{f"transient.exact.{name}": OUTPUTS[name].quantity for name in _IN_TIME},
    "transient.temp.N": units.TEMPERATURE,
    "transient.exact.N": units.TEMPERATURE,
    **{f"transient.{name}": units.TIME for name in ("time_constant", "settling_time", "stable_step", "step")},
    "transient.steps": units.COUNT,
    "transient.fourier": units.NUMBER,
    "transient.max_error": units.TEMPERATURE_DIFFERENCE,
}
# The parameters that an answer may use. One that is also a result, such as base_temp, means the result.
INPUTS = {name: each.quantity for name, each in PARAMETERS.items() if each.quantity and name not in ANSWERS}


class AskedResult(NamedTuple):
    """The result that a lesson's question asks for."""

    name: str  # a key of ANSWERS or of INPUTS
    cell: int  # from 1; it is 0 unless the name ends in N
    quantity: Quantity


def result_asked_for(answer: str, document: Document) -> AskedResult:
    """The result or parameter that an `answer` names, such as "nodes.temp.3", with its quantity on this fin."""
    name, cell = answer.strip(), 0
    numbered = re.fullmatch(r"(.*\.)([0-9]{1,7})", name)
    if numbered:
        name, cell = f"{numbered[1]}N", int(numbered[2])
    if name in INPUTS:
        return AskedResult(name, 0, INPUTS[name])
    if name.endswith(".N") and not numbered:
        raise InputError(f"{quoted(answer)} needs the number of a node in place of N, such as {name[:-1]}1.")
    if name not in ANSWERS:
        fix = suggestion(name, [*ANSWERS, *INPUTS])
        if not fix.endswith("?"):  # no name is near, and there are too many to list
            fix = "use a name such as exact.heat_rate."
        raise InputError(f"{quoted(answer, 60)} is not a result or a parameter; {fix}")
    quantity = ANSWERS[name] or varied_parameter(document, numeric=True).quantity
    assert quantity
    return AskedResult(name, cell, quantity.for_shape(shape_of(document.checked.values).per_width))
