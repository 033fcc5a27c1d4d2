"""The app's choices for a data file. They are not saved themselves, but set the same settings as the flags do."""

from collections.abc import Mapping

from fintui.model.entry import Entry
from fintui.model.parameter import Parameter
from fintui.work.document import BLANK, Entries

UNUSED = "unused"
ROLE = Parameter(
    "data.role",
    "Role",
    "What a column holds",
    choices={
        "sensor": "temperatures",
        "position": "the distance from the base",
        "time": "the moment of each row",
        UNUSED: "a status, or anything else",
    },
    short_names={"sensor": "T", "position": "x", UNUSED: "not used"},
    group="Columns",
)
STRETCH = Parameter("data.stretch", "Steady in", "The rows of each steady state of the log", group="Logger")
_SETTING_OF = {"position": "data.x_column", "time": "data.time_column"}


def role_changes(roles: Mapping[int, str], column: int, role: str, sensors_are_named: bool = False) -> Entries:
    """The settings that give one column another role. `roles` are the present ones, by the columns' numbers.

    >>> changes = role_changes({1: "position", 2: "sensor"}, 1, "sensor")
    >>> changes["data.x_column"].text, changes["data.temp_columns"].text
    ('-', '#1, #2')
    """
    if roles[column] == role:
        return {}
    changes = {}
    if sensors_are_named or role not in _SETTING_OF:  # or the reader still finds them, and asks if it is in doubt
        sensors = [number for number, each in {**roles, column: role}.items() if each == "sensor"]
        changes["data.temp_columns"] = Entry(", ".join(f"#{number}" for number in sensors))
    if roles[column] in _SETTING_OF:
        changes[_SETTING_OF[roles[column]]] = Entry("-")
    if role in _SETTING_OF:
        changes[_SETTING_OF[role]] = Entry(f"#{column}")
    if role == "time":
        changes["data.interval"] = BLANK
    return changes
