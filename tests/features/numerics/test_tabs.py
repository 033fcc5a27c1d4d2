"""The Equations tab and the Mesh tab, by keys."""

import pytest

pytestmark = pytest.mark.slow


def test_the_equations_tab(student):
    m, exact_heat_loss, last_a_p = "2 m⁻¹", "154.78 W", "5.89901"  # a_P = 5.8 + 20/202, with a convective tip
    app = student("five-cells").press("escape", "3").sees("Energy balance", m).press("end").sees(exact_heat_loss)
    app.press("v", "end").sees(last_a_p).press("v").sees("No iteration").press("v").sees("Biot = 0.0025")


def test_the_iteration_of_a_radiating_plate(student):
    h_r_in_the_first_pass = "20.458"
    app = student("radiating-plate").sees("reference", "radiation")
    app.press("escape", "3", "v", "v").sees(h_r_in_the_first_pass, "Newton")


def test_the_mesh_tab_adopts_a_mesh_and_undo_takes_it_back(student):
    app = student("five-cells").press("escape", "4").sees("23 cells are enough", "second order")
    app.fill(mesh__tolerance="1").press("escape", "t").sees("Cells = 8")
    assert (app.document.case.cells, app.press("u").document.case.cells) == (8, 5)
    app.fill(mesh__meshes="5,ten").sees("!Meshes", "not a number", "out of date")


def test_a_bar_with_six_finite_difference_nodes(student):
    exact_heat_loss, tip_temp, last_a_p, observed_order = "154.78 W", "40.5633", "5.5", "2.00"
    app = student().fill(shape="custom", length="1 m", area="0.01 m2", perimeter="0.4 m", k="100", h="10")
    app.fill(fluid_temp="20", base_temp="100", tip="convective", scheme="diff", cells="5")
    app.sees("differences", "finite difference", exact_heat_loss)
    assert "finite volume" not in app.text
    app.press("escape", "2").sees("finite difference", tip_temp)
    app.press("3", "v").sees("Finite differences").press("end").sees(last_a_p)
    app.press("4").sees("finite difference", "intervals")
    app.press("b").sees("Most accurate: finite elements", "volumes", "differences", observed_order)
