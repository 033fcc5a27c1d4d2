"""Compare, sweep, rank and find."""

import numpy as np
import pytest
from pytest import approx

import fintui
from fintui.files.case_file import open_case
from tests.fins import PIN, ROD, codes
from tests.oracles import textbook

M = (4 * 15 / (238 * 0.025)) ** 0.5


def test_a_sweep_is_exact_whatever_the_mesh_and_the_first_input_changes_slowest(cli):
    rows = cli("sweep tip-flux --cells 1 --vary tip=adiabatic,convective --vary h=10:1000:3:log --format json").json[
        "rows"
    ]
    inputs = [{"tip": tip, "h": h} for tip in ("adiabatic", "convective") for h in (10, 100, 1000)]
    assert [row["inputs"] for row in rows] == inputs
    assert [row["heat_rate"] for row in rows] == approx([textbook(ROD.replace(**each))[0] for each in inputs])


def test_a_swept_material_replaces_k_and_a_swept_input_needs_no_value(cli):
    rows = fintui.sweep(ROD, material=["copper", "brass"]).rows
    assert [row.heat_rate for row in rows] == approx([textbook(ROD.replace(k=k))[0] for k in (401, 110)])
    flags = "--diameter 25mm --k 238 --h 15 --base-temp 260 --fluid-temp 16 --tip adiabatic"
    assert "67.075" in cli(f"sweep {flags} --vary length=150mm:450mm:3").out


def test_a_point_with_no_answer_is_a_gap(cli):
    rows = cli("sweep tip-flux --vary tip_flux=0,1e8,1000 --format json").json["rows"]
    assert [row["heat_rate"] is None for row in rows] == [False, True, False]
    assert (
        "absolute zero" in rows[1]["error"] and "1 of 3 points" in cli("sweep tip-flux --vary tip_flux=0,1e8,1000").err
    )


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        (["h=1:2:1000", "k=1:2:101"], "100,000 points"),
        ("h=1:2:1e12", "100,000 points"),
        ("h=0:5:3:log", "above 0"),
        ("h=1:2", "start:stop:count"),
        ("length=50:500mm:4", "as in 50mm"),
        ("base_temp=0,400F", "give each its own"),
        ("length=0.1:0.5:0.1", "not a step"),
        ("h", "has no value"),
        ("cells=1,2", "fintui mesh"),
        ("width=1,2", "no effect"),
        ("length=1,-1", "above 0"),
        (["h=1", "h=2"], "twice"),
    ],
)
def test_a_bad_sweep_is_refused_at_once(vary, words):
    with pytest.raises(fintui.InputError, match=words):
        fintui.sweep(PIN, vary)


def test_the_ranking_is_the_derivative_of_the_closed_form():
    by_length = 2 * M * 0.15 / np.sinh(2 * M * 0.15)
    expected = {
        "length": by_length,
        "h": (1 + by_length) / 2,
        "k": (1 - by_length) / 2,
        "diameter": (3 - by_length) / 2,
    }
    effects = fintui.rank(PIN).effects
    assert {e.parameter: 100 * e.change for e in effects} == approx(
        expected | {"base_temp": 100 / 244, "fluid_temp": -100 / 244}
    )
    assert [effect.parameter for effect in effects[:3]] == ["diameter", "h", "length"]


def test_find_needs_no_bracket():
    twice = np.arctanh(2 * np.tanh(M * 0.15)) / M
    assert fintui.find(PIN, "length", heat_rate="2x").value == approx(twice, rel=1e-10)
    assert fintui.find(PIN.replace(length=1e5), "length", "tip_temp=25").value == approx(
        np.arccosh(244 / 9) / M, rel=1e-10
    )


@pytest.mark.parametrize("name", ["diameter", "k", "h", "fluid_temp", "base_temp", "emissivity", "tip_flux", "k_slope"])
def test_find_recovers_any_input(name):
    true = ROD.replace(tip="flux", tip_flux=-3000, emissivity=0.4, k_slope=0.001)
    found = fintui.find(true.replace(**{name: true.value(name) / 3}), name, tip_temp=fintui.solve(true).exact.tip_temp)
    assert any(value == approx(true.value(name), rel=1e-6) for value in (found.value, *found.other_values))


def test_find_counts_whole_fins(cli):
    sink = fintui.load("heat-sink")
    count = fintui.find(sink, "fins", {"array.heat_rate": 100}).value
    rates = [fintui.solve(sink.replace(fins=fins)).exact.array.heat_rate for fins in (count - 1, count)]
    assert rates[0] < 100 <= rates[1]
    assert f"{rates[1]:.2f} W, and is the first" in cli("find heat-sink --vary fins --target array.heat_rate=100").out
    assert f"fins,{count}" in cli("find heat-sink --vary fins --target array.heat_rate=100 --format csv").out


