"""What a scheme decides: where the temperatures are kept, and how much of the fin each one stands for."""

from collections.abc import Callable, Sequence
from math import log, sqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fintui.physics.arrays import Array
from fintui.physics.formulas import BESIDE

# The two Gauss points, as fractions of the way along an element. As a column, to multiply a row of elements.
GAUSS_POINTS = np.array([[0.5 - sqrt(1 / 12)], [0.5 + sqrt(1 / 12)]])
_SECOND_SHARES = GAUSS_POINTS[:, 0]  # the shape functions there
_FIRST_SHARES = 1 - _SECOND_SHARES


class NodePatches(NamedTuple):
    """The fin's side, cut so that each point has one patch, which is all at that point's temperature."""

    areas: Array  # m²

    def excesses(self, excess: Array) -> Array:
        """θ of each patch, from θ of the points."""
        return excess

    def to_points(self, per_area: Array | float) -> Array:
        """Each point's total of something that is known for one m² of each patch."""
        return self.areas * per_area

    def shared(self, per_area: Array | float) -> float:
        """The part of that which a point shares with the next one: here, none."""
        return 0.0


class SplitPatches(NamedTuple):
    """The same, but a node on a joint has two patches: one on each side, with that side's properties."""

    areas: Array  # m², or m³ for patches of volume
    places: Array  # the x at which each patch's properties are taken
    owners: NDArray[np.intp]  # the point that each belongs to

    @classmethod
    def of(cls, nodes: Array, totals: Array, at: NDArray[np.intp], before: Array, after: Array) -> "SplitPatches":
        """Each node has its total, but for the nodes `at` the joints, which have these parts `before` and `after`."""
        gap = BESIDE * nodes[-1]
        areas, places = np.concatenate([totals, after]), np.concatenate([nodes, nodes[at] + gap])
        areas[at], places[at] = before, nodes[at] - gap
        return cls(areas, places, np.concatenate([np.arange(len(nodes)), at]))

    def excesses(self, excess: Array) -> Array:
        """θ of each patch, from θ of the points."""
        return excess[..., self.owners]

    def to_points(self, per_area: Array | float) -> Array:
        """Each point's total of something that is known for one m² of each patch."""
        return np.asarray(np.bincount(self.owners, self.areas * per_area), dtype=float)

    def shared(self, per_area: Array | float) -> float:
        """The part of that which a point shares with the next one: here, none."""
        return 0.0


class JointFaces(NamedTuple):
    """The faces that lie on joints. Each array has a row for the cells before them, and a row for those after."""

    cells: NDArray[np.intp]  # the points. The first row is also the paths that cross the joints
    places: Array  # the x just on that side of the joint
    paths: Array  # A/δx of that half of a cell, in m


class GaussPatches(NamedTuple):
    """The fin's side, cut into two patches for each element. Both of the element's nodes have a share in each.

    A fraction s along an element, its first node's share is 1 − s and its second's is s: the shape functions.
    """

    areas: Array  # m², with a row for each Gauss point

    def excesses(self, excess: Array) -> Array:
        """θ of each patch, from θ of the points."""
        on_patches = GAUSS_POINTS * (excess[1:] - excess[:-1])
        on_patches += excess[:-1]
        return np.asarray(on_patches)

    def to_points(self, per_area: Array | float) -> Array:
        """Each point's total of something that is known for one m² of each patch."""
        totals = np.zeros(self.areas.shape[1] + 1)
        if isinstance(per_area, np.ndarray) or per_area:
            totals[:-1] = self._weighted(_FIRST_SHARES, per_area)
            totals[1:] += self._weighted(_SECOND_SHARES, per_area)
        return totals

    def shared(self, per_area: Array | float) -> Array:
        """The part of that which each point shares with the next one."""
        return self._weighted(_FIRST_SHARES * _SECOND_SHARES, per_area)

    def _weighted(self, weights: Array, per_area: Array | float) -> Array:
        """For each element, the sum over its patches of weight × area × per_area."""
        if isinstance(per_area, np.ndarray):
            return np.asarray(weights.dot(self.areas * per_area))
        return np.asarray((weights * per_area).dot(self.areas))


