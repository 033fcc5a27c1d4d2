"""Programs for a fin in two dimensions, as students write them, with their mistakes and ways to print. All made up.

They share no code with fintui. Each writes one equation for each node of a full matrix, from the Taylor series.
"""

from typing import NamedTuple

import numpy as np


class Problem(NamedTuple):
    shape: str  # "plate" or "pin"
    length: float
    size: float  # the thickness or the diameter
    k: float
    h: float
    base: float
    fluid: float
    along: int
    across: int
    tip: str = "convective"

    @property
    def inputs(self):
        size = {"thickness" if self.shape == "plate" else "diameter": self.size}
        ends = {"base_temp": self.base, "fluid_temp": self.fluid, "tip": self.tip}
        return {"shape": self.shape, "length": self.length, "k": self.k, "h": self.h, **size, **ends}

    @property
    def grid(self):
        return f"{self.along}x{self.across}"


def _solved(matrix, right, sweeps):
    if sweeps is None:
        return np.linalg.solve(matrix, right)
    theta = np.where(np.count_nonzero(matrix, axis=1) == 1, right, 0.0)
    lower, upper, final = np.linalg.inv(np.tril(matrix)), np.triu(matrix, 1), np.linalg.solve(matrix, right)
    while np.abs(theta - final).max() > sweeps * np.abs(final).max():  # Gauss–Seidel, until so much is left
        theta = lower @ (right - upper @ theta)
    return theta


def differences(p, half=False, edges="ghost", mistake=None, left=None):
    """T[i, j] by finite differences. `mistake` is the kind of node that is wrong; `left` stops an iteration early."""
    pin = p.shape == "pin"
    n, m = p.along, p.across // 2 if half and not pin else p.across
    dx, dy = p.length / n, p.size / p.across / (2 if pin else 1)
    matrix, right = np.zeros((n + 1, m + 1, n + 1, m + 1)), np.zeros((n + 1, m + 1))
    for i, j in np.ndindex(n + 1, m + 1):
        row = matrix[i, j]
        on_axis = j == 0 and (pin or half)
        on_side, on_tip, inward = j in (0, m) and not on_axis, i == n, 1 if j == 0 else -1
        kind = "corner" if on_side and on_tip else "surface" if on_side else "tip" if on_tip else None
        kind = "base" if i == 0 else kind or ("axis" if on_axis else "interior")
        wrong = kind == mistake
        side = p.h / p.k * (0.5 if wrong else 1)  # a lost factor of 2
        end = side if p.tip == "convective" else 0.5 * p.h / p.k * wrong
        if i == 0:
            row[i, j], right[i, j] = 1, (p.base - p.fluid) * (0.9 if wrong else 1)
        elif edges != "ghost" and kind != "interior":
            di, dj, biot = (-1, 0, end * dx) if kind == "tip" else (0, inward, 0 if on_axis else side * dy)
            if kind == "corner" and edges == "two-point" and not wrong:
                row[i, j], row[i - 1, j], row[i, j + inward] = -2, 1, 1
            elif edges == "two-point":
                row[i, j], row[i + di, j + dj] = -1 - biot, 1
            else:
                row[i, j], row[i + di, j + dj], row[i + 2 * di, j + 2 * dj] = -1.5 - biot, 2, -0.5
        else:
            wx = (2 if wrong and kind == "interior" else 1) / dx**2
            row[i, j] -= 2 * wx + on_tip * 2 * end / dx
            row[i - 1, j] += wx
            row[i - 1 if on_tip else i + 1, j] += wx
            bend = 1 / (2 * j) if pin and j else 0  # from (1/r) ∂T/∂r
            if on_axis:
                weight = (4 if pin else 2) / dy**2 / (2 if wrong and kind == "axis" else 1)
                row[i, j] -= weight
                row[i, 1] += weight
            elif on_side:
                row[i, j] -= 2 / dy**2 + 2 * side / dy * (1 + bend)
                row[i, j + inward] += 2 / dy**2
            else:
                row[i, j - 1 : j + 2] += np.array([1 - bend, -2, 1 + bend]) / dy**2
    return p.fluid + _solved(matrix.reshape(right.size, -1), right.ravel(), left).reshape(right.shape)