def test_a_swept_slip_of_units_is_warned_of():
    assert codes(fintui.sweep(PIN, length=[50, 100])) == {"implausible"}


def test_several_answers_are_all_given():
    held = ROD.replace(tip="temperature", tip_temp=60)  # its heat rate falls with length, and then rises a little
    least = min(textbook(held.replace(length=length))[0] for length in np.linspace(0.15, 0.22, 30))
    found = fintui.find(held, "length", heat_rate=least * 1.0001)
    assert codes(found) == {"several-answers"} and len(found.other_values) == 1
    assert textbook(held.replace(length=found.other_values[0]))[0] == approx(least * 1.0001)


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("heat_rate=100", "most possible is 90.522 W"),
        ("tip_temp=10", "least possible is 16.000 °C"),
        ("m=2", "does not depend"),
    ],
)
def test_out_of_reach_says_what_is_possible(cli, target, words):
    ran = cli(f"find aluminium-pin --vary length --target {target}")
    assert ran.code == 3 and words in ran.err


def test_comparisons_are_named_by_what_differs(cli):
    assert fintui.compare(PIN, PIN.replace(length=0.3), PIN.replace(material="copper")).names == (
        "length 150 mm",
        "length 300 mm",
        "copper",
    )
    sections = fintui.compare(PIN, of="sections").solutions
    assert [each.volume for each in sections] == approx([sections[0].volume] * 4)
    assert np.all(np.diff([each.exact.tip_temp for each in sections]) < 0)
    assert len(fintui.compare(PIN, of="tips").names) == 5
    data = cli("compare five-cells tip-adiabatic --h 12 --format json").json
    assert [(each["case"]["h"], each["per_width"]) for each in data["solutions"]] == [(12, False), (12, True)]
    assert "W/m" in cli("compare five-cells tip-adiabatic").out


def test_kept_curves_stay_are_saved_and_can_be_recalled(student, cli):
    app = student().press("escape", "k", "enter", "300").sees("+ length 150 mm", "+67.2", "40.128")
    app.press("ctrl+s", "enter")
    assert open_case("aluminium-pin.toml").document.kept == app.document.kept
    assert "+ length 150 mm" in cli("compare aluminium-pin.toml").out
    app.press("escape", "c", "recall", "enter").sees("+ length 300 mm", "-40.2")
    app.press("c", "remove", "enter").sees("finite volume", "Efficiency")


def test_ready_made_comparisons_can_be_kept(student):
    app = student().press("escape", "c", "enter").sees("convective", "infinite", "90.522")
    app.press("v").sees("rectangle 10:1").press("t").sees("Kept 3 curves").command("Profile: Temp").sees("+ square")


def test_the_sweep_opens_around_the_field_last_edited(student):
    app = student().fill(h="20").press("escape", "5").sees("60 W/m²·K", "@ now", "Now, with h 20")
    app.fill(sweep__family="tip").sees("+ convective", "infinite").fill(sweep__stop="-1").sees("!To", "negative")
    app.fill(sweep__vary="material", sweep__family="none").sees("copper", "████")


def test_how_much_longer_an_adiabatic_fin_must_be(student):
    app = student().fill(tip="convective").press("escape", "k").fill(tip="adiabatic").press("escape", "5")
    app.fill(sweep__output="tip_temp").press("escape", "g", "kept")
    tip = textbook(PIN.replace(tip="convective"))[1]
    longer = 1000 * np.arccosh(244 / (tip - 16)) / M
    app.sees(f"Length = {longer:.2f} mm", f"{longer - 150:.3f} mm more").press("escape", "t")
    assert app.document.case.length == approx(longer / 1000, rel=1e-5)


def test_the_efficiency_chart_is_the_textbooks(cli):
    plate = [
        row for row in cli("sweep efficiency-chart --format json").json["rows"] if row["inputs"]["shape"] == "plate"
    ]
    assert len(plate) == 37 and [row["efficiency"] for row in plate] == approx(
        [np.tanh(row["mL"]) / row["mL"] for row in plate]
    )


def test_a_default_tip_and_shape_stay_the_present_ones(student):
    app = student("lab-pin").press("escape", "c", "enter").sees("▀▄ convective", "+ adiabatic")
    app.press("5").fill(sweep__vary="shape").sees("Now, with shape pin")
