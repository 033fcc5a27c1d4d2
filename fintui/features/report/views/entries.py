"""Report entries of the views that read a file. An entry keeps the values that were read, and no path or raw line."""

import json
import os
from contextlib import suppress
from dataclasses import replace
from math import floor, log10

import numpy as np

from fintui.blocks.view import Axis, Block, Chart, Series, Text, View
from fintui.features.check.study.check import Check, FolderCheck, Marked, check
from fintui.features.check.views import check_view, nodal_options
from fintui.features.fin.views.curves import reading_series, temperature_axes
from fintui.kit import catalog
from fintui.kit.context import Context
from fintui.kit.readings import valid_readings
from fintui.model import limits, progress, units
from fintui.model.errors import InputError, NoAnswerError, Notice
from fintui.model.parameter import Entry
from fintui.model.text import counted
from fintui.tables.data.options import DataOptions
from fintui.tables.printouts.nodal_values import Nodal, read_nodal
from fintui.work.disk import read_bytes, user_path
from fintui.work.document import BLANK, Document
from fintui.work.linked_files import LOG_VIEWS, file_read_by

_TOO_MANY = "There are too many values to keep in a report entry. Press e to export them instead."


def has_raw_input(name: str, document: Document) -> bool:
    """Whether this view shows a file, or pasted rows as they came."""
    pasted = name in ("lab.file", *LOG_VIEWS) and document.setting("data.pasted")
    return bool(file_read_by(name, document) or pasted)


def with_values(name: str, view: View, context: Context) -> Document:
    """The work for an entry of this view, with the values in place of the file that they came from."""
    if name == "lab.file":
        return _with_readings(view, context)
    if name in LOG_VIEWS:
        from fintui.features.lab.views.log_entries import with_result

        return with_result(name, context)
    document = context.document
    path, options = user_path(document.setting("check.file")), nodal_options(document)

    def values_in(*inner: str) -> Entry:
        data = read_bytes(path.joinpath(*inner), limits.DATA_FILE_MEGABYTES, "data file")
        return Entry(_written(read_nodal(data, path.name, options)))

    kept = {"check.strict": document.settings.get("check.strict", BLANK)}
    if not (os.path.isdir(path) and view.table):  # noqa: PTH112
        return Document(document.entries).with_changes(kept | {"check.pasted": values_in()})
    if 2 * view.table.length >= limits.SETTINGS:
        raise InputError(_TOO_MANY)
    for number, file in enumerate(map(str, view.table.columns[0].cells), 1):
        kept[f"check.name_{number}"] = Entry(file)
        with suppress(InputError):  # it is listed as unreadable
            kept[f"check.pasted_{number}"] = values_in(file)
    return Document(document.entries).with_changes(kept)


def _to_the_digit(value: float, step: float) -> str:
    """A value with as many decimals as it had, since a check allows for the rounding of the last one."""
    if not 1e-14 < step < 1e14:
        return repr(value)
    power = floor(log10(step) + 1e-9)
    if power > 0:
        return f"{value / 10**power:.0f}e{power}"
    return f"{value:.{-power}f}"


def _written(nodal: Nodal) -> str:
    """Nodal values as a plain table, which reads back the same."""
    if len(nodal.values) > limits.READINGS:
        raise InputError(_TOO_MANY)
    heading = f"T ({nodal.unit.symbol})" if nodal.unit else "T"
    rows = [heading, *map(_to_the_digit, nodal.values.tolist(), nodal.steps.tolist())]
    if nodal.x is not None:
        rows = [f"{x}\t{row}" for x, row in zip(["x", *nodal.x.tolist()], rows, strict=True)]
    return "\n".join(rows)


def _with_readings(view: View, context: Context) -> Document:
    """The readings that the File view offers, and the points of its chart if the file is a log."""
    work, chart = Document(context.document.entries), view.figure
    if isinstance(chart, Chart) and chart.band:
        unit = context.display.unit(units.TEMPERATURE)
        curves = [
            [series.name, series.x.round(4).tolist(), [round(unit.to_base(temp), 3) for temp in series.y.tolist()]]
            for series in chart.series
        ]
        log = {"time": chart.x.name, "averaged": chart.band, "curves": curves}
        work = work.with_changes({"data.chart": Entry(json.dumps(log, separators=(",", ":")))})
    elif view.offer is None:
        raise InputError("This file gives no readings yet, so there is nothing to add to the report.")
    if view.offer is None:
        return work
    return view.offer.apply(work)


