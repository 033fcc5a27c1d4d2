"""Bars, as a column of a table. Their squares do not fill a row, so the bars of two rows stay apart."""

import numpy as np

from fintui.blocks.view import Array, Column

BAR, ZERO = "■", "│"


def _sizes(values: Array, width: int) -> list[int]:
    """Each value in cells, so that the bars on the two sides of zero together take `width`."""
    values = np.nan_to_num(values)
    span = values.max(initial=0) - values.min(initial=0)
    sizes: list[int] = (values / (span or 1) * width).round().astype(int).tolist()
    return sizes


def bars(values: Array, width: int) -> Column:
    """A bar for each value. If any is negative, the bars go both ways from a line at zero.

    >>> bars(np.array([2.0, 1.0]), 4).cells
    ['■■■■', '■■']
    """
    if (values < 0).any():
        return tornado(values, width - 1)
    return Column("", [BAR * size for size in _sizes(values, width)], left=True, ornament=True)


def tornado(values: Array, width: int) -> Column:
    """A bar for each value, to the left or the right of a line at zero.

    >>> tornado(np.array([3.0, -1.0]), 4).cells
    [' │■■■', '■│']
    """
    sizes = _sizes(values, width)
    side = -min([0, *sizes])
    cells = [(BAR * -size).rjust(side) + ZERO + BAR * size for size in sizes]
    return Column("", cells, left=True, ornament=True)