def volumes(p, half=False, edges="series", mistake=None, left=None):
    """T[i, j] by finite volumes. With `edges="centre"`, h acts on the cell's own temperature."""
    pin = p.shape == "pin"
    n, m = p.along, p.across // 2 if half and not pin else p.across
    dx, dy = p.length / n, p.size / p.across / (2 if pin else 1)
    matrix, right = np.zeros((n, m, n, m)), np.zeros((n, m))
    for i, j in np.ndindex(n, m):
        row, on_side = matrix[i, j], j == m - 1 or (j == 0 and not (pin or half))
        for di, dj in ((-1, 0), (1, 0), (0, -1), (0, 1)):
            step, area = (dx, dy) if di else (dy, dx)
            area *= (j + 0.5 + dj / 2) if pin else 1
            if 0 <= i + di < n and 0 <= j + dj < m:
                row[i, j] += p.k * area / step
                row[i + di, j + dj] -= p.k * area / step
            elif di < 0:
                link = p.k * area / (dx if mistake == "base" else dx / 2)
                row[i, j] += link
                right[i, j] += link * (p.base - p.fluid)
            elif (di and p.tip == "convective") or (dj and on_side):
                wrong = mistake == ("corner" if on_side and i == n - 1 else "tip" if di else "surface")
                row[i, j] += area / (1 / p.h + (edges == "series") * step / 2 / p.k) * (0.5 if wrong else 1)
    return p.fluid + _solved(matrix.reshape(right.size, -1), right.ravel(), left).reshape(right.shape)


def _lines(rows, digits, between=" "):
    return "\n".join(between.join(f"{value:.{digits}f}" for value in row) for row in rows)


def _matlab(temps, digits):
    starts = range(0, temps.shape[1], 5)
    ends = [min(start + 5, temps.shape[1]) for start in starts]
    parts = [
        f"  Columns {a + 1} through {b}\n\n{_lines(temps[:, a:b], digits, '   ')}"
        for a, b in zip(starts, ends, strict=True)
    ]
    return "iter =\n\n   212\n\nT =\n\n" + "\n\n".join(parts)


def _with_coordinates(temps, digits):
    top = ",".join(f"{0.01 * j:g}" for j in range(temps.shape[1]))
    return f"y\\x,{top}\n" + "\n".join(f"{0.002 * i:g},{_lines([row], digits, ',')}" for i, row in enumerate(temps))


def _triples(temps, digits):
    rows = [f"{0.01 * i:.3f} {0.002 * j:.3f} {temp:.{digits}f}" for (i, j), temp in np.ndenumerate(temps)]
    return "\n".join(["x y T", *rows])


PRINTERS = {
    "plain": _lines,
    "matlab": _matlab,
    "numpy": lambda temps, digits: f"Converged\nT =\n{np.array2string(temps, precision=digits)}\nq = 41.2 W",
    "spreadsheet": _with_coordinates,
    "decimal commas": lambda temps, digits: _lines(temps, digits, ";").replace(".", ","),
    "zero in the corner": lambda temps, digits: _with_coordinates(temps, digits).replace("y\\x", "0"),
    "triples": _triples,
    "vector": lambda temps, digits: _lines(temps.reshape(-1, 1), digits),
}


class Student(NamedTuple):
    problem: Problem
    text: str
    fault: str | None  # a kind of node, "iteration", "nonsense", or None for a sound program
    about: str


FAULTS = [None, "interior", None, "surface", None, "tip", None, "corner", "axis", "base", "iteration", "nonsense"]


def student(seed):
    """A problem, a program and a printout, all drawn by lot."""
    lot, fault = np.random.default_rng(seed), FAULTS[seed % len(FAULTS)]
    pick = lambda *choices: choices[lot.integers(len(choices))]  # noqa: E731
    size, k, biot = pick(0.01, 0.02, 0.05), pick(2, 15, 50, 200), pick(0.05, 0.2, 1)
    temps, grid = (pick(80, 120, 200), pick(15, 25)), (pick(4, 6, 8, 12), pick(4, 6, 8))
    tip = pick("convective", "adiabatic") if fault not in ("tip", "corner") else "convective"
    p = Problem(pick("plate", "plate", "pin"), size * pick(1, 2, 3), size, k, 2 * biot * k / size, *temps, *grid, tip)
    program = differences if fault in ("interior", "axis") else pick(differences, differences, volumes)
    rules = ("ghost", "ghost", "two-point", "three-point") if program is differences else ("series", "series", "centre")
    edges, half = rules[0] if fault == "axis" else pick(*rules), fault == "axis" or pick(False, True)
    field = program(p, half, edges, fault, pick(0.003, 0.02, 0.1) if fault == "iteration" else None)
    if fault == "nonsense":
        field = pick(lot.uniform(p.fluid, p.base, field.shape), np.zeros_like(field), np.full_like(field, p.base))
    field = field[:: pick(1, 1, -1), :: pick(1, -1)] + pick(0, 0, 273.15, -p.fluid)
    printer, digits = pick(*PRINTERS), pick(2, 3, 4, 4, 6)
    about = f"{p} {program.__name__} {edges} half={half} {printer} {digits}"
    return Student(p, PRINTERS[printer](pick(field, field.T), digits), fault, about)
