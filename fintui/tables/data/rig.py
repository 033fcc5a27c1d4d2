"""The units that a file's numbers are in, and whether they then suit the fin that was measured."""

from typing import NamedTuple

import numpy as np

from fintui.model import units
from fintui.model.errors import InputError
from fintui.model.numbers import brief
from fintui.model.text import joined, quoted
from fintui.model.units import Quantity, Unit
from fintui.tables.data.columns import DataOptions, setting_of
from fintui.tables.data.table import Array, Column, Table, titles
from fintui.work.readings import PAST_THE_TIP


class Rig(NamedTuple):
    """What is known of the fin, against which a file's missing units are checked."""

    length: float
    temps: tuple[float, ...] = ()  # those that are known, in °C
    base_is_known: bool = False  # and no set heat flow can take the fin beyond `temps`
    x_unit: Unit = units.LENGTH.shown("base")  # of a bare number
    temp_unit: Unit = units.TEMPERATURE.shown("base")


def unit_of(quantity: Quantity, column: Column, asked: str | None, bare: Unit, flag: str) -> Unit:
    """The unit of a column: the one that the user `asked` for, or its own, or else the `bare` one."""
    setting = setting_of(flag)
    own = column.heading.unit
    if asked is not None:
        if (unit := quantity.find(asked)) is None:
            raise InputError(
                f"{quoted(asked)} is not a unit of {quantity.name}; give {flag} {joined(quantity.units, 'or')}.",
                setting,
            )
        return unit
    if own is not None and own not in quantity.units.values():
        raise InputError(
            f"{column.title} is not in a unit of {quantity.name}; choose another column, or give {flag}.", setting
        )
    return own or bare


def temp_units(columns: list[Column], options: DataOptions, rig: Rig) -> list[Unit]:
    """The unit of each column of temperatures."""
    own = {column.heading.unit for column in columns if not column.is_empty}
    if options.temp_unit is None and None in own and len(own) > 1:
        named = own - {None}
        if named != {rig.temp_unit}:
            raise InputError(f"only some of {titles(columns)} have a unit; give --temp-unit.", "data.temp_unit")
    return [unit_of(units.TEMPERATURE, column, options.temp_unit, rig.temp_unit, "--temp-unit") for column in columns]


def with_stated_unit(rig: Rig, table: Table) -> Rig:
    """The rig, with the unit that a note above the table gives to bare temperatures."""
    return rig._replace(temp_unit=table.temp_unit or rig.temp_unit)


def require_on_fin(x: Array, unit: Unit, rig: Rig, unitless: Column | None = None) -> None:
    """Refuse positions that are not on the fin. If their column is `unitless`, that is the likely cause."""
    if x.min() < 0:
        raise InputError(
            f"x = {brief(unit.from_base(float(x.min())))} is negative; measure x from the base.", "data.x_column"
        )
    farthest = float(x.max())
    if farthest <= rig.length * PAST_THE_TIP:
        return
    reach, fin = unit.from_base(farthest), f"on a fin {units.LENGTH.show(rig.length)} long"
    if not unitless:
        raise InputError(
            f"x goes up to {unit.label(brief(reach))} {fin}; check the length, and the unit of x.", "length"
        )
    fitting = [
        symbol
        for symbol in ("mm", "cm", "in", "m")
        if units.LENGTH.units[symbol].to_base(reach) <= rig.length * PAST_THE_TIP
    ]
    fix = "check the length, or give --x-unit"
    if fitting:
        fix += f" ({joined(fitting, 'or')} would fit)"
    if unitless.heading.kind != "x":
        fix += ", or another --x-column"
    raise InputError(f"x goes up to {brief(reach)} with no unit, {fin}; {fix}.", "data.x_unit")


def require_true_kelvin(temps: Array, scales: list[Unit], options: DataOptions, rig: Rig) -> None:
    """Refuse a heading's K where it is far too cold for the fin, since it may name a type of thermocouple."""
    is_kelvin = options.temp_unit is None and units.TEMPERATURE.units["K"] in scales
    if is_kelvin and rig.temps and temps.max() < min(rig.temps) - 100:
        raise InputError(
            f"T is at most {brief(float(temps.max()) + units.KELVIN, 4)} K, which is far colder than this fin; "
            "give --temp-unit C or K.",
            "data.temp_unit",
        )


def require_likely_unit(temps: Array, rig: Rig, unit_is_given: bool) -> None:
    """Refuse readings with no unit where another unit suits the fin, and the assumed one hardly does."""
    low, high = float(temps.min()), float(temps.max())
    if low < -units.KELVIN or high > 1e5:
        impossible = low if low < -units.KELVIN else high
        raise InputError(
            f"a reading of {brief(impossible)} °C is impossible; correct it, or give --temp-unit.", "data.temp_unit"
        )
    if unit_is_given or not rig.temps:
        return
    coldest, hottest = min(rig.temps), max(rig.temps)
    margin = 5 + 0.15 * (hottest - coldest)
    surprising = float(np.median(temps)) > hottest + margin or high > hottest + 3 * margin
    suspects = ["K"] if low > hottest + 200 else []
    if rig.base_is_known and surprising:
        suspects = ["K", "°F"]
    for symbol in suspects:
        other = [units.TEMPERATURE.units[symbol].to_base(rig.temp_unit.from_base(value)) for value in (low, high)]
        if other[0] > coldest - 3 * margin and (other[1] < hottest + margin or not rig.base_is_known):
            span = " to ".join(brief(rig.temp_unit.from_base(value), 4) for value in (low, high))
            raise InputError(
                f"T goes from {span} with no unit, which looks like {symbol}; give --temp-unit {symbol[-1]} or C.",
                "data.temp_unit",
            )
