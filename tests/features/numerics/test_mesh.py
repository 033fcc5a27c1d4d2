import pytest
from pytest import approx

import fintui
from tests.support.fins import BAR, PIN, PLATE, WIRE


def test_a_radiating_plate_on_four_meshes():
    study = fintui.mesh(PLATE.replace(fluid_temp="0 K", surroundings_temp="0 K"))
    rates = [1184.1949812300925, 1185.9305457962535, 1186.3662887083137, 1186.4753411049605]
    assert [row.heat_rate for row in study.rows] == approx(rates, rel=1e-9)
    assert study.extrapolated_heat_rate == approx(1186.5117022956968, abs=1e-3)
    assert study.gci == approx(1.25 * (rates[3] - rates[2]) / rates[3] / 3, rel=0.005)


def test_meshes_may_be_uneven_and_in_any_order():
    study = fintui.mesh(PIN, "100, 7, 30, 30")
    assert [row.cells for row in study.rows] == [7, 30, 100]
    assert (study.order, study.extrapolated_heat_rate) == (approx(2, abs=0.002), approx(40.12837632290216, rel=1e-8))


@pytest.mark.parametrize(("case", "tolerance"), [(BAR, 1e-3), (PIN, 0.2), (PIN, 1e-7), (WIRE, 1e-2), (PLATE, 1e-4)])
def test_cells_needed_is_the_fewest(case, tolerance):
    def error(cells):
        solution = fintui.solve(case.replace(cells=cells))
        return abs(solution.heat_rate / solution.exact.heat_rate - 1)

    needed = fintui.mesh(case, tolerance=tolerance).cells_needed
    assert error(needed) <= tolerance and (needed == 1 or error(needed - 1) > tolerance)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("five-cells --base-temp 20", "No heat enters"),
        ("tip-temperature --h 0", "round-off"),
        ("five-cells --meshes 5,10", "Three meshes are needed"),
        ("five-cells --h 1e7 --meshes 1,2,3 --tolerance 1e-8", "1,000,000 cells are not enough"),
    ],
)
def test_a_study_with_no_order_says_why(cli, flags, words):
    assert words in " ".join(cli(f"mesh {flags}").out.split())
    assert cli(f"mesh {flags} --format json").json["order"] is None


@pytest.mark.parametrize("flags", ["--meshes 10,x", "--meshes 0", "--meshes ,", "--meshes 2000000", "--tolerance 0"])
def test_bad_settings_are_refused(cli, flags):
    assert cli(f"mesh five-cells {flags}").code == 2
