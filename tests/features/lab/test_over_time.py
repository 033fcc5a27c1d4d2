"""The fit over time, on made-up logs from integrators that share no code with fintui."""

import numpy as np
import pytest
from pytest import approx

import fintui
from fintui.model import progress
from tests.manual.coverage import TIMES, covered
from tests.support.in_time import quarter_points
from tests.support.logs import (
    POWER,
    ROD,
    SENSORS,
    H,
    K,
    made_up_log,
    noise,
    steady_start,
    switched,
    switched_off,
    write_log,
)

FLAGS = " ".join(f"--{name.replace('_', '-')} {value}" for name, value in ROD.items())
PLACES = ",".join(map(str, SENSORS))


@pytest.fixture(scope="module")
def warm_up():
    return made_up_log(TIMES)


def fit(temps, names="k,h", times=TIMES, positions=SENSORS, **changes):
    return fintui.fit(ROD | changes, (times, temps), names, over_time=True, positions=positions)


def values(result):
    return [estimate.value for estimate in result.fitted.values()]


def codes(result):
    return [notice.code for notice in result.warnings]


@pytest.mark.slow
def test_a_sensor_drives_a_warm_up_and_nothing_behind_it_matters(warm_up):
    result = fit(warm_up)
    assert values(result) == approx([K, H], rel=1e-3) and result.rms < 0.01 and not result.warnings
    behind = fit(warm_up, base_temp=500, contact_resistance=0.01)
    assert values(behind) == approx(values(result), rel=1e-6) and codes(behind) == ["unused"]


@pytest.mark.slow
def test_uneven_rows_gaps_a_spike_and_sensors_in_any_order():
    random = np.random.default_rng(1)
    times = np.r_[0, np.sort(random.uniform(0, 1800, 400))]
    temps = made_up_log(times)
    temps[1:][random.random(temps[1:].shape) < 0.1] = np.nan
    temps[200, 0] = 850
    result = fit(temps[:, ::-1], times=times + 3600, positions=SENSORS[::-1])
    assert values(result) == approx([K, H], rel=3e-3) and codes(result) == ["spikes"]


@pytest.mark.parametrize(
    ("where", "value", "expected"),
    [
        (np.s_[0], 85, ["spikes"]),  # as a DS18B20 reads when it is switched on
        (np.s_[-1], 0, ["spikes"]),
        (np.s_[150:, 0], np.nan, ["gap"]),
        (np.s_[:50, 0], np.nan, ["gap"]),
        (np.s_[100:130, 0], np.nan, ["gap"]),
        (np.s_[:50, 2], np.nan, []),
    ],
)
@pytest.mark.slow
def test_a_bad_end_row_and_a_sensor_that_stops_or_starts_late(warm_up, where, value, expected):
    temps = warm_up.copy()
    temps[where] = value
    result = fit(temps)
    assert values(result) == approx([K, H], rel=0.01) and codes(result) == expected


@pytest.mark.slow
def test_a_heater_that_is_switched_on_after_the_first_row_is_named():
    temps = made_up_log(TIMES, lambda time: POWER * (time > 60))
    assert "late-start" in codes(fit(temps, "base_power,k,h"))
    result = fit(temps[10:], "base_power,k,h", times=TIMES[10:])
    assert values(result) == approx([POWER, K, H], rel=2e-3) and not result.warnings


@pytest.mark.slow
def test_a_long_log_is_averaged(warm_up):
    times = np.linspace(0, TIMES[-1], 50_000)
    result = fit(np.transpose([np.interp(times, TIMES, column) for column in warm_up.T]), times=times)
    assert values(result) == approx([K, H], rel=3e-3) and "groups of 3" in result.readings.account[0]


@pytest.mark.slow
def test_the_power_of_a_switched_heater():
    result = fit(made_up_log(TIMES, switched), "base_power,k,h", period=400, duty=0.4, base="power")
    assert values(result) == approx([POWER, K, H], rel=1e-3)


@pytest.mark.parametrize("start", [steady_start, lambda nodes: 60 + 0 * nodes])
@pytest.mark.parametrize("base", [{}, {"base_power": 0}])
@pytest.mark.slow
def test_a_cool_down_starts_from_the_first_row(start, base):
    assert values(fit(made_up_log(TIMES, switched_off, start), "h", k=K, **base)) == approx([H], rel=1e-3)


