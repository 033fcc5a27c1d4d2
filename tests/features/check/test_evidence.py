"""A match needs more than chance gives, an x that fits is believed, and each verdict is for a named problem."""

from pathlib import Path

import numpy as np
import pytest

import fintui
from fintui.work.case_file import open_case
from tests.support.check_rates import nonsense_counts, total
from tests.support.fins import BAR

LENGTH, M2, ALPHA, FLUID, RISE = 0.12, 4 * 30 / (50 * 0.008), 50 / (8000 * 500), 25, 150
PIN = fintui.Case(
    shape="pin", diameter=0.008, length=LENGTH, k=50, h=30, base_temp=175, fluid_temp=FLUID, tip="adiabatic"
).replace(density=8000, specific_heat=500)


def differences(intervals, m2=M2):
    """The matrix of θ″ − m²θ, with a ghost node at the tip and an empty row for the base."""
    dx, count = LENGTH / intervals, intervals + 1
    matrix = (np.eye(count, k=1) + np.eye(count, k=-1) - (2 + m2 * dx**2) * np.eye(count)) / dx**2
    matrix[-1, -2] *= 2
    matrix[0] = 0
    return matrix


def steady(intervals):
    matrix = differences(intervals)
    matrix[0, 0] = 1
    return FLUID + np.linalg.solve(matrix, RISE * np.eye(intervals + 1)[0])


def warmed(time, steps, weight, alpha=ALPHA, m2=M2, start=0.0):
    rates, one = alpha * differences(12, m2) * time / steps, np.eye(13)
    step = np.linalg.solve(one - weight * rates, one + (1 - weight) * rates)
    return FLUID + np.linalg.matrix_power(step, steps) @ np.r_[RISE, np.full(12, start)]


def written(temps, decimals=4):
    return [f"{temp:.{decimals}f}" for temp in temps]


@pytest.mark.parametrize(
    "text", ["0\n0\n0\n", "-1, -1\n", "n = 4;\nfor i = 2:n\n  A(i,i-1) = -1;\n  A(i,i+1) = -1;\nend\n"]
)
def test_a_few_numbers_that_some_reading_fits_are_no_match(text, cli, home):
    (home / "mine.txt").write_text(text)
    ran = cli("check five-cells --nodes mine.txt")
    assert ran.code and "Match" not in ran.out


def test_the_refusal_says_what_was_found():
    with pytest.raises(fintui.InputError, match=r"3 values, from 0 to 0.*chance"):
        fintui.check(BAR, [0, 0, 0])


def test_a_right_program_with_three_nodes_passes():
    assert fintui.check(PIN, written(steady(2), 1)).verdict == "match"


@pytest.mark.slow
def test_no_nonsense_passes():
    found = total(nonsense_counts(range(25)))
    assert (found["files"], found["match"]) == (25, 0)


@pytest.mark.parametrize("count", [6, 40])
def test_an_x_from_half_a_cell_to_the_tip_is_believed(count):
    dx = LENGTH / (count - 0.5)
    matrix = np.eye(count, k=1) + np.eye(count, k=-1) - (2 + M2 * dx**2) * np.eye(count)
    matrix[0, 0] -= 1
    matrix[-1, -2] = 2
    temps = FLUID + np.linalg.solve(matrix, -2 * RISE * np.eye(count)[0])
    x = (np.arange(count) + 0.5) * dx
    result = fintui.check(PIN, (written(x, 6), written(temps)))
    assert (result.verdict, result.warnings) == ("match", ())
    assert result.nodes.x[1:] == pytest.approx(x, abs=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize(("loss", "verdict"), [(1, "match"), (1.5, "mismatch")])
def test_elements_whose_base_is_slightly_off_are_checked_as_elements(loss, verdict):
    dx, matrix = LENGTH / 6, np.zeros((7, 7))
    for i in range(6):
        matrix[i : i + 2, i : i + 2] += np.array([[1, -1], [-1, 1]]) + loss * M2 * dx**2 / 6 * np.array(
            [[2, 1], [1, 2]]
        )
    matrix[0, 0] += 2e4
    temps = FLUID + np.linalg.solve(matrix, 2e4 * RISE * np.eye(7)[0])
    result = fintui.check(PIN.replace(scheme="finite-element"), written(temps, 3))
    assert 174.99 < temps[0] < 174.998
    assert (result.verdict, result.scheme) == (verdict, "finite-element")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("steps", "weight", "words"),
    [
        (8, 1, "implicit time steps of 25 s"),
        (80, 0, "explicit time steps of 2.5 s"),
        (10, 0.5, "Nicolson"),
        (2000, 0, "short"),
    ],
)
def test_sound_steps_pass_and_are_named(steps, weight, words):
    result = fintui.check(PIN, written(warmed(200, steps, weight)), time="200 s")
    assert (result.verdict, result.time, result.scheme) == ("match", 200, "finite-difference")
    assert words in result.method


