import pytest


def test_the_field_tab(student):
    app = student().press("escape", "5").sees("0.02 % too high", "▀▀▀", "40.128 W", "40.121 W")
    app.press("end", "up").sees("x 150 · r 2.5", "234.7")
    app.press("v").sees("0.093 K", "x = 18").press("x", "100", "enter").sees("T at 100 mm")
    app.press("end").sees("T − average", "centre", "surface").press("v")
    app.fill(length="300").sees("67.075 W", "67.065 W").fill(shape="square").sees("cannot be solved in 2-D")
    assert app.press("escape").document.case.shape == "square"


def test_the_field_is_not_computed_on_other_tabs(student, monkeypatch):
    monkeypatch.setattr("fintui.features.field.views._solved", pytest.fail)
    student().press("300").go_to("numerics.mesh").sees("cells are enough")


def test_without_colour_the_map_is_in_shades(student):
    student("thick-plastic", plain=True).press("escape", "5").sees("#%", ":..")
