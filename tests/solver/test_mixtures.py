"""Random mixtures of bases, resistances, arrays, sources and surface laws."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

import fintui
from fintui.model.schemes import SCHEMES
from fintui.model.shapes import SHAPES
from fintui.solver.exact.reference import reference
from tests.support.boundary_value import bare_wall_loss, collocation
from tests.support.strategies import random_problem

HEATS = ("heat_rate", "tip_loss", "heat_generated")
TEMPS = ("root_temp", "wall_temp", "base_temp", "tip_temp", "max_temp")


def results(solution, names):
    return [getattr(solution, name) for name in names]


def scales(exact):
    """The largest heat rate, and the largest difference in temperature."""
    temps = [getattr(exact, name) for name in TEMPS]
    return max(abs(getattr(exact, name)) for name in (*HEATS, "side_loss")), np.ptp([*temps, exact.fin.fluid_temp])


@pytest.mark.parametrize("seeds", [range(start, start + 40) for start in range(0, 160, 40)])
@pytest.mark.slow
def test_the_exact_solution_is_that_of_an_independent_solver(seeds):
    for case in map(random_problem, seeds):
        exact = fintui.solve(case).exact
        (right, temp), (heat, span) = collocation(case, exact), scales(exact)
        for names, within in ((HEATS, 1e-6 * heat + 1e-9), (TEMPS, 1e-6 * span + 1e-7)):
            assert results(exact, names) == approx([right[name] for name in names], abs=within), case
        assert (exact.probe_temp, exact.max_temp) == approx(
            temp([case.probe, exact.max_temp_x]), abs=1e-6 * span + 1e-7
        )
        if exact.array:
            assert (exact.array.heat_rate, exact.array.fins) == approx(
                (right["total"], right["fins"]), rel=1e-6, abs=1e-6
            ), case
            has_bare_wall = case.base in ("temperature", "convective")
            assert exact.array.bare_heat_rate == (approx(bare_wall_loss(case)) if has_bare_wall else None), case


@pytest.mark.slow
def test_every_closed_form_is_the_references():
    closed = 0
    for seed in range(300):
        linear = dict.fromkeys(["emissivity", "surroundings_temp", "k_slope", "h_exponent", "h_excess"])
        case = random_problem(seed, list(SHAPES)).replace(**linear)
        exact = fintui.solve(case).exact
        if exact.method == "closed-form":
            closed += 1
            profile, (heat, span) = reference(exact.fin), scales(exact)
            x = np.linspace(0, 0.99, 12) * case.length
            assert exact.temp(x) == approx(profile.excess(x) + case.fluid_temp, abs=1e-7 * span + 1e-9), case
            assert exact.heat_flow(x) == approx(profile.flow(x), abs=1e-6 * heat + 1e-12), case
        else:
            assert not SHAPES[case.shape].uniform, case
    assert closed > 200


@pytest.mark.slow
def test_each_scheme_reaches_the_exact_solution_and_its_balance_closes():
    problems = [random_problem(seed, [shape for shape in SHAPES if shape != "parabolic"]) for seed in range(150)]
    for case in (problem.replace(scheme=scheme) for problem in problems for scheme in SCHEMES):
        coarse, fine = fintui.solve(case.replace(cells=7)), fintui.solve(case.replace(cells=4000))
        heat, span = scales(fine.exact)
        for names, within in ((HEATS, 1e-5 * heat + 1e-10), ((*TEMPS, "probe_temp"), 5e-4 * span + 1e-9)):
            assert results(fine, names) == approx(results(fine.exact, names), abs=within), case
        for result in (coarse, coarse.exact):
            lost = result.side_loss + result.tip_loss
            assert result.heat_rate + result.heat_generated == approx(lost, abs=1e-9 * heat + 1e-11), case


@pytest.mark.parametrize("exponent", [-0.25, 0.25, 2])
def test_a_fin_that_nothing_drives_is_at_the_fluids_temperature(exponent):
    pin = fintui.Case(length=0.1, diameter=0.01, k=50, h=10, h_exponent=exponent, fluid_temp=21, base="adiabatic")
    solution = fintui.solve(pin)
    assert (solution.tip_temp, solution.exact.root_temp, solution.exact.side_loss) == (21, 21, 0)


def test_no_heat_crosses_an_insulated_base_whatever_stands_behind_it():
    wire = fintui.Case(length=0.1, diameter=0.001, k=20, h=30, fluid_temp=20, generation=2e7, base="adiabatic")
    exact = fintui.solve(wire.replace(contact_resistance=1e-4, wall_resistance=3)).exact
    assert (exact.heat_rate, exact.resistance, exact.base_temp) == (0, None, exact.root_temp)


def test_a_slab_cannot_be_infinite():
    with pytest.raises(fintui.InputError, match="cooled sides"):
        fintui.Case(shape="slab", length=0.1, k=1, base_temp=50, tip="infinite")


def test_a_coarse_mesh_is_warned_of_when_the_heat_is_set():
    rod = fintui.Case(length=0.5, diameter=0.005, k=15, h=40, fluid_temp=20, base_power=1)  # mL = 23
    assert [notice.code for notice in fintui.solve(rod).warnings] == ["coarse-mesh"]
    assert not fintui.solve(rod.replace(cells=200)).warnings


def test_a_slab_may_be_as_large_as_a_wall():
    wall = fintui.Case(shape="slab", area=15, length=0.3, k=0.9, base_temp=16, tip="temperature", tip_temp=2)
    solution = fintui.solve(wall)
    assert solution.heat_rate == approx(0.9 * 15 * 14 / 0.3) and not solution.warnings


def test_a_wall_too_small_for_one_fin_is_warned_of():
    pins = fintui.Case(length=0.03, diameter=0.003, k=200, h=30, fluid_temp=20, base_temp=80, pitch=0.02)
    (notice,) = fintui.solve(pins.replace(wall_area="100 mm2")).warnings
    assert "only 0.25 of a fin" in notice.message


def test_a_fin_that_loses_just_what_it_makes_takes_no_heat():
    rod = fintui.Case(length=0.1, diameter=0.01, k=200, h=25, fluid_temp=20, base_temp=100, tip="adiabatic")
    exact = fintui.solve(rod.replace(generation=25 * 80 * 4 / 0.01)).exact  # hθp/A
    assert (exact.heat_rate, exact.resistance) == (0, None)


@pytest.mark.parametrize("exponent", [-0.25, 0.25])
@pytest.mark.parametrize("base_excess", [-0.01, -0.5, -20])
def test_a_fin_that_crosses_the_fluids_temperature_keeps_its_accuracy(exponent, base_excess):
    bar = fintui.Case(shape="custom", area=1e-5, perimeter=0.015, length=0.04, k=60, h=100, fluid_temp=0, base_temp=1)
    bar = bar.replace(h_exponent=exponent, h_excess=50, base_temp=base_excess, tip="temperature", tip_temp=2)
    exact = fintui.solve(bar).exact

    def slopes(x, state):
        excess, flow = state
        return -flow / (60 * 1e-5), -0.015 * 100 * np.sign(excess) * abs(excess) ** (1 + exponent) / 50**exponent

    shot = solve_ivp(slopes, [0, 0.04], [base_excess, exact.heat_rate], method="DOP853", rtol=1e-12, atol=1e-12)
    assert shot.y[0, -1] == approx(2, abs=1e-6 * (2 - base_excess))
