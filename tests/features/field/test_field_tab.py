import pytest


def test_the_field_tab(student):
    app = (
        student().press("escape", "7").sees("0.02 % too high", "▀▀▀").press("end", "up").sees("x 150 · r 2.5", "234.7")
    )
    app.press("v").sees("T − average").press("v").sees("0.093 K", "x = 18")
    app.press("x", "100", "enter").sees("T at 100 mm").press("v").sees("40.128 W", "40.121 W")
    app.fill(length="300").sees("67.075 W", "67.065 W").fill(shape="square").sees("cannot be solved in 2-D")
    assert app.press("escape").document.case.shape == "square"


def test_the_field_is_not_computed_on_other_tabs(student, monkeypatch):
    monkeypatch.setattr("fintui.features.field.views._solved", pytest.fail)
    student().press("300", "escape", "2", "4").sees("cells are enough")


def test_without_colour_the_map_is_in_shades(student):
    student("thick-plastic", plain=True).press("escape", "7").sees("#%", ":..")
