"""Answers from outside fintui: the textbook's formulas in mpmath, and FiPy."""

import warnings
from functools import cache

import mpmath as mp
import numpy as np

SIGMA, KELVIN = 5.670374419e-8, 273.15


def section(case):
    """A and p of a uniform fin."""
    d, w, t = case.diameter, case.width, case.thickness
    return {
        "pin": lambda: (np.pi * d * d / 4, np.pi * d),
        "square": lambda: (w * w, 4 * w),
        "rectangle": lambda: (w * t, 2 * (w + t)),
        "plate": lambda: (t, 2),
        "custom": lambda: (case.area, case.perimeter),
    }[case.shape]()


def textbook(case, xs=()):
    """Heat rate, tip temperature and T at `xs`, with enough digits that cosh can neither overflow nor cancel."""
    with mp.workdps(60):
        area, perimeter = map(mp.mpf, section(case))
        k, length, base = mp.mpf(case.value("k")), mp.mpf(case.length), mp.mpf(case.base_temp) - case.fluid_temp
        m = mp.sqrt(case.h * perimeter / (k * area))
        r = (case.h if case.h_tip is None else case.h_tip) / (m * k) if case.tip == "convective" else 0

        def excess(x):
            rest, z = m * (length - x), m * length
            if case.tip == "infinite":
                return base * mp.exp(-m * x)
            if case.tip == "temperature":
                return ((case.tip_temp - case.fluid_temp) * mp.sinh(m * x) + base * mp.sinh(rest)) / mp.sinh(z)
            drawn = case.tip_flux / (k * m) * mp.sinh(m * x) if case.tip == "flux" else 0
            return (base * (mp.cosh(rest) + r * mp.sinh(rest)) - drawn) / (mp.cosh(z) + r * mp.sinh(z))

        temps = [float(excess(mp.mpf(float(x))) + case.fluid_temp) for x in (case.length, *xs)]
        return float(-k * area * mp.diff(excess, 0)), temps[0], temps[1:]


@cache
def first_integral(case):
    """Heat rate and tip temperature of a uniform fin with an adiabatic tip, radiation and k(T), by quadrature.

    Multiplying the equation by k·dT/dx and integrating once gives (k dT/dx)² = 2(p/A)∫k q'' dT from the tip.
    """
    area, perimeter = section(case)
    with mp.workdps(18):
        walls, base = case.value("surroundings_temp") + mp.mpf("273.15"), case.base_temp + mp.mpf("273.15")
        at_zero, slope = case.k * (1 - case.k_slope * (case.k_temp + KELVIN)), case.k * case.k_slope
        radiating = mp.mpf(case.emissivity) * SIGMA
        flux = {0: -case.h * (case.fluid_temp + mp.mpf("273.15")) - radiating * walls**4, 1: case.h, 4: radiating}
        terms = [(n + j + 1, c * factor) for n, c in flux.items() for j, factor in enumerate((at_zero, slope))]

        def conducted(tip, rise):
            integral = sum(c / n * tip**n * mp.expm1(n * mp.log1p(rise / tip)) for n, c in terms)
            return mp.sqrt(2 * perimeter / area * integral)

        def length_for(tip):
            return mp.quad(
                lambda u: 2 * u * (at_zero + slope * (tip + u * u)) / conducted(tip, u * u), [0, mp.sqrt(base - tip)]
            )

        coldest = max(case.fluid_temp + KELVIN if case.h else 0, walls) + 1
        tip = mp.findroot(lambda t: mp.log(length_for(t) / case.length), (coldest, base - 1e-3), solver="anderson")
        return float(area * conducted(tip, base - tip)), float(tip - KELVIN)


def fipy_temperatures(case, k=None):
    """The same finite volumes, assembled and solved by FiPy. For uniform fins with an adiabatic tip.

    A function `k` of x takes the place of the case's.
    """
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import fipy

    area, perimeter = section(case)
    mesh = fipy.Grid1D(nx=case.cells, dx=case.length / case.cells)
    conduction = fipy.FaceVariable(mesh=mesh, value=k(mesh.faceCenters.value[0]) * area) if k else case.k * area
    temp = fipy.CellVariable(mesh=mesh, value=case.base_temp + KELVIN)
    temp.constrain(case.base_temp + KELVIN, mesh.facesLeft)
    sink, source = case.h, case.h * (case.fluid_temp + KELVIN)
    if case.emissivity:  # linearised about the last sweep, which is Newton's method
        radiating, walls = case.emissivity * SIGMA, case.value("surroundings_temp") + KELVIN
        sink, source = sink + 4 * radiating * temp**3, source + radiating * (3 * temp**4 + walls**4)
    equation = fipy.DiffusionTerm(conduction) - fipy.ImplicitSourceTerm(perimeter * sink) + perimeter * source == 0
    solver = fipy.LinearLUSolver(tolerance=1e-14, iterations=2)
    for _ in range(30):
        before = temp.value.copy()
        equation.sweep(var=temp, solver=solver)
        if not case.emissivity or np.abs(temp.value - before).max() < 1e-6:
            break
    return temp.value - KELVIN
