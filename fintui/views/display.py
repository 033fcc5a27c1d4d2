"""Turns SI values into the reader's units."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fintui.model import units
from fintui.model.units import Quantity, System, Unit
from fintui.views.blocks import Amount, Array, Axis, Column

Numbers = Array | Sequence[float | None]


class Display(NamedTuple):
    system: System
    per_width: bool = False

    def unit(self, quantity: Quantity) -> Unit:
        return (units.PER_WIDTH.get(quantity, quantity) if self.per_width else quantity).shown(self.system)

    def values(self, values: Numbers, quantity: Quantity) -> Array:
        """None becomes NaN."""
        unit, array = self.unit(quantity), np.asarray(values, dtype=float)
        return array if unit.scale == 1 and not unit.zero else array / unit.scale + unit.zero

    def amount(self, value: float | None, quantity: Quantity, digits: int = 5, signed: bool = False) -> Amount:
        unit = self.unit(quantity)
        return Amount(None if value is None else unit.from_base(float(value)), unit.symbol, digits, signed)

    def brief(self, value: float, quantity: Quantity, digits: int = 5) -> str:
        """For a sentence: no trailing zeros."""
        quantity = units.PER_WIDTH.get(quantity, quantity) if self.per_width else quantity
        return quantity.show(value, self.system, digits)

    def axis(self, name: str, quantity: Quantity, log: bool = False) -> Axis:
        return Axis(name, self.unit(quantity).symbol, log)

    def column(
        self, name: str, values: Numbers, quantity: Quantity, digits: int = 5, decimals: int | None = None
    ) -> Column:
        return Column(name, self.values(values, quantity), self.unit(quantity).symbol, digits, decimals)
