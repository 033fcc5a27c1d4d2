"""The fit, the correlations and the Lab tab. All the readings here are made up."""

import numpy as np
import pytest
from pytest import approx

import fintui
from fintui.files.case_file import open_case
from tests.fins import TIPS, codes
from tests.oracles import textbook
from tests.test_data_files import FORMS, RIG, made_up_log

X, T = [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35], [62.5, 50.1, 42, 36.3, 33.1, 31, 30.6]
MISTYPED = [*T[:2], 52, *T[3:]]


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
        ((X, T), "h,k", "only their ratio"),
        ((X, T), "h,k,emissivity", "only their ratio"),
        ((X[:1], T[:1]), "h,base_temp", "1 reading cannot give 2"),
        (([0.1] * 3, [50, 51, 50]), "h,base_temp", "cannot tell h and base_temp apart"),
        (([0, 0], [80, 81]), "h", "do not depend on h"),
        ((X, T), "length", "cannot be fitted"),
        ((X, T[1:]), "h", "one length"),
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


@pytest.mark.parametrize(("speed", "h", "name"), [(0, 9.9, "Churchill-Chu"), (2, 47.33, "Churchill-Bernstein")])
def test_air_agrees_with_the_correlations_on_reference_properties(cli, speed, h, name):
    data = cli(
        f"air --diameter 10mm --base-temp 80 --fluid-temp 20 --emissivity 0.95 --air-speed {speed} --format json"
    ).json
    assert (data["h_convection"], data["h_radiation"]) == (approx(h, rel=0.01), approx(7.33, abs=0.01))
    assert (data["correlation"], data["warnings"], "length" in data["case"]) == (name, [], False)


def test_air_says_when_it_is_out_of_range():
    for case, speed in ((RIG, 0.001), (RIG.replace(base_temp=1500), 0), (RIG.replace(diameter=1e-6), 0)):
        assert codes(fintui.air(case, speed)) == {"outside-correlation"}


def test_the_commands_show_what_was_read(cli, home):
    (home / "lab.csv").write_bytes(FORMS["semicolons"])
    out = cli("fit lab-pin --data lab.csv").out
    assert all(words in out for words in ("95 % interval", "semicolons", '"Position [cm]", in cm', "lines 4 to 8"))
    assert len(cli("solve lab-pin --data lab.csv --format json").json["readings"]["residual"]) == 5
    assert cli("fit lab-pin --format json").json["fitted"]["h"]["value"] == approx(11, abs=0.3)
    assert "--data" in cli("fit five-cells").err


@pytest.fixture
def rig(home):
    (home / "rig.toml").write_text("".join(f"{name} = {value}\n" for name, value in RIG.given.items()))
    return home / "rig.toml"


def lab(app):
    return app.press("escape").command("Lab: Measured")


def test_type_fit_leave_out_adopt_and_save(student, rig):
    app = lab(student(rig)).press("enter")
    for x, temp in zip(X, MISTYPED, strict=True):
        app.press(f"{x * 1000:.0f}", "tab", str(temp), "enter")
    app.press("escape", "g").sees("? suspect", "disagrees", "Still air predicts")
    app.press("l").sees("150 mm is left out", "16.6").press("t").sees("Now h = 16.6")
    assert app.press("u").document.case.h == 5
    app.press("1").sees("x measured", "RMS misfit").press("s")
    assert open_case(rig).document == app.document and not app.document.readings[2].used


def test_pasted_rows_are_in_the_units_shown(student, rig):
    app = lab(student(rig)).paste("50\t62,5\r\n100\t50,1\r\n").sees("Read 2 readings", "62.5")
    assert app.press("u").document.readings == ()


def test_a_bad_reading_is_marked_and_the_profile_goes_on(student, rig):
    app = lab(student(rig)).press("enter", "500", "tab", "40").sees("beyond the tip", "!1")
    app.press("escape", "1").sees("Heat loss", "A reading is not shown")


def test_an_ambiguous_file_is_asked_about_with_a_preview(student, rig, home):
    (home / "cm.csv").write_text("x,T\n5,62.5\n10,50.1\n30,31\n")
    app = lab(student(rig)).press("i", "cm.csv", "enter").sees("no unit", "10 │ 50.1")
    assert app.document.readings == ()
    app.press("c").sees("in cm").press("escape", "t").sees("Read 3 readings", "300")


def test_a_log_is_charted_placed_and_taken(student, rig, home):
    (home / "log.txt").write_text(made_up_log())
    app = lab(student(rig)).press("i", "log", "enter").sees("5 sensors", "minutes")
    app.press("50", "enter", "100", "enter", "150", "escape").sees("steadiest", "dead")
    first = app.bench.results.view.question.stretch[0]
    assert app.press("left").bench.results.view.question.stretch[0] == first - 30
    app.press("t", "g").sees("95 % interval")
    assert len(app.document.readings) == 3


def test_ticking_k_as_well_is_refused_in_place(student):
    app = lab(student("lab-pin")).press("g").fill(emissivity="0").focus("fit.k").press(" ").sees("only their ratio")
    app.press("up", " ").sees("W/m·K", "95 % interval")