def _log_chart(context: Context) -> Chart:
    show = context.display
    try:
        log = json.loads(context.document.setting("data.chart"))
        series = []
        for name, *points in log["curves"]:
            times, temps = np.array(points, dtype=float).reshape(2, -1)
            series.append(Series(str(name), times, show.values(temps, units.TEMPERATURE), "other"))
        first, last = map(float, log["averaged"])
        return Chart(Axis(str(log["time"])), show.axis("T", units.TEMPERATURE), series, band=(first, last))
    except (ValueError, LookupError, TypeError, OverflowError, RecursionError):
        raise InputError("The chart of this entry is damaged; add the view to the report again.") from None


def _kept_readings(context: Context) -> View:
    document, show = context.document, context.display
    blocks: list[Block] = []
    if document.setting("data.chart"):
        blocks.append(_log_chart(context))
    elif document.readings:
        blocks.append(temperature_axes(reading_series(valid_readings(document, context.case), show), show))
    else:
        raise InputError("No data file was open.")
    return View([*blocks, Text(document.readings_source)])


def _kept_folder(context: Context) -> View:
    case, settings = context.case, context.document.settings
    strict, marks = context.document.setting("check.strict") == "yes", []
    for key in progress.track([key for key in settings if key.startswith("check.name_")], "Checking each file"):
        file, text = settings[key].text, settings.get(key.replace("name", "pasted"), BLANK).text
        try:
            one = check(case, read_nodal(text.encode(errors="replace"), file, DataOptions()), strict=strict)
        except (InputError, NoAnswerError):
            marks.append(Marked(file, error="It has no values that can be checked."))
        else:
            assert isinstance(one, Check)
            verdict = one.verdict, one.cause, one.causes, one.cells, one.max_difference
            marks.append(Marked(file, *verdict, scheme=one.scheme, where=one.where, factor=one.factor))
    return check_view(FolderCheck(case, case.per_width, (), tuple(marks)), context.display)


def _without_headings(view: View) -> View:
    """The view with numbers in place of the names of its chart's curves, which are words from a file."""
    chart = view.figure
    if not isinstance(chart, Chart):
        return view
    series = [curve._replace(name=f"Sensor {number}") for number, curve in enumerate(chart.series, 1)]
    return view._replace(blocks=[chart._replace(series=series)])


def _read_now(name: str, context: Context) -> View:
    """The view of a lesson's step, or of an old entry, which has a path and no values."""
    source = os.path.basename(file_read_by(name, context.document) or "the pasted rows")  # noqa: PTH119
    try:
        view = catalog.build(name, context._replace(roomy=False))
        work = with_values(name, _without_headings(view), context)
    except (InputError, NoAnswerError):  # whose message may quote the file
        place = f"{name.split('.')[0].title()} tab"
        raise InputError(f"No values could be read from {source}; to see why, open it on the {place}.") from None
    if name != "lab.file":
        return entry_view(name, context._replace(document=work))
    work = replace(work, readings_source=f"Read {counted(len(work.readings), 'reading')} from {source}.")
    kept = _kept_readings(context._replace(document=work))
    if not view.notices:
        return kept
    words = f"There are warnings about {source}. To read them, open it on the Lab tab."  # they may quote the file
    return kept._replace(notices=[Notice(view.notices[0].code, words)])


def entry_view(name: str, context: Context) -> View:
    """Any view, as a report shows it."""
    if has_raw_input(name, context.document):
        return _read_now(name, context)
    if name == "lab.file":
        return _kept_readings(context)
    if name in LOG_VIEWS:
        from fintui.features.lab.views.log_entries import kept_view

        return kept_view(name, context)
    if name == "nodes.check" and "check.name_1" in context.document.settings:
        return _kept_folder(context)
    return catalog.build(name, context)
