"""A fin in time on spectral elements, so fine in x that only time is left to solve for: C dθ/dt = gain(θ)."""

from dataclasses import replace
from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legvander
from scipy.linalg import cho_factor, cho_solve, eigh

from fintui.model.sections import Uniform
from fintui.physics.arrays import Array
from fintui.physics.ends import InfiniteTip, Insulated
from fintui.physics.fin import Fin
from fintui.solver.exact.reference import DEGREE, Elements, graded_edges

BEYOND_INFINITE = 20  # times 1/m: so much more of an infinite fin is solved than is shown


def long_enough(fin: Fin) -> Fin:
    """The fin itself, or an infinite one so long that its tip does not matter. h = k·m holds only when steady."""
    if not isinstance(fin.tip, InfiniteTip) or not fin.m:
        return fin
    assert isinstance(fin.section, Uniform)
    return fin._replace(
        section=replace(fin.section, length=fin.section.length + BEYOND_INFINITE / fin.m), tip=Insulated()
    )


def _edges(fin: Fin, thinnest: float) -> Array:
    """Elements that grow away from each end, starting at a layer as thin as this, in m."""
    length = fin.section.length
    thinnest = max(min(thinnest, 2 / (fin.m + 2 / length)), 1e-5 * length)
    at_tip = thinnest
    if fin.section.ends_in_cusp:
        at_tip = 1e-6 * length
    elif isinstance(fin.tip, Insulated) and fin.section.tip_area:
        at_tip = length
    return graded_edges(fin, thinnest, at_tip)


class Modes(NamedTuple):
    """The shapes in which a linear fin's temperature decays: θ = Σ a_j shape_j, and a_j falls as e^(−rate_j t)."""

    rates: Array  # 1/s, the slowest first
    shapes: Array  # a column for each mode, and a row for each point
    weights: Array  # amplitudes = weights @ θ
    shift: float  # σ, which keeps the matrix K + σC from being singular where there is no steady state
    factors: tuple[Array, bool]  # of that matrix


class Spectral:
    """The points' heat capacities and gains. In any array of θ, the last axis runs along the fin."""

    def __init__(self, fin: Fin, capacity: float, edges: Array) -> None:
        self.fin, self.elements = fin.with_capacity(capacity), Elements(fin, edges)
        self.x = self.elements.points
        self.capacities = self.fin.capacity(self.x) * self.elements.volumes  # J/K
        self.stiffness = self.elements.stiffness()
        size = self.elements.size
        self.free = slice(int(0 in fin.held), size - int(-1 in fin.held))
        self.crossing_time = fin.section.length**2 * capacity / fin.nominal_k  # L²/α, in s

    @classmethod
    def for_times(cls, fin: Fin, capacity: float, shortest: float) -> "Spectral":
        """Elements that are fine enough for changes that take this time, in s."""
        return cls(fin, capacity, _edges(fin, 2 * sqrt(fin.nominal_k / capacity * shortest)))

    def uniform(self, excess: float, fin: Fin) -> Array:
        """θ of a fin that is all at one temperature, but for the held ends of `fin`."""
        values = np.full(self.elements.size, excess)
        for index, held in fin.held.items():
            values[index] = held
        return values

    def gain(self, excess: Array, fin: Fin) -> Array:
        """The net heat that each point gains, in W, with the ends of `fin`. It means nothing at a held end."""
        if self.elements.uniform_properties:  # Kirchhoff's transform, ∫k dθ, lets one product serve every time
            first = excess[..., :1]
            conducted = (fin.k(0.0, (excess + first) / 2) * (excess - first)) @ self.stiffness
        else:
            conducted = np.apply_along_axis(self.elements.conducted, -1, excess)
        return self.elements.gain(excess, fin, conducted)

    def loss_slopes(self, excess: Array, fin: Fin) -> Array:
        """How much more each point's surfaces lose for each kelvin, in W/K."""
        return self.elements.loss_slopes(excess, fin)

    def modes(self, excess: Array, fin: Fin) -> Modes:
        """The modes of the free points, for small changes about these θ. Where k varies, they are those of k·δθ."""
        free, k = self.free, np.broadcast_to(self.elements.base_k(excess), excess.shape)
        scaled = fin.nominal_k / k
        matrix = fin.nominal_k * self.stiffness + np.diag(self.loss_slopes(excess, fin) * scaled)
        return self.modes_of(matrix[free, free], (self.capacities * scaled)[free])

    def modes_of(self, matrix: Array, capacities: Array) -> Modes:
        """The modes of C dθ/dt = −K θ, for this matrix K and these capacities of the free points."""
        shift = 1 / self.crossing_time
        factors = cho_factor(matrix + np.diag(shift * capacities))
        # The inverse has the slow modes as its largest, so the round-off of the fastest cannot spoil them.
        root = np.sqrt(capacities)
        inverse = cho_solve(factors, np.diag(root))
        values, vectors = eigh(root[:, None] * inverse)
        kept = np.flatnonzero(values > 1e-13 * values[-1])[::-1]
        values, vectors = values[kept], vectors[:, kept]
        rates = 1 / values - shift
        rates[rates < 1e-9 * shift] = 0
        return Modes(rates, inverse @ vectors / values, vectors.T * root, shift, factors)

    def at(self, excess: Array, x: Array) -> Array:
        """θ at any x, for each row of θ at the points."""
        elements = self.elements
        if len(excess) < min(len(x), elements.size):
            return np.array([elements.interpolate(row[elements.index], x) for row in excess]).reshape(-1, len(x))
        owners = np.searchsorted(elements.edges[1:-1], x)
        places = (x - elements.edges[owners]) / elements.halves[owners, 0] - 1  # from −1 to 1 in each element
        points = elements.x[0] / elements.halves[0, 0] - 1
        shares = np.zeros((len(x), elements.size))
        local = legvander(places, DEGREE) @ np.linalg.inv(legvander(points, DEGREE))
        np.put_along_axis(shares, elements.index[owners], local, axis=1)
        return np.asarray(excess @ shares.T)
