"""The sound ways to write a fin's nodal equations: a form for the interior, and a rule for each end that is not held.

Unlike the solver's own equations, these need not conserve energy. For the forms and the harmonic mean of k, see
Patankar, Numerical Heat Transfer and Fluid Flow (1980).
"""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import product
from typing import Literal, NamedTuple

import numpy as np
from scipy.linalg.lapack import dgbsv
from scipy.sparse import dia_array

from fintui.model import progress
from fintui.model.sections import Position, Uniform
from fintui.physics.arrays import Array, Excess
from fintui.physics.ends import CooledFace, HeatInput, Held
from fintui.physics.fin import Fin
from fintui.solver.grid import GaussPatches, Grid, NodePatches, SplitPatches, around_edges, with_ends
from fintui.solver.schemes import finite_differences, finite_elements, finite_volumes

MOST_PASSES = 60  # Newton's method needs far fewer, if it converges at all
CONVERGED = 1e-11  # a change this small, relative to θ, is round-off
DIVERGED = 1e12  # K: a step this large means that the equations have no solution
POINTS_FOR_ONE_SOLVE = 200  # with more, even linear equations need a second solve to remove round-off
HALF_A_CELL = 0.02  # of a cell: how far the rounding of x may move a node from there
ON_A_JOINT = 1e-7  # of the length: a point this near to a joint is on it
SHORT_CIRCUIT = 1e7  # a path that conducts this many times too well has the same θ at both ends

# Where k is taken: midway, and in series across a joint; midway whatever is there; as a mean of the two nodes' own;
# at the node with a dk/dx term or with none; or at its neighbour.
KRule = Literal["mean", "face", "harmonic", "arithmetic", "expanded", "node", "neighbour"]


def _has_constant_k(fin: Fin) -> bool:
    return not fin.k_varies_with_temp and fin.uniform_properties


def conducts_uniformly(fin: Fin) -> bool:
    """Whether kA is the same everywhere. Most forms of the equations are then one and the same."""
    return isinstance(fin.section, Uniform) and _has_constant_k(fin)


def area_slope(fin: Fin, x: Position) -> Position | float:
    """dA/dx."""
    step = 1e-6 * fin.section.length
    return (fin.section.area(x + step) - fin.section.area(x - step)) / (2 * step)


