"""The settings of the transient feature, as a case file saves them."""

from dataclasses import replace
from typing import Any

from fintui.model import units
from fintui.model.outputs import OUTPUTS
from fintui.model.parameter import Parameter
from fintui.model.parameters import stepping_method

STEADY = "steady"
WATCHED = {name: OUTPUTS[name] for name in ("tip_temp", "base_temp", "root_temp", "probe_temp", "max_temp")}
WATCHED["heat_rate"] = OUTPUTS["heat_rate"]._replace(label="Heat in")  # until it is steady, that is not the loss
_REACHES = Parameter("time.reaches", "Reaches", "The value to wait for", noun="value to reach", group="Time steps")

# fmt: off
SETTINGS = [
    Parameter(
        "time.until", "Until", "Run until the fin is steady, or until this result reaches a value", default=STEADY,
        choices={STEADY: "within 1 % of steady"} | {name: output.help for name, output in WATCHED.items()},
        short_names={name: output.label for name, output in WATCHED.items()}, group="Time steps",
        keywords="when, how long, time to reach",
    ),
    _REACHES,
    stepping_method("time.method", group="Time steps"),
    Parameter(
        "time.duration", "Duration", "How long to run; if empty, until the fin is steady", units.TIME, 1e-12, 1e15,
        noun="duration", example="5 min", group="Time steps",
    ),
    Parameter(
        "time.step", "Step", "The length of one time step; if empty, fintui chooses", units.TIME, 1e-15, 1e15,
        noun="time step", example="2 s", group="Time steps",
    ),
    Parameter(
        "time.times", "Times", "The moments to show, with commas between", units.TIME, 0, 1e15, noun="time",
        example="40, 80, 120", group="Time steps",
    ),
]
# fmt: on
LISTS = ["time.times"]


def value_to_reach(name: str, per_width: bool) -> Parameter:
    """The field for the value that this result is to reach, in the result's own units."""
    quantity = WATCHED[name].quantity.for_shape(per_width)
    low = -units.KELVIN if quantity is units.TEMPERATURE else -1e12
    return replace(_REACHES, quantity=quantity, low=low, high=1e12, example="60")


def until_of(document: Any) -> str | None:
    """What a document's run waits for, as in "tip_temp=60 °C". It is None until a value is typed."""
    name, value = document.setting("time.until"), document.settings.get("time.reaches")
    if name == STEADY or value is None or value.blank:
        return None
    return f"{name}={value.written()}"
