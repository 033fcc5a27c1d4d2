"""The "exact" answer where no closed form exists: spectral elements, good to a part in a million.

It must not share the finite volumes' error, so it is another method altogether. The fin is cut into a few
elements, small where the temperature changes fast, with a polynomial of high degree on each (Galerkin, with
Gauss-Lobatto quadrature). An element whose polynomial has not died out by its last terms is split.
"""

from math import sqrt

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg.lapack import dpbsv

from fintui.model.errors import NoAnswerError
from fintui.solver.closed_form import Profile
from fintui.solver.fin import Array, Fin, Losses
from fintui.solver.newton import converge, starting_excess

DEGREE = 14
GROWTH = 3.0  # of one element over its neighbour
RESOLVED = 3e-8  # an element's last terms, relative to its temperature
MAX_ELEMENTS = 400

_TOP = np.eye(DEGREE + 1)[DEGREE]
_POINTS = np.concatenate([[-1.0], np.real(legendre.legroots(legendre.legder(_TOP))), [1.0]])
_WEIGHTS = 2 / (DEGREE * (DEGREE + 1) * legendre.legval(_POINTS, _TOP) ** 2)
_TO_SERIES = np.linalg.inv(legendre.legvander(_POINTS, DEGREE)).T  # values @ this = Legendre coefficients
_SLOPES = _TO_SERIES @ legendre.legval(_POINTS, legendre.legder(np.eye(DEGREE + 1)))  # values @ this = slopes
_REMAINDERS = -_TO_SERIES @ legendre.legval(_POINTS, legendre.legint(np.eye(DEGREE + 1), lbnd=1))  # ∫ to the end
_ROWS, _COLUMNS = np.tril_indices(DEGREE + 1)
_STIFFNESS = (_SLOPES[_ROWS] * _SLOPES[_COLUMNS]).T  # weights @ this = lower triangle of an element's matrix