class Grid(NamedTuple):
    """Points from the base to the tip. Heat is conducted along a path from each point to the next."""

    x: Array  # of each point, in m
    paths: Array  # A/δx of each path, in m
    side: NodePatches | SplitPatches | GaussPatches
    volumes: Array  # that each point owns, in m³
    faces: Array | None = None  # the x of each face, if the nodes are in the middles of cells
    k_taken_at: Array | float = 0.5  # the fraction of the way along each path
    joint_faces: JointFaces | None = None  # if there are faces on joints
    split_volumes: SplitPatches | None = None  # if there are nodes on joints

    def over_volume(self, term: Callable[[Array, Array], Any], excess: Array) -> Array:
        """Each point's total of a term(x, θ) that is known for one m³, such as the heat generated."""
        if split := self.split_volumes:
            return split.to_points(term(split.places, split.excesses(excess)))
        return np.asarray(term(self.x, excess) * self.volumes)

    @property
    def ends_are_faces(self) -> bool:
        """Whether the first and last points are faces. They are then no nodes, and own none of the fin."""
        return self.faces is not None

    @property
    def crossings(self) -> Array:
        """The x that each path's heat flow belongs to."""
        if self.faces is None:
            return (self.x[:-1] + self.x[1:]) / 2
        return self.faces

    @property
    def k_places(self) -> Array:
        """The x at which each path's k is taken: a cell's face, or else the same place as its θ."""
        if self.faces is None:
            return self.x[:-1] + self.k_taken_at * np.diff(self.x)
        return self.faces

    @property
    def nodes(self) -> slice:
        """Which of the points are nodes."""
        return slice(None) if self.faces is None else slice(1, -1)


def divide(length: float, cells: int, grading: float = 1.0) -> tuple[Array, Array]:
    """The edges and the widths of cells in a geometric series, the last `grading` times as wide as the first.

    Use these widths, and not differences of the edges, which on a fine mesh have lost most of their digits.

    >>> divide(7.0, cells=3, grading=4)
    (array([0., 1., 3., 7.]), array([1., 2., 4.]))
    """
    if grading == 1 or cells == 1:
        widths = np.full(cells, length / cells)
        edges = np.arange(cells + 1, dtype=float)
        edges *= length / cells
    else:
        steps = np.arange(cells + 1.0) * (log(grading) / (cells - 1))
        edges = length * np.expm1(steps) / np.expm1(steps[-1])
        widths = edges[1] * np.exp(steps[:-1])
    edges[-1] = length
    return edges, widths


def divide_at(
    joints: Sequence[float], length: float, cells: int, grading: float = 1.0
) -> tuple[Array, Array, NDArray[np.intp]]:
    """The same with an edge on each joint, and which edges those are.

    The nearest edge moves to the joint, and the cells on each side stretch. Each piece has at least one cell.

    >>> divide_at([0.4], 1.0, cells=4)
    (array([0. , 0.2, 0.4, 0.7, 1. ]), array([0.2, 0.2, 0.3, 0.3]), array([2]))
    """
    cells = max(cells, len(joints) + 1)
    edges, widths = divide(length, cells, grading)
    chosen = [0]
    for done, joint in enumerate(joints):
        nearest = int(np.abs(edges - joint).argmin())
        chosen.append(min(max(nearest, chosen[-1] + 1), cells - len(joints) + done))
    moved, places = np.array([*chosen, cells]), np.array([0.0, *joints, length])
    widths *= np.repeat(np.diff(places) / np.diff(edges[moved]), np.diff(moved))
    return np.interp(edges, edges[moved], places), widths, moved[1:-1]


def with_ends(first: float, inner: Array, last: float) -> Array:
    """The array with one more value at each end."""
    whole = np.empty(len(inner) + 2)
    whole[0], whole[1:-1], whole[-1] = first, inner, last
    return whole


def around_edges(widths: Array) -> Array:
    """For each edge, the distance from the middle of the cell before it to the middle of the cell after it.

    At the two ends there is only one cell, and so half a width.

    >>> around_edges(np.array([2.0, 4.0]))
    array([1., 3., 2.])
    """
    around = np.empty(len(widths) + 1)
    around[0], around[-1] = widths[0], widths[-1]
    np.add(widths[:-1], widths[1:], out=around[1:-1])
    around /= 2
    return around
