"""The settings of the design feature, as a case file saves them."""

from fintui.kit.outcomes import OFFERED, RESULTS
from fintui.model import limits, units
from fintui.model.parameter import NONE, Parameter
from fintui.model.parameters import PARAMETERS, SWEEPABLE

MAX_POINTS = limits.SWEEP_POINTS
_INPUTS = [*SWEEPABLE, *(name for each in OFFERED for name in each.inputs)]
_INPUT_LABELS = {name: PARAMETERS[name].label for name in _INPUTS}

# fmt: off
SETTINGS = [
    Parameter(
        "sweep.output", "Result", "The result to show, or to reach", default="heat_rate", group="Sweep",
        choices={output.name: output.help for output in RESULTS.values()},
        short_names={output.name: output.label for output in RESULTS.values()},
    ),
    Parameter(
        "sweep.vary", "Vary", "The input to vary", choices=dict.fromkeys(_INPUTS, ""), short_names=_INPUT_LABELS,
        group="Sweep",
    ),
    Parameter("sweep.start", "From", "The first value", group="Sweep"),
    Parameter("sweep.stop", "To", "The last value", group="Sweep"),
    Parameter(
        "sweep.points", "Points", "How many values", units.COUNT, 2, MAX_POINTS, noun="the number of points",
        example="25", group="Sweep",
    ),
    Parameter(
        "sweep.axis", "x axis", "How the values are spaced on the chart", default="linear", group="Sweep",
        choices={
            "linear": "equal steps", "log": "equal ratios", "mL": "equal steps, with mL on the x axis",
            "biot": "equal ratios, with Biot on the x axis",
        },
    ),
    Parameter(
        "sweep.family", "Curves of", "A second input, with a curve for each of its values", default=NONE,
        choices=dict.fromkeys([NONE, *_INPUTS], ""), short_names=_INPUT_LABELS, group="Sweep",
    ),
    Parameter("sweep.values", "Values", "Values of the second input, with commas between", group="Sweep"),
    Parameter(
        "sweep.target", "Target", "The result that you want. Examples: 50, max, min, 2x (double), kept",
        noun="target", example="80", group="Sweep",
    ),
    Parameter(
        "sweep.hold", "Hold", "What Find keeps the same, by adjusting the length", default=NONE, group="Sweep",
        choices={NONE: "the length stays as it is", "volume": "the same amount of metal"}, noun="hold",
    ),
]
# fmt: on
LISTS = ["sweep.values"]
