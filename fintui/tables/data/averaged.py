"""Readings from a log, which has a column for each sensor."""

from collections.abc import Iterator, Sequence

import numpy as np

from fintui.model.errors import InputError, Notice
from fintui.model.numbers import brief
from fintui.model.text import counted, joined
from fintui.tables.data.channels import FEWEST_ROWS, Channel, channels_of, dead_notices, placed, without_spikes
from fintui.tables.data.columns import DataOptions, choose_rows
from fintui.tables.data.result import (
    RUNS_KELVIN,
    Log,
    LogError,
    Measured,
    described_temps,
    numbered,
    require_likely_temps,
)
from fintui.tables.data.rig import Rig, require_on_fin
from fintui.tables.data.roles import Roles
from fintui.tables.data.steady import judged, steady_stretches

_MOST_LOOSE_ROWS = 5


def _own_rows(roles: Roles) -> range:
    """A log's rows, without a few at its ends that have no time or number, such as offsets above or means below."""
    first, length = roles.table.columns[0], len(roles.table.lines)
    if roles.of(first) == "sensor" or first.heading.kind == "other":
        return range(length)
    marked = np.isfinite(first.values)
    for clock in roles.clocks:
        marked |= np.isfinite(clock.values)
    rows = range(int(marked.argmax()), length - int(marked[::-1].argmax()))
    if length - len(rows) > min(_MOST_LOOSE_ROWS, length / 2):
        return range(length)
    return rows


def _log(channels: list[Channel], used: Sequence[Channel], roles: Roles, options: DataOptions) -> Log:
    live, length = [channel for channel in channels if not channel.dead] or channels, len(roles.table.lines)
    proposed, states = steady_stretches(used if len(used) > 1 else live, length, _own_rows(roles))
    first, last = proposed.first, proposed.last
    if options.rows:
        first, last = choose_rows(options.rows, length)
    return Log(channels, length, judged(used or live, length, first, last), states)


def averaged(roles: Roles, options: DataOptions, rig: Rig) -> Measured:
    """The mean of each sensor over a stretch of rows."""
    table, channels = roles.table, channels_of(roles, options, rig)
    try:
        sensors = placed(channels, roles, options)
    except InputError as error:
        raise LogError(error, _log(channels, [], roles, options)) from None
    used, x = [channel for channel, _ in sensors], np.array([x for _, x in sensors])
    log = _log(channels, used, roles, options)
    first, last, rows = log.stretch.first, log.stretch.last, log.stretch.rows
    temps, spikes = np.empty(len(used)), 0
    try:
        may_be_runs = not (options.rows or roles.clocks or options.interval) and log.length < FEWEST_ROWS
        if may_be_runs and log.stretch.drift > RUNS_KELVIN:
            raise InputError(
                f"its {log.length} rows have different temperatures, and no times, so each may be another run; "
                f"choose with --rows, such as {last}:{last}.",
                "data.rows",
            )
        for index, channel in enumerate(used):
            kept, count = without_spikes(channel.temps(rows))
            if not len(kept):
                words = f"{channel.name} has no readings in rows {first} to {last}; choose other --rows."
                raise InputError(words, "data.rows")
            temps[index], spikes = kept.mean(), spikes + count + channel.overloads(rows)
        require_on_fin(x, rig.x_unit, rig)
        require_likely_temps(temps, used, table, options, rig)
    except InputError as error:
        raise LogError(error, log) from None
    columns = described_temps(used, table, options)
    account = f"Averaged data rows {first} to {last} of {log.length:,}"
    if skipped := sorted(line for line in table.notes if table.lines[first - 1] <= line <= table.lines[last - 1]):
        account += f", without {numbered(skipped)}"
    if not options.rows:
        account += ", where T is most steady"
    notices = tuple(_log_notices(log, spikes, chosen=bool(options.rows)))
    return Measured(np.minimum(x, rig.length), temps, (f"T: {columns}.", f"{account}."), notices, log)


def _log_notices(log: Log, spikes: int, chosen: bool) -> Iterator[Notice]:
    stretch = log.stretch
    if not stretch.is_steady:
        cause = f"a sensor changes by {brief(stretch.drift, 2)} K"
        if stretch.drift <= stretch.allowed:
            cause = stretch.passing
        yield Notice("not-steady", f"Rows {stretch.first} to {stretch.last} are not steady: {cause}.")
    others = [state for state in log.states if state.first != stretch.first]
    if others and not chosen:
        ranges = joined((f"{state.first}:{state.last}" for state in others[:6]), "or")
        yield Notice("several-states", f"The log is steady at other temperatures too; for those, give --rows {ranges}.")
    yield from dead_notices(log.channels)
    if spikes:
        yield Notice(
            "spikes",
            f"Left out of the averages: {counted(spikes, 'value')} far from the other values of the same sensor.",
        )