def k_gradient(fin: Fin, x: Excess, excess: Excess, slope: Excess | float) -> Excess | float:
    """dk/dx along a profile whose θ′ is `slope`, by the chain rule."""
    if fin.uniform_properties:
        return fin.k_slope(x, excess) * slope
    step = 1e-6 * fin.section.length
    return fin.k_slope(x, excess) * slope + (fin.k(x + step, excess) - fin.k(x - step, excess)) / (2 * step)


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
    source_factor: float = 1.0  # by which a mistake multiplies the sources
    joint_side: int = 0  # −1 or 1, if a point on a joint has the properties of just the side before it, or after it

    @classmethod
    def of(cls, fin: Fin, grid: Grid) -> "Equations":
        """The solver's own equations on this grid."""
        return cls(fin, grid, grid.paths, grid.paths, {index: area for index, _, area in fin.ends})

    def with_paths_times(self, factor: float, paths: list[int]) -> "Equations":
        """The equations with these paths conducting so many times as well."""
        factors = np.ones_like(self.to_east)
        factors[paths] = factor
        return self._replace(to_east=factors * self.to_east, to_west=factors * self.to_west)

    def _to_one_side(self, x: Array) -> Array:
        """The places, moved a hair to the `joint_side`, but not off the fin."""
        length = self.fin.section.length
        return np.clip(x + self.joint_side * ON_A_JOINT * length, 0, length) if self.joint_side else x

    def _in_series(self, k: Array, excess: Array) -> Array:
        """The paths' k, changed so that one which crosses a joint has the resistance of its two parts in series."""
        fin, x, hair = self.fin, self.grid.x, ON_A_JOINT * self.fin.section.length
        for joint in fin.joints:
            path = int(np.searchsorted(x, joint)) - 1
            if 0 <= path < len(k) and (parts := np.abs(x[path : path + 2] - joint)).min() > hair:
                sides = joint + np.array([-hair, hair])
                resistances = parts / (fin.k(sides, excess[path : path + 2]) * fin.section.area(sides))
                k[path] = 1 / resistances.sum() / self.grid.paths[path]
        return k

    def _over_its_share(self, term: Callable[[Array, Array], Array | float], excess: Array) -> Array | float:
        """A term at each point. One whose share of the fin has a joint in it takes each side's part."""
        x, joints = self.grid.x, self.fin.joints
        if self.joint_side or not joints:
            return term(self._to_one_side(x), excess)
        values, hair = term(x, excess) + np.zeros_like(x), ON_A_JOINT * x[-1]
        bounds = with_ends(0.0, self.grid.crossings, x[-1])
        for joint in joints:
            point = int(np.searchsorted(bounds[1:-1], joint))
            parts = np.abs(bounds[point : point + 2] - joint)
            sides = np.array([min(x[point], joint - hair), max(x[point], joint + hair)])
            values[point] = np.sum(parts * term(sides, excess[[point, point]])) / parts.sum()
        return values

    def _conductivities(self, excess: Array) -> tuple[Array | float, Array | float]:
        """Each path's k, for the point before it and for the point after it."""
        fin, x, west, east = self.fin, self._to_one_side(self.grid.x), excess[:-1], excess[1:]
        if self.k_rule in ("mean", "face") or _has_constant_k(fin):
            on_path = west + self.grid.k_taken_at * (east - west) if fin.k_varies_with_temp else west
            places = self.grid.crossings if fin.uniform_properties else self.grid.k_places
            k = fin.k(self._to_one_side(places), on_path)
            if self.k_rule == "mean" and fin.joints:
                k = self._in_series(k + np.zeros_like(west), excess)
            return k, k
        if self.k_rule in ("harmonic", "arithmetic"):
            before, after = fin.k(x[:-1], west), fin.k(x[1:], east)
            k = 2 / (1 / before + 1 / after) if self.k_rule == "harmonic" else (before + after) / 2
            return k, k
        if self.k_rule == "neighbour":
            return fin.k(x[1:], east), fin.k(x[:-1], west)
        at_x, at_excess = x.copy(), excess.copy()
        if self.k_rule == "expanded":
            for end, beside in ((0, 1), (-1, -2)):
                if end not in self.ghosts:  # an energy balance has k midway
                    at_x[end], at_excess[end] = (x[end] + x[beside]) / 2, (excess[end] + excess[beside]) / 2
        return fin.k(at_x[:-1], at_excess[:-1]), fin.k(at_x[1:], at_excess[1:])

    def imbalance(self, excess: Array) -> Array:
        """The net heat that each point gains, in W. It means nothing at a held end."""
        fin, x, side = self.fin, self.grid.x, self.grid.side
        k_east, k_west = self._conductivities(excess)
        rise = excess[1:] - excess[:-1]
        if isinstance(side, NodePatches):
            gains = -side.to_points(self._over_its_share(fin.loss, excess))
        else:
            gains = -side.to_points(fin.loss(side.excesses(x), side.excesses(excess)))
        if fin.has_sources:
            heat = self.grid.volumes * self._over_its_share(fin.generation, excess)
            heat += side.to_points(1.0) * self._over_its_share(fin.absorbed, excess)
            gains += self.source_factor * heat
        gains[:-1] += self.to_east * k_east * rise
        gains[1:] -= self.to_west * k_west * rise
        if self.k_rule == "expanded":  # (dk/dx) T′, with a central difference for T′
            gradients = (excess[2:] - excess[:-2]) / (x[2:] - x[:-2])
            gains[1:-1] += self.grid.volumes[1:-1] * k_gradient(fin, x[1:-1], excess[1:-1], gradients) * gradients
        for index, end, _ in fin.ends:
            if index in self.one_sided:
                here, (near, far) = excess[index], _next_two(excess, index)
                weights = self.one_sided[index]
                gains[index] = fin.k(x[index], here) * (weights[0] * (near - here) + weights[1] * (far - here))
            if not isinstance(end, Held):
                flux = end.flux(float(excess[index]))
                gains[index] -= self.face_areas[index] * flux
                if index in self.ghosts and self.k_rule == "expanded":  # (dk/dx) T′, with T′ from the end's condition
                    slope = (1 if index == 0 else -1) * flux / fin.k(x[index], excess[index])
                    gains[index] += self.ghosts[index] * k_gradient(fin, x[index], excess[index], slope) * slope
        return gains

    def bands(self, excess: Array, lagged: bool = False) -> Array:
        """How each point's imbalance falls with each θ: five diagonals, under two more rows that LAPACK needs."""
        fin, x, side = self.fin, self.grid.x, self.grid.side
        k = np.full_like(excess, fin.k(x, excess))
        is_own = fin.k_varies_with_temp and not lagged and not fin.joints  # as in Kirchhoff's transform
        k_before, k_after = (k[:-1], k[1:]) if is_own else self._conductivities(excess)
        on_side = side.excesses(x), side.excesses(excess)
        if lagged:
            slopes = -fin.linearised_loss(*on_side)[1]
        else:
            slopes = fin.loss_slope(*on_side)
        shared = side.shared(slopes)
        bands = np.zeros((7, len(excess)))
        bands[3, 1:] = shared - self.to_east * k_after
        bands[5, :-1] = shared - self.to_west * k_before
        bands[4] = side.to_points(slopes)
        if not lagged and fin.source_varies_with_temp:
            bands[4] -= self.grid.volumes * fin.generation_slope(x, excess)
            bands[4] -= side.to_points(1.0) * fin.absorbed_slope(x, excess)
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
        return np.asarray(dia_array((self.bands(excess)[2:], [2, 1, 0, -1, -2]), (len(excess),) * 2).toarray())

    def residuals(self, excess: Array) -> Array:
        """How far each point is from the θ that its own equation would give it, in K."""
        with np.errstate(all="ignore"):
            residuals: Array = -self.imbalance(excess) / self.bands(excess, lagged=True)[4]
        for index, held in self.fin.held.items():
            residuals[index] = excess[index] - held
        return residuals

    def one_pass(self, excess: Array, fixed: Mapping[int, float], lagged: bool = False) -> Array | None:
        """θ after one linear solve, with the `fixed` points and held ends at their own. None if there is no solution.

        It is a step of Newton's method. If `lagged`, it takes k and h_r from the last θ instead, as students do.
        """
        with np.errstate(all="ignore"):
            bands, gains = self.bands(excess, lagged), self.imbalance(excess)
            for index, value in {**self.fin.held, **fixed}.items():
                size = abs(bands[4, index]) + 1e-30  # like the other rows, so that pivoting leaves it alone
                _set_row(bands, index, size, 0.0, 0.0)
                gains[index] = size * (value - excess[index])
            *_, step, failed = dgbsv(2, 2, bands, gains)
        if failed or not np.abs(step).max() < DIVERGED:
            return None
        return np.asarray(excess + step)

    def solve(self, guess: Array) -> Array | None:
        """θ at every point, or None if these equations have no solution near the `guess`."""
        progress.report()
        excess = guess
        # The matrix leaves out the expanded form's term with dk/dx, so a k(x) needs more passes too.
        needs_one_pass = self.fin.linear and self.fin.uniform_properties and len(guess) < POINTS_FOR_ONE_SOLVE
        for _ in range(MOST_PASSES):
            after = self.one_pass(excess, {})
            if after is None or needs_one_pass:
                return after
            change, excess = np.abs(after - excess).max(), after
            if change <= CONVERGED * np.abs(excess).max():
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


