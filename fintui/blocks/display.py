"""Turns SI values into the reader's units."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fintui.blocks.view import Amount, Array, Axis, Column
from fintui.model.units import Quantity, System, Unit

Numbers = Array | Sequence[float | None]


class Display(NamedTuple):
    """The reader's system of units, and whether results are per metre of width."""

    system: System
    per_width: bool = False

    def unit(self, quantity: Quantity) -> Unit:
        """The unit in which a quantity is shown."""
        return quantity.for_shape(self.per_width).shown(self.system)

    def values(self, values: Numbers, quantity: Quantity) -> Array:
        """The values as an array in the reader's unit. None becomes NaN."""
        unit = self.unit(quantity)
        array: Array = np.asarray(values, dtype=float)
        if unit.scale == 1 and not unit.zero:
            return array
        return array / unit.scale + unit.zero

    def amount(self, value: float | None, quantity: Quantity, digits: int = 5, signed: bool = False) -> Amount:
        """One value in the reader's unit, with that unit's symbol."""
        unit = self.unit(quantity)
        if value is not None:
            value = unit.from_base(float(value))
        return Amount(value, unit.symbol, digits, signed)

    def brief(self, value: float, quantity: Quantity, digits: int = 5) -> str:
        """One value with its unit, for a sentence, and so with no trailing zeros."""
        return quantity.for_shape(self.per_width).show(value, self.system, digits)

    def axis(self, name: str, quantity: Quantity, log: bool = False) -> Axis:
        """An axis in the reader's unit."""
        return Axis(name, self.unit(quantity).symbol, log)

    def column(
        self,
        name: str,
        values: Numbers,
        quantity: Quantity,
        digits: int = 5,
        decimals: int | None = None,
        csv_name: str = "",
    ) -> Column:
        """A column of values in the reader's unit."""
        return Column(
            name, self.values(values, quantity), self.unit(quantity).symbol, digits, decimals, csv_name=csv_name
        )
