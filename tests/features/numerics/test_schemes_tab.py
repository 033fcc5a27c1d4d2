"""Choosing a scheme in the app."""


def test_a_bar_with_six_finite_difference_nodes(student):
    app = student().fill(shape="custom", length="1 m", area="0.01 m2", perimeter="0.4 m", k="100", h="10")
    app.fill(fluid_temp="20", base_temp="100", tip="convective", scheme="diff", cells="5")
    app.sees("differences", "finite difference", "154.78 W")
    assert "finite volume" not in app.text
    app.press("escape", "2").sees("finite difference", "40.5633")
    app.press("3", "v").sees("Finite differences").press("end").sees("5.5")
    app.press("4").sees("finite difference", "intervals")
    app.press("b").sees("Most accurate: finite elements", "volumes", "differences", "2.00")
