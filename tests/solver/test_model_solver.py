"""The handout gives the real solver's numbers."""

import runpy

import pytest
from fintui.demos.model_solver import solve_pin
from pytest import approx

import fintui

PIN = {"length": 0.15, "diameter": 0.025, "k": 238, "h": 15, "base_temp": 260, "fluid_temp": 16}


@pytest.mark.parametrize("cells", [1, 5, 60])
@pytest.mark.parametrize("changes", [{}, {"k": 2, "h": 300, "base_temp": -40}])
def test_it_has_the_real_solvers_nodes_and_heat_loss(cells, changes):
    x, temp, heat_loss = solve_pin(**PIN | changes, cells=cells)
    solution = fintui.solve(fintui.Case(**PIN | changes, cells=cells))
    assert (*x, *temp, heat_loss) == approx((*solution.nodes.x, *solution.nodes.temp, solution.heat_rate), rel=1e-9)


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
def test_it_runs_as_a_program(capsys):
    runpy.run_module("fintui.demos.model_solver", run_name="__main__")
    assert f"Heat loss: {fintui.solve(fintui.Case(**PIN, cells=5)).heat_rate:.3f} W" in capsys.readouterr().out
