"""How far right numbers may be moved by rounded constants, and by the last steps of an iteration."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import lsq_linear

from fintui.features.check.study.altered import resized, with_radiation
from fintui.features.check.study.mesh import Mesh
from fintui.features.check.study.readings import Reading
from fintui.model.sections import Uniform
from fintui.physics.arrays import Array
from fintui.physics.ends import Held
from fintui.physics.fin import Fin
from fintui.physics.surfaces import SIGMA

ROUGH_SIGMA = 5.7e-8


class Harmless(NamedTuple):
    """What each harmless approximation adds to the θ of one mesh's nodes."""

    shifts: Array  # columns, of which any part is allowed, with either sign
    offsets: list[Array]  # of which one may be taken whole
    blur: float  # the mesh's own

    @property
    def reach(self) -> float:
        """The most that all of them together move a node, with some to spare, in K."""
        return 1.5 * float(np.abs(self.shifts).sum(axis=1).max() + np.abs(self.offsets).max())

    def move(self, reading: Reading, excess: Array, leeway: float) -> float | None:
        """How far they must move these θ to give the student's, in K.

        It is None if they cannot. Their effects are added as if linear, hence some `leeway`.
        """
        shifts, weights = self.shifts, 1 / (reading.tolerance + 1e-4 * np.abs(self.shifts).max())
        for offset in self.offsets:
            gap = reading.excess - excess - offset
            if (np.abs(gap) <= reading.tolerance + self.reach).all():
                moved = shifts @ lsq_linear(shifts * weights[:, None], gap * weights, (-1, 1), method="bvls").x
                size = float(np.abs(moved + offset).max())
                if (np.abs(gap - moved) <= reading.tolerance + leeway * size + 0.1 * self.blur).all():
                    return size
        return None


def harmless_changes(mesh: Mesh) -> Harmless:
    """The effect of each harmless approximation, found by solving the fin with it."""
    fin, section, right = mesh.fin, mesh.fin.section, mesh.right_answer(mesh.usual)

    def moved(changed: Fin) -> Array:
        excess = mesh.solved(mesh.usual, changed)
        if excess is None:
            return np.zeros_like(right)
        return excess - right

    along = mesh.grid.x[mesh.grid.nodes] / section.length
    slowest = np.sin(along * np.pi * (1 if isinstance(fin.tip, Held) else 0.5))
    short_pi = 1.1 * (1 - 3.14 / np.pi)
    area, perimeter = (max(_rounding(size), short_pi) for size in (section.base_area, section.base_perimeter))
    if fin.linear and isinstance(section, Uniform):  # a rounded m or m² acts as a wrong perimeter does
        perimeter = max(perimeter, _rounding(fin.m**2), 2 * _rounding(fin.m))
    shifts = [mesh.blur * slowest, moved(resized(fin, area=1 + area)), moved(resized(fin, perimeter=1 + perimeter))]
    offsets = [np.zeros_like(right)]
    if radiation := fin.sides.radiation:
        rough_sigma = replace(radiation, emissivity=radiation.emissivity * ROUGH_SIGMA / SIGMA)
        offsets.append(moved(with_radiation(fin, rough_sigma)))
        in_273 = moved(with_radiation(fin, replace(radiation, fluid_temp=fin.fluid_temp - 0.15)))
        shifts += [offsets[-1] / 20, 1.05 * in_273]  # the first covers 5.67e-8
    if not fin.linear:
        errors = (excess - right for excess in mesh.passes(mesh.usual, max(fin.given_excesses, default=0.0)))
        shifts += [error for error in errors if np.abs(error).max() < 2 * mesh.blur][:1]
    return Harmless(np.transpose(shifts), offsets, mesh.blur)


def _rounding(value: float) -> float:
    """How much a value is changed, relatively, by keeping three figures."""
    if not value:
        return 0.0
    return 1.1 * abs(float(f"{value:.3g}") / value - 1)
