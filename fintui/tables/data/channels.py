"""A log's sensors: their temperatures, which of them work, and where they are."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fintui.model.errors import InputError, Notice
from fintui.model.text import counted
from fintui.model.units import Unit
from fintui.tables.data.columns import DataOptions
from fintui.tables.data.rig import Rig, temp_units
from fintui.tables.data.roles import Roles
from fintui.tables.data.table import Array, Column, titles

FEWEST_ROWS = 10  # in which a sensor's noise can be told from its drift
_FEWEST_FOR_A_SPIKE = 5  # rows, in which one odd value can be told from the rest
# What instruments write for an open or overloaded input: ±9.9E+37, a row of nines, or a DS18B20's -127.
_LOWEST, _HIGHEST, _MARKS = -460, 1e9, (-127, 9999, 9999.9, 9999.99, 99999)
_BLOCK = 100_000  # rows at a time, so that a long log is never copied whole


def is_overload(values: Array) -> NDArray[np.bool_]:
    """For each value, whether it is an instrument's sign for "no reading"."""
    return (values < _LOWEST) | (values > _HIGHEST) | np.isin(values, _MARKS)


class Channel(NamedTuple):
    """One sensor of a log."""

    column: Column
    unit: Unit
    dead: str = ""  # why it cannot be a working sensor, if so

    @property
    def name(self) -> str:
        """What a chart or a field calls it."""
        return self.column.heading.name or self.column.title

    def temps(self, rows: slice) -> Array:
        """Its temperatures in °C, with NaN where it gave no reading."""
        values = self.column.values[rows]
        return (np.where(is_overload(values), np.nan, values) - self.unit.zero) * self.unit.scale

    def overloads(self, rows: slice) -> int:
        """How often it gave the sign for "no reading"."""
        return int(np.count_nonzero(is_overload(self.column.values[rows])))


def _count_and_span(values: Array) -> tuple[int, float]:
    """How many true readings there are, and how far apart the highest and the lowest."""
    count, low, high = 0, np.inf, -np.inf
    for start in range(0, len(values), _BLOCK):
        block = values[start : start + _BLOCK]
        block = block[np.isfinite(block) & ~is_overload(block)]
        count, low, high = count + len(block), block.min(initial=low), block.max(initial=high)
    if not count:
        return 0, 0.0
    return count, float(high - low)


def _why_dead(column: Column, count: int, span: float, others_move: bool) -> str:
    if column.is_empty:
        return "has no numbers"
    if not count:
        return f"only reads {np.fmax.reduce(column.values):g}, which means an open or overloaded input"
    if count >= 2 * FEWEST_ROWS and others_move and not span:
        return f"always reads {np.fmax.reduce(column.values):g}"
    return ""


def channels_of(roles: Roles, options: DataOptions, rig: Rig) -> list[Channel]:
    """A channel for each sensor's column."""
    found = [_count_and_span(column.values) for column in roles.sensors]
    moving = any(span > 2 for _, span in found)
    scales = temp_units(roles.sensors, options, rig)
    return [
        Channel(column, unit, _why_dead(column, count, span, moving))
        for column, unit, (count, span) in zip(roles.sensors, scales, found, strict=True)
    ]


def placed(channels: Sequence[Channel], roles: Roles, options: DataOptions) -> list[tuple[Channel, float]]:
    """The working sensors that have a position, each with it. Positions may be given for all, or those that work."""
    live = [channel for channel in channels if not channel.dead]
    if not live:
        first = channels[0]
        raise InputError(f"it has no working sensor: {first.column.title} {first.dead}.", "data.temp_columns")
    positions = list(options.positions) or [channel.column.heading.position for channel in channels]
    meant = channels if len(positions) == len(channels) else live
    found = [(channel, x) for channel, x in zip(meant, positions, strict=False) if x is not None and not channel.dead]
    if found and len(positions) == len(meant):
        return found
    cause = f"it has {counted(len(live), 'sensor')} ({titles([channel.column for channel in live])})"
    if len(positions) == len(meant):
        cause += " and no x"
    else:
        cause += f", but {len(positions)} positions were given"
    fix = "give --positions, one for each, or choose some with --temp-columns"
    if not options.positions and len(roles.table.lines) <= 50 and not roles.table.has("time"):
        fix += ". If a column is x, name it with --x-column"
    raise InputError(f"{cause}; {fix}.", "data.positions")


def dead_notices(channels: Sequence[Channel]) -> list[Notice]:
    """A warning for each sensor that does not work."""
    return [
        Notice("dead-channel", f"The sensor in {channel.column.title} {channel.dead}, so it is not used.")
        for channel in channels
        if channel.dead
    ]


def without_spikes(temps: Array) -> tuple[Array, int]:
    """The readings without a few wild ones, which would drag the mean, and how many those were."""
    known = temps[np.isfinite(temps)]
    if len(known) < _FEWEST_FOR_A_SPIKE:
        return known, 0
    offsets = np.abs(known - np.median(known))
    kept = known[offsets <= max(10.0, 15 * float(np.median(offsets)))]
    if len(known) - len(kept) > max(len(known) / 10, 1):  # too many to be a dropout
        return known, 0
    return kept, len(known) - len(kept)