VOLUMES, DIFFERENCES, ELEMENTS = "finite-volume", "finite-difference", "finite-element"


class Interior(NamedTuple):
    """One form of the equations between the ends."""

    scheme: str
    write: Callable[[Fin, Array], Equations]  # from the fin and the edges of its mesh
    words: str = ""  # if it is not the scheme's usual form
    first_order: bool = False


class EndRule(NamedTuple):
    """One way to write an end's condition."""

    words: str  # as in "with … at the tip"
    apply: Callable[[Equations, int], Equations]
    first_order: bool = False


USUAL = EndRule("", lambda equations, end: equations)  # the solver's own


class Method(NamedTuple):
    """A whole set of equations."""

    interior: Interior
    base: EndRule = USUAL
    tip: EndRule = USUAL

    def equations(self, fin: Fin, edges: Array) -> Equations:
        """Its equations for this fin and mesh."""
        return self.tip.apply(self.base.apply(self.interior.write(fin, edges), 0), -1)

    @property
    def first_order(self) -> bool:
        """Whether any part of it makes the error fall only as Δx."""
        return self.interior.first_order or self.base.first_order or self.tip.first_order

    @property
    def order(self) -> int:
        """The power of Δx with which its error falls."""
        return 1 if self.first_order else 2


def _by_scheme(scheme: Callable[..., Grid], fin: Fin, edges: Array) -> Equations:
    """The solver's own equations, on a mesh that need not have an edge on each joint."""
    inner = edges[1:-1, None]
    on_joints = 1 + np.flatnonzero((np.abs(inner - np.array(fin.joints)) < ON_A_JOINT * edges[-1]).any(axis=1))
    grid = scheme(fin.section, edges, np.diff(edges), on_joints if len(on_joints) else None)
    if isinstance(grid.side, SplitPatches):
        grid = grid._replace(side=NodePatches(grid.side.to_points(1.0)))
    return Equations.of(fin, grid._replace(split_volumes=None, joint_faces=None))


