"""The form, by keys at 80×24."""

import pytest

from tests.support.keyboard import key_events


def test_results_follow_each_keystroke(student):
    app = student().sees_heat_loss("40.128 W").sees("finite volume")
    app.press("30").sees_heat_loss("8.5977 W").press("0").sees_heat_loss("67.075 W")


def test_a_typed_unit_wins_and_stays_until_another_is_typed(student):
    app = student().fill(fluid_temp="0 K")
    assert app.document.case.fluid_temp == -273.15
    assert app.fill(fluid_temp="300").document.case.fluid_temp == 26.85
    assert app.fill(fluid_temp="25 C").document.case.fluid_temp == 25


def test_a_bad_value_is_marked_and_the_last_result_stays(student):
    app = student().press("300", " W")
    app.sees("!Length", "unit of length", "out of date").sees_heat_loss("67.075 W")
    assert "out of date" not in app.press("backspace", "mm").text


def test_no_answer_shows_no_numbers(student):
    app = student("tip-flux").fill(tip_flux="1e8").sees("No answer", "absolute zero")
    assert "Heat loss" not in app.text


@pytest.mark.slow
@pytest.mark.parametrize("key", ["shape", "tip"])
def test_every_choice_gives_a_result_at_once(student, key):
    app = student().focus(key)
    for _ in app.controller.form.field.choices:
        assert "out of date" not in app.press("right").sees("Heat loss").text
    app.sees_heat_loss("40.128 W")


@pytest.mark.slow
def test_hidden_fields_are_remembered(student):
    app = student().fill(tip="temperature", tip_temp="99").fill(tip="adiabatic")
    assert app.document.case.tip_temp is None
    assert app.fill(tip="temperature").document.case.tip_temp == 99


def test_a_material_fills_in_k_and_keeps_its_other_properties_under_a_new_k(student):
    app = student().fill(material="copper").sees("k          401")
    assert (app.document.case.material, app.document.case.k) == ("copper", None)
    case = app.fill(k="390").document.case
    assert (case.value("k"), case.value("density"), case.value("specific_heat")) == (390, 8933, 385)


def test_nudges_keep_the_unit_and_the_range(student):
    app = student().press("pageup")
    assert app.document.case.length == 0.16
    assert app.fill(length="6 in").press("pagedown").controller.form.field.text == "5 in"
    assert app.fill(cells="1").press("pagedown").document.case.cells == 1


def test_undo_takes_back_a_whole_edit(student):
    app = student().press("3", "0", "0", "tab", "10", "escape", "u").sees_heat_loss("67.075 W")
    app.press("u").sees_heat_loss("40.128 W").press("u").sees("nothing to undo").press("y").sees_heat_loss("67.075 W")


def test_keys_that_arrive_together_go_to_their_own_fields(student):
    words = ["300", "tab", "10", "tab", "enter", "brass", "enter", "tab", "tab", "40", "escape", "2"]
    app = student().post(*(event for word in words for event in key_events(word))).sees("[Nodes]")
    case = app.document.case
    assert (case.length, case.diameter, case.material, case.h) == (0.3, 0.01, "brass", 40)


def test_us_units_change_the_display_and_not_the_fin(student):
    app = student()
    before = app.document
    app.press("escape", "m").sees("136.92 Btu/h", "5.9055", "Btu/h·ft²·°F")
    assert app.document == before
    assert app.fill(length="6").document.case.length == 0.1524


def test_a_pasted_paragraph_changes_nothing(student):
    app = (
        student()
        .paste("Fins are used\nto increase heat transfer.")
        .sees("Nothing was pasted")
        .sees_heat_loss("40.128 W")
    )
    app.paste("300 mm\n").sees_heat_loss("67.075 W")
