"""`check` on programs that fill a matrix one interval at a time, for fins whose area changes."""

import numpy as np
import pytest

import fintui

LENGTH, K, H, BASE, FLUID = 0.06, 40, 60, 150, 20
FIN = {"length": LENGTH, "k": K, "h": H, "base_temp": BASE, "fluid_temp": FLUID, "tip": "adiabatic"}
# Each fin's case, A(x) and p(x).
TAPERS = {
    "trapezoid": (
        fintui.Case(shape="trapezoidal", thickness=0.006, tip_thickness=0.002, **FIN),
        lambda x: 0.006 - 0.004 * x / LENGTH,
        lambda x: 2 + 0 * x,
    ),
    "disc": (
        fintui.Case(shape="annular", diameter=0.04, thickness=0.003, **FIN),
        lambda x: 2 * np.pi * (0.02 + x) * 0.003,
        lambda x: 4 * np.pi * (0.02 + x),
    ),
}
LINK = np.array([[1, -1], [-1, 1]])


def matrix_of(shape, cells, area_at=0.5, elements=False):
    """The equations for θ, with each interval's A taken this part of the way along it."""
    _, area, perimeter = TAPERS[shape]
    x, dx = np.linspace(0, LENGTH, cells + 1, retstep=True)
    matrix = np.zeros((cells + 1, cells + 1))
    for i in range(cells):
        loss = np.diag(perimeter(x[i : i + 2])) / 2
        if elements:
            loss = perimeter(x[i] + dx / 2) * np.array([[2, 1], [1, 2]]) / 6
        matrix[i : i + 2, i : i + 2] += K * area(x[i] + area_at * dx) / dx * LINK + H * dx * loss
    return matrix


def check(shape, matrix, penalty=1e14):
    """The verdict on the solution, with the base held by a large number on the diagonal."""
    large, loads = penalty * matrix.max(), np.zeros(len(matrix))
    matrix[0, 0] += large
    loads[0] = large * (BASE - FLUID)
    return fintui.check(TAPERS[shape][0], [f"{temp:.4f}" for temp in FLUID + np.linalg.solve(matrix, loads)])


@pytest.mark.parametrize("shape", TAPERS)
@pytest.mark.parametrize("area_at", [0, 1])
def test_an_area_taken_at_a_node_passes_as_first_order(shape, area_at):
    result = check(shape, matrix_of(shape, 10, area_at))
    assert (result.verdict, result.scheme, result.order) == ("match", "finite-difference", 1)


def test_elements_that_are_each_uniform_pass_to_the_digit():
    result = check("disc", matrix_of("disc", 4, elements=True))
    assert (result.to_the_digit, result.scheme, result.order) == (True, "finite-element", 2)


@pytest.mark.parametrize("shape", TAPERS)
@pytest.mark.parametrize("cells", [4, 40])
@pytest.mark.slow
def test_the_penalty_method_passes_unless_its_number_is_far_too_small(shape, cells):
    result = check(shape, matrix_of(shape, cells, elements=True), penalty=1e4)
    assert (result.verdict, result.scheme, result.cells) == ("match", "finite-element", cells)
    assert "penalty" in result.remark
    assert check(shape, matrix_of(shape, cells, elements=True), penalty=1).verdict == "mismatch"


@pytest.mark.parametrize("shape", TAPERS)
@pytest.mark.parametrize("area_at", [-0.5, 1.5])
def test_areas_that_are_one_node_off_are_named(shape, area_at):
    result = check(shape, matrix_of(shape, 10, area_at))
    assert result.cause == "area-change"
    assert "from 0 or from 1" in result.explanations[0].fix
