"""Ångström's method, on made-up logs: the closed form of a long bar, and a switched heater by finite differences."""

import numpy as np
import pytest
from pytest import approx

import fintui
from tests.manual.coverage import LONG_TIMES, TRUE, covered
from tests.support.logs import K, made_up_log, noise, switched, write_log

ALPHA, PERIOD = 3e-5, 137.0


def long_bar(times, x, loss=0.01, period=PERIOD):
    """A wave of 5 K at x = 0, on a bar that is still warming. `loss` is hp/(ρcA), in 1/s."""
    rate = np.sqrt((loss + 2j * np.pi / period) / ALPHA)
    waves = 5 * np.exp(2j * np.pi * times[:, None] / period - rate * np.array(x))
    return waves.real + 50 - 20 * np.exp(-times[:, None] / 300)


TIMES = np.arange(0, 1300.0)


@pytest.mark.parametrize("loss", [0, 0.05])
@pytest.mark.parametrize("x", [[0, 0.03], [0.01, 0.02, 0.05, 0.09], [0, 0.12]])
def test_the_diffusivity_whatever_h_is(loss, x):
    found = fintui.angstrom((TIMES, long_bar(TIMES, x, loss)), positions=x, density=8000, specific_heat=400)
    assert (found.period, found.diffusivity, found.k) == approx((PERIOD, ALPHA, 96), rel=0.01) and not found.warnings
    rate = np.sqrt((loss + 2j * np.pi / PERIOD) / ALPHA)
    assert found.sensors[1].amplitude == approx(5 * np.exp(-rate.real * x[1]), rel=0.03)
    assert found.sensors[1].lag == approx(rate.imag * (x[1] - x[0]) * PERIOD / (2 * np.pi), rel=0.01)


def test_a_whole_case_may_describe_the_bar():
    case = fintui.load("aluminium-pin").replace(emissivity=0.5)
    found = fintui.angstrom(case, (TIMES, long_bar(TIMES, [0, 0.03])), positions=[0, 0.03])
    assert found.diffusivity == approx(ALPHA, rel=0.01)


@pytest.mark.parametrize("periods", [2, 3.4, 150])
def test_the_period_is_found_in_short_long_and_uneven_logs(periods):
    random = np.random.default_rng(1)
    times = np.r_[0, np.sort(random.uniform(0, periods * PERIOD, 3000))] + 600
    temps = long_bar(times, [0, 0.03]) + noise(random, (3001, 2))
    temps[random.random(temps.shape) < 0.05] = np.nan
    found = fintui.angstrom(data=(times, temps), positions=[0, 0.03])
    assert found.period == approx(PERIOD, rel=0.005) and found.diffusivity == approx(ALPHA, rel=0.02)
    assert found.k is None


@pytest.mark.slow
def test_a_switched_heater_from_cold_on_the_command_line(cli, home):
    write_log(home / "bar.csv", LONG_TIMES, made_up_log(LONG_TIMES, switched, x=[0.02, 0.08], length=0.6))
    command = "angstrom --data bar.csv --positions 20mm,80mm --density 2700 --specific-heat 900"
    data = cli(f"{command} --format json").json
    assert (data["period"], data["diffusivity"], data["k"]) == approx((400, TRUE["diffusivity"], K), rel=0.003)
    assert data["periods"] == 6 and data["start"] > 1190
    assert cli(f"{command} --period 400 --format json").json["period"] == 400
    assert "does not need it" in cli(f"{command} --h 10").err
    shown = cli(f"{command} --ascii --units us").out
    assert shown.isascii() and "k = 98." in shown and "amplitude" in shown


@pytest.mark.slow
def test_intervals_hold_the_truth_where_the_noise_is_correlated():
    (share,) = covered("Ångström, two sensors: α", ["Wander"], logs=60)
    assert share >= 0.85


def warnings_of(temps, x):
    return [notice.code for notice in fintui.angstrom((TIMES, temps), positions=x).warnings]


@pytest.mark.slow
def test_a_far_heater_a_lost_wave_and_a_short_bar_are_named():
    assert warnings_of(long_bar(TIMES, [0.03, 0]), [0, 0.03]) == ["reversed"]
    x = [0, 0.03, 0.4]
    assert warnings_of(long_bar(TIMES, x) + noise(np.random.default_rng(1), (1300, 3)), x) == ["weak-wave"]
    short = made_up_log(LONG_TIMES, switched, x=[0.02, 0.08], length=0.1)
    assert [notice.code for notice in fintui.angstrom((LONG_TIMES, short), positions=[0.02, 0.08]).warnings] == [
        "short-bar"
    ]


@pytest.mark.parametrize("kind", ["warm-up", "noise", "wander", "constant", "one period"])
def test_a_log_that_is_not_periodic_is_refused(kind):
    random = np.random.default_rng(4)
    logs = {
        "warm-up": lambda: made_up_log(TIMES, x=[0.02, 0.08]),
        "noise": lambda: 20 + noise(random, (1300, 2)),
        "wander": lambda: 20 + noise(random, (1300, 2), shared=1, memory=200),
        "constant": lambda: np.full((1300, 2), 20.0),
        "one period": lambda: long_bar(TIMES, [0, 0.03], period=1000),
    }
    with pytest.raises(fintui.NoAnswerError, match="not periodic"):
        fintui.angstrom((TIMES, logs[kind]()), positions=[0, 0.03])


def test_a_wrong_period_is_blamed_and_not_the_log():
    with pytest.raises(fintui.NoAnswerError, match="Check the Period"):
        fintui.angstrom((TIMES, long_bar(TIMES, [0, 0.03])), positions=[0, 0.03], period=2 * PERIOD)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"positions": [0, None]}, "two sensors"),
        ({"period": 1000}, "less than two periods"),
        ({"period": 2}, "fewer than 6 rows"),
        ({"shape": "cone"}, "one section"),
        ({"densty": 1}, "did you mean density"),
    ],
)
def test_refusals(more, words):
    with pytest.raises(fintui.InputError, match=words):
        fintui.angstrom((TIMES, long_bar(TIMES, [0, 0.03])), **{"positions": [0, 0.03]} | more)
