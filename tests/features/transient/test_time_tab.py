"""The Time tab at 80×24, by keyboard. The problems' answers were computed independently."""

import subprocess
import sys

import pytest

from fintui.features.transient.views import run
from fintui.kit.tab import results

SLAB = {"shape": "slab", "length": "20", "k": "10", "base": "insulated", "tip": "fixed", "tip_temp": "0", "cells": "5"}


def wait_for(app, holds):
    for _ in range(100_000):
        if holds():
            return
        app.post()
    raise AssertionError(app.text)


def row_of(app, first):
    """The cells of the first row in the results that starts with these."""
    return next(cells for line in app.lines if (cells := line[28:-1].split())[: len(first)] == first)


def column_of(app, place):
    return [row_of(app, [str(node)])[place] for node in range(1, 6)]


@pytest.mark.slow
def test_problem_19_a_quenched_slab(student):
    app = student().fill(**SLAB).press("escape", "6").sees("Initial temperature is needed")
    app.fill(density="1e4", specific_heat="1e3", initial_temp="200")
    app.fill(time__method="explicit", time__step="2", time__times="40, 80, 120").press("escape", "v", "v")
    assert column_of(app, 2) == ["188.64", "176.41", "148.29", "100.76", "35.94"]
    app.fill(time__method="implicit")
    assert column_of(app, 2) == ["187.42", "176.29", "150.04", "103.70", "37.51"]
    app.fill(time__method="explicit", time__step="10").sees("is unstable", "Press Esc, then t")
    assert column_of(app, 2) == ["200.00", "138.96", "236.62", "−66.11", "242.48"]
    app.press("escape", "b", "b").sees("Unstable: the step is past 2/λ = 8", "5.333 s")
    assert "nstable" not in app.press("t").text and app.document.setting("time.step") == 5.333


@pytest.mark.slow
def test_problem_20_a_pin_by_explicit_differences(student):
    app = student().fill(length="80", diameter="8", k="237", h="38", fluid_temp="17", base_temp="125", scheme="diff")
    app.fill(cells="4", tip="convective").press("escape", "6").fill(
        diffusivity="97.1e-6", initial_temp="29", time__method="explicit"
    )
    app.fill(time__step="1.5", time__times="5 min").press("escape", "v", "v")
    assert column_of(app, 2) == ["125.0000", "114.5956", "107.3209", "102.9426", "101.3202"]
    app.press("v").sees("Fo = 0.3641")


@pytest.mark.slow
def test_problem_21_a_sine_on_one_face(student):
    app = student().fill(shape="slab", length="0.1 m", k="35", base_temp="0", tip="fixed", tip_temp="0", probe="20")
    app.press("escape", "6").fill(density="7200", specific_heat="440.5", initial_temp="0", time__times="32")
    app.fill(period="80", base_swing="100").sees("At 32 s: Probe T", "(exact 36.603)")


@pytest.mark.slow
def test_problem_22_a_heater_on_and_off(student):
    app = student().fill(length="300", diameter="20", k="170", h="11", fluid_temp="22", tip="convective")
    app.fill(base_power="6")
    app.press("escape", "6").fill(density="2700", specific_heat="900", period="20 min", time__duration="35 min")
    app.sees("At 35 min: Tip T", "(exact 33.705)")


@pytest.mark.slow
def test_the_first_visit_has_an_answer_and_one_key_accepts_its_guess(student):
    app = student()
    before = app.document
    app.press("escape", "6").sees("Steady after", "2702?", "is that of aluminium", "Press t to accept")
    assert app.document == before
    assert "?" not in "".join(app.press("t").lines[:-1])
    assert (app.document.case.material, app.document.case.k) == ("aluminium", 238)
    app.press("M", "copper", "enter").sees("8933", "385")
    assert (app.document.case.material, app.document.case.k) == ("copper", 238)
    app.press("1")
    assert "density" not in [field.key for field in app.controller.form.fields]


@pytest.mark.slow
def test_empty_fields_show_what_was_chosen(student):
    app = student("warming-pin").fill(time__duration="100")
    assert {field.key: field.placeholder for field in app.controller.form.fields}["time.step"] == "0.1"


@pytest.mark.parametrize("words", ["transient", "unsteady", "warm up"])
@pytest.mark.slow
def test_the_palette_finds_it(student, words):
    student().press("ctrl+p", words).sees("Time: Unsteady (transient)")


@pytest.mark.slow
def test_g_asks_when_and_the_design_tab_can_use_the_answer(student):
    app = student("quenched-slab").press("escape", "g", "200", "enter").sees("Tip T reaches 200 °C at")
    app.press("v").sees("[History]", "Tip T reaches 200 °C at", ": lost")
    app.fill(time__reaches="900").sees("never reaches 900 °C").fill(time__reaches="200")
    app.press("escape", "3").fill(sweep__output="Time to reach", sweep__vary="initial", sweep__points="3")
    app.sees("Now: Time to reach", "with Initial T 330")


@pytest.mark.slow
def test_it_plays_to_the_end_with_no_new_solve(student, monkeypatch):
    monkeypatch.setattr(results, "FRAME_SECONDS", 0.001)
    app = student("quenched-slab").press("escape", "v")
    shown, solves = app.controller.results, run._solved.cache_info().misses
    frames, show = [], shown._show_frame
    monkeypatch.setattr(shown, "_show_frame", lambda frame: (frames.append(frame), show(frame)))
    app.press(" ")
    wait_for(app, lambda: len(frames) > 9 and shown.frame is None)
    assert frames == [None, *range(shown.view.animation.length), None] and not shown.stop()
    assert run._solved.cache_info().misses == solves


@pytest.mark.slow
def test_any_key_stops_it_and_arrows_step(student, monkeypatch):
    monkeypatch.setattr(results, "FRAME_SECONDS", 1000)
    app = student("quenched-slab").press("escape", " ").sees("At 0 s: Tip T 330.00 °C")
    shown = app.controller.results
    app.press("right").sees("At 0.1 s")
    assert not shown.stop()
    assert app.press(" ", " ") and shown.frame == 2 and not shown.stop()
    app.press("end").sees("At 10 s").press("escape").sees("0.5 s", "Steady after")
    assert app.press(" ", "1").controller.view_name == "profile" and not shown.stop()


@pytest.mark.slow
def test_a_view_goes_into_the_report_with_its_settings(student):
    (entry,) = student("quenched-slab").press("escape", "a", "enter").document.snapshots
    assert (entry.view, entry.work.setting("time.method")) == ("time", "explicit")


@pytest.mark.slow
def test_the_steady_app_loads_none_of_it():
    code = "import sys; from tests.support.keyboard import Student; Student().press('2'); print(*sys.modules)"
    root = __file__.rsplit("/tests/", 1)[0]
    loaded = subprocess.run([sys.executable, "-c", code], cwd=root, capture_output=True, text=True).stdout
    assert "fintui.features.transient.tab" in loaded
    assert not [part for part in ("transient.study", "transient.views", "solver.unsteady") if part in loaded]
