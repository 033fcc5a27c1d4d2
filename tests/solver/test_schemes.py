"""Finite volumes, finite differences and finite elements."""

import pickle

import numpy as np
import pytest
import skfem
from pytest import approx

import fintui
from fintui.model.schemes import SCHEMES
from tests.support.course_schemes import area_and_perimeter, course_solution
from tests.support.fins import BAR, PIN, PLATE, ROD, TIPS
from tests.support.oracles import first_integral, textbook
from tests.support.strategies import UNIFORM, random_fin

ON_THE_ENDS = ["finite-difference", "finite-element"]


def test_differences_between_two_walls():
    bar = BAR.replace(area=1, perimeter=1, length=10, h=1, base_temp=40, tip="temperature", tip_temp=200)
    solution = fintui.solve(bar.replace(scheme="finite-difference"))
    assert solution.nodes.x == approx([0, 2, 4, 6, 8, 10])
    assert solution.nodes.temp == approx([40, 65.969834366777, 93.778462108224, 124.538228334, 159.47952369314, 200])
    assert solution.heat_rate == approx(-1278.491718338832, rel=1e-12)


@pytest.mark.parametrize("scheme", ON_THE_ENDS)
@pytest.mark.slow
def test_the_nodes_and_the_heat_rate_are_those_of_a_courses_own_program(scheme):
    for seed in range(100):
        case = random_fin(seed).replace(scheme=scheme, cells=3 + seed % 6, grading=[1, 4, 0.5][seed % 3])
        solution = fintui.solve(case)
        if solution.nodes.temp.min() < -273:  # elements that undershoot 0 K have no fourth power to agree on
            continue
        x, temps, heat_rate = course_solution(case, start=solution.nodes.exact)
        assert solution.nodes.x == approx(x, rel=1e-12), case
        assert solution.nodes.temp == approx(temps, abs=1e-6), case
        assert solution.heat_rate == approx(heat_rate, rel=1e-7), case


def test_the_elements_are_scikit_fems():
    case = ROD.replace(shape="cone", scheme="finite-element", cells=6)
    basis = skfem.Basis(skfem.MeshLine(np.linspace(0, case.length, 7)), skfem.ElementLineP1(), intorder=3)

    @skfem.BilinearForm
    def fin(u, v, w):
        area, perimeter = area_and_perimeter(case, w.x[0])
        return case.k * area * u.grad[0] * v.grad[0] + case.h * perimeter * u * v

    excess = skfem.solve(*skfem.condense(fin.assemble(basis), x=np.full(7, 80.0), D=np.array([0])))
    assert fintui.solve(case).nodes.temp == approx(20 + excess, abs=1e-10)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.slow
def test_the_order_is_two_and_the_limit_is_the_exact_solution(scheme):
    for seed in range(120):
        case = random_fin(seed, [*UNIFORM, "annular", "triangular", "cone"]).replace(scheme=scheme)
        cells = max(fintui.mesh(case, [1], tolerance=1e-4).cells_needed, 50)
        study = fintui.mesh(case, [cells, 2 * cells, 4 * cells], tolerance=0.5)
        scale = abs(study.exact.side_loss) + abs(study.exact.tip_loss)
        # Elements on a nearly isothermal wedge leave no error but round-off, and so show no order.
        assert study.order == approx(2, abs=0.1) or abs(study.rows[-1].heat_rate_error) < 1e-12, case
        assert study.extrapolated_heat_rate == approx(study.exact.heat_rate, abs=1e-6 * scale), case


@pytest.mark.parametrize("scheme", ON_THE_ENDS)
@pytest.mark.parametrize("tip", TIPS)
def test_the_nodes_errors_are_of_second_order(scheme, tip):
    coarse, fine = (fintui.solve(ROD.replace(**tip, scheme=scheme, cells=cells)) for cells in (100, 200))
    assert np.log2(coarse.max_error / fine.max_error) == approx(2, abs=0.02)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_heat_balance_closes(scheme):
    """What the system's first row says that the base supplies is what the surfaces and the tip lose."""
    for seed in range(100):
        case = random_fin(seed).replace(scheme=scheme, cells=1 + seed % 30, grading=[1, 6, 0.3][seed % 3])
        solution = fintui.solve(case)
        system, excess = solution.steady.system, solution.steady.excess
        supplied = system.a_east[0] * (excess[0] - excess[1]) - system.s_u[0] - system.s_p[0] * excess[0]
        scale = abs(solution.side_loss) + abs(solution.tip_loss) + abs(solution.radiation_loss)
        assert supplied == approx(solution.side_loss + solution.tip_loss, abs=1e-8 * scale), case
        cooled = solution.heat_rate if case.tip == "convective" else solution.side_loss
        assert solution.convection_loss + solution.radiation_loss == approx(cooled, abs=1e-12 * scale), case


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("tip", [{"tip": "adiabatic"}, {"tip": "convective"}, {"tip": "temperature", "tip_temp": 250}])
def test_round_off_does_not_spoil_a_million_cells(scheme, tip):
    case = PIN.replace(scheme=scheme, cells=1_000_000, **tip)
    solution = fintui.solve(case)
    assert solution.max_error < 1e-10
    assert solution.heat_rate == approx(textbook(case)[0], rel=1e-11)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.slow
def test_nor_a_million_cells_that_radiate_and_whose_k_varies(scheme):
    case = PLATE.replace(scheme=scheme, cells=1_000_000, k_slope=-0.001)
    solution = fintui.solve(case)
    assert (solution.heat_rate, solution.tip_temp) == approx(first_integral(case), rel=1e-11)
    assert solution.iterations <= 7


@pytest.mark.parametrize("scheme", ON_THE_ENDS)
@pytest.mark.slow
def test_a_wild_fin_gives_finite_numbers_or_blames_its_mesh(scheme):
    missed = 0
    for seed in range(200):
        case = random_fin(seed, decades=2.5).replace(scheme=scheme, cells=[1, 2, 20][seed % 3])
        try:
            solution = fintui.solve(case)
        except fintui.NoAnswerError as error:
            assert "This fin has an answer" in str(error), case
            missed += 1
        else:
            assert np.isfinite([solution.heat_rate, *solution.nodes.temp]).all(), case
    # Differences keep between the given temperatures. Coarse elements overshoot, and may reach a k of 0.
    assert missed <= (0 if scheme == "finite-difference" else 10)


@pytest.mark.parametrize("spelling", ["FD", "fdm", "finite differences", "Finite_Difference", "differences"])
def test_a_scheme_has_the_usual_spellings(spelling):
    assert fintui.solve(BAR.replace(scheme=spelling)).scheme == "finite-difference"


def test_a_solution_can_go_to_another_process():
    solution = pickle.loads(pickle.dumps(fintui.solve(PLATE.replace(scheme="finite-element"))))
    assert (solution.exact.temp(0), solution.steady.excess[0]) == approx((400, 375))
