"""The Lab tab's keys for a log: choosing the rows to average, and the sensor to draw."""

from functools import partial

from fintui.blocks.view import Table, View
from fintui.kit.tab.workspace import Action, Workspace, on_views
from fintui.model.entry import Entry
from fintui.work.document import BLANK

_OVER_TIME = "over time, transient fit, measured warm-up, measured cool-down, unsteady fit, whole log, logger"
_WAVES = "Ångström, Angstrom, periodic heating, diffusivity, temperature wave"
KEYWORDS = {"lab.log": _OVER_TIME, "lab.waves": _WAVES}


def _next_sensor(workspace: Workspace, view: View) -> None:
    sensors = next((block for block in view.blocks if isinstance(block, Table)), None)
    if sensors is None:
        return
    number = (workspace.document.setting("data.sensor") or 0) + 1
    chosen = Entry(str(number)) if number <= sensors.length else BLANK
    workspace.change(workspace.document.with_changes({"data.sensor": chosen}), "sensor")


def _move_stretch(workspace: Workspace, steps: int) -> None:
    from fintui.tables.data.options import choose_rows

    question = workspace.results.view.question
    assert question and question.stretch
    first, last, length = question.stretch
    if typed := workspace.document.setting("data.rows"):  # ahead of the view, when the key is held
        first, last = choose_rows(typed, length)
    shift = min(max(steps * max(length // 100, 1), 1 - first), length - last)
    workspace.change(
        workspace.document.with_changes({"data.rows": Entry(f"{first + shift}:{last + shift}")}), "stretch"
    )


def shows_a_log(workspace: Workspace) -> bool:
    """Whether the File view shows a log, and not a table of steady readings."""
    question = workspace.results.view.question
    return workspace.view_name == "lab.file" and bool(question and question.stretch)


# fmt: off
ACTIONS = [
    Action(("left",), "earlier", "In a log, average earlier rows", partial(_move_stretch, steps=-1), shows_a_log),
    Action(("right",), "later", "In a log, average later rows", partial(_move_stretch, steps=1), shows_a_log),
    Action(("pageup",), "far back", "Go back a tenth of the log", partial(_move_stretch, steps=-10), shows_a_log),
    Action(("pagedown",), "far on", "Go on a tenth of the log", partial(_move_stretch, steps=10), shows_a_log),
    Action(
        ("c",), "one curve", "Draw one sensor alone, then the next, and then all again",
        lambda workspace: workspace.with_view(partial(_next_sensor, workspace)), on_views("lab.log"),
        useful=lambda workspace: workspace.results.view.figure is not None,
    ),
]
# fmt: on
