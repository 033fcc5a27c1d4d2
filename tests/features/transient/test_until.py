"""When a value is reached, the heat that is lost, and a run's results in Sweep and Find, against series solutions."""

import numpy as np
import pytest
from scipy.optimize import brentq

import fintui
from fintui.model.errors import InputError, NoAnswerError
from tests.support.timed_fins import HEATED, PIN, SLAB

ODD = np.arange(400) + 0.5  # an insulated end opposite a held one has the modes (n + ½)π/L
ROD = PIN.replace(tip="adiabatic", initial_temp=17, cells=40)
M2, ALPHA, LENGTH, RISE = 4 * 38 / (237 * 0.008), 97.1e-6, 0.08, 108
WAVES = ODD * np.pi / LENGTH
RATES, SIZES = ALPHA * (M2 + WAVES**2), 2 * WAVES / (LENGTH * (M2 + WAVES**2))


def rod_tip(time):
    steady = 1 / np.cosh(np.sqrt(M2) * LENGTH)
    return 17 + RISE * (steady - (SIZES * np.sin(WAVES * LENGTH)) @ np.exp(-RATES * time))


def rod_lost(time):
    steady = np.tanh(np.sqrt(M2) * LENGTH) / np.sqrt(M2) * time
    return 38 * np.pi * 0.008 * RISE * (steady + (SIZES / WAVES / RATES) @ np.expm1(-RATES * time))


def slab_left(time):
    """The part of its first heat that the quenched slab still has."""
    return (2 / (ODD * np.pi) ** 2) @ np.exp(-1e-6 * (ODD * np.pi / 0.02) ** 2 * time)


AT_60 = brentq(lambda time: rod_tip(time) - 60, 1, 100)


def test_a_run_ends_when_the_tip_reaches_the_value():
    run = fintui.transient(ROD, until="tip_temp=60", method="crank-nicolson")
    assert run.exact_reached_at == pytest.approx(AT_60, rel=1e-6)
    assert run.reached_at == pytest.approx(AT_60, rel=1e-3)
    assert run.duration == run.times[-1] == run.reached_at
    assert run.history.tip_temp[-1] == pytest.approx(60, abs=1e-3)


def test_the_time_lies_between_two_steps_and_a_duration_is_kept():
    run = fintui.transient(SLAB, duration=200, step=2, method="explicit", until={"base_temp": "373.15 K"})
    history = run.history
    assert run.duration == 200
    assert run.reached_at == pytest.approx(np.interp(-100, -history.base_temp, history.time))


def test_a_value_that_is_never_reached_gets_the_nearest():
    with pytest.raises(NoAnswerError, match=f"never reaches 120 °C.* {rod_tip(1e4):.5g} °C, when it is steady"):
        fintui.transient(ROD, until="tip_temp=120")
    with pytest.raises(NoAnswerError, match="17 °C, at the start"):
        fintui.transient(ROD, until="tip_temp=5")
    with pytest.raises(NoAnswerError, match="never reaches 0 °C"):
        fintui.transient(SLAB, until="base_temp=0")


def test_a_fin_with_no_steady_state_reaches_any_value():
    insulated = HEATED.replace(h=0, initial_temp=22)
    area = np.pi * 0.01**2
    lag = 6 / area * 0.3 / (6 * 170)  # of the tip behind the mean, once the start has died away
    expected = (500 - 22 + lag) * 2700 * 900 * area * 0.3 / 6
    assert fintui.transient(insulated, until="tip_temp=500").exact_reached_at == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("until", ["tip_temp", "mass=3", "tip_temp=hot", "probe_temp=50", "tip_temp=17", 60])
def test_a_bad_goal_is_refused(until):
    with pytest.raises(InputError):
        fintui.transient(ROD, until=until)


def test_the_heat_lost_follows_the_series():
    assert fintui.transient(ROD, 60, method="crank-nicolson").history.lost[-1] == pytest.approx(rod_lost(60), rel=1e-3)
    row = fintui.sweep(ROD, h=[38], result="lost", duration=60).rows[0]
    assert row.time.lost == pytest.approx(rod_lost(60), rel=1e-6)
    row = fintui.sweep(SLAB, k=[10], result="lost", duration=100).rows[0]
    assert row.time.lost == pytest.approx(1e7 * 0.02 * 200 * (1 - slab_left(100)), rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["implicit", "crank-nicolson"])
@pytest.mark.parametrize("more", [{}, {"emissivity": 0.8}, {"tip": "temperature", "tip_temp": 22}])
def test_what_a_heater_gives_is_stored_or_lost(method, more):
    history = fintui.transient(HEATED.replace(period=400, **more), 400, 20, method=method).history
    assert history.lost[-1] + history.stored[-1] == pytest.approx(6 * 200, rel=1e-6)


def test_an_array_loses_what_its_fins_do_not_store():
    sink = HEATED.replace(fins=4, wall_area=0.01, base_power=50)
    history = fintui.transient(sink, 600).history
    assert history.array_lost[-1] + 4 * history.stored[-1] == pytest.approx(50 * 600, rel=1e-3)
    exact = fintui.sweep(sink, h=[11], result="array_lost", duration=600).rows[0].time.array_lost
    assert exact == pytest.approx(history.array_lost[-1], rel=5e-3)


def test_a_sweep_varies_an_input_of_time():
    rows = fintui.sweep(ROD, diffusivity=[ALPHA, 2 * ALPHA], until="tip_temp=60").rows
    assert rows.column("reached_at") == pytest.approx([AT_60, AT_60 / 2], rel=1e-6)
    with pytest.raises(InputError, match="cannot be varied"):
        fintui.sweep(ROD, diffusivity=[ALPHA])
    with pytest.raises(InputError, match="does not depend on until"):
        fintui.sweep(ROD, h=[5], result="heat_rate", until="tip_temp=60")


@pytest.mark.slow
def test_find_aims_at_a_result_of_the_run():
    found = fintui.find(ROD, "diffusivity", reached_at=AT_60 / 3, until="tip_temp=60")
    assert found.value == pytest.approx(3 * ALPHA, rel=1e-5)
    found = fintui.find(ROD.replace(h=5), "h", {"time.tip_temp": rod_tip(30)}, duration=30)
    assert found.value == pytest.approx(38, rel=1e-4)
