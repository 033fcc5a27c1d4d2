"""Readings along a fin, and the words that say how they were read."""

from collections.abc import Sequence
from typing import NamedTuple

from fintui.model.errors import InputError, Notice
from fintui.model.text import joined
from fintui.model.units import Unit
from fintui.tables.data.channels import Channel
from fintui.tables.data.columns import DataOptions
from fintui.tables.data.rig import Rig, require_likely_unit, require_true_kelvin
from fintui.tables.data.steady import Stretch
from fintui.tables.data.table import Array, Column, Table, titles

RUNS_KELVIN = 2.0  # two runs of an experiment differ by more than this


class Log(NamedTuple):
    """A logger's file: a column for each sensor, and a row for each moment."""

    channels: list[Channel]
    length: int
    stretch: Stretch  # the rows that are averaged
    states: Sequence[Stretch] = ()  # the best rows of each steady state


class Measured(NamedTuple):
    """Readings in m and °C, in order of x."""

    x: Array
    temp: Array
    account: tuple[str, ...] = ()  # what was read, for the user to check
    notices: tuple[Notice, ...] = ()
    log: Log | None = None

    @property
    def source(self) -> str:
        """All that should be said of these readings, to be kept with them."""
        return " ".join([*self.account, *(notice.message for notice in self.notices)])


class LogError(InputError):
    """A logger's file that needs more from the user. It carries the log, so that the app can show it."""

    def __init__(self, error: InputError, log: Log) -> None:
        super().__init__(str(error), error.parameter)
        self.log = log


def described(columns: Sequence[Column], scales: Sequence[Unit], is_given: bool) -> str:
    """Columns and their units, in words. `is_given` says that a flag or a note gave the unit."""
    assumed = ""
    if not is_given and not any(column.heading.unit for column in columns):
        assumed = " (no unit given)"
    return f"{titles(columns, 6)}, in {joined(dict.fromkeys(unit.symbol for unit in scales))}{assumed}"


def described_temps(channels: Sequence[Channel], table: Table, options: DataOptions) -> str:
    """The columns of these sensors and their units, in words."""
    columns, scales = [channel.column for channel in channels], [channel.unit for channel in channels]
    return described(columns, scales, is_given=bool(options.temp_unit or table.temp_unit))


def require_likely_temps(
    temps: Array, channels: Sequence[Channel], table: Table, options: DataOptions, rig: Rig
) -> None:
    """Refuse temperatures whose unit does not suit the fin."""
    is_given = bool(options.temp_unit or table.temp_unit or channels[0].column.heading.unit)
    require_likely_unit(temps, rig, is_given)
    require_true_kelvin(temps, [channel.unit for channel in channels], options, rig)


def numbered(lines: Sequence[int], noun: str = "line") -> str:
    """The first few of these lines, in words."""
    shown = [str(line) for line in lines[:5]]
    if len(lines) > 5:
        shown.append(f"{len(lines) - 5} more")
    if len(lines) > 1:
        return f"{noun}s {joined(shown)}"
    return f"{noun} {shown[0]}"
