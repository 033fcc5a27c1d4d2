"""A number with its unit, as a view shows it."""

from typing import NamedTuple

from fintui.model.numbers import significant

DASH = "–"


class Amount(NamedTuple):
    """A number with its own unit, for a table whose rows are of different kinds."""

    value: float | None
    unit: str = ""
    digits: int = 5
    signed: bool = False

    def __str__(self) -> str:
        if self.value is None:
            return DASH
        sign = "+" if self.signed and self.value > 0 else ""
        return f"{sign}{significant(self.value, self.digits)} {self.unit}".rstrip()
