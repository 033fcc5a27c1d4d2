"""`check` on programs that are written with plain loops: shooting, sweeps, and the slips that come with them."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import fintui

LENGTH, BASE, FLUID, M2 = 0.12, 150, 22, 375  # m² = 4h/(kD)
PIN = fintui.Case(diameter=0.008, length=LENGTH, k=60, h=45, base_temp=BASE, fluid_temp=FLUID, tip="adiabatic")


def check(temps, x=None, case=PIN, decimals=4, **options):
    printed = [f"{temp:.{decimals}f}" for temp in temps]
    return fintui.check(case, printed if x is None else (x, printed), **options)


def exact(x):
    return FLUID + (BASE - FLUID) * np.cosh(M2**0.5 * (LENGTH - x)) / np.cosh(M2**0.5 * LENGTH)


def rates(x, state):
    return np.array([state[1], M2 * (state[0] - FLUID)])


def euler(state, dx):
    return state + dx * rates(0, state)


def heun(state, dx):
    return (state + euler(euler(state, dx), dx)) / 2


def shoot(step, steps):
    def states(slope):
        found = [np.array([BASE, slope])]
        for _ in range(steps):
            found.append(step(found[-1], LENGTH / steps))
        return np.array(found)

    return states(brentq(lambda slope: states(slope)[-1, 1], -1e5, 0))[:, 0]


def sweep(start, sweeps=2000, base=BASE, skipped=0, m2=M2):
    temps = np.array([base, *start[1:]], dtype=float)
    loss = m2 * (LENGTH / (len(temps) - 1)) ** 2
    for _ in range(sweeps):
        for i in range(1, len(temps) - 1 - skipped):
            temps[i] = (temps[i - 1] + temps[i + 1] + loss * FLUID) / (2 + loss)
        temps[-1] = (2 * temps[-2] + loss * FLUID) / (2 + loss)
    return temps


@pytest.mark.parametrize(("step", "name", "order"), [(euler, "Euler's", 1), (heun, "Heun's", 2)])
@pytest.mark.parametrize("steps", [5, 10])
def test_shooting_passes_with_its_cost(step, name, order, steps):
    temps = shoot(step, steps)
    result = check(temps)
    assert (result.verdict, result.scheme, result.order) == ("match", "other", order)
    assert result.method == f"shooting in {steps} steps, with {name} method"
    assert result.error == approx(np.abs(temps - exact(np.linspace(0, LENGTH, steps + 1))).max(), abs=1e-4)


def test_an_integrators_default_tolerance_passes():
    def run(slope):
        return solve_ivp(rates, (0, LENGTH), [BASE, slope], "RK23", np.linspace(0, LENGTH, 21)).y

    assert check(run(brentq(lambda slope: run(slope)[1, -1], -1e5, 0))[0]).verdict == "match"


def test_every_third_node_passes_though_it_stops_short_of_the_tip():
    assert check(sweep([FLUID] * 21)[::3], np.linspace(0, LENGTH, 21)[::3]).verdict == "match"


def test_a_forward_difference_in_a_disc_passes_as_first_order():
    disc = PIN.replace(shape="annular", diameter=0.04, length=0.04, thickness=0.004)  # m² = 2h/(kt) is the same
    radii, dr = np.linspace(0.02, 0.06, 11, retstep=True)
    matrix = np.eye(11)
    for i in range(1, 10):
        matrix[i, i - 1 : i + 2] = 1, -2 - M2 * dr**2 - dr / radii[i], 1 + dr / radii[i]
    matrix[10, 9:] = 2, -2 - M2 * dr**2
    result = check(FLUID + np.linalg.solve(matrix, [BASE - FLUID] + [0] * 10), radii, disc)
    assert (result.verdict, result.order, "forward difference" in result.method) == ("match", 1, True)


@pytest.mark.parametrize(
    ("start", "sweeps"), [([FLUID] * 11, 3), ([0] * 21, 100), (np.linspace(BASE, FLUID, 21), 40), ([BASE] * 5, 4)]
)
def test_too_few_sweeps_are_named(start, sweeps):
    assert check(sweep(start, sweeps)).causes == ("not-converged",)


@pytest.mark.slow
def test_too_few_steps_in_time_are_named():
    temps = np.array([BASE] + [FLUID] * 20, dtype=float)
    for _ in range(400):
        temps[1:-1] += 0.25 * (np.diff(temps, 2) - M2 * (LENGTH / 20) ** 2 * (temps[1:-1] - FLUID))
        temps[-1] = temps[-2]
    assert check(temps).causes == ("not-converged",)


@pytest.mark.slow
def test_a_wrong_base_temperature_is_not_taken_for_a_loss_term_on_another_mesh():
    result = check(sweep([FLUID] * 11, base=100))
    assert (result.causes, result.where, result.cells) == (("first-equation",), "base", 10)


@pytest.mark.slow
def test_a_loop_that_stops_short_is_placed_at_the_tip():
    result = check(sweep([FLUID] * 11, skipped=1) + np.eye(11)[10])
    assert (result.verdict, result.cause, result.where) == ("mismatch", None, "tip")


def test_a_rounded_constant_keeps_the_scheme_that_was_set():
    fin = PIN.replace(h=45.05, scheme="finite-difference", cells=40)  # m² = 375.4, and the program has 375
    assert check(sweep([FLUID] * 41, 4000), case=fin, strict=True).verdict == "match"


def test_a_small_mistake_is_named_beside_the_last_digits_of_an_iteration():
    # The long pin's tip is insulated by mistake, which moves it by only 0.02 K.
    temps = sweep([FLUID] * 11, m2=10 * M2) - 1e-5 * np.linspace(0, 1, 11)
    assert check(temps, case=PIN.replace(h=450, tip="convective"), decimals=8).cause == "wrong-tip"


@pytest.mark.parametrize("nodes", [b"12", {0.0: 150, 0.12: 47}, {150, 47}, -1, ""])
def test_what_is_no_list_of_temperatures_is_refused(nodes):
    with pytest.raises(fintui.InputError, match="temperatures"):
        fintui.check(PIN, nodes)
