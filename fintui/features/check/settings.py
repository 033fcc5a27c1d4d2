"""The settings of the check feature, as a case file saves them."""

from fintui.model import units
from fintui.model.parameter import Parameter

# fmt: off
SETTINGS = [
    Parameter("check.values", "Values", "Your nodal temperatures, with spaces between", group="My numbers"),
    Parameter("check.file", "File", "Or a file of them, or a folder of such files", group="My numbers"),
    Parameter("check.pasted", "Pasted", "Or the rows that were pasted"),
    Parameter(
        "check.temp_columns", "T column", "Name or number of the column of temperatures, if there are several",
        group="My numbers",
    ),
    Parameter(
        "check.time", "Time", "The moment of a warm-up that they are for; if empty, the steady state", units.TIME,
        1e-12, 1e15, noun="time", example="300 s", group="My numbers",
    ),
    Parameter(
        "check.grid", "2-D grid", "For a table in two dimensions: the intervals along × across, such as 6x4",
        noun="grid", example="6x4", group="My numbers",
    ),
    Parameter(
        "check.strict", "Strict", "Whether only the form's own scheme and cells pass", default="no", group="My numbers",
        choices={"no": "any sound method passes", "yes": "only this scheme and mesh pass"},
        aliases={"true": "yes", "false": "no"},
    ),
]
# fmt: on