_volumes, _differences, _elements = (
    partial(_by_scheme, scheme) for scheme in (finite_volumes, finite_differences, finite_elements)
)


def _stepped_elements(fin: Fin, edges: Array) -> Equations:
    """Elements that are each uniform, with the A and p of their middle."""
    widths = np.diff(edges)
    middles = edges[:-1] + widths / 2
    uniform = finite_elements(Uniform(fin.section.length, 1.0, 1.0), edges, widths)
    areas, perimeters = fin.section.area(middles), fin.section.perimeter(middles)
    sides = GaussPatches(uniform.side.areas * perimeters)
    grid = uniform._replace(paths=areas / widths, side=sides, volumes=around_edges(areas * widths))
    return Equations.of(fin, grid)


def _lumped_elements(fin: Fin, edges: Array) -> Equations:
    """Elements whose nodes each lose heat at their own temperature, from their share of the side."""
    grid = _elements(fin, edges).grid
    return Equations.of(fin, grid._replace(side=NodePatches(grid.side.to_points(1.0))))


def _areas_at_nodes(fin: Fin, x: Array, nodes: slice) -> Equations:
    """Differences with the A of each face taken at one of its two nodes, and not midway."""
    grid = _differences(fin, x).grid
    return Equations.of(fin, grid._replace(paths=fin.section.area(x[nodes]) / np.diff(x)))


def _expanded(fin: Fin, x: Array, forward: float = 0.5) -> Equations:
    """Differences of A T″ + A′ T′, with A, A′ and p at the node. The ends keep their energy balances.

    T′ is a central difference. If `forward` is 1 it is a forward one, and if 0 a backward one.
    """
    usual, widths, section = _differences(fin, x), np.diff(x), fin.section
    areas, slopes = np.broadcast_to(section.area(x), x.shape), np.broadcast_to(area_slope(fin, x), x.shape)
    owned = around_edges(widths)
    to_east = areas[:-1] / widths + slopes[:-1] * forward
    to_west = areas[1:] / widths - slopes[1:] * (1 - forward)
    sides, volumes = section.perimeter(x) * owned, areas * owned
    to_east[0], to_west[-1] = usual.to_east[0], usual.to_west[-1]
    sides[[0, -1]], volumes[[0, -1]] = usual.grid.side.areas[[0, -1]], usual.grid.volumes[[0, -1]]
    grid = usual.grid._replace(side=NodePatches(sides), volumes=volumes)
    return usual._replace(grid=grid, to_east=to_east, to_west=to_west, k_rule="expanded")


_K_WORDS: dict[KRule, str] = {
    "harmonic": "the harmonic mean of k",
    "arithmetic": "the arithmetic mean of k",
    "face": "k midway between the nodes, even across a joint",
    "mean": "one side's properties at a node on a joint",
}


def _with_k_rule(interior: Interior, rule: KRule, joint_side: int = 0, first_order: bool = False) -> Interior:
    def write(fin: Fin, edges: Array) -> Equations:
        return interior.write(fin, edges)._replace(k_rule=rule, joint_side=joint_side)

    return Interior(interior.scheme, write, _K_WORDS[rule], first_order)


