"""The Lab tab's part of the form: the readings, what to fit, and how to read a file or a log."""

from collections.abc import Iterator
from functools import partial

from fintui.blocks.view import Question
from fintui.features.lab.views.data_roles import STRETCH, role_changes
from fintui.kit.tab.fields import Field, field_for, input_fields, setting_field
from fintui.kit.tab.workspace import Workspace
from fintui.model import units
from fintui.model.entry import Entry
from fintui.model.parameter import NONE
from fintui.model.parameters import FITTINGS, PARAMETERS, normal_name
from fintui.work.alternatives import variables
from fintui.work.document import BLANK, Document, Reading
from fintui.work.readings import POSITION, TEMP, cell_key, with_reading

MOST_TYPED_ROWS = 300  # more come from a file, and are corrected there
_FILE_SETTINGS = ("x_unit", "temp_unit", "x_column", "temp_columns", "sheet", "table")
_TIME_SETTINGS = ("time_column", "time_unit", "interval")


def selected_row(workspace: Workspace) -> int | None:
    """The row of the table of readings that is selected in the form, if one is."""
    if not workspace.form.key.startswith("reading."):
        return None
    return int(workspace.form.key.split(".")[1])


def _reading_fields(workspace: Workspace) -> Iterator[Field]:
    document, system = workspace.document, workspace.system
    group = f"     x, {units.LENGTH.shown(system).symbol:8}T, {units.TEMPERATURE.shown(system).symbol}"
    # One blank row waits at the end, and a row that is being emptied stays under the cursor.
    last = max(len(document.readings), selected_row(workspace) or 0)
    rows = [*document.readings, *(Reading(BLANK, BLANK) for _ in range(len(document.readings), last + 1))]
    for row, reading in enumerate(rows[:MOST_TYPED_ROWS]):
        for parameter in (POSITION, TEMP):

            def write(entry: Entry, row: int = row, reading: Reading = reading, part: str = parameter.name) -> Document:
                if part == "x":
                    return with_reading(document, row, reading._replace(x=entry))
                return with_reading(document, row, reading._replace(temp=entry))

            field = field_for(parameter, getattr(reading, parameter.name), system, write)
            label = f"{row + 1}" if reading.used else f"({row + 1})"
            yield field._replace(key=cell_key(row, parameter.name), label=label, group=group, beside=parameter is TEMP)


def _fit_fields(workspace: Workspace) -> Iterator[Field]:
    document = workspace.document
    chosen = [normal_name(name.text) for name in Entry(document.settings.get("lab.fit", Entry("h")).text).items()]

    def write(name: str, ticked: str) -> Document:
        wanted = {*chosen, name} if ticked else set(chosen) - {name}
        names = [other for other in FITTINGS if other in wanted]
        return document.with_changes({"lab.fit": Entry(", ".join(names) or NONE)})

    usable = variables(document.checked.values)
    # One that is ticked stays in sight, even if this fin does not have it, so that it can be unticked.
    for name in (name for name in FITTINGS if name in usable or name in chosen):
        label, text = PARAMETERS[name].label, "yes" if name in chosen else ""
        help = f"Tick to fit {label} to the readings. If not, it keeps its value"
        yield Field(f"fit.{name}", label, text, help, partial(write, name), "toggle", "Fit")


def _file_fields(workspace: Workspace) -> Iterator[Field]:
    document, question = workspace.document, workspace.results.view.question
    if question is None:
        question = Question()
    field = partial(setting_field, document, system=workspace.system)
    roles = {_column_of(each.name): each.default for each in question.roles}

    def set_rows(rows: str) -> Document:
        return document.with_changes({"data.rows": Entry(rows)})

    def set_role(column: int, role: str) -> Document:
        return document.with_changes(role_changes(roles, column, role, "data.temp_columns" in document.settings))

    if question.stretch:
        yield field("data.rows")._replace(placeholder="{}:{}".format(*question.stretch), group=STRETCH.group)
    elif question.focus == "data.rows" or "data.rows" in document.settings:
        yield field("data.rows")._replace(placeholder="all", group="Table", help="The rows of data to use, such as 1:5")
    yield from (field(each.name, parameter=each)._replace(write=set_rows) for each in question.states)
    yield from (field(each.name, parameter=each) for each in question.settings)
    for each in question.roles:
        yield field(each.name, parameter=each)._replace(write=partial(set_role, _column_of(each.name)))
    yield from (field(f"data.{name}") for name in _FILE_SETTINGS)
    if question.stretch or any(f"data.{name}" in document.settings for name in _TIME_SETTINGS):
        yield from (field(f"data.{name}") for name in _TIME_SETTINGS)


def _column_of(setting: str) -> int:
    return int(setting.rpartition("_")[2])


def first_to_answer(question: Question) -> str:
    """The field that most likely settles what a file still needs."""
    if question.focus in ("", "data.positions") and question.settings:
        return question.settings[0].name
    if question.focus in ("", "data.x_column", "data.temp_columns") and question.roles:
        return question.roles[0].name
    return question.focus


def _log_fields(workspace: Workspace) -> list[Field]:
    """Which rows to use, and what their times are."""
    field = partial(setting_field, workspace.document, system=workspace.system)
    fields = [field("data.log_rows")._replace(placeholder="all")]
    fields += [field(f"data.{name}") for name in _TIME_SETTINGS]
    if workspace.view_name == "lab.waves":
        fields.insert(0, field("data.wave_period")._replace(placeholder="auto"))
    return [each._replace(group="Log") for each in fields]


def _heat_capacity_fields(workspace: Workspace) -> list[Field]:
    """What a fit over time needs of the material. These are otherwise hidden until they have a value."""
    document, names = workspace.document, {"density", "specific_heat"}
    if "diffusivity" in document.entries:
        names = {"diffusivity"}
    return [field for field in input_fields(document, workspace.system, names, notes_edits=False) if field.key in names]


def lab_fields(workspace: Workspace) -> list[Field]:
    """The fields of the present view."""
    speed = [setting_field(workspace.document, "lab.air_speed", workspace.system)]
    if workspace.view_name == "lab.air":
        return speed
    if workspace.view_name == "lab.file":
        return list(_file_fields(workspace))
    if workspace.view_name == "lab.log":
        return [*_log_fields(workspace), *_heat_capacity_fields(workspace), *_fit_fields(workspace)]
    if workspace.view_name == "lab.waves":
        return [*_log_fields(workspace), *_heat_capacity_fields(workspace)]
    if workspace.view_name == "lab":
        return list(_reading_fields(workspace))
    return [*_fit_fields(workspace), *speed]
