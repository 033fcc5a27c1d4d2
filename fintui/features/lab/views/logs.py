"""The Lab tab's Log and Waves views, of the file that the File view shows."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING

from fintui.blocks.view import Text, View
from fintui.features.lab.views.data_file import whole_log, with_field_labels
from fintui.features.lab.views.traces import traces_view
from fintui.features.lab.views.waves import waves_view
from fintui.kit.context import Context
from fintui.model.case import Case
from fintui.model.errors import InputError
from fintui.work.disk import user_path, version_of

if TYPE_CHECKING:  # their libraries load only when a log is there
    from fintui.features.lab.study.logs.angstrom import Angstrom
    from fintui.features.lab.study.logs.over_time import LogFit


@dataclass(frozen=True)
class _Source:
    """The log of some work. Two are equal if they would read the same values, so a result can be remembered."""

    settings: tuple[object, ...]
    context: Context = field(compare=False)


def _no_log(what_for: str) -> View:
    return View([Text("No log is open.", "strong"), Text(what_for), Text(""), Text("Press i to open a logger's file.")])


def _has_log(context: Context) -> bool:
    return bool(context.document.setting("data.pasted") or context.document.setting("data.file"))


def _source(context: Context) -> _Source:
    document = context.document
    how = [item for item in document.settings.items() if item[0].startswith("data.") and item[0] != "data.sensor"]
    if document.setting("data.pasted"):  # whose bare numbers are in the units shown
        return _Source((*how, context.system), context)
    return _Source((*how, version_of(user_path(document.setting("data.file"))), context.openings), context)


@contextmanager
def _in_the_apps_words() -> Iterator[None]:
    """Put the label of a field in place of each flag in an error."""
    try:
        yield
    except InputError as error:
        message = with_field_labels(str(error))
        if error.parameter == "data.positions":
            message = f"{message.partition('; give')[0]}; type the x of each sensor in the File view."
        raise InputError(message, "data.log_rows" if error.parameter == "data.rows" else error.parameter) from None


@lru_cache(maxsize=1)
def _fitted(case: Case, source: _Source, names: str) -> LogFit:
    from fintui.features.lab.study.logs.over_time import fit_over_time

    return fit_over_time(case, whole_log(source.context), names, {})


def log_fit_of(context: Context) -> LogFit:
    """The fit over time that a document describes. The last one is remembered."""
    with _in_the_apps_words():
        return _fitted(context.case, _source(context), context.document.setting("lab.fit"))


@lru_cache(maxsize=1)
def _found(case: Case, source: _Source, period: float | None) -> Angstrom:
    from fintui.features.lab.study.logs.angstrom import angstrom

    return angstrom(case, whole_log(source.context), period=period)


def angstrom_of(context: Context) -> Angstrom:
    """Ångström's method on a document's log, with its own period or else the fin's. The last is remembered."""
    with _in_the_apps_words():
        return _found(context.case, _source(context), context.document.setting("data.wave_period"))


def sensor_alone(context: Context, count: int) -> int | None:
    """The index of the sensor to draw alone, if one is chosen."""
    number: int | None = context.document.setting("data.sensor")
    return number - 1 if number and number <= count else None


def over_time(context: Context) -> View:
    """The Log view."""
    if not _has_log(context):
        return _no_log("This view fits every row of a log: a warm-up, a cool-down or a periodic run.")
    result = log_fit_of(context)
    alone = sensor_alone(context, len(result.readings.names))
    return traces_view(result.fitted, result.rms, result.readings, result.warnings, context.display, alone)


def waves(context: Context) -> View:
    """The Waves view."""
    if not _has_log(context):
        return _no_log("This view finds the diffusivity and k from periodic heating, by Ångström's method.")
    return waves_view(angstrom_of(context), context.display)
