"""What a drawing of the resistance circuit shows, as plain values. The terminal and reports both draw these."""

from collections.abc import Sequence
from typing import NamedTuple

from fintui.blocks.amount import Amount


class Point(NamedTuple):
    """A place in the circuit that has one temperature."""

    name: str
    temp: Amount


class Resistor(NamedTuple):
    """What lies between two points. Its resistance has no value where no single one would be true."""

    name: str
    resistance: Amount
    heat: Amount  # away from the supply, so it is negative where it flows back

    @property
    def value(self) -> str:
        """The resistance as it is printed."""
        if self.resistance.value is None:
            return "no single R"
        return str(self.resistance)

    @property
    def forward(self) -> bool:
        """Whether the heat flows away from the supply."""
        return (self.heat.value or 0) >= 0

    @property
    def flow(self) -> str:
        """The size of the heat flow, to print beside an arrow."""
        return str(self.heat._replace(value=abs(self.heat.value or 0)))


class Circuit(NamedTuple):
    """Parts in series up to the wall's surface, then the fins with any bare wall in parallel, and then the end."""

    supply: str  # what feeds the first point, if its temperature is not the thing given
    series: Sequence[Point | Resistor]
    fins: Sequence[Point | Resistor]
    bare_wall: Resistor | None
    end: Point

    @property
    def resistors(self) -> list[Resistor]:
        """All of them, from the supply on."""
        return [part for part in (*self.series, *self.fins, self.bare_wall) if isinstance(part, Resistor)]
