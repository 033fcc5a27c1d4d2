"""Every likely way to take a student's numbers: their unit, their order, and the mesh that they are on."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fintui.features.check.study.layouts import Layout, agreement, last_digit, own_layouts, regular_layouts
from fintui.model import units
from fintui.physics.arrays import Array
from fintui.solver.exact import Exact
from fintui.tables.printouts.nodal_values import Nodal


class Values(NamedTuple):
    """The rows as excess temperatures, in order from base to tip."""

    excess: Array
    tolerance: Array  # each one's last digit, in K
    x: Array | None  # in whatever unit
    words: str  # how they were taken, or "" for °C from base to tip


class Reading(NamedTuple):
    """The rows as the temperatures of one mesh's nodes."""

    layout: Layout
    excess: Array
    tolerance: Array
    words: str
    by_x: bool | None  # whether the rows' own x say so; None if they have none
    whole: Layout | None = None  # the student's own mesh, if this reading has only some of its nodes

    def misfit(self, excess: Array) -> float:
        """The largest difference from these θ, in last digits. Up to 1, they are the same."""
        return float((np.abs(self.excess - excess) / self.tolerance).max())

    def distance(self, excess: Array) -> float:
        """The largest difference from these θ, in K."""
        return float(np.abs(self.excess - excess).max())


def _scales(given: Nodal, exact: Exact) -> Iterator[tuple[float, float, str]]:
    """Each scale of temperature: the excess in K is (value − zero) × size."""
    fluid = exact.fin.fluid_temp
    if given.unit:
        named = [given.unit]
    else:
        named = list(units.TEMPERATURE.units.values())
    for unit in named:
        words = "" if unit.symbol == "°C" else f"Read as {unit.symbol}."
        yield unit.from_base(fluid), unit.scale, words
        if unit.symbol == "K":
            yield fluid + 273, 1.0, "Read as K, with 273 in place of 273.15."
    for size, symbol in ((1.0, "K"), (units.RANKINE, "°F")):
        if given.unit is None or given.unit.scale == size:
            yield 0.0, size, f"Read as T − Fluid T, in {symbol}."
    if given.unit is None and (base := exact.fin.held.get(0)):
        yield 0.0, base, "Read as (T − Fluid T) ÷ (Base T − Fluid T)."


def possible_values(given: Nodal, exact: Exact) -> list[Values]:
    """The numbers on each scale of temperature, from base to tip and then from tip to base."""
    count = len(given.values)
    found: dict[tuple[float, ...], Values] = {}
    for order, order_words in ((slice(None), ""), (slice(None, None, -1), "Read from tip to base.")):
        for zero, size, words in _scales(given, exact):
            excess = (given.values[order] - zero) * size
            round_off = 1e-9 * (np.abs(excess) + units.KELVIN) * max(1, (count / 2000) ** 2)
            tolerance = given.steps[order] * abs(size) + round_off
            for end, held in exact.fin.held.items():
                if count > 1 and abs(excess[end] - held) <= tolerance[end]:  # %g prints 100.000 as 100
                    tolerance[end] = min(tolerance[end], 10 * tolerance[1 if end == 0 else -2])
            x = None if given.x is None else given.x[order]
            values = Values(excess, tolerance, x, f"{words} {order_words}".strip())
            found.setdefault((order.step, round(zero, 9), round(size, 9)), values)
    return list(found.values())


