"""The rows of a log that are averaged. All the data here is made up."""

import numpy as np
import pytest
from pytest import approx

from tests.support.tables import codes, noisy, of_temps, read


@pytest.mark.parametrize("rows", [None, "145:155", "149:151", "590:600"])
def test_the_crest_of_a_wave_is_not_steady(rows):
    wave = of_temps(noisy(1 + 0.5 * np.cos((np.arange(600) - 150) * 2 * np.pi / 450)))
    assert codes(read(wave, positions="0.1,0.2", rows=rows)) == ["not-steady"]


def test_the_shoulder_of_one_slow_wave_is_not_steady():
    wave = of_temps(noisy(0.6 + 0.3 * np.sin(np.arange(1500) * 2 * np.pi / 2500)))
    assert codes(read(wave, positions="0.1,0.2")) == ["not-steady"]


@pytest.mark.parametrize(("time_constants", "expected"), [(1.7, ["not-steady"]), (6, [])])
def test_a_warm_up_that_was_stopped_early_is_not_steady(time_constants, expected):
    level = -np.expm1(-np.linspace(0, time_constants, 1500))  # at 1.7, it is 18 % short of its end
    assert codes(read(of_temps(noisy(level)), positions="0.1,0.2")) == expected


@pytest.mark.parametrize(("above", "below"), [("Offset,0.2,0.1\n", ""), ("", "SD,0.5,0.5\n"), ("", ",60,50\n,1,1\n")])
def test_rows_round_a_short_log_are_not_averaged(above, below):
    rows = "".join(f"{i},60,50\n" for i in range(1, 5))
    assert read(f"No,T1,T2\n{above}{rows}{below}", positions="0.1,0.2").temp.tolist() == [60, 50]


def test_a_short_log_that_is_cut_off_does_not_drag_the_mean():
    found = read(of_temps([(60, 50)] * 7) + "7,60,5", positions="0.1,0.2")
    assert (found.temp.tolist(), codes(found)) == ([60, 50], ["spikes"])


def test_a_few_rows_that_differ_are_not_steady():
    assert codes(read(of_temps([(50, 40), (58, 48), (60, 50)]), positions="0.1,0.2")) == ["not-steady"]


@pytest.mark.slow
def test_each_steady_state_is_offered():
    time = np.arange(3000)
    level = -np.expm1(-time / 100) + 0.6 * np.expm1(-np.maximum(time - 1500, 0) / 100)  # a fan starts half way
    text = of_temps(noisy(level))
    found = read(text, positions="0.1,0.2")
    assert np.array([state.means for state in found.log.states]) == approx(np.array([[62, 32], [38, 26]]), abs=0.2)
    other = found.notices[0].message.removesuffix(".").split()[-1]
    again = read(text, positions="0.1,0.2", rows=other)
    assert (codes(found), codes(again), again.temp) == (["several-states"], [], approx([38, 26], abs=0.2))
