"""A value as it was typed, which may not be a valid value at all."""

import re
from typing import Any, NamedTuple

from fintui.model.numbers import NumberError, brief, is_bare_number
from fintui.model.parameter import Parameter
from fintui.model.units import Quantity, System


class Entry(NamedTuple):
    """`unit` is the one that stood beside the field, and so the one that a bare number is in."""

    text: str
    unit: str = ""

    @classmethod
    def typed(cls, text: str, quantity: Quantity | None, system: System) -> "Entry":
        return cls(text, quantity.shown(system).symbol if quantity else "")

    @classmethod
    def of(cls, value: Any, quantity: Quantity | None, system: System = "si", digits: int = 7) -> "Entry":
        """A computed value, to as many figures as anyone would check."""
        if quantity is None:
            return cls(str(value))
        return cls.typed(brief(quantity.shown(system).from_base(value), digits), quantity, system)

    @classmethod
    def from_file(cls, raw: object, quantity: Quantity | None) -> "Entry":
        """In a file or a flag, a bare number is in the base unit."""
        text = ", ".join(map(str, raw)) if isinstance(raw, list) else str(raw)
        if quantity and (symbol := quantity.shown("si").symbol):
            number = text.strip().removesuffix(symbol).strip()
            if number != text.strip() and is_bare_number(number):
                return cls(number, symbol)
        return cls.typed(text, quantity, "base")

    @property
    def blank(self) -> bool:
        return not self.text.strip()

    def written(self) -> str:
        """With its unit spelt out, so that it means the same anywhere."""
        return f"{self.text.strip()} {self.unit}" if self.unit and is_bare_number(self.text) else self.text

    def items(self) -> list["Entry"]:
        """The entries of a list. Commas separate, so decimals take a point."""
        return [Entry(item.strip(), self.unit) for item in re.split("[,;]", self.text) if item.strip()]

    def read(self, parameter: Parameter) -> Any:
        bare = parameter.quantity.find(self.unit) if parameter.quantity and self.unit else None
        return parameter.read(self.text, bare)

    def shown(self, quantity: Quantity | None, system: System) -> str:
        """For a field with the system's unit beside it: a bare number is converted, a typed unit stays."""
        if quantity is None or self.unit == quantity.shown(system).symbol or not is_bare_number(self.text):
            return self.text
        try:
            value = quantity.parse(self.text, quantity.find(self.unit))
        except NumberError:
            return self.written()
        converted = quantity.shown(system).from_base(value)
        # A number that converts neatly keeps all its figures.
        return brief(converted, 12) if len(brief(converted, 12)) < 10 else brief(converted, 5)
