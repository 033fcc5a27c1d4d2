"""The settings of the transient feature, as a case file saves them."""

from fintui.model import units
from fintui.model.parameter import Parameter

# fmt: off
SETTINGS = [
    Parameter(
        "time.method", "Method", "How each time step is taken", default="implicit", group="Time steps",
        choices={
            "implicit": "from the new temperatures; any step is stable",
            "explicit": "from the old temperatures; a long step is unstable",
            "crank-nicolson": "from the mean of both; second order in time",
        },
        aliases={"cn": "crank-nicolson", "crank-nicholson": "crank-nicolson", "backward-euler": "implicit",
                 "forward-euler": "explicit"},
        short_names={"crank-nicolson": "Crank–Nicolson"},
    ),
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
