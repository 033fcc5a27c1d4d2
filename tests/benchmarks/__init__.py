"""Speed and memory, each beside a yardstick measured in the same run: `make bench`."""

import os
import time
from typing import NamedTuple

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


class Row(NamedTuple):
    what: str
    beside: str
    ours: float
    theirs: float
    unit: str
    at_most: float | None = None  # ours over theirs
    faster: float | None = None  # theirs over ours

    @property
    def missed(self):
        limit = self.at_most or (self.faster and 1 / self.faster)
        return bool(limit) and self.ours / self.theirs > limit


def in_turn(*deeds, rounds=7):
    """The best time of each, in ms. They take turns, so that a busy moment falls on all alike."""
    best = [float("inf")] * len(deeds)
    for _ in range(rounds):
        for index, deed in enumerate(deeds):
            start = time.perf_counter()
            deed()
            best[index] = min(best[index], 1000 * (time.perf_counter() - start))
    return best
