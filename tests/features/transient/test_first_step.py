"""Every formula of a run's first step, evaluated from the numbers that are printed above it."""

import re
from itertools import product

import numpy as np
import pint
import pytest
import typst
from pytest import approx

import fintui
from fintui.blocks.display import Display
from fintui.blocks.view import Formula, Heading
from fintui.features.transient.views.first_step import first_step_view
from fintui.model.schemes import SCHEMES
from fintui.render.formula import as_latex, as_typst, parse
from tests.support import printed
from tests.support.conversions import SYSTEMS, Converted
from tests.support.expressions import read_side
from tests.support.timed_fins import SLAB

METHODS = ("explicit", "implicit", "crank-nicolson")
PINT = pint.UnitRegistry()
# Each symbol's unit as it must be printed, in SI and in US units.
UNITS = {
    "k": ("W/m·K", "Btu/h·ft·°F"),
    "ρ": ("kg/m³", "lb/ft³"),
    "c": ("J/kg·K", "Btu/lb·°F"),
    "α": ("m²/s", "ft²/h"),
    "Δt|Δt_max": ("s", "h"),
    "Δx|w": ("m", "ft"),
    "a_.*": ("m^-1", "ft^-1"),
    "b|G": ("K/m", "°F/ft"),
    "T_.*": ("°C", "°F"),
    "Fo": ("", ""),
}


class Known(dict):
    """The symbols so far. Each number that is put in for one is taken as it stands."""

    def unrounded(self, value, slack):
        return value


def _read(side):
    """A raised 0 marks the old time, and is no power."""
    return read_side(re.sub(r"_(\w)\^0", r"_{\1old}", side))


def _value(side, known):
    return sum(term(known) for term in side.terms)


def worked(blocks, system):
    """Checks each formula, and gives the symbols as they stand at the end of each heading's part."""
    known, parts = Known(), {}
    for block in blocks:
        if isinstance(block, Heading):
            part = parts[block.text] = {}
        elif isinstance(block, Formula):
            (name,), *middle, last = _read(block.sides[0]).symbols, *map(_read, block.sides[1:])
            unit = next(pair for pattern, pair in UNITS.items() if re.fullmatch(pattern, name))
            assert last.unit == unit[SYSTEMS.index(system)], block
            if middle:
                in_symbols, in_numbers = (_value(side, known) for side in middle)
                assert in_numbers == approx(in_symbols, rel=1e-12) and not middle[1].symbols, block
                rounded = (Known(known | {each: known[each] * (1 + 5e-6)}) for each in set(middle[0].symbols))
                slack = sum(abs(_value(middle[0], each) - in_symbols) for each in rounded)
                assert float(last.number) == approx(in_symbols, abs=slack + 6e-6 * abs(in_symbols) + 1e-9), block
            known[name] = part[name] = float(last.number)
    return parts


def runs(scheme, method):
    """Every kind of base, resistance, source and law, on several meshes, and some with a period."""
    first = list(product(SCHEMES, METHODS)).index((scheme, method))
    for turn, case in enumerate(printed.fins(printed.MIXED)[first::9]):
        case = case.replace(scheme=scheme, initial_temp=67, **printed.MESHES[turn % 5])
        case = case.replace(diffusivity=1.3e-5) if turn % 4 == 3 else case.replace(density=7300, specific_heat=510)
        if turn % 3 == 1:
            case = case.replace(period=47, base_swing=19, duty=0.3)
        yield fintui.transient(case, step=3.7, times=3.7, method=method)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.slow
def test_each_formula_holds_and_ends_on_the_solvers_temperature(scheme, method):
    checked = 0
    for result, system in product(runs(scheme, method), SYSTEMS):
        case, us = Converted(result.case, system), system == "us"
        parts = worked(first_step_view(result, Display(system)).blocks, system)
        fourier = parts["The Fourier number"]
        alpha = result.case.diffusivity or result.case.k / 7300 / 510
        assert fourier["α"] == approx(PINT.Quantity(alpha, "m**2/s").m_as("ft**2/hour") if us else alpha, rel=1e-5)
        assert fourier["Δt"] == approx(3.7 / 3600 if us else 3.7, rel=1e-5)
        assert fourier["Fo"] == approx(result.fourier, rel=1e-5)
        if len(parts) == 1:  # both nodes are held
            continue
        heading = list(parts)[1]
        node, index = parts[heading], int(re.search(r"\d+", heading)[0]) - 1
        assert node["T_P"] == approx(case.convert(result.temp[0, index], "temperature"), rel=1e-5), case
        assert node["T_Pold"] == approx(case.convert(67, "temperature"))
        if result.problem.fin.linear:
            steady = fintui.equations(result.case)
            assert node["a_P"] == approx(case.convert(steady.a_p[index], "inverse length"), rel=1e-5), case
            limit = parts["The stable step"].get("Δt_max", np.inf) * (3600 if us else 1)
            assert limit == approx(result.stable_step or np.inf, rel=1e-5), case
        checked += 1
    assert checked >= 18 * len(SYSTEMS)


def test_the_quenched_slab_of_the_books():
    """Its last cell has ρcΔx/Δt = 20,000 and k/Δx = 2,500 W/m²·K, which are here divided by k = 10."""
    result = fintui.transient(SLAB, step=2, times=40, method="explicit")
    parts = worked(first_step_view(result, Display("si")).blocks, "si")
    node = parts["Cell 5, which changes most"]
    assert (node["a_Pold"], node["a_W"], node["a_P"], node["T_P"]) == (2000, 250, 750, 150)
    assert (parts["The Fourier number"]["Fo"], parts["The stable step"]["Δt_max"]) == (0.125, 5.33333)


@pytest.mark.slow
def test_a_wrong_formula_is_noticed():
    blocks = first_step_view(next(runs("finite-volume", "implicit")), Display("si")).blocks
    for index, block in enumerate(blocks):
        if isinstance(block, Formula) and len(block.sides) == 4:
            name, symbols, numbers, value = block.sides
            wrong = Formula((name, f"1.01 ({symbols})", f"1.01 ({numbers})", value))
            with pytest.raises(AssertionError):
                worked([*blocks[:index], wrong], "si")


@pytest.mark.slow
def test_every_formula_can_be_typeset(tmp_path):
    results = [next(runs("finite-volume", method)) for method in METHODS]
    views = [first_step_view(result, Display(system)) for result, system in product(results, SYSTEMS)]
    sides = [parse(side) for view in views for b in view.blocks if isinstance(b, Formula) for side in b.sides]
    assert all(as_latex(side).isascii() for side in sides)
    (tmp_path / "all.typ").write_text("\n".join(f"$ {as_typst(side)} $" for side in sides), encoding="utf-8")
    assert typst.compile(str(tmp_path / "all.typ")).startswith(b"%PDF")
