import numpy as np
import pytest
from pytest import approx

import fintui
from fintui.model.schemes import SCHEMES
from tests.support.fins import HOT_POOR_CONDUCTOR, PIN, PLATE
from tests.support.strategies import random_fin, random_problem


def test_five_cells_by_hand(cli):
    data = cli("equations five-cells --format json").json
    assert (data["a_west"], data["a_east"]) == (approx([0, 5, 5, 5, 5]), approx([5, 5, 5, 5, 0]))
    assert data["a_p"] == approx([15.8, 10.8, 10.8, 10.8, 5.8 + 20 / 202])
    assert data["b"] == approx([1016, 16, 16, 16, 16 + 400 / 202])


@pytest.mark.slow
def test_the_system_gives_the_nodes_of_any_fin():
    for seed in range(200):
        case = random_fin(seed).replace(cells=1 + seed % 9, grading=[1, 5][seed % 2])
        system = fintui.equations(case)
        matrix = np.diag(system.a_p) - np.diag(system.a_west[1:], -1) - np.diag(system.a_east[:-1], 1)
        assert np.linalg.solve(matrix, system.b) == approx(fintui.solve(case).nodes.temp, abs=1e-7), case


@pytest.mark.slow
@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_system_gives_the_nodes_with_any_base_and_source(scheme):
    for seed in range(60):
        case = random_problem(seed).replace(scheme=scheme, cells=1 + seed % 7, grading=[1, 5][seed % 2])
        system = fintui.equations(case)
        matrix = np.diag(system.a_p) - np.diag(system.a_west[1:], -1) - np.diag(system.a_east[:-1], 1)
        assert np.linalg.solve(matrix, system.b) == approx(system.solution.nodes.temp, abs=1e-6), case


def test_a_heated_plate_has_the_coefficients_of_the_worked_example(cli):
    plate = "--shape slab --length 20mm --k 0.5 --generation 1e6 --base-temp 100 --tip temperature --tip-temp 200"
    data = cli(f"equations {plate} --cells 5 --format json").json
    assert np.multiply(data["a_p"], 0.5) == approx([375, 250, 250, 250, 375])  # k/Δx = 125, and twice that at a face
    assert np.multiply(data["b"], 0.5) == approx([29000, 4000, 4000, 4000, 54000])  # gΔx = 4000


def test_the_iteration_with_a_power_law_starts_from_the_h_of_the_base():
    history = fintui.equations(PIN.replace(h=4, h_exponent=0.25, base_temp=101, fluid_temp=20)).iteration
    assert history.converged and history.passes[0].h_c_last == approx(4 * 81**0.25)


def test_an_iteration_that_swings_out_of_range_stops_with_finite_numbers():
    heated = PIN.replace(base="power", base_power=5, h_exponent=2, h_excess=100, cells=2)
    history = fintui.equations(heated).iteration
    assert not history.converged and len(history.passes) < 100
    assert np.isfinite([step.change for step in history.passes]).all()


def test_the_students_iteration_is_slower_than_newtons_and_may_fail():
    history = fintui.equations(PLATE).iteration
    assert history.converged and 7 <= len(history.passes) <= 11 and len(history.newton_changes) <= 5
    assert history.passes[0].h_r_last == approx(0.7 * 5.670374419e-8 * (673.15**2 + 288.15**2) * (673.15 + 288.15))
    assert not fintui.equations(HOT_POOR_CONDUCTOR).iteration.converged
    assert fintui.equations(PIN).iteration is None
