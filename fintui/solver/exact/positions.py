"""Checks the places at which a solution is asked for. Off the fin, its formulas give numbers that mean nothing."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

import numpy as np

from fintui.model.errors import InputError
from fintui.model.numbers import brief
from fintui.model.parameter import as_float
from fintui.model.parameters import MAX_CELLS
from fintui.physics.arrays import Array
from fintui.physics.ends import Endless
from fintui.physics.fin import Fin
from fintui.work.document import PAST_THE_TIP, POSITION

ROUND_OFF = 1e-12  # of the length, by which a computed x may be before the base


def positions_on(fin: Fin, x: object) -> Array:
    """The distances from the base in m, in an array of the same shape as `x`. An infinite fin has no end."""
    values, length = _as_floats(x), fin.section.length
    if not values.size:
        return values
    least, most = float(values.min()), float(values.max())
    if least >= 0 and most <= length:
        return values
    if np.isnan(least):
        raise InputError("A position is not a number; give distances from the base, in m.", "x")
    if least < -ROUND_OFF * length:
        raise InputError(f"x = {brief(least)} m is negative; measure x from the base.", "x")
    if isinstance(fin.tip, Endless):
        return np.maximum(values, 0)
    if most > length * PAST_THE_TIP:
        raise InputError(
            f"x = {brief(most)} m is beyond the tip, at {brief(length)} m; give x in m, or as text with its unit.", "x"
        )
    return np.asarray(values.clip(0, length))


def _as_floats(x: Any) -> Array:
    if not isinstance(x, str) and getattr(x, "ndim", None) == 0:
        return np.asarray(as_float(x))
    if isinstance(x, float) or (isinstance(x, np.ndarray) and x.dtype.kind in "fiu"):
        return np.asarray(x, dtype=float)
    if isinstance(x, Iterable) and not isinstance(x, Sequence) and not hasattr(x, "__array__"):
        x = list(islice(x, MAX_CELLS + 1))  # an iterator may never end
        if len(x) > MAX_CELLS:
            raise InputError(f"There are more than {MAX_CELLS:,} positions; give fewer, or give an array.", "x")
    items = np.asarray(x, dtype=object)
    floats = [item if isinstance(item, float) else POSITION.read(item) for item in items.ravel().tolist()]
    return np.array(floats, dtype=float).reshape(items.shape)