def interiors(fin: Fin, centres: bool) -> list[Interior]:
    """The forms that differ for this fin, the usual one first. With `centres`, the nodes are in the cells' middles."""
    if centres:
        usual = Interior(VOLUMES, _volumes)
    else:
        usual = Interior(DIFFERENCES, _differences)
    forms = [usual]
    if not centres:
        forms.append(Interior(ELEMENTS, _elements))
        if not conducts_uniformly(fin) and not fin.joints:  # a jump has no slope to expand
            forms.append(Interior(DIFFERENCES, _expanded, "the equation expanded by the product rule"))
    if not _has_constant_k(fin) and not fin.joints:
        forms.append(_with_k_rule(usual, "harmonic"))
    return forms


def _cells_to_the_ends(fin: Fin, x: Array, ends: list[int]) -> Equations:
    """Differences in which the node beside each of these held ends owns all of the fin up to that end."""
    grid, section, widths = _differences(fin, x).grid, fin.section, np.diff(x)
    paths, sides, volumes = grid.paths.copy(), grid.side.areas.copy(), grid.volumes.copy()
    for end in ends:
        beside = 1 if end == 0 else -2
        paths[end] = section.area(x[end]) / widths[end]
        sides[beside], volumes[beside] = (
            size(x[beside]) * widths[beside] for size in (section.perimeter, section.area)
        )
        sides[end] = volumes[end] = 0
    return Equations.of(fin, grid._replace(paths=paths, side=NodePatches(sides), volumes=volumes))


def half_cell_interiors(fin: Fin, x: Array) -> list[Interior]:
    """The form for nodes that start half a cell from a held end, as cells do, and yet have one on the other end."""
    widths = np.diff(x)
    if len(widths) < 2:
        return []
    ends = [end for end in fin.held if abs(widths[end] / widths[1 if end == 0 else -2] - 0.5) < HALF_A_CELL]
    words = "a whole cell around the node that is half a cell from an end"
    return [Interior(DIFFERENCES, partial(_cells_to_the_ends, ends=ends), words)] if ends else []


def rarer_interiors(fin: Fin, centres: bool) -> list[Interior]:
    """The rarer forms of a taper or of a formula, which pass but in which no mistake is looked for."""
    usual = interiors(fin, centres)[0]
    if fin.joints:  # each of these misplaces a joint by a part of a cell, unless it is the usual form again
        return [_with_k_rule(usual, rule, side, first_order=True) for rule in _K_WORDS for side in (1, -1)]
    forms = [] if fin.uniform_properties else [_with_k_rule(usual, "arithmetic")]
    if centres or isinstance(fin.section, Uniform):
        return forms
    forms += [
        Interior(ELEMENTS, _stepped_elements, "the A and p of each element's middle"),
        Interior(DIFFERENCES, partial(_expanded, forward=1), "a forward difference in the term with dA/dx", True),
        Interior(DIFFERENCES, partial(_expanded, forward=0), "a backward difference in the term with dA/dx", True),
        Interior(DIFFERENCES, partial(_areas_at_nodes, nodes=slice(-1)), "each face's A at the node before it", True),
        Interior(DIFFERENCES, partial(_areas_at_nodes, nodes=slice(1, None)), "each face's A at the next node", True),
    ]
    if fin.section.perimeter(fin.section.length) != fin.section.base_perimeter:  # or else they are differences
        forms.append(Interior(ELEMENTS, _lumped_elements, "the loss lumped at the nodes"))
    return forms


def _with_link(equations: Equations, end: int, link: float) -> Equations:
    """The equations with another A/δx from an end's point to the next, as that end has it."""
    if end == 0:
        return equations._replace(to_east=np.append(link, equations.to_east[1:]))
    return equations._replace(to_west=np.append(equations.to_west[:-1], link))


def _with_end_cell(equations: Equations, end: int, side: float, volume: float) -> Equations:
    """The equations with an end's node owning this much of the side, and this volume."""
    grid = equations.grid
    sides, volumes = grid.side.areas.copy(), grid.volumes.copy()
    sides[end], volumes[end] = side, volume
    return equations._replace(grid=grid._replace(side=NodePatches(sides), volumes=volumes))


def _owning(equations: Equations, end: int, halves: float) -> Equations:
    """The equations with an end's node owning so many half cells, with its own p and A."""
    x, section = equations.grid.x, equations.fin.section
    owned = halves * np.diff(x)[end] / 2
    return _with_end_cell(equations, end, section.perimeter(x[end]) * owned, section.area(x[end]) * owned)


