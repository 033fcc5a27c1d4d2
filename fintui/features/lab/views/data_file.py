"""A data file on its way in: a preview, what was read of it, and whatever still has to be asked."""

import re
from functools import lru_cache
from pathlib import Path

from fintui.blocks.view import Block, Offer, Question, Text, View
from fintui.features.fin.views.curves import reading_series, temperature_axes
from fintui.features.lab.views.data_preview import (
    columns_preview,
    first_rows,
    log_chart,
    position_fields,
    role_fields,
    stretch_fields,
)
from fintui.kit.context import Context
from fintui.kit.readings import as_valid, data_options, rig_of
from fintui.model import units
from fintui.model.errors import InputError, Notice, about_file
from fintui.model.parameter import AUTOMATIC
from fintui.model.text import counted
from fintui.tables.data.data_file import DataFile, read_data, read_data_file
from fintui.tables.data.measured import LogError, Measured, measured_as
from fintui.tables.data.options import DataOptions
from fintui.tables.data.roles import Roles, understand
from fintui.tables.data.sensors import Rig
from fintui.tables.data.series import Series, series_of
from fintui.work.disk import user_path, version_of
from fintui.work.document import BLANK, Document
from fintui.work.readings import POSITION, with_measurements
from fintui.work.settings import SETTINGS

_APP_WORDS = {
    "give --positions, one for each, or choose some with --temp-columns": "type the x of each one to use",
    "give --x-unit": "choose the x unit",
    "name it with --x-column": "say so under Columns",
    "choose with --temp-columns": "choose under Columns",
    "choose one with --x-column": "choose one under Columns",
    "give --x-column or --positions": "correct it under Columns",
}


@lru_cache(maxsize=1)
def _read(path: Path, version: object, sheet: str | None) -> DataFile:
    """Read a data file, and remember it, so that typing a position does not read a long log again."""
    return read_data_file(path, sheet)


def _file(document: Document, openings: int) -> DataFile | None:
    if pasted := document.setting("data.pasted"):
        return read_data(pasted.encode(errors="replace"), "the pasted rows")
    if not document.setting("data.file"):
        return None
    path = user_path(document.setting("data.file"))
    return _read(path, (version_of(path), openings), document.setting("data.sheet"))


def with_field_labels(message: str) -> str:
    """A message with the label of a field in place of each flag."""

    def label(flag: re.Match[str]) -> str:
        setting = SETTINGS.get("data." + flag[1].replace("-", "_"))
        if setting is None:
            return flag[0]
        if flag[2]:  # the full stop of "Time col." also ends the sentence
            return setting.label.removesuffix(".") + "."
        return setting.label

    return re.sub(r"--([a-z-]+)(\.?)", label, message)


def _in_the_apps_words(message: str) -> str:
    """The reader's message, with the fix that suits the File view."""
    for flags, words in _APP_WORDS.items():
        message = message.replace(flags, words)
    return with_field_labels(message)


def _options(document: Document) -> DataOptions:
    given = {name: document.setting(f"data.{name}") for name in DataOptions._fields if name != "positions"}
    return data_options(**{name: value for name, value in given.items() if value != AUTOMATIC})


def _rig(context: Context) -> Rig:
    """What the case says about the readings, to help in reading them."""
    unknown = []
    if "base_temp" in context.document.setting("lab.fit"):
        unknown.append("base_temp")
    rig = rig_of(context.case, unknown)
    if context.document.setting("data.pasted"):  # as if typed, so in the units beside the table
        show = context.display
        return rig._replace(x_unit=show.unit(units.LENGTH), temp_unit=show.unit(units.TEMPERATURE))
    return rig


def _with_positions(options: DataOptions, roles: Roles, document: Document) -> DataOptions:
    """The options with the x of each sensor of a log, as typed or else as in its heading."""
    if roles.x:
        return options
    positions = []
    for column in roles.sensors:
        name = f"data.position_{column.number}"
        entry = document.settings.get(name, BLANK)
        try:
            positions.append(column.heading.position if entry.blank else entry.read(POSITION))
        except InputError as error:
            raise InputError(str(error), name) from None
    if all(x is None for x in positions):
        return options
    return options._replace(positions=positions)


def whole_log(context: Context) -> Series:
    """The open file's sensors against time, with the positions that are typed in the File view."""
    document, file = context.document, _file(context.document, context.openings)
    if file is None:
        raise InputError("No log is open; press i to choose one.")
    options = _options(document)._replace(rows=document.setting("data.log_rows"))
    with about_file(file.name):
        options = _with_positions(options, understand(file, options), document)
    return series_of(file, options, _rig(context)._replace(length=float("inf"), base_is_known=False))


def _cannot_be_used(error: InputError, blocks: list[Block], question: Question) -> View:
    problem = [Text("This file cannot be used yet.", "warning"), Text(_in_the_apps_words(str(error)))]
    return View([*problem, *blocks], question=question)


def data_file(context: Context) -> View:
    """The File view: how a file is understood, and the readings that it gives or else what it still needs."""
    file, show = _file(context.document, context.openings), context.display
    if file is None:
        return View(
            [Text("No file is open.", "strong"), Text("Press i to choose a file: CSV or other text, xlsx, xls or ods.")]
        )
    options = _options(context.document)
    try:
        with about_file(file.name):
            roles = understand(file, options)
    except InputError as error:
        return _cannot_be_used(error, first_rows(file), Question(focus=error.parameter or ""))
    options, preview = _with_positions(options, roles, context.document), columns_preview(roles, options)
    outcome: Measured | InputError
    try:
        outcome = measured_as(roles, file.name, options, _rig(context))
    except InputError as error:
        outcome = error

    charts: list[Block] = []
    focus = (outcome.parameter or "") if isinstance(outcome, InputError) else ""
    question = Question(focus=focus, roles=role_fields(roles))
    if isinstance(outcome, Measured | LogError) and (log := outcome.log):
        used = [each for each, x in zip(log.channels, options.positions, strict=False) if x is not None]
        charts.append(log_chart(log, [each for each in used if not each.dead], roles, options, show))
        stretch = log.stretch.first, log.stretch.last, log.length
        question = question._replace(settings=position_fields(log), stretch=stretch, states=stretch_fields(log, show))
    if isinstance(outcome, InputError):
        return _cannot_be_used(outcome, [*charts, *preview, *first_rows(file, roles.table.sheet)], question)

    data = outcome
    source = _in_the_apps_words(data.source)
    offer = Offer(
        lambda document: with_measurements(document, data.x.tolist(), data.temp.tolist(), source),
        data.account[0].rstrip("."),
    )
    notices = [Notice(notice.code, _in_the_apps_words(notice.message)) for notice in data.notices]
    prompt = Text(f"Press Esc, then t, to use {counted(len(data.x), 'reading')}.", "strong")
    if any(notice.code == "not-steady" for notice in notices):
        prompt = Text("This log is not steady. Press Esc, then g, to fit all of it over time.", "strong")
    if data.log:
        blocks = [*charts, Text(data.account[-1]), *preview, Text(" ".join(data.account[:-1]))]
    else:
        points = temperature_axes(reading_series(as_valid(data), show), show)
        blocks = [*preview, *map(Text, data.account), points, *first_rows(file, roles.table.sheet)]
    return View([prompt, *blocks], notices, offer=offer, question=question)
