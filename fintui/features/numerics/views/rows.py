"""The coefficients of every node's equation, in the units of the working."""

from typing import NamedTuple

from fintui.blocks.view import Array
from fintui.blocks.worksheet import WorkingUnits
from fintui.features.numerics.study.equations import Equations, nodal_system
from fintui.model.units import PER_LENGTH, TEMPERATURE


class Rows(NamedTuple):
    """a_p·T_P = a_west·T_W + a_east·T_E + b for each node, where a_p = a_west + a_east − s_p."""

    a_west: Array
    a_p: Array
    a_east: Array
    s_p: Array
    b: Array


def rows_in(result: Equations, units: WorkingUnits) -> Rows:
    """The equations as they are when the fin is worked in these units from the start."""
    per_length = (result.a_west, result.a_p, result.a_east, result.s_p)
    a_west, a_p, a_east, s_p = (units.values(values, PER_LENGTH) for values in per_length)
    b = units.source(result.b, result.s_p)
    steady = result.solution.steady
    for end in nodal_system(steady.grid, steady.system).held:  # 1·T_P = b has no length in it
        a_p[end], s_p[end], b[end] = 1, -1, units.value(result.b[end], TEMPERATURE)
    return Rows(a_west, a_p, a_east, s_p, b)
