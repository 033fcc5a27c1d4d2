"""The Lab tab: bringing in readings, fitting them, and leaving one out."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from fintui.blocks.view import View
from fintui.features.lab.tab import logs
from fintui.features.lab.tab.fields import first_to_answer, lab_fields, selected_row
from fintui.kit.tab.actions.file_dialogs import file_picker, is_data_file
from fintui.kit.tab.actions.linked_files import read_file, unread_file
from fintui.kit.tab.actions.views import accept_offer, offer_action
from fintui.kit.tab.workspace import Action, Tab, Workspace, on_views
from fintui.model import units
from fintui.model.entry import Entry
from fintui.model.errors import InputError
from fintui.work.document import BLANK
from fintui.work.readings import checked_readings, with_reading


def _bring_in(workspace: Workspace, setting: str, text: str) -> None:
    """Take the readings at once if the file leaves no doubt. Otherwise stay in the File view, and ask."""
    others = {name: entry for name, entry in workspace.document.settings.items() if not name.startswith("data.")}
    workspace.change(replace(workspace.document, settings=others | {setting: Entry(text)}), "import")
    workspace.show("lab.file")

    def decide(view: View) -> None:
        if view.offer and not view.notices and not (view.question and view.question.stretch):
            workspace.change(view.offer.apply(workspace.document).with_changes({"data.pasted": BLANK}), "import")
            workspace.show("lab")
            workspace.say(f"{view.offer.message}. Press u to undo.")
        elif view.question:
            workspace.form.select(first_to_answer(view.question))
            if not workspace.form.editing and not view.offer:
                workspace.say("fintui needs more information about this file. Press Enter to give it.", "warning")

    workspace.with_view(decide)


def open_data(workspace: Workspace, path: Path) -> None:
    """Read a file of measurements."""
    workspace.session.choose_file(str(path.absolute()))
    _bring_in(workspace, "data.file", str(path.absolute()))


def _paste(workspace: Workspace, text: str) -> None:
    _bring_in(workspace, "data.pasted", text.replace("\r\n", "\n").replace("\r", "\n"))


def _take(workspace: Workspace) -> None:
    def take(view: View) -> None:
        accept_offer(workspace, view)
        if workspace.view_name == "lab.file":
            workspace.show("lab")

    if unread_file(workspace):
        read_file(workspace)
    else:
        workspace.with_view(take)


def _can_take(workspace: Workspace) -> bool:
    return bool(workspace.results.view.offer or unread_file(workspace))


def _leave_out(workspace: Workspace, view: View) -> None:
    """Leave out or put back the reading under the cursor, or else a suspect, selected or unused one."""
    document, cursor = workspace.document, workspace.results.cursor.x
    readings, _ = checked_readings(document, document.case.value("length"))
    rows = [reading.row for reading in readings if not reading.used]
    selected = selected_row(workspace)
    if selected is not None and selected < len(document.readings):
        rows = [selected]
    if view.suspect is not None:
        rows = [view.suspect]
    if cursor is not None and readings:
        at = units.LENGTH.shown(workspace.system).to_base(cursor)
        rows = [min(readings, key=lambda reading: abs(reading.x - at)).row]
    if not rows:
        raise InputError("No reading looks wrong. Choose one with ← and → first.")
    reading = document.readings[rows[0]]
    workspace.change(with_reading(document, rows[0], reading._replace(used=not reading.used)))
    state = "left out" if reading.used else "used again"
    workspace.say(f"The reading at {reading.x.written()} is {state}. Press u to undo.")


def _clear(workspace: Workspace) -> None:
    workspace.change(replace(workspace.document, readings=(), readings_source=""))
    workspace.say("The readings are removed. Press u to undo.")


def _has_readings(workspace: Workspace) -> bool:
    return bool(workspace.document.readings)


def _can_leave_out(workspace: Workspace) -> bool:
    return workspace.view_name in ("lab", "lab.fit", "lab.residuals") and _has_readings(workspace)


def _go_to_fit(workspace: Workspace) -> None:
    if workspace.view_name == "lab.file":
        workspace.with_view(partial(_fit_the_file, workspace), fresh=False)
    else:
        workspace.show("lab.log" if workspace.view_name == "lab.waves" else "lab.fit")


def _fit_the_file(workspace: Workspace, view: View) -> None:
    """Fit a log over time. A table of x and T has no time, so its readings are taken and fitted as they are."""
    if view.offer and not logs.shows_a_log(workspace):
        accept_offer(workspace, view)
        workspace.show("lab.fit")
    else:
        workspace.show("lab.log")


def _has_data_to_fit(workspace: Workspace) -> bool:
    if workspace.view_name in ("lab", "lab.air"):
        return _has_readings(workspace)
    return workspace.view_name == "lab.file" and bool(workspace.results.view.offer or logs.shows_a_log(workspace))


def _choose_file(workspace: Workspace) -> None:
    workspace.open(file_picker("Readings", is_data_file, partial(open_data, workspace)))


_FITTING = "calibrate, regression, least squares, curve fit, estimate h, identify"

# fmt: off
TAB = Tab(
    "lab",
    lab_fields,
    [
        Action(
            ("g",), "fit", "Fit the readings. For a log in File or Waves, fit every row, over time", _go_to_fit,
            on_views("lab", "lab.air", "lab.file", "lab.waves"), useful=_has_data_to_fit, keywords=_FITTING,
        ),
        offer_action("use these", "Use the fitted values, or the readings of the file")._replace(
            run=_take, available=_can_take
        ),
        *logs.ACTIONS,
        Action(
            ("l",), "leave out", "Leave a reading out of the fit, or put it back",
            lambda workspace: workspace.with_view(partial(_leave_out, workspace)), _can_leave_out,
            "There is no reading here to leave out.", keywords="outlier, exclude, ignore",
        ),
        Action(("i",), "import", "Read measurements from a file", _choose_file, keywords="csv, excel, logger, data"),
        Action((), "clear", "Remove all the readings", _clear, _has_readings, keywords="delete"),
    ],
    _paste,
    keywords={
        "lab": "experiment, thermocouples, data, measurements",
        "lab.fit": _FITTING,
        "lab.air": "correlation, Nusselt, natural convection, forced convection, wind",
        **logs.KEYWORDS,
        "lab.file": "import, csv, excel, logger",
    },
)
# fmt: on
