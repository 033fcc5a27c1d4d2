import math

import pytest

from fintui.work.case_file import open_case

pytestmark = pytest.mark.slow


def test_the_cursor_reads_any_x(student):
    app = student().press("escape", "right", "right").sees("x 5 mm")
    app.press("end").sees("x 150 mm", "T 234.72 °C")
    app.press("x", "200", "enter").sees("too large").press("ctrl+u", "7.5 cm", "enter").sees("x 75 mm", "T 240.95 °C")


def test_the_heat_loss_is_one_key_from_the_opening_screen(student):
    effectiveness = "22.336"
    app = student().sees("mL 0.4763", "Effectiveness 22.34", "Resistance 6.080 K/W", "error −0.0091 %")
    app.press("escape", "v").sees("Curve [Results] Compare  Working", "Effectiveness", effectiveness, "Heat balance")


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
    app = student().press("escape", "v", "v").sees("convective", infinite_heat_loss, "rectangle 10:1")
    app.press("t").sees("Kept 5 curves").press("t").sees("kept already")
    assert [fin["tip"].text for fin in app.document.kept[:2]] == ["convective", "infinite"]


def test_an_arrays_circuit_is_among_its_results(student):
    app = student("heat-sink").sees("Array loss", "Without fins", "Increase")
    app.press("escape", "v", "pagedown", "pagedown").sees("Circuit", "12 fins", "Bare wall")


def test_a_curve_can_be_kept_beside_the_table_of_meshes(student):
    app = student()
    app.go_to("numerics.mesh")
    app.press("k").sees("Kept.", "[Mesh]")
    assert len(app.document.kept) == 1


def test_the_circuit_of_a_thick_cylinder_has_its_logarithmic_resistance(cli):
    flags = "--shape custom --perimeter 0 --length 0.01 --k 2 --base-temp 100 --tip temperature --tip-temp 20"
    ran = cli(f"solve {flags} --wall-resistance 0.1 --area", "2*pi*(0.01 + x)")
    assert f"Slab {math.log(2) / (2 * math.pi * 2):.4g} K/W" in ran.out
