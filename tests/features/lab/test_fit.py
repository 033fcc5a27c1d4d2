"""All the readings here are made up."""

import numpy as np
import pytest
from pytest import approx

import fintui
from tests.support.fins import TIPS, codes
from tests.support.oracles import textbook
from tests.support.readings import MISTYPED, RIG, T, X


def test_h_and_its_interval():
    result = fintui.fit(RIG, (X, T))
    h = result.fitted.h
    assert (h.value, h.std_error) == approx((16.591148114549252, 0.08046897826421134), rel=1e-6)
    assert (h.high - h.value, h.value - h.low) == approx((2.446912 * h.std_error,) * 2)  # Student's t for 6
    assert result.readings.residual == approx(np.array(T) - textbook(result.case, X)[2])
    assert result.rms == approx(np.sqrt(np.mean(result.readings.residual**2))) and not result.warnings


def test_radiation_is_kept_out_of_h():
    assert fintui.fit(RIG.replace(emissivity=0.9), (X, T)).fitted.h.value == approx(10.739607427088256, rel=1e-5)


@pytest.mark.parametrize("tip", TIPS)
@pytest.mark.parametrize("names", ["h", "k", "h,base_temp", "h,base_temp,fluid_temp"])
def test_true_values_are_recovered_with_no_starting_value(tip, names):
    true = RIG.replace(h=14, **tip)
    given = {name: value for name, value in true.given.items() if name not in names.split(",")}
    result = fintui.fit(given, (X, textbook(true, X)[2]), names)
    assert {name: found.value for name, found in result.fitted.items()} == approx(
        {name: true.value(name) for name in names.split(",")}, rel=1e-5
    )


def test_emissivity_and_h_together_on_a_hot_fin():
    true = RIG.replace(base_temp=600, h=9, emissivity=0.65)
    fitted = fintui.fit(
        true.replace(emissivity=0, h=1), (X, fintui.solve(true).exact.temp(X)), ["h", "emissivity"]
    ).fitted
    assert (fitted.h.value, fitted.emissivity.value) == approx((9, 0.65), rel=1e-4)


@pytest.mark.slow
def test_the_interval_covers_the_true_h_95_times_in_100():
    rng, clean, trials = np.random.default_rng(1), np.array(textbook(RIG.replace(h=15), X)[2]), 1000
    fits = [fintui.fit(RIG, (X, clean + rng.normal(0, 0.5, 7))) for _ in range(trials)]
    assert sum(fit.fitted.h.low < 15 < fit.fitted.h.high for fit in fits) / trials == approx(0.95, abs=0.02)
    assert sum(any(fit.readings.suspect) for fit in fits) <= 3


def test_a_suspect_reading_is_marked_and_kept():
    result = fintui.fit(RIG, (X, MISTYPED))
    assert result.readings.suspect == (False, False, True, False, False, False, False)
    assert "suspect-reading" in codes(result) and result.fitted.h.value < 15


@pytest.mark.parametrize(
    ("data", "names", "words"),
    [
        ((X, T), "h,k", "only on their ratio"),
        ((X, T), "h,k,emissivity", "only on their ratio"),
        ((X[:1], T[:1]), "h,base_temp", "1 reading cannot give 2"),
        (([0.1] * 3, [50, 51, 50]), "h,base_temp", "cannot separate h and Base T"),
        (([0, 0], [80, 81]), "h", "do not depend on h"),
        ((X, T), "length", "cannot be fitted"),
        ((X, T[1:]), "h", "the same length"),
        (([0.5], [30]), "h", "limit is 0.35"),
    ],
)
def test_what_the_data_cannot_tell_is_refused(data, names, words):
    with pytest.raises(fintui.InputError, match=words):
        fintui.fit(RIG, data, names)


def test_doubtful_fits_say_so():
    alone = fintui.fit(RIG, (X[:1], T[:1]))
    assert (alone.fitted.h.low, alone.rms, codes(alone)) == (None, approx(0, abs=1e-8), {"no-interval"})
    assert "poor-fit" in codes(fintui.fit(RIG, (X, T[::-1])))
    assert "on-bound" in codes(fintui.fit(RIG.replace(h=40), (X, T), "emissivity"))


@pytest.mark.parametrize("count", [4, 5, 7])
@pytest.mark.slow
def test_clean_but_noisy_readings_are_seldom_suspect(count):
    rng, x, trials = np.random.default_rng(2), np.linspace(0.03, 0.33, count), 300
    clean = np.array(textbook(RIG.replace(h=15), x)[2])
    alarms = sum(any(fintui.fit(RIG, (x, clean + rng.normal(0, 2, count))).readings.suspect) for _ in range(trials))
    assert alarms / trials < 0.08  # 5 % by design, and the sample's own scatter


def test_a_fit_that_runs_out_of_trials_says_so(monkeypatch):
    monkeypatch.setattr("fintui.features.lab.study.least_squares.MOST_TRIALS", 2)
    assert "not-converged" in codes(fintui.fit(RIG, (X, T), "h,base_temp"))
