"""A block of printed numbers, and whether one stretch of numbers carries on from another."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from fintui.tables.printouts.numbers import Number

Row = list[Number]


@dataclass
class Block:
    """Rows of one length that were printed together."""

    title: str  # the words before it
    rows: list[Row]
    headings: list[str] = field(default_factory=list)  # one for each column, or none
    shortened: bool = False  # the program printed "..." in place of some values

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.rows[0])


def turns(values: Iterable[float]) -> int:
    """How many times the values change between rising and falling. Along a fin, that is once at most."""
    rises = [after > before for before, after in pairwise(values) if after != before]
    return sum(before != after for before, after in pairwise(rises))


def carries_on(before: Row, after: Row) -> bool:
    """Whether these are one smooth curve: the jump between them is like the steps on each side of it."""
    jump = after[0].value - before[-1].value
    slack = before[-1].step + after[0].step
    steps = [pair[1].value - pair[0].value for pair in (before[-2:], after[:2]) if len(pair) == 2]
    sizes = sorted(map(abs, steps))
    if len(steps) == 2 and min(steps) <= jump <= max(steps) and (sizes[1] <= 20 * sizes[0] or steps[0] < 0):
        return True  # a steep curve, or one that turns here
    for step in steps:
        allowed = abs(step)
        if jump * step >= 0:  # it goes on in the same direction
            allowed *= 4
        if not abs(jump) <= allowed + min(slack, 0.1):
            return False
    return True