def likeliest_values(candidates: list[Values], exact: Exact) -> list[Values]:
    """Those of the candidates that wrong numbers could be. Whatever the mistake, the first is near the base's."""
    base, count = exact.fin.held.get(0), len(candidates[0].excess)
    if on_base := [each for each in candidates if base is not None and _is_at(each, 0, base)]:
        return on_base[:2]
    right = exact.temp((np.arange(count) + 0.5) / count * exact.fin.section.length) - exact.fin.fluid_temp
    limits = [right.min(), right.max(), *exact.fin.given_excesses]

    def offset(values: Values) -> float:
        return float(abs(values.excess[0] - right[0]) + np.abs(values.excess - right).mean())

    def within_reason(values: Values) -> bool:
        margin = 0.05 * np.ptp(limits)
        return bool(min(limits) - margin <= values.excess.min() and values.excess.max() <= max(limits) + margin)

    nearest = sorted(candidates, key=offset)
    likely = [each for each in nearest[:2] if offset(each) <= 3 * offset(nearest[0])]
    plain = candidates[0]
    if plain.x is not None:  # few people measure x from the tip, so the rows may be wrong and not reversed
        forward = min(candidates[: len(candidates) // 2], key=offset)
        if not any(each is forward for each in likely):
            likely.append(forward)
    if within_reason(plain) or offset(plain) <= 3 * offset(nearest[0]) + 2:
        return [plain, *(each for each in likely if each is not plain)]
    return likely


def other_values(candidates: list[Values], likely: list[Values], exact: Exact) -> list[Values]:
    """The rest of the candidates that are above absolute zero, those most like the right temperatures first."""
    fin, count = exact.fin, len(candidates[0].excess)
    right = exact.temp(np.array([0.5, count - 0.5]) / count * fin.section.length) - fin.fluid_temp

    def oddness(values: Values) -> tuple[bool, float]:
        runs_backward = (values.excess[0] - values.excess[-1]) * (right[0] - right[-1]) < 0
        return bool(runs_backward), float(abs(values.excess[0] - right[0]))

    rest = [values for values in candidates if not any(values is each for each in likely)]
    return sorted((each for each in rest if each.excess.min() + fin.fluid_temp > -units.KELVIN - 1), key=oddness)


def is_in_range(values: Values, exact: Exact) -> bool:
    """Whether these could be right temperatures, even of a very coarse mesh."""
    fin = exact.fin
    x, step = np.linspace(0, fin.section.length, 50, retstep=True)
    temps = exact.temp(x) - fin.fluid_temp
    low, high = min(temps.min(), *fin.given_excesses, np.inf), max(temps.max(), *fin.given_excesses, -np.inf)
    margin = 0.5 * (high - low) + values.tolerance.max()
    if 0 not in fin.held:  # a two-point difference there keeps the base's slope for a whole interval
        margin += abs(temps[1] - temps[0]) / step * fin.section.length / max(len(values.excess) - 1, 1)
    return bool(low - margin <= values.excess.min() and values.excess.max() <= high + margin)


def ends_like_exact(values: Values, exact: Exact) -> bool:
    """Whether the first and last rows are near the exact temperatures of the ends, as on a fine mesh they must be."""
    fin, excess = exact.fin, values.excess
    right = exact.temp(np.array([0, fin.section.length])) - fin.fluid_temp
    allowed = 3 * np.abs(excess[[0, -1]] - excess[[1, -2]]) + 0.005 * np.ptp(excess) + values.tolerance.max()
    return bool((np.abs(excess[[0, -1]] - right) <= allowed).all())


def _is_at(values: Values, row: int, excess: float) -> bool:
    return bool(abs(values.excess[row] - excess) <= values.tolerance[row])


def _could_be_face(values: Values, row: int, layout: Layout, exact: Exact) -> bool:
    """Whether the first or last row could be an end's face. Programs work that out in many ways, or copy a cell."""
    if row in exact.fin.held:
        return _is_at(values, row, exact.fin.held[row])
    if row == 0 or len(values.excess) < 3 or _is_at(values, row, 0.0):  # a tip may be held at Fluid T by mistake
        return True
    beyond, cell, face = values.excess[-3:]
    right_drop = np.ptp(exact.temp(layout.rows[-2:]))  # which is large if the tip loses much heat
    return bool(abs(face - cell) <= max(0.8 * abs(cell - beyond), 1.5 * right_drop) + 2 * values.tolerance[row])


def _on_nodes(values: Values, layout: Layout, exact: Exact, by_x: bool | None) -> tuple[Array, Array] | None:
    """θ and its tolerance at the layout's nodes, with faces dropped and held ends added. None if they do not fit."""
    excess, tolerance, held = values.excess, values.tolerance, exact.fin.held
    for end, rows in ((0, layout.base_rows), (-1, layout.tip_rows)):
        if rows == 1:
            if (end in held or not by_x) and not _could_be_face(values, end, layout, exact):
                return None
            excess, tolerance = np.delete(excess, end), np.delete(tolerance, end)
        elif rows == -1:
            place = 0 if end == 0 else len(excess)
            excess, tolerance = np.insert(excess, place, held[end]), np.insert(tolerance, place, tolerance[end])
    return excess, tolerance


def _position_words(words: str) -> str:
    if words in ("", "x in m"):
        return ""
    return f"Your positions are {words}."


def readings_of(values: Values, exact: Exact, grading: float) -> list[Reading]:
    """The values on each mesh that they could belong to. Those that their own x agree with come first."""
    fin, x = exact.fin, values.x
    layouts: list[tuple[Layout, str, bool | None, Array | float]] = []
    for layout in regular_layouts(fin, len(values.excess), list(dict.fromkeys([grading, 1.0]))):
        column = "" if x is None else agreement(fin, layout, x)
        if column is None:
            layouts.append((layout, "", False, 0.0))
        elif column:
            layouts.append((layout, column, True, 0.0))
        else:
            layouts.append((layout, "", None, 0.0))
    if x is not None and all(by_x is False for _, _, by_x, _ in layouts):
        for layout, words in own_layouts(fin, x):
            # These x are the mesh, so their rounding moves the temperatures.
            slack = fin.section.length * max(last_digit(x) / np.abs(x).max(), 2e-5)  # %g keeps six figures
            layouts.append((layout, words, True, np.abs(np.gradient(values.excess, layout.rows)).max() * slack / 2))
    readings = []
    for layout, words, by_x, blur in layouts:
        if on_nodes := _on_nodes(values._replace(tolerance=values.tolerance + blur), layout, exact, by_x):
            sentences = " ".join(filter(None, [values.words, _position_words(words), layout.words]))
            readings.append(Reading(layout, *on_nodes, sentences, by_x))
    return sorted(readings, key=lambda reading: not reading.by_x)


def likeliest_readings(readings: list[Reading], held: dict[int, float]) -> list[Reading]:
    """Those of one set of values' readings on which to look for a mistake, the likeliest first."""
    if by_x := [reading for reading in readings if reading.by_x]:
        return by_x

    def doubts(reading: Reading) -> int:
        """How many held ends it is wrong about: a node there with another value, or a cell with the same."""
        layout = reading.layout
        count = 0
        for end, excess in held.items():
            is_at_end = abs(reading.excess[end] - excess) <= reading.tolerance[end]
            rows = layout.base_rows if end == 0 else layout.tip_rows
            if rows == -1:
                inner = 1 if end == 0 else -2
                count += abs(reading.excess[inner] - excess) <= reading.tolerance[inner]
            elif not rows:
                count += is_at_end == layout.centres
        return count

    fewest = min(map(doubts, readings))
    return [reading for reading in readings if doubts(reading) == fewest]