def _doubled(equations: Equations, end: int) -> Equations:
    return _with_end_cell(equations, end, 2 * equations.grid.side.areas[end], 2 * equations.grid.volumes[end])


def _ghost_node(equations: Equations, end: int) -> Equations:
    x, area = equations.grid.x, equations.face_areas[end]
    width = float(np.diff(x)[end])
    outward_slope = float(area_slope(equations.fin, x[end])) * (-1 if end == 0 else 1)
    changed = _owning(_with_link(equations, end, area / width), end, halves=1)
    face_areas = {**equations.face_areas, end: area + outward_slope * width / 2}
    return changed._replace(face_areas=face_areas, ghosts={**equations.ghosts, end: area * width / 2})


def _one_sided(equations: Equations, end: int, points: int) -> Equations:
    x = equations.grid.x
    inward = x if end == 0 else x[::-1]
    distances = np.abs(inward[1:3] - x[end])
    near, far = float(distances[0]), float(distances[-1])
    area = equations.face_areas[end] or equations.fin.section.base_area  # at a sharp tip, any area gives dT/dx = 0
    weights = (area / near, 0.0)
    if points == 3 and far > near:
        weights = (area * far / (near * (far - near)), -area * near / (far * (far - near)))
    return equations._replace(one_sided={**equations.one_sided, end: weights})


def _face_at_node_temperature(equations: Equations, end: int) -> Equations:
    paths = equations.grid.paths.copy()
    paths[end] *= SHORT_CIRCUIT
    return equations.with_paths_times(SHORT_CIRCUIT, [end])._replace(grid=equations.grid._replace(paths=paths))


def _parabola_at_a_face(equations: Equations, end: int) -> Equations:
    """The heat through a face from a parabola through it and two cells. The first of those cells feels it too."""
    changed = _one_sided(equations, end, 3)
    near, far = changed.one_sided[end]
    to_east, to_west = equations.to_east.copy(), equations.to_west.copy()
    outward, inward = (to_west, to_east) if end == 0 else (to_east[::-1], to_west[::-1])
    outward[0] += near + far - equations.grid.paths[end]
    inward[1] -= far
    return changed._replace(to_east=to_east, to_west=to_west)


WHOLE_CELL = EndRule("a whole cell", lambda equations, end: _owning(equations, end, halves=2), True)
_AT_A_NODE = [
    EndRule("a three-point one-sided difference", lambda equations, end: _one_sided(equations, end, 3)),
    EndRule("a two-point one-sided difference", lambda equations, end: _one_sided(equations, end, 2), True),
    WHOLE_CELL,
]
_WHERE_A_OR_K_VARIES = [
    EndRule("a ghost node", _ghost_node),
    EndRule("a whole cell", _doubled, True),
    EndRule("p of the end itself in the half cell", lambda equations, end: _owning(equations, end, halves=1)),
    EndRule("no side loss", lambda equations, end: _owning(equations, end, halves=0), True),
]
_AT_A_FACE = [
    EndRule("the cell's own temperature on the face", _face_at_node_temperature, True),
    EndRule("a three-point one-sided difference", _parabola_at_a_face),
]


def end_rules(fin: Fin, interior: Interior, index: int) -> list[EndRule]:
    """The sound rules for one end, the usual one first."""
    end = fin.base if index == 0 else fin.tip
    if isinstance(end, Held) or interior.scheme == ELEMENTS:
        return [USUAL]
    if interior.scheme == VOLUMES:
        if isinstance(end, HeatInput):
            return [USUAL]
        return [USUAL, *_AT_A_FACE]
    if conducts_uniformly(fin):  # where the others are the same as these
        return [USUAL, *_AT_A_NODE]
    return [USUAL, *_AT_A_NODE, *_WHERE_A_OR_K_VARIES]


def with_each_pair(interior: Interior, bases: list[EndRule], tips: list[EndRule]) -> list[Method]:
    """The methods with this interior and any of these rules at each end, with those of first order last."""
    methods = [Method(interior, base, tip) for base, tip in product(bases, tips)]
    return sorted(methods, key=lambda method: method.first_order)