@pytest.mark.slow
@pytest.mark.parametrize(
    ("temps", "cause"),
    [
        (warmed(200, 200, 1, alpha=1.3 * ALPHA), "wrong-time"),
        (warmed(200, 200, 1, m2=3 * M2), "loss-term"),
        (warmed(200, 200, 1, start=-FLUID), "initial-temp"),
        (warmed(200, 47, 0), "unstable-step"),
        (steady(12), "already-steady"),
    ],
)
def test_a_wrong_moment_is_told_what_differs(temps, cause):
    result = fintui.check(PIN, written(temps), time=200)
    assert (result.verdict, result.cause) == ("mismatch", cause)


@pytest.mark.slow
def test_a_moment_of_a_radiating_fin_passes():
    hot, excess = PIN.replace(emissivity=0.9), np.r_[RISE, np.zeros(12)]
    for _ in range(100):
        radiated = 0.9 * 5.670374e-8 * ((excess + 298.15) ** 4 - 298.15**4) * M2 / 30
        excess[1:] += 2 * ALPHA * (differences(12) @ excess - radiated)[1:]
    assert fintui.check(hot, written(FLUID + excess), time=200).verdict == "match"


@pytest.mark.slow
def test_each_verdict_says_which_problem_it_is_for(cli, home):
    (home / "mine.txt").write_text("\n".join(written(warmed(200, 400, 1))))
    fin = "--diameter 8mm --length 0.12 --k 50 --h 30 --base-temp 175 --fluid-temp 25 --tip adiabatic --nodes mine.txt"
    said = " ".join(cli(f"check {fin}").out.split())
    assert "for the steady state" in said and "warm-up" in said and "--time" in said and "stops too early" not in said
    ran = cli(f"check {fin} --density 8000 --specific-heat 500 --time 200s")
    assert ran.code == 0 and "for the moment 200 s" in ran.out


@pytest.mark.slow
def test_a_dictionary_an_exact_column_and_a_row_for_each_time_pass(home):
    x, temps = np.linspace(0, LENGTH, 13), steady(12)
    exact = FLUID + RISE * np.cosh(M2**0.5 * (LENGTH - x)) / np.cosh(M2**0.5 * LENGTH)
    rows = "\n".join(f"{time} " + " ".join(written(warmed(time, time, 1))) for time in (50, 100, 150, 200))
    for text, time in (
        (str({"x": x.round(4).tolist(), "y": temps.round(4).tolist()}), None),
        ("\n".join(" ".join(written(row)) for row in zip(x, temps, exact, strict=True)), None),
        (rows, 100),
    ):
        (home / "mine.txt").write_text(text)
        result = fintui.check(PIN, "mine.txt", time=time)
        assert (result.verdict, result.scheme) == ("match", "finite-difference"), text


def test_a_saved_time_opens():
    assert open_case(Path(__file__).parents[2] / "format-1-check-time.toml").document.setting("check.time") == 300
