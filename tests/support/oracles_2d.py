"""Two-dimensional answers from outside fintui: the series solutions, and scikit-fem."""

import numpy as np
import skfem
from scipy import special
from skfem.helpers import dot, grad

from tests.support.oracles import KELVIN, SIGMA

TERMS = 4000


def _roots(equation, low, high):
    for _ in range(60):
        middle = (low + high) / 2
        low, high = np.where(equation(middle) * equation(high) <= 0, [middle, high], [low, middle])
    return high


def series(case, x=0.0):
    """Heat rate, and axis less surface at x, of a linear pin or plate with an adiabatic, convective or held tip."""
    pin = case.shape == "pin"
    depth = (case.diameter if pin else case.thickness) / 2
    biot = case.h * depth / case.k
    if pin:
        ends = np.append(0, special.jn_zeros(1, TERMS - 1)), special.jn_zeros(0, TERMS)
        roots = _roots(lambda u: u * special.j1(u) - biot * special.j0(u), *ends)
        at_surface, mean = special.j0(roots), 2 * special.j1(roots) / roots
        weights = mean / (special.j0(roots) ** 2 + special.j1(roots) ** 2)
    else:
        roots = _roots(
            lambda u: u * np.sin(u) - biot * np.cos(u), np.arange(TERMS) * np.pi, (np.arange(TERMS) + 0.5) * np.pi
        )
        at_surface, mean = np.cos(roots), np.sin(roots) / roots
        weights = 4 * np.sin(roots) / (2 * roots + np.sin(2 * roots))
    m, base = roots / depth, case.base_temp - case.fluid_temp
    decay = np.exp(-m * case.length)
    # Each mode is a·exp(-mx) + b·exp(-m(L - x)).
    if case.tip == "temperature":
        b = (case.tip_temp - case.fluid_temp - base * decay) / (1 - decay**2)
    else:
        cooled = case.value("h_tip") / (m * case.k) if case.tip == "convective" else 0
        reflected = (1 - cooled) / (1 + cooled) * decay
        b = base * reflected / (1 + reflected * decay)
    a = base - b * decay
    area = np.pi * depth**2 if pin else 2 * depth
    heat_rate = case.k * area * np.sum(weights * mean * m * (a - b * decay))
    return heat_rate, np.sum(weights * (1 - at_surface) * (a * np.exp(-m * x) + b * np.exp(-m * (case.length - x))))


def finite_elements(case, along=24, across=12, crowding=3):
    """The heat rate by quadratic elements crowded toward the base's corner, for an adiabatic or convective tip."""
    length, depth = case.length, (case.diameter if case.shape == "pin" else case.thickness) / 2
    mesh = skfem.MeshTri.init_tensor(
        length * np.linspace(0, 1, along + 1) ** crowding, depth * (1 - np.linspace(1, 0, across + 1) ** crowding)
    )
    inside = skfem.Basis(mesh, skfem.ElementTriP2())
    cooled = inside.boundary(lambda p: (p[1] == depth) | ((p[0] == length) & (case.tip == "convective")))
    fluid, walls = case.fluid_temp + KELVIN, case.value("surroundings_temp") + KELVIN
    radiating = case.emissivity * SIGMA

    def around(w):
        return {"pin": 2 * np.pi * w.x[1], "plate": 2, "annular": 4 * np.pi * ((case.diameter or 0) / 2 + w.x[0])}[
            case.shape
        ]

    def conduction(u, v, w):
        return case.k * (1 + case.k_slope * (w.t - KELVIN - 20)) * dot(grad(u), grad(v)) * around(w)

    base, temp = inside.get_dofs(lambda p: p[0] == 0), np.full(inside.N, case.base_temp + KELVIN)
    for _ in range(60):
        surface = cooled.interpolate(temp)
        matrix = skfem.BilinearForm(conduction).assemble(inside, t=inside.interpolate(temp))
        matrix += skfem.BilinearForm(lambda u, v, w: (case.h + 4 * radiating * w.t**3) * u * v * around(w)).assemble(
            cooled, t=surface
        )
        load = skfem.LinearForm(
            lambda v, w: (case.h * fluid + radiating * (3 * w.t**4 + walls**4)) * v * around(w)
        ).assemble(cooled, t=surface)
        before, temp = temp, skfem.solve(*skfem.condense(matrix, load, x=temp.copy(), D=base))
        if not (radiating or case.k_slope) or np.abs(temp - before).max() < 1e-6:
            break
    return float((matrix @ temp - load)[base.all()].sum())


def elements_with_laws(case, k=None, h=None, generation=lambda x, t: 0 * x):
    """The same for a pin with an adiabatic tip, whose k, h and source are functions of x and °C.

    An element's edge lies a third of the way along, for a joint.
    """
    radius, third = case.diameter / 2, case.length / 3
    k, h = k or (lambda x, t: case.k), h or (lambda x, t: case.h)
    x = np.concatenate([third * np.linspace(0, 1, 13) ** 2, np.linspace(third, case.length, 13)[1:]])
    inside = skfem.Basis(skfem.MeshTri.init_tensor(x, radius * (1 - np.linspace(1, 0, 9) ** 2)), skfem.ElementTriP2())
    side = inside.boundary(lambda p: p[1] == radius)
    conduction = skfem.BilinearForm(lambda u, v, w: k(w.x[0], w.t) * dot(grad(u), grad(v)) * 2 * np.pi * w.x[1])
    film = skfem.BilinearForm(lambda u, v, w: h(w.x[0], w.t) * u * v * 2 * np.pi * radius)
    source = skfem.LinearForm(lambda v, w: generation(w.x[0], w.t) * v * 2 * np.pi * w.x[1])
    base, excess = inside.get_dofs(lambda p: p[0] == 0), np.full(inside.N, float(case.base_temp - case.fluid_temp))
    for _ in range(60):
        within, outside = (np.asarray(part.interpolate(excess + case.fluid_temp)) for part in (inside, side))
        matrix = conduction.assemble(inside, t=within) + film.assemble(side, t=outside)
        load = source.assemble(inside, t=within)
        before, excess = excess, skfem.solve(*skfem.condense(matrix, load, x=excess.copy(), D=base))
        if np.abs(excess - before).max() < 1e-6:
            break
    return float((matrix @ excess - load)[base.all()].sum())
