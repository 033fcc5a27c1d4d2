"""Formulas and the wall in time, against series solutions and a method of lines that shares no code with fintui."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.sparse import diags

from fintui import Case, InputError, NoAnswerError, transient

SCHEMES = ["finite-volume", "finite-difference", "finite-element"]
SLAB = Case(shape="slab", length=0.1, k=50, diffusivity=1e-5, base_temp=20, tip="temperature", tip_temp=20)
PIN = Case(length=0.1, diameter=0.01, k=200, h=25, base_temp=100, fluid_temp=20, density=2700, specific_heat=900)
PIN = PIN.replace(tip="adiabatic", cells=40)
HEATED = PIN.replace(base_temp=None, base_power=40, fins=4, wall_area=0.002, wall_thickness=0.004)
AREA, PERIMETER = np.pi * 0.01**2 / 4, np.pi * 0.01


def by_lines(time, k, capacity, start, base, h=lambda x, temp: 25, wall=None, cells=400):
    """T of the pin's cells at a time. A wall is its capacity, its bare hA and its contact resistance, for one fin."""
    dx = 0.1 / cells
    x = (np.arange(cells) + 0.5) * dx

    def rates(t, state):
        surface, temp = state[0], state[1:]
        halves = dx / 2 / (k(x, temp) * AREA) + 0 * x
        entering = ((surface if wall else base(t)) - temp[0]) / (halves[0] + (wall[2] / AREA if wall else 0))
        flows = np.concatenate([[entering], -np.diff(temp) / (halves[:-1] + halves[1:]), [0]])
        gains = -np.diff(flows) - h(x, temp) * PERIMETER * dx * (temp - 20)
        of_wall = (base(t) - entering - wall[1] * (surface - 20)) / wall[0] if wall else 0
        return np.append(of_wall, gains / (capacity(x) * AREA * dx))

    pattern = diags([1.0, 1.0, 1.0], [-1, 0, 1], (cells + 1,) * 2)
    first = np.append(start(0.0), start(x) + 0 * x)
    run = solve_ivp(rates, (0, time), first, "BDF", jac_sparsity=pattern, rtol=1e-7, atol=1e-7)
    return lambda at: np.interp(at, x, run.y[1:, -1])


def test_a_sine_along_a_slab_decays_as_one_mode():
    run = transient(SLAB.replace(initial_temp="20 + 80*sin(pi*x/L)"), times=[100], step=5, method="cn")
    expected = 20 + 80 * np.sin(np.pi * run.x / 0.1) * np.exp(-(np.pi**2) * 1e-5 * 100 / 0.01)
    assert run.exact[0] == pytest.approx(expected, abs=1e-6)
    assert run.temp[0] == pytest.approx(expected, abs=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_ramp_at_the_tip_and_a_start_that_jumps_follow_their_series(scheme):
    slab = SLAB.replace(tip_temp="20 + 0.1*t", initial_temp="if(x < 33 mm, 70, 20)", scheme=scheme, cells=40)
    run = transient(slab, times=[60], step=0.2, method="cn")
    n, s = np.arange(1, 200)[:, None] * np.pi, run.x / 0.1
    decay = np.exp(-(n**2) * 1e-3 * 60)
    of_start = 100 * (1 - np.cos(0.33 * n)) / n * decay
    of_ramp = 2 * np.cos(n) / n * 0.1 / (n**2 * 1e-3) * (1 - decay)
    expected = 20 + 6 * s + ((of_start + of_ramp) * np.sin(n * s)).sum(axis=0)
    assert run.exact[0] == pytest.approx(expected, abs=3e-4)
    assert run.temp[0] == pytest.approx(expected, abs=0.04)


@pytest.mark.slow
@pytest.mark.parametrize(("scheme", "method"), list(zip(SCHEMES, ["cn", "explicit", "implicit"], strict=True)))
def test_two_metals_with_everything_varying(scheme, method):
    case = PIN.replace(
        k="if(x < 37 mm, 100, 15) * (1 + T/500)",
        h="25 + 200*x + dT/5",
        density="if(x < 37 mm, 8900, 3000)",
        initial_temp="20 + 300*x",
        base_temp="if(t < 7.3, 100, 50 + t)",
        scheme=scheme,
    )
    run = transient(case, times=[30], step=0.1, method=method)
    expected = by_lines(
        30,
        k=lambda x, temp: np.where(x < 0.037, 100, 15) * (1 + temp / 500),
        capacity=lambda x: 900 * np.where(x < 0.037, 8900, 3000),
        start=lambda x: 20 + 300 * x,
        base=lambda t: 100 if t < 7.3 else 50 + t,
        h=lambda x, temp: 25 + 200 * x + abs(temp - 20) / 5,
    )(run.x)
    smooth = (np.abs(run.x - 0.037) > 1e-3) & (run.x > 1e-3)
    assert run.exact[0][smooth] == pytest.approx(expected[smooth], abs=0.005)
    assert run.temp[0][smooth] == pytest.approx(expected[smooth], abs=0.15)


@pytest.mark.slow
@pytest.mark.parametrize("contact", [0, 2e-4])
@pytest.mark.parametrize(("scheme", "method"), list(zip(SCHEMES, ["explicit", "cn", "implicit"], strict=True)))
def test_a_wall_stores_heat_and_energy_closes(scheme, method, contact):
    case = HEATED.replace(contact_resistance=contact, scheme=scheme, cells=20)
    run = transient(case, times=[20], step=0.05, method=method)
    wall = 2.43e6 * 0.002 * 0.004 / 4, 25 * (0.0005 - AREA), contact
    expected = by_lines(20, lambda x, temp: 200, lambda x: 2.43e6, lambda x: 20, lambda t: 10, wall=wall)(run.x)
    assert run.exact[0][1:] == pytest.approx(expected[1:], abs=0.002)
    assert run.temp[0][1:] == pytest.approx(expected[1:], abs=0.05)
    history = run.history
    assert history.array_lost[-1] + 4 * history.stored[-1] + history.wall_stored[-1] == pytest.approx(800, rel=2e-4)
    assert history.heat_rate[-1] == pytest.approx(history.exact.heat_rate[-1], rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("scheme", SCHEMES[:2])
@pytest.mark.parametrize(
    "case",
    [
        PIN.replace(k="if(x < 37 mm, 15, 400)", density="2700 - 10000*x"),
        HEATED.replace(wall_thickness=1e-5),
        HEATED.replace(wall_thickness=1e-5, contact_resistance=1e-5),
    ],
)
def test_a_run_diverges_just_past_the_critical_step(case, scheme):
    case = case.replace(scheme=scheme, cells=6)
    critical = transient(case, duration=1, step=1).critical_step
    for factor, diverges in ((0.98, False), (1.02, True)):
        run = transient(case, duration=700 * critical, step=factor * critical, method="explicit")
        assert (run.max_error > 100) == diverges


def test_a_step_lands_on_a_jump_in_t():
    run = transient(PIN.replace(base_temp=None, base_power="if(t < 2.5, 8, 0)", h=0, cells=4), duration=6, step=1)
    assert run.history.stored[-1] == pytest.approx(20)


@pytest.mark.slow
def test_a_source_that_runs_away_says_when():
    with pytest.raises(NoAnswerError, match=r"Generation.* runs away by [\d.]+ s"):
        transient(PIN.replace(generation="1e4*exp(T/15)", cells=4), duration=600)


def test_an_end_that_becomes_impossible_is_refused_with_its_time():
    with pytest.raises(InputError, match=r"formula for Base T .* at t = \d"):
        transient(PIN.replace(base_temp="100 - 10*t", cells=4), duration=60, step=1)
