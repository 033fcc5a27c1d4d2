"""The answers to docs/problems.md, from the textbook's formulas. It shares no code with fintui."""

import numpy as np
from numpy import arccosh, cosh, pi, sinh, sqrt, tanh
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.special import i0, i1, k0, k1


def pin_with_a_cooled_tip(length, diameter, k, h):
    """The heat loss, and the tip's excess temperature, for each kelvin of excess at the base."""
    m = sqrt(4 * h / (k * diameter))
    ratio = h / (m * k)
    below = cosh(m * length) + ratio * sinh(m * length)
    return k * pi * diameter**2 / 4 * m * (sinh(m * length) + ratio * cosh(m * length)) / below, 1 / below


def one_pin():
    loss, tip = pin_with_a_cooled_tip(0.08, 0.006, 190, 45)
    return [98 * loss, 22 + 98 * tip]


def plate_of_pins():
    pins = 0.04 / 0.008**2
    loss, _ = pin_with_a_cooled_tip(0.025, 0.003, 200, 40)
    bare = 0.04 - pins * pi * 0.003**2 / 4
    return [60 * (pins * loss + 40 * bare), 60 * 40 * 0.04]


def finned_tube():
    inner, outer, thickness, k, h, discs = 0.02, 0.035, 0.0008, 205, 55, 200
    m = sqrt(2 * h / (k * thickness))
    a, b = m * inner, m * outer
    loss = 2 * pi * inner * thickness * k * m * (k1(a) * i1(b) - i1(a) * k1(b)) / (k0(a) * i1(b) + i0(a) * k1(b))
    tube = h * 2 * pi * inner
    total = 120 * (discs * loss + tube * (1 - discs * thickness))
    return [total, total - 120 * tube]


def chip():
    width, k, h, wall = 0.002, 170, 70, 0.025**2
    m = sqrt(4 * h / (k * width))
    conductance = 36 * k * width**2 * m * tanh(m * 0.02) + h * (wall - 36 * width**2)
    joint_and_plate = 5e-5 / wall + 0.004 / (k * wall)
    return [30 + 15 * (joint_and_plate + 1 / conductance)]


def heated_wire():
    m = sqrt(4 * 20 / (25 * 0.002))
    return [20 + 5e6 / (25 * m**2) * (1 - 1 / cosh(m * 0.06))]


def handle():
    return [1000 * arccosh((180 - 25) / (45 - 25)) / sqrt(4 * 12 / (50 * 0.008))]


def finite_differences():
    middle = 2 + 4 * 50 / (40 * 0.005) * 0.02**2
    matrix = [[middle, -1, 0], [-1, middle, -1], [0, -2, middle]]
    return list(20 + np.linalg.solve(matrix, [130, 0, 0]))


def warming_pin():
    length, m, diffusivity = 0.1, sqrt(4 * 30 / (110 * 0.01)), 110 / (8500 * 380)
    waves = (np.arange(50) + 0.5) * pi / length
    rates = waves**2 + m**2
    fading = 2 / length * waves / rates * np.sin(waves * length) * np.exp(-diffusivity * rates * 90)
    return [20 + 70 * (1 / cosh(m * length) - fading.sum())]


def two_metals():
    """The steel is a fin of its own, which the copper sees as a cooled tip."""
    steel, _ = pin_with_a_cooled_tip(0.06, 0.01, 16, 30)
    m, area = sqrt(4 * 30 / (390 * 0.01)), pi * 0.01**2 / 4
    ratio = steel / (390 * area * m)
    below = cosh(m * 0.04) + ratio * sinh(m * 0.04)
    return [90 * 390 * area * m * (sinh(m * 0.04) + ratio * cosh(m * 0.04)) / below, 20 + 90 / below]


def solid_wire():
    return [60 + 400e6 * 0.002 / (2 * 5000) + 400e6 * 0.002**2 / (4 * 19)]


def sphere():
    skin = 5 + 4000 * 0.035 / (3 * 8)
    return [skin + 4000 * 0.035**2 / (6 * 0.5), skin]


def porous_fin():
    """By shooting from the tip."""

    def at_base(tip):
        return solve_ivp(lambda x, y: [y[1], 2 * y[0] ** 2 + 0.5 * y[0]], (0, 1), [tip, 0], rtol=1e-10).y[0, -1]

    return [brentq(lambda tip: at_base(tip) - 1, 0.1, 0.9)]


def thick_plate():
    """A balance on each node's own cell, which is halved at each boundary that it lies on. The cells are square."""
    k, h, step, (along, across) = 20, 500, 0.005, (13, 9)
    wide, high = (np.array([0.5, *[1] * (count - 2), 0.5]) for count in (along, across))
    cooled = np.zeros((along, across))
    cooled[:, [0, -1]] += h * step * wide[:, None]
    cooled[-1] += h * step * high
    rows = np.zeros((along, across, along, across))
    for i, j in np.ndindex(along, across):
        rows[i, j, i, j] = cooled[i, j] if i else 1
        for to_i, to_j, face in ((i - 1, j, high[j]), (i + 1, j, high[j]), (i, j - 1, wide[i]), (i, j + 1, wide[i])):
            if i and to_i < along and 0 <= to_j < across:
                rows[i, j, i, j] += k * face
                rows[i, j, to_i, to_j] -= k * face
    excess = np.linalg.solve(rows.reshape(cooled.size, -1), np.repeat([100] + [0] * (along - 1), across))
    m = sqrt(2 * h / (k * 0.04))
    ratio, ml = h / (m * k), m * 0.06
    in_1d = 100 * k * 0.04 * m * (sinh(ml) + ratio * cosh(ml)) / (cosh(ml) + ratio * sinh(ml))
    return [cooled.ravel() @ excess, in_1d]


ANSWERS = [one_pin, plate_of_pins, finned_tube, chip, heated_wire, handle, finite_differences, warming_pin]
ANSWERS += [two_metals, solid_wire, sphere, porous_fin, thick_plate]
