"""How likely it is that numbers which have nothing to do with a fin would match it as well as these do.

With enough ways to read a few numbers, one of them will fit. So the chance of one fit is multiplied by the number of
tries, which is Bonferroni's bound.
"""

import numpy as np
from numpy.typing import NDArray

from fintui.features.check.study.comparison import CLOSE, ROUNDED, Judgement, Submission
from fintui.features.check.study.methods import end_rules
from fintui.physics.arrays import Array

MOST_CHANCE = 0.02  # a match that chance gives more often than this is no match
LEAST_RANGE = 1.0  # K: even a fin that is all at one temperature could have been given others


def chance_of(match: Judgement, submission: Submission) -> float:
    """The chance of so near a match on any of the readings, and by any of the methods, that were tried.

    Each number must fall in a window: its last digit, or else twice the worst miss, whatever allowance excused that.
    The first could have been anywhere in the problem's range of temperature, and each other one anywhere in the spread
    of the numbers. A repeated number says nothing new. Nor does a held end, which wrong programs get right too, but it
    does confirm the reading.
    """
    reading, mesh, layout = match.reading, match.mesh, match.reading.layout
    windows = np.maximum(reading.tolerance, 2 * reading.distance(match.expected))
    whole_range = max(float(np.ptp([*mesh.guess, *mesh.fin.given_excesses, 0.0])), LEAST_RANGE)
    readings = float(len(submission.plausible_values) * len(submission.readings(submission.likely_values[0])))
    free = np.ones(len(windows), dtype=bool)
    for end in mesh.fin.held:
        rows = layout.base_rows if end == 0 else layout.tip_rows
        is_a_node = not layout.centres and layout.edges[end] == (0 if end == 0 else mesh.fin.section.length)
        free[end] &= not is_a_node
        if rows == 1 or (is_a_node and not rows):
            readings *= min(reading.tolerance[end] / whole_range, 1)
    return max(readings, 1) * _methods_tried(match) * chance_of_windows(reading.excess, windows, free, whole_range)


def chance_of_windows(excess: Array, windows: Array, free: NDArray[np.bool_], whole_range: float) -> float:
    """The chance that each different one of the free numbers falls in its window, on one reading by one method."""
    distinct = np.unique(excess[free], return_index=True)[1]
    ranges = np.full(len(distinct), np.ptp(excess))
    ranges[:1] = whole_range
    return float(np.minimum(windows[free][distinct] / ranges, 1).prod())


def _methods_tried(match: Judgement) -> int:
    """The usual method is tried alone at first, and so is the exact solution. Any other is one of many."""
    mesh, lengths_of_step = match.mesh, match.run.tries if match.run else 1
    if match.method in (None, mesh.usual) and not match.shot:
        return lengths_of_step
    ends = (len(end_rules(mesh.fin, form, 0)) * len(end_rules(mesh.fin, form, -1)) for form in mesh.sound_interiors)
    return lengths_of_step * sum(ends)


def is_beyond_chance(match: Judgement, submission: Submission) -> bool:
    """Whether the match is evidence that the numbers are right."""
    if chance_of(match, submission) <= MOST_CHANCE:
        return True
    if match.match != CLOSE or match.run:
        return False
    # On a coarse mesh, numbers that are far from exact may still be very near to a known method's.
    nearest = match.mesh.nearest_answer(match.reading).method
    return chance_of(match._replace(method=nearest, match=ROUNDED), submission) <= MOST_CHANCE


class TooLittleEvidenceError(Exception):
    """The numbers fit the fin, but no better than chance would. They are neither passed nor accused."""
