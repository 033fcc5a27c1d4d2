import pytest

from fintui.work.case_file import open_case

pytestmark = pytest.mark.slow


def test_the_cursor_reads_any_x(student):
    app = student().press("escape", "right", "right").sees("x 5 mm")
    app.press("end").sees("x 150 mm", "T 234.72 °C")
    app.press("x", "200", "enter").sees("too large").press("ctrl+u", "7.5 cm", "enter").sees("x 75 mm", "T 240.95 °C")


def test_the_other_views_of_the_profile(student):
    largest_error, effectiveness = "0.0172 K", "22.336"
    app = student().press("escape", "v").sees("[Error]", largest_error, "node 1")
    app.press("v").sees("[Flow]", "By the tip").press("v").sees("[Losses]", "Effectiveness", effectiveness)


def test_a_wide_screen_shows_the_nodes_too_and_a_tiny_one_says_so(student):
    a_nodal_temp = "258.7121"
    student(size=(160, 48)).sees("T, °C", a_nodal_temp)
    student(size=(50, 10)).sees("60×16")


def test_kept_curves_stay_are_saved_and_can_be_recalled(student, cli):
    app = student().press("escape", "k", "enter", "300").sees("Length 150 mm").press("escape", "pagedown")
    percent_more_heat, kept_heat_loss = "+67.2", "40.128"
    app.sees(percent_more_heat, kept_heat_loss)
    app.press("ctrl+s", "enter")
    assert open_case("aluminium-pin.toml").document.kept == app.document.kept
    assert "Length 150 mm" in cli("compare aluminium-pin.toml").out
    app.press("escape", "c", "recall", "enter").sees("Length 300 mm")
    app.press("c", "remove", "enter").sees("Removed", "exact")


def test_ready_made_comparisons_can_be_kept(student):
    infinite_heat_loss = "90.52"
    app = student().press("escape", "c", "enter").sees("convective", "infinite")
    app.press("pagedown").sees(infinite_heat_loss)
    app.press("v").sees("rectangle 10:1").press("t").sees("Kept 3 curves").command("Profile: Temp").sees("square")


def test_an_arrays_circuit_is_one_key_back_and_all_the_views_are_named(student):
    app = student("heat-sink").sees("Array loss", "Without fins", "Increase")
    app.press("escape", "b").sees("Curve  Error  Flow  Losses  Tips  Shapes [Circuit]", "12 fins", "Bare wall")
