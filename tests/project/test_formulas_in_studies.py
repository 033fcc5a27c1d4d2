"""Formulas and the wall, in the studies that have no mathematics of their own for them."""

from math import cosh, pi, sqrt, tanh

import numpy as np
import pytest
from pytest import approx

import fintui
from fintui.blocks.view import Table
from fintui.kit import catalog
from fintui.kit.context import Context
from fintui.work.document import Document

PIN = fintui.Case(length=0.1, diameter=0.01, k=200, h=25, base_temp=100, fluid_temp=20, tip="adiabatic")
FLAGS = "--length 0.1 --diameter 0.01 --h 25 --base-temp 100 --fluid-temp 20"
FILE = 'length = 0.1\ndiameter = 0.01\nk = 200\nh = 25\nbase_temp = 100\nfluid_temp = 20\ntip = "adiabatic"\n'
AREA, M, TWO_METALS = pi * 0.01**2 / 4, sqrt(50), "if(x<40mm,200,50)"

# The outer metal, whose m is twice as large, is a convective tip to the inner one.
TIP = 50 * 2 * M * tanh(2 * M * 0.06) / (200 * M)
JOINT = 20 + 80 / (cosh(M * 0.04) * (1 + TIP * tanh(M * 0.04)))
HEAT = 80 * 200 * AREA * M * (tanh(M * 0.04) + TIP) / (1 + TIP * tanh(M * 0.04))


def test_results_lists_each_joint():
    view = catalog.build("fin.results", Context(Document.of(PIN.replace(k=TWO_METALS)), "si"))
    (table,) = (block for block in view.blocks if isinstance(block, Table) and block.columns[0].name == "joint")
    assert [column.cells[0] for column in table.columns] == [1, approx(40), approx(JOINT, abs=0.05), approx(JOINT)]


@pytest.mark.parametrize(
    ("answer", "more", "value"),
    [
        ("exact.joints.temp.1", "", JOINT),
        ("joints.x.1", "", 0.04),
        (
            "exact.array.resistance",
            ", fins = 9, wall_area = 0.01, wall_thickness = 0.005, wall_k = 20",
            0.005 / (20 * 0.01) + 1 / (9 * HEAT / 80 + 25 * (0.01 - 9 * AREA)),
        ),
    ],
)
def test_a_lesson_sets_a_formula(home, answer, more, value):
    step = f'[[lesson.steps]]\nask = "What?"\nset = {{k = "{TWO_METALS}"{more}}}\nanswer = "{answer}"\n'
    (home / "sheet.toml").write_text(FILE + step)
    assert fintui.lesson("sheet.toml").steps[0].answer == approx(value)


@pytest.mark.parametrize("command", ["solve", "schemes", "compare --of tips", "compare --of sections"])
def test_a_formula_reaches_the_json(cli, command):
    ran = cli(f"{command} {FLAGS} --k {TWO_METALS} --tip adiabatic --format json")
    assert TWO_METALS in str(ran.json) and f"{HEAT:.9f}"[:7] in ran.out


def test_a_fit_finds_the_paste_under_a_wall():
    x, conductance = np.array([0, 0.05, 0.1]), 9 * 200 * AREA * M * tanh(M * 0.1) + 25 * (0.01 - 9 * AREA)
    temps = 20 + 80 / (1 + conductance * 2e-3 / 0.01) * np.cosh(M * (0.1 - x)) / cosh(M * 0.1)
    fitted = fintui.fit(PIN.replace(fins=9, wall_area=0.01), (x, temps), "wall_contact").fitted
    assert fitted.wall_contact.value == approx(2e-3)


def test_the_studies_of_a_log_refuse_a_formula_by_name():
    case, log = PIN.replace(k="200 - x", density=2700, specific_heat=900), (range(9), [[90, 30]] * 9)
    with pytest.raises(fintui.InputError, match=r"k is a formula.*The fit over time"):
        fintui.fit(case, log, over_time=True, positions=[0, 0.05])
    with pytest.raises(fintui.InputError, match=r"k is a formula.*Ångström"):
        fintui.angstrom(case, log, positions=[0, 0.05])


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--k 200-2.5*T", "is negative at T = 212 °F, which the fin would reach at x = 0 in"),
        ("--k 200-1.6*T --generation 1e8", "falls to 0 at T = 257 °F"),
        ("--k 200 --k-slope=-0.01 --generation 1e8", "°F, which"),
    ],
)
def test_a_vanishing_k_is_placed_in_the_chosen_units(cli, flags, words):
    ran = cli(f"solve {FLAGS} {flags} --units us")
    assert ran.code == 3 and words in ran.err and " mm" not in ran.err


@pytest.mark.slow
def test_a_report_follows_a_thick_wall_in_time(cli, home):
    wall = "fins = 4\nwall_area = 0.002\nwall_thickness = 0.004\ndensity = 2700\nspecific_heat = 900\n"
    (home / "sink.toml").write_text(FILE.replace("base_temp = 100", "base_power = 40") + wall)
    ran = cli("report sink.toml -o sink.md --sections time")
    assert ran.code == 0 and "Tip T" in (home / "sink.md").read_text(), ran.err
