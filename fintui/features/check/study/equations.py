"""Nodal equations as a student may write them. Unlike the solver's own, they need not conserve energy."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np
from scipy.linalg.lapack import dgbsv
from scipy.sparse import dia_array

from fintui.model import progress
from fintui.physics.arrays import Array
from fintui.physics.ends import CooledFace, Held
from fintui.physics.fin import Fin
from fintui.solver.grid import Grid
from fintui.solver.system import generated

MOST_PASSES = 60

# Where k(T) is taken: midway, as a harmonic mean, at the node with a dk/dT term or with none, or at its neighbour.
KRule = Literal["mean", "harmonic", "expanded", "node", "neighbour"]


class Equations(NamedTuple):
    """One equation for each point of a grid. An end is known by its index, 0 or −1."""

    fin: Fin
    grid: Grid
    to_east: Array  # A/δx of each path, as the point before it has it
    to_west: Array  # and as the point after it has it
    face_areas: Mapping[int, float]  # on which each end's condition acts
    one_sided: Mapping[int, tuple[float, float]] = {}  # ends with no balance: the weights of the next two points
    k_rule: KRule = "mean"
    ghosts: Mapping[int, float] = {}  # ends with a ghost node: the volume of their half cell

    @classmethod
    def of(cls, fin: Fin, grid: Grid) -> "Equations":
        """The solver's own equations on this grid."""
        return cls(fin, grid, grid.paths, grid.paths, {index: area for index, _, area in fin.ends})

    def with_paths_times(self, factor: float, paths: list[int]) -> "Equations":
        """The equations with these paths conducting so many times as well."""
        factors = np.ones_like(self.to_east)
        factors[paths] = factor
        return self._replace(to_east=factors * self.to_east, to_west=factors * self.to_west)

    def _conductivities(self, excess: Array) -> tuple[Array | float, Array | float]:
        """Each path's k, for the point before it and for the point after it."""
        conductivity, west, east = self.fin.conductivity, excess[:-1], excess[1:]
        if not conductivity.slope:
            return conductivity.k, conductivity.k
        if self.k_rule == "mean":
            k = conductivity.at(west + self.grid.k_taken_at * (east - west))
            return k, k
        if self.k_rule == "harmonic":
            k = 2 / (1 / conductivity.at(west) + 1 / conductivity.at(east))
            return k, k
        if self.k_rule == "neighbour":
            return conductivity.at(east), conductivity.at(west)
        taken_at = excess.copy()
        if self.k_rule == "expanded":
            for end, beside in ((0, 1), (-1, -2)):
                if end not in self.ghosts:  # an energy balance has k midway
                    taken_at[end] = (excess[end] + excess[beside]) / 2
        return conductivity.at(taken_at[:-1]), conductivity.at(taken_at[1:])

    def imbalance(self, excess: Array) -> Array:
        """The net heat that each point gains, in W. It means nothing at a held end."""
        fin, side = self.fin, self.grid.side
        k_east, k_west = self._conductivities(excess)
        rise = excess[1:] - excess[:-1]
        gains = -side.to_points(fin.sides.flux(side.excesses(excess)))
        if fin.sources:
            gains += generated(fin, self.grid)
        gains[:-1] += self.to_east * k_east * rise
        gains[1:] -= self.to_west * k_west * rise
        if self.k_rule == "expanded":  # (dk/dT) T′², with a central difference for T′
            gradients = (excess[2:] - excess[:-2]) / (self.grid.x[2:] - self.grid.x[:-2])
            gains[1:-1] += self.grid.volumes[1:-1] * fin.conductivity.k * fin.conductivity.slope * gradients**2
        for index, end, _ in fin.ends:
            if index in self.one_sided:
                here, (near, far) = excess[index], _next_two(excess, index)
                weights = self.one_sided[index]
                gains[index] = fin.conductivity.at(here) * (weights[0] * (near - here) + weights[1] * (far - here))
            if not isinstance(end, Held):
                flux = end.flux(float(excess[index]))
                gains[index] -= self.face_areas[index] * flux
                if index in self.ghosts and self.k_rule == "expanded":  # (dk/dT) T′², with T′ from the end's condition
                    law = fin.conductivity
                    gains[index] += self.ghosts[index] * law.k * law.slope * (flux / law.at(excess[index])) ** 2
        return gains

    def _bands(self, excess: Array, lagged: bool) -> Array:
        """How each point's imbalance falls with each θ: five diagonals, under two more rows that LAPACK needs."""
        fin, side = self.fin, self.grid.side
        k = np.full_like(excess, fin.conductivity.at(excess))
        k_before, k_after = self._conductivities(excess) if lagged else (k[:-1], k[1:])
        on_side = side.excesses(excess)
        if lagged:
            slopes = -fin.sides.source(on_side)[1]
        else:
            slopes = fin.sides.slope(on_side)
        shared = side.shared(slopes)
        bands = np.zeros((7, len(excess)))
        bands[3, 1:] = shared - self.to_east * k_after
        bands[5, :-1] = shared - self.to_west * k_before
        bands[4] = side.to_points(slopes)
        bands[4, :-1] += self.to_east * k_before - shared
        bands[4, 1:] += self.to_west * k_after - shared
        for index, end, _ in fin.ends:
            if index in self.one_sided:
                near, far = (k[index] * weight for weight in self.one_sided[index])
                _set_row(bands, index, near + far, -near, -far)
            if not isinstance(end, Held):
                here = excess[[index]]
                if lagged and isinstance(end, CooledFace):
                    bands[4, [index]] -= self.face_areas[index] * end.source(here)[1]
                else:
                    bands[4, [index]] += self.face_areas[index] * end.slope(float(here[0]))
        return bands

    def matrix(self, excess: Array) -> Array:
        """How each point's imbalance falls with each θ, as a full matrix."""
        return np.asarray(dia_array((self._bands(excess, False)[2:], [2, 1, 0, -1, -2]), (len(excess),) * 2).toarray())

    def residuals(self, excess: Array) -> Array:
        """How far each point is from the θ that its own equation would give it, in K."""
        with np.errstate(all="ignore"):
            residuals: Array = -self.imbalance(excess) / self._bands(excess, lagged=True)[4]
        for index, held in self.fin.held.items():
            residuals[index] = excess[index] - held
        return residuals

    def one_pass(self, excess: Array, fixed: Mapping[int, float], lagged: bool = False) -> Array | None:
        """θ after one linear solve, with the `fixed` points and held ends at their own. None if there is no solution.

        It is a step of Newton's method. If `lagged`, it takes k and h_r from the last θ instead, as students do.
        """
        with np.errstate(all="ignore"):
            bands, gains = self._bands(excess, lagged), self.imbalance(excess)
            for index, value in {**self.fin.held, **fixed}.items():
                size = abs(bands[4, index]) + 1e-30  # like the other rows, so that pivoting leaves it alone
                _set_row(bands, index, size, 0.0, 0.0)
                gains[index] = size * (value - excess[index])
            *_, step, failed = dgbsv(2, 2, bands, gains)
        if failed or not np.abs(step).max() < 1e12:
            return None
        return np.asarray(excess + step)

    def solve(self, guess: Array) -> Array | None:
        """θ at every point, or None if these equations have no solution near the `guess`."""
        progress.report()
        excess = guess
        for _ in range(MOST_PASSES):
            after = self.one_pass(excess, {})
            if after is None or (self.fin.linear and len(excess) < 200):  # a larger one needs its round-off removed
                return after
            change, excess = np.abs(after - excess).max(), after
            if change <= 1e-11 * np.abs(excess).max():
                return excess
        return None


def _next_two(excess: Array, end: int) -> tuple[float, float]:
    """θ of the point beside an end, and of the one after that. With only two points, the second has no weight."""
    inward = excess if end == 0 else excess[::-1]
    return inward[1], inward[min(2, len(excess) - 1)]


def _set_row(bands: Array, row: int, own: float, near: float, far: float) -> None:
    """Replace one row of the banded matrix, with the same values on both sides of its diagonal."""
    count = bands.shape[1]
    row %= count
    for offset, value in ((0, own), (-1, near), (1, near), (-2, far), (2, far)):
        if 0 <= row + offset < count:
            bands[4 - offset, row + offset] = value