PIN = {"length": 0.12, "diameter": 0.01, "k": 60, "h": 15, "fluid_temp": 20, "density": 7800, "specific_heat": 450}
HELD = PIN | {"base": "temperature", "base_temp": 300, "contact_resistance": 1e-3}
KINDS = {
    "radiation": (HELD | {"emissivity": 0.8, "base_temp": 700}, "h,emissivity"),
    "k(T) and h(T)": (HELD | {"k_slope": 0.002, "h_exponent": 0.25, "h": 5}, "k,h"),
    "a taper": (HELD | {"shape": "trapezoidal", "diameter": None, "thickness": 0.006, "tip_thickness": 0.002}, "k,h"),
    "a source and a held tip": (HELD | {"generation": 2e5, "tip": "temperature", "tip_temp": 20}, "generation,h"),
    "a swinging fluid": (
        PIN | {"base": "convective", "h_base": 900, "base_fluid_temp": 90, "period": 300, "base_swing": 30},
        "h_base,h",
    ),
    "a radiating array": (
        PIN | {"base": "power", "base_power": 60, "fins": 9, "wall_area": 0.004, "emissivity": 0.9},
        "base_power,h",
    ),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_every_kind_of_fin(kind):
    given, names = KINDS[kind]
    case, times = fintui.Case(**given, initial_temp=20), np.round(600 * np.linspace(0, 1, 41) ** 2, 3)
    temps = np.vstack([np.full(5, 20.0), quarter_points(case, list(times[1:]))])
    wrong = case.replace(**dict.fromkeys(names.split(","), 0.5))
    result = fintui.fit(wrong, (times, temps), names, over_time=True, positions=np.linspace(0, 0.12, 5))
    assert values(result) == approx([case.value(name) for name in names.split(",")], rel=0.015)


@pytest.mark.slow
def test_intervals_hold_the_truth_where_the_noise_is_correlated():
    (share,) = covered("Warm-up, driven by a sensor: k, h", ["Wander and offsets"], logs=20)
    assert share >= 0.85


@pytest.mark.slow
def test_an_interval_is_not_wide_without_need(warm_up):
    result = fit(warm_up + noise(np.random.default_rng(2), warm_up.shape))
    assert K * 0.98 < result.fitted.k.low < K < result.fitted.k.high < K * 1.02


@pytest.mark.slow
def test_a_log_that_is_nearly_steady_hardly_tells_k_from_h():
    temps = made_up_log(TIMES, lambda time: 1.02 * POWER, steady_start)
    assert "not-separated" in codes(fit(temps + noise(np.random.default_rng(3), temps.shape, slow=0.05)))


@pytest.mark.slow
def test_a_misplaced_sensor_and_a_wrong_fin_are_named(warm_up):
    assert "poor-fit" in codes(fit(warm_up, "h", k=20))
    result = fit(warm_up + np.outer(TIMES > 0, [0, 0, 4, 0, 0]))
    assert result.readings.suspect == (False, False, True, False, False) and "suspect-reading" in codes(result)


BY_DIFFUSIVITY = {"density": None, "specific_heat": None, "diffusivity": 7e-5}


@pytest.mark.parametrize(
    ("names", "changes", "words"),
    [
        ("k,h", BY_DIFFUSIVITY, "k and h cannot be told apart"),
        ("base_power,k,h", BY_DIFFUSIVITY, "Base power, k and h cannot be told apart"),
        ("generation,absorbed_flux", {"k": K, "h": H}, "cannot separate Generation and Absorbed"),
        ("h,base_temp", {"k": K}, "Base T cannot be fitted over time"),
        ("contact_resistance", {"k": K, "h": H}, "Contact R cannot be fitted over time"),
        ("h", {"k": K, "density": None}, "heat capacity"),
        ("k,h", {"length": 0.2}, "T5 is at 290 mm"),
        ("k,h", {"positions": [0.02, None, None, None, None]}, "needs another one"),
        ("k,h", {"positions": [0.02]}, "5 sensors"),
        ("k,h", {"times": TIMES[::-1]}, "do not increase"),
        ("k,h", {"times": TIMES[1:]}, "a row of temperatures for each time"),
        ("k,h", {"base_power": 5, "period": 1e-3}, "too many periods"),
    ],
)
def test_refusals(warm_up, names, changes, words):
    with pytest.raises(fintui.InputError, match=words):
        fit(warm_up, names, **changes)


def test_it_reports_progress_and_can_be_cancelled(warm_up):
    def cancel_half_way(task, fraction):
        if fraction >= 0.5:
            raise KeyboardInterrupt(task)

    with progress.watched_by(cancel_half_way), pytest.raises(KeyboardInterrupt, match="Fitting the log"):
        fit(warm_up)


@pytest.mark.slow
def test_the_command(cli, home, warm_up):
    write_log(home / "log.csv", TIMES, warm_up)
    command = f"fit {FLAGS} --data log.csv --positions {PLACES}"
    data = cli(f"{command} --over-time --fit k,h --format json").json
    assert data["fitted"]["k"]["value"] == approx(K, rel=1e-3) and data["solution"]["exact"]["heat_rate"] > 0
    assert np.shape(data["readings"]["model"]) == warm_up.shape and data["readings"]["residual"][5][0] is None
    shown = cli(f"{command} --over-time --fit k,h --ascii --units us").out
    assert shown.isascii() and "k = 98.2" in shown and "drives the model" in shown
    assert "--over-time" in cli(f"{command} --k 170 --base-temp 60").err
    assert cli(f"fit {FLAGS} --over-time").code == 2
    write_log(home / "log.csv", TIMES, warm_up + 273.15)
    assert "looks like K" in cli(f"{command} --over-time --fit k,h").err
