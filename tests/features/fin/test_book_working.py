"""The working of problems as the books set them: which steps it shows, and with which numbers."""

import pytest
from pytest import approx

import fintui
from fintui.blocks.view import Formula, Heading, Table, Text
from fintui.features.fin.views.working.derivation import derivation_blocks
from fintui.kit.catalog import build
from fintui.kit.context import Context
from fintui.model.schemes import SCHEMES
from fintui.model.shapes import SHAPES
from fintui.registry import VIEWS
from fintui.solver.exact import solve_exactly
from fintui.work.document import Document
from tests.support.strategies import random_problem

ROD = {"diameter": 0.025, "length": 0.2, "k": 60, "h": 15, "fluid_temp": 25, "base_temp": 200, "tip": "adiabatic"}


def working(**values):
    case = fintui.Case(**values)
    return derivation_blocks(case, solve_exactly(case), "si")


def headings(blocks):
    return [block.text for block in blocks if isinstance(block, Heading)]


def words(blocks):
    return " ".join(block.text for block in blocks if isinstance(block, Text))


def value_of(symbol, blocks):
    last = [block.sides[-1] for block in blocks if isinstance(block, Formula) and block.sides[0] == symbol][-1]
    return float(last.partition("\\")[0])


def test_a_plain_pin_has_only_the_steps_that_apply():
    blocks = working(**ROD)
    assert headings(blocks)[-3:] == ["Profile", "Heat loss", "Efficiency and resistance"]
    assert len(headings(blocks)) == 7 and len(blocks) < 45


def test_a_lagged_rod_is_two_resistances_in_series():
    blocks = working(**ROD, wall_resistance="0.2/(60*pi*0.025^2/4)")
    assert value_of("R_{wall}", blocks) == approx(6.7906, abs=1e-4)
    assert value_of("R_f", blocks) == approx(6.298, abs=1e-3)  # 1/(√(hpkA) tanh mL)
    assert value_of("T_0", blocks) == approx(109.2, abs=0.05)


def test_a_finned_tube_goes_on_to_its_total_and_increase():
    disc = {"shape": "annular", "diameter": 0.05, "outer_diameter": 0.06, "thickness": 0.001, "pitch": 0.004}
    blocks = working(**disc, k=186, h=40, base_temp=180, fluid_temp=25)
    found = [value_of(symbol, blocks) for symbol in ("L", "N_f", "Q_t", "ΔQ")]
    assert found == approx([0.005, 250, 3686.7, 2712.8], rel=3e-5)


def test_a_heated_wire_has_its_hottest_point_and_the_reason_for_no_efficiency():
    wire = {"diameter": 0.001, "length": 0.1, "k": 20, "h": 30, "fluid_temp": 20, "generation": 2e7}
    blocks = working(**wire, base_temp=20, tip="temperature", tip_temp=60)
    assert [value_of("x_{max}", blocks), value_of("T_{max}", blocks)] == approx([0.0518, 180.6], rel=1e-3)
    assert "no efficiency, because some of its heat arises in the fin" in words(blocks)


def test_a_held_tip_that_spoils_the_efficiency_is_named():
    assert "no efficiency, because the tip heats" in words(working(**ROD | {"tip": "temperature", "tip_temp": 900}))


def test_a_slab_with_no_fluid_is_worked_without_one():
    blocks = working(shape="slab", length=0.02, k=0.5, generation=1e6, base_temp=100, tip="temperature", tip_temp=200)
    formulas = " ".join(side for block in blocks if isinstance(block, Formula) for side in block.sides)
    assert "θ" not in formulas and "T_f" not in formulas + words(blocks)
    assert [value_of("C_1", blocks), value_of("T_{max}", blocks)] == approx([25000, 256.25])


def test_the_iteration_of_a_heated_rod_shows_its_h_and_its_start():
    case = fintui.Case(**ROD, base="power", base_power=6, h_exponent=0.25)
    view = build("equations.iteration", Context(Document.of(case), "si"))
    (table,) = (block for block in view.blocks if isinstance(block, Table))
    assert [column.name for column in table.columns] == ["pass", "h_c first", "h_c last", "change", "Newton"]
    assert "converges" in view.blocks[0].text and "Start with every node at 38.3" in words(view.blocks)  # 6 = hSθ^1.25


@pytest.mark.slow
@pytest.mark.parametrize("scheme", SCHEMES)
def test_every_view_of_the_tab_is_built_for_random_mixtures(scheme):
    first = 100 * list(SCHEMES).index(scheme)
    for seed in range(first, first + 20):
        case = random_problem(seed, list(SHAPES)).replace(scheme=scheme, cells=1 + seed % 5)
        context = Context(Document.of(case), ("si", "us")[seed % 2])
        for name in VIEWS:
            if name.startswith("equations"):
                assert build(name, context).blocks[0].tone in ("strong", "good", "warning", "error"), (name, case)


@pytest.mark.parametrize(
    ("changes", "answer"),
    [
        ({}, "Heat loss 27.787 W"),  # √(hpkA) θ tanh mL
        ({"base_temp": 0}, "Heat gain 3.9695 W"),
        ({"base_temp": None, "base_power": 27.7868}, "Base T 200 °C"),
        ({"fins": 2, "wall_area": "2*pi*0.025^2/4"}, "Array loss 55.574 W"),
    ],
)
def test_the_working_begins_with_what_the_problem_asks_for(changes, answer):
    assert working(**ROD | changes)[0].text == f"{answer}: exact solution"


def test_a_slab_has_a_resistance_and_no_efficiency():
    blocks = working(shape="slab", length=0.2, k=1.2, h=25, fluid_temp=-5, base_temp=12)
    assert "efficiency" not in words(blocks) and value_of("R_f", blocks) == approx(0.2 / 1.2 + 1 / 25, rel=1e-4)


def test_a_fin_with_no_formula_still_lists_its_numbers():
    blocks = working(**ROD | {"tip": "convective", "h_tip": 40, "emissivity": 0.5})
    assert [value_of(symbol, blocks) for symbol in ("L", "k", "h", "h_{tip}")] == [0.2, 60, 15, 40]