class _Elements:
    """The fin cut at `edges`. Arrays of shape (elements, DEGREE + 1) hold a value at each element's points."""

    def __init__(self, fin: Fin, edges: Array) -> None:
        self.fin, self.edges = fin, edges
        self.halves = np.diff(edges)[:, None] / 2
        self.x = edges[:-1, None] + self.halves * (_POINTS + 1)
        starts = DEGREE * np.arange(len(self.x))[:, None]
        self.index = starts + np.arange(DEGREE + 1)  # neighbours share a point
        self.size = size = DEGREE * len(self.x) + 1
        self.conduction = fin.geometry.area(self.x) * _WEIGHTS / self.halves
        self.surfaces = self._gathered(fin.geometry.perimeter(self.x) * _WEIGHTS * self.halves)
        places = (starts + _COLUMNS) * (DEGREE + 1) + (_ROWS - _COLUMNS)
        entries = np.bincount(places.ravel(), (self.conduction @ _STIFFNESS).ravel(), size * (DEGREE + 1))
        self.bands: Array = np.asarray(entries, dtype=float).reshape(size, DEGREE + 1).T
        self.held = [0, size - 1] if fin.tip == "temperature" else [0]
        self.bands[0, self.held] *= 1e30  # so stiff that no correction moves a held end

    def _gathered(self, by_element: Array) -> Array:
        return np.asarray(np.bincount(self.index.ravel(), by_element.ravel(), self.size), dtype=float)

    def unbalanced(self, excess: Array) -> Array:
        """The net heat that each point gains by conduction and through the sides."""
        local = excess[self.index]
        first = local[:, :1]
        slopes = (self.fin.conductivity((local + first) / 2) * (local - first)) @ _SLOPES  # of ∫k dθ
        conducted = self._gathered((self.conduction * slopes) @ _SLOPES.T)
        return -conducted - self.surfaces * self.fin.surface_flux(excess)

    def correction(self, excess: Array) -> Array:
        # Solved for k·δθ, which keeps the matrix symmetric when k varies.
        fin, tip_area = self.fin, self.fin.geometry.tip_area
        imbalance, sinks = self.unbalanced(excess), self.surfaces * fin.surface_slope(excess)
        flux, slope = fin.tip_law(float(excess[-1]))
        imbalance[-1] -= tip_area * flux
        sinks[-1] += tip_area * slope
        imbalance[self.held] = 0
        bands, k = self.bands.copy(order="F"), fin.conductivity(excess)
        bands[0] += sinks / k
        _, step, failed = dpbsv(bands, imbalance, lower=1, overwrite_ab=1, overwrite_b=1)
        step[self.held] = np.nan if failed else 0
        return np.asarray(step / k)

    def unresolved(self, excess: Array) -> Array:
        """The middles of the elements that need splitting."""
        local = excess[self.index]
        tails = np.abs(local @ _TO_SERIES[:, -2:]).sum(axis=1)
        largest = float(np.abs(excess).max())
        scale = np.minimum(self.fin.kelvin(local.min(axis=1)) + 1e-4 * largest, largest)
        splittable = self.halves[:, 0] > 1e-9 * self.x[:, -1]
        return np.asarray(self.x[(tails > RESOLVED * scale) & splittable, DEGREE // 2])

    def interpolate(self, by_element: Array, x: Array) -> Array:
        flat, series = np.ravel(x), by_element @ _TO_SERIES
        owners = np.searchsorted(self.edges[1:-1], flat)
        s: Array = (flat - self.edges[owners]) / self.halves[owners, 0] - 1
        values = np.empty_like(flat)
        for start in range(0, len(flat), 4096):  # in pieces, so that a million nodes need little memory
            part = slice(start, start + 4096)
            values[part] = np.einsum("ij,ij->i", legendre.legvander(s[part], DEGREE), series[owners[part]])
        return values.reshape(np.shape(x))


def _first_edges(fin: Fin) -> Array:
    """Elements that grow away from each end, starting at the thinnest layer that the fin could have."""
    geometry, length = fin.geometry, fin.geometry.length
    hottest = starting_excess(fin)
    k = min(fin.conductivity(hottest), fin.conductivity(fin.base_excess))
    m = sqrt(fin.surface_slope(hottest) * geometry.base_perimeter / (k * geometry.base_area))
    layer = max(2 / (m + 2 / length), 1e-12 * length)

    def growing(size: float) -> list[float]:
        return [size, *growing(size * GROWTH)] if size < 0.4 * length else []

    # A parabolic fin's temperature has an infinite slope at the tip.
    tip_layer = 1e-9 * length if fin.shape == "parabolic" else length if fin.tip == "adiabatic" else layer
    near_tip = [length - size for size in reversed(growing(max(tip_layer, 1e-9 * length)))]
    return np.array([0, *growing(layer), length / 2, *near_tip, length])


def _balance_excess(fin: Fin) -> float:
    """The temperature at which a surface loses nothing."""
    if not fin.h or not fin.emissivity:
        return fin.surroundings_excess if fin.emissivity else 0.0 if fin.h else fin.base_excess
    excess = np.array([max(0.0, fin.surroundings_excess)])
    converge(fin, excess, lambda excess: -fin.surface_flux(excess) / fin.surface_slope(excess))
    return float(excess[0])


def reference(fin: Fin) -> Profile:
    elements = _Elements(fin, _first_edges(fin))
    excess = np.full(elements.size, starting_excess(fin))
    while True:
        excess[elements.held] = (fin.base_excess, fin.tip_excess)[: len(elements.held)]
        converge(fin, excess, elements.correction)
        middles = elements.unresolved(excess)
        if not len(middles):
            return _profile(elements, excess)
        if len(elements.x) > MAX_ELEMENTS:
            raise NoAnswerError("The reference solution did not converge; check the units of the inputs.")
        finer = _Elements(fin, np.union1d(elements.edges, middles))
        guess = np.empty(finer.size)
        guess[finer.index] = elements.interpolate(excess[elements.index], finer.x)
        elements, excess = finer, guess.clip(excess.min(), excess.max())


def _profile(elements: _Elements, values: Array) -> Profile:
    fin = elements.fin
    held_tip_loss = float(elements.unbalanced(values)[-1]) if fin.tip == "temperature" else None
    tip = _balance_excess(fin) if fin.shape == "parabolic" else float(values[-1])
    losses: Losses = fin.losses(elements.surfaces, values, tip, held_tip_loss)

    def excess(x: Array) -> Array:
        return np.where(x < fin.geometry.length, elements.interpolate(values[elements.index], x), tip)

    def flow(x: Array) -> Array:
        lost = fin.geometry.perimeter(elements.x) * fin.surface_flux(values[elements.index]) * elements.halves
        within = lost @ _REMAINDERS
        beyond = np.cumsum(within[::-1, :1], axis=0)[::-1] - within[:, :1]
        return losses.tip + elements.interpolate(within + beyond, x)

    return Profile(losses, excess, flow)
