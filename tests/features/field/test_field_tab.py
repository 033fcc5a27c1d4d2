import pytest


@pytest.mark.slow
def test_the_field_tab(student):
    app = student().press("escape", "5").sees("0.02 % too high", "▀▀▀", "40.128 W", "40.121 W")
    app.press("end", "up").sees("x 150 · r 2.5", "234.7")
    app.press("v").sees("Largest centre − 1-D", "surface")
    app.press("pagedown").sees("0.093 K at 18")
    app.press("end").sees("T − average", "centre", "surface").press("b")
    app.fill(length="300").sees("67.075 W", "67.065 W").fill(shape="square").sees("cannot be solved in 2-D")
    assert app.press("escape").document.case.shape == "square"


def test_the_field_is_not_computed_on_other_tabs(student, monkeypatch):
    monkeypatch.setattr("fintui.features.field.study.field.remembered_field", pytest.fail)
    student().press("300").go_to("numerics.mesh").sees("cells are enough")


def test_without_colour_the_map_is_in_shades(student):
    student("thick-plastic", plain=True).press("escape", "5").sees("#", ":..", "|")


def test_g_sets_a_grid_whose_nodes_scroll_with_their_labels_held(student):
    app = student().press("escape", "5", "g", "4x30", "enter").sees("your grid")
    app.press("v", "v").sees("j=1 ", "18.75", "←→ more").press("shift+right", "shift+right").sees("j=30", "18.75")


def test_a_setting_shows_only_where_it_applies(student):
    def settings():
        return [field.key.removeprefix("field.") for field in app.controller.form.fields if "field." in field.key]

    app = student().press("escape", "5")
    assert settings() == ["grid", "solver", "time"]
    app.fill(**{"field.solver": "sor"})
    assert settings() == ["grid", "solver", "relax", "tolerance"]


@pytest.mark.slow
def test_one_key_sweeps_the_error_against_the_biot_number(student):
    app = student("thick-plastic").press("escape", "5", "I").sees("1-D error", "Biot")
    curve = app.controller.results.view.figure.series[0]
    assert (curve.x[0], curve.x[-1]) == pytest.approx((0.01, 10), rel=1e-3)
    assert 0 < curve.y[0] < 1 < curve.y[-1]
