"""The Numerics tab, by keys."""

import pytest

pytestmark = pytest.mark.slow


def test_nodes_has_the_table_and_then_the_errors(student):
    app = student("five-cells").press("escape", "2").sees("Largest error", "RMS error", "84.8", "40.7")
    app.press("end").sees("Error, K")


def test_a_linear_fin_has_equations_and_no_iteration(student):
    last_a_p = "5.89901"  # a_P = 5.8 + 20/202, with a convective tip
    app = student("five-cells").press("escape", "2", "v").sees("5 finite-volume equations")
    assert "teration" not in app.text + app.press("end").sees(last_a_p).text


def test_the_iteration_of_a_radiating_plate(student):
    h_r_in_the_first_pass = "20.458"
    app = student("radiating-plate").go_to("numerics.equations").sees("iteration converges")
    app.press("end").sees(h_r_in_the_first_pass, "Newton")


def test_mesh_adopts_a_mesh_and_undo_takes_it_back(student):
    app = student("five-cells").go_to("numerics.mesh").sees("23 cells are enough", "Observed order")
    app.fill(mesh__tolerance="1").press("escape", "t").sees("Cells = 8")
    assert (app.document.case.cells, app.press("u").document.case.cells) == (8, 5)
    app.fill(mesh__meshes="5,ten").sees("!Meshes", "not a number", "out of date")


def test_kept_curves_are_columns_of_one_table(student):
    app = student("radiating-plate-cold").press("escape", "k")
    assert "case 2" not in app.go_to("numerics.mesh").sees("1186.5").text  # the kept curve is still the fin itself
    app.fill(fluid_temp="25 C", surroundings_temp="15 C").press("escape", "1", "k").fill(thickness="10")
    app.go_to("numerics.mesh").sees("case 3", "Thickness", "80 cells", "1186.51", "743.656", "1013.31", "Cells needed")
    assert not app.controller.results.scrolls and not app.controller.results.cut_off
    assert app.press("t").document.case.cells == 15


def test_a_bar_with_six_finite_difference_nodes(student):
    tip_temp, last_a_p, observed_order = "40.5633", "5.5", "2.00"
    app = student("five-cells").fill(scheme="diff")
    app.press("escape", "2").sees("finite difference", tip_temp)
    app.press("v").sees("Finite differences").press("end").sees(last_a_p)
    app.press("v").sees("intervals")
    app.press("v").sees("Most accurate: finite elements", "volumes", "differences", observed_order)
