"""Readings from a table with a row for each position."""

import numpy as np

from fintui.model import limits, units
from fintui.model.errors import InputError, Notice
from fintui.model.units import Unit
from fintui.tables.data.channels import Channel, is_overload
from fintui.tables.data.columns import DataOptions, choose_rows
from fintui.tables.data.headings import FROM_TIP, RELATIVE_X
from fintui.tables.data.result import RUNS_KELVIN, Measured, described, described_temps, numbered, require_likely_temps
from fintui.tables.data.rig import Rig, require_on_fin, temp_units, unit_of
from fintui.tables.data.roles import Roles
from fintui.tables.data.table import Array, Column

_RUNS_SHARE = 0.1  # of the readings' range, by which two runs differ at least


def _positions(x: Column | None, options: DataOptions, rig: Rig) -> tuple[Array, Unit, str]:
    """Each row's x as it is written, its unit, and both in words."""
    if x is None:
        return np.array(options.positions, dtype=float), units.LENGTH.shown("base"), "as given"
    if RELATIVE_X.search(x.heading.text):
        unit = Unit("lengths of the fin", rig.length)
        return x.values, unit, described([x], [unit], is_given=True)
    unit = unit_of(units.LENGTH, x, options.x_unit, rig.x_unit, "--x-unit")
    return x.values, unit, described([x], [unit], is_given=bool(options.x_unit))


def _require_one_run(x: Array, temps: Array) -> None:
    """Refuse a table in which x starts again with other temperatures. Mere repeats differ far less."""
    again = np.flatnonzero(x == x[0])[1:]
    if not len(again) or again[0] < 2:
        return
    length = int(again[0])
    differences = np.abs(temps[length:] - np.resize(temps[:length], len(x) - length))
    differences = differences[(x[length:] == np.resize(x[:length], len(x) - length)) & np.isfinite(differences)]
    if len(differences) < 2:
        return
    if differences.mean() > max(RUNS_KELVIN, _RUNS_SHARE * float(np.nanmax(temps) - np.nanmin(temps))):
        raise InputError(
            f"x starts again in data row {length + 1}, with other temperatures; "
            f"choose one run, such as --rows 1:{length}.",
            "data.rows",
        )


def along_rows(roles: Roles, options: DataOptions, rig: Rig) -> Measured:
    """The readings of each row that has both an x and a T."""
    table, x, columns = roles.table, roles.x, roles.sensors
    first, last = choose_rows(options.rows or ":", len(table.lines))
    if (last - first + 1) * len(columns) > limits.READINGS:
        raise InputError(
            f"it has more than {limits.READINGS:,} readings; choose some with --rows, or give --positions for a log.",
            "data.rows",
        )
    rows = slice(first - 1, last)
    raw_x, x_unit, where = _positions(x, options, rig)
    scales = temp_units(columns, options, rig)
    raw_temps = np.array([column.values[rows] for column in columns])
    raw_temps[is_overload(raw_temps)] = np.nan
    temps = np.array([list(map(unit.to_base, row)) for row, unit in zip(raw_temps.tolist(), scales, strict=True)])
    positions = np.broadcast_to(list(map(x_unit.to_base, raw_x[rows].tolist())), temps.shape)
    whole = np.isfinite(positions) & np.isfinite(temps)
    if not whole.any():
        raise InputError("no row has both an x and a T; check --x-column and --temp-columns.", "data.x_column")
    has_unit = x is None or options.x_unit or x.heading.unit or RELATIVE_X.search(x.heading.text)
    require_on_fin(positions[whole], x_unit, rig, None if has_unit else x)
    if x and FROM_TIP.search(x.heading.text):
        positions = np.maximum(rig.length - positions, 0)
        where += ", changed to distance from the base"
    channels = list(map(Channel, columns, scales))
    require_likely_temps(temps[whole], channels, table, options, rig)

    if not options.rows:
        _require_one_run(positions[0], temps[0])

    lines = table.lines[rows]
    across = "column" if table.is_turned else "line"
    gaps = {int(line) for line in lines[~whole.all(axis=0)]}
    notes = {line for line in table.notes if options.rows is None or lines[0] < line < lines[-1]}
    used = f"Used {across}s {lines[0]} to {lines[-1]}"
    if gaps or notes:
        used += f"; skipped {numbered(sorted(gaps | notes))}"
    account = f"x: {where}. T: {described_temps(channels, table, options)}.", f"{used}."
    notices = []
    if doubtful := sorted(gaps | {line for line in notes if table.notes[line]}):  # these were meant as readings
        words = f"Skipped {numbered(doubtful, across)}, because x or T is not a number."
        notices.append(Notice("skipped-row", words))
    return Measured(np.minimum(positions[whole], rig.length), temps[whole], account, tuple(notices))
