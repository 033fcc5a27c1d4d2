"""The fin's true solution, whatever the mesh. Solve, sweep, find and fit all call this one routine."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from fintui.model.case import Case
from fintui.solver.closed_form import Profile, uniform
from fintui.solver.fin import Array, Fin
from fintui.solver.performance import Performance, figures


@dataclass(frozen=True, eq=False)
class Exact(Performance):
    method: str  # "closed-form" or "reference"
    _profile: Profile = field(repr=False)
    _case: Case = field(repr=False)

    def __reduce__(self) -> tuple[object, ...]:
        # The profile is made of closures, which cannot be pickled; a pool of processes needs this.
        return exact, (self._case,)

    def temp(self, x: ArrayLike) -> Array:
        """The temperature in °C at any distances from the base, in m."""
        return float(self._case.fluid_temp) + self._profile.excess(np.asarray(x, dtype=float))

    def heat_flow(self, x: ArrayLike) -> Array:
        """The heat conducted toward the tip, in W, at any distances from the base."""
        return self._profile.flow(np.asarray(x, dtype=float))


def exact(case: Case, fin: Fin | None = None) -> Exact:
    fin = fin or Fin.of(case)
    # The other two load only when needed, to keep start-up short.
    if not fin.linear:
        from fintui.solver.reference import reference

        profile = reference(fin)
    elif fin.geometry.apex is None:
        profile = uniform(fin)
    else:
        from fintui.solver.shaped_forms import BY_SHAPE

        profile = BY_SHAPE[fin.shape](fin)
    return Exact(
        **figures(case, fin, profile.losses),
        method="closed-form" if fin.linear else "reference",
        _profile=profile,
        _case=case,
    )
