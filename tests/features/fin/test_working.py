"""What is printed must be what is solved: every side of every formula is evaluated.

A new formula is checked with no change here. It fails until its symbols have rows in tests/support/symbols.py,
derivation_symbols.py or scheme_symbols.py. The inputs that print it belong in tests/support/printed.py.
"""

import re
from typing import get_args

import numpy as np
import pytest
from pytest import approx

import fintui
from fintui.features.fin.views.working.derivation import derivation_blocks
from fintui.features.fin.views.working.laws import LAW_FORMULAS, TIP_FORMULAS
from fintui.features.numerics.views.cells import CELL
from fintui.features.numerics.views.scheme import coefficient_table, scheme_view
from fintui.model.parameters import PARAMETERS
from fintui.model.schemes import SCHEMES
from fintui.physics.ends import SecondFluid, Wall
from fintui.physics.fin import End
from fintui.physics.surfaces import SurfaceLaw
from fintui.solver.exact import solve_exactly
from tests.support import printed
from tests.support.conversions import SYSTEMS, Converted
from tests.support.mutants import form

in_both_systems = pytest.mark.parametrize("system", SYSTEMS)
ONLY_AT_A_BASE = {SecondFluid, Wall}  # their formulas are those of the chain


def faults(claims):
    """One example of each formula that is wrong."""
    assert claims
    found = {}
    for claim in claims:
        if fault := claim.fault():
            where = [point.case for point in claim.points[:1]]
            found.setdefault(form(claim.sides), f"{' = '.join(claim.sides)}: {fault}, for {where}")
    return list(found.values())


@in_both_systems
@pytest.mark.parametrize("physics", printed.DERIVATION_PHYSICS)
def test_every_formula_of_a_derivation_is_true(physics, system):
    assert not faults(printed.of_derivations(physics, system))


@in_both_systems
@pytest.mark.parametrize("physics", printed.SCHEME_PHYSICS)
@pytest.mark.parametrize("scheme", SCHEMES)
def test_every_formula_of_a_scheme_is_true(scheme, physics, system):
    assert not faults(printed.of_scheme(scheme, physics, system))


@in_both_systems
@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_formulas_of_a_report_and_a_mesh_study_are_true(scheme, system):
    claims = printed.of_reports(scheme, system)
    assert len(claims) >= 3
    assert not faults(claims)


@pytest.mark.parametrize(
    "sides", [("θ", "Φ θ"), ("θ", "θ!"), ("θ", "(θ"), ("θ",), ("θ", r"θ\text{ K}"), ("θ_b", r"287\text{ W}")]
)
def test_a_formula_that_cannot_be_evaluated_is_a_fault(sides):
    claim = printed.of_derivations("linear", "si")[0]
    assert not claim._replace(sides=("θ_b", r"287\text{ K}")).fault()
    assert claim._replace(sides=sides).fault()


@pytest.mark.parametrize(
    ("number", "is_true"),
    [(r"516.6\text{ °F}", True), (r"287\text{ K}", False), (r"287\text{ °F}", False), (r"548.6\text{ °F}", False)],
)
def test_in_us_units_only_the_us_number_is_true(number, is_true):
    claim = printed.of_derivations("linear", "us")[0]._replace(sides=("θ_b", number))
    assert (claim.fault() is None) == is_true


def test_every_tip_is_among_the_fins_that_are_checked():
    assert {case.tip for case in printed.fins("linear")} == set(PARAMETERS["tip"].choices)


def test_every_shape_and_base_is_among_the_mixtures_that_are_checked():
    meshed = printed.fins(printed.MIXED)[: printed.MESHED_MIXTURES]
    for name in ("shape", "base"):
        assert {case.value(name) for case in meshed} == set(PARAMETERS[name].choices)


def family(kind):
    """The class and all that descend from it in fintui.physics."""
    children = [child for child in kind.__subclasses__() if child.__module__.startswith("fintui.physics")]
    return {kind}.union(*map(family, children))


def test_every_surface_law_has_formulas():
    assert set(LAW_FORMULAS) == family(SurfaceLaw) - {SurfaceLaw} - ONLY_AT_A_BASE


def test_every_kind_of_end_has_formulas():
    assert set(TIP_FORMULAS) == set().union(*map(family, get_args(End))) - ONLY_AT_A_BASE


def numbers_in(text):
    rows = [line.replace("−", "-").split() for line in text.splitlines() if re.match(r"\s*−?\d", line)]
    return np.array(rows, float)


@in_both_systems
@pytest.mark.parametrize(
    "case",
    [
        "five-cells --fluid-temp=-30",
        "five-cells --scheme fd --tip temperature --tip-temp 40",
        "radiating-plate --tip convective --grading 3",
        "tip-flux --k-slope 0.003 --scheme fe",
        "five-cells --base power --base-power 90 --generation 4000 --scheme fd",
        "radiating-plate --h-base 900 --base-fluid-temp 300 --pitch 0.03 --contact-resistance 1e-4",
    ],
)
def test_the_printed_matrix_and_table_give_the_nodes(cli, monkeypatch, case, system):
    monkeypatch.setenv("COLUMNS", "100")
    nodes = np.array(cli(f"solve {case} --cells 5 --format json").json["nodes"]["temp"])
    expected = Converted(None, system).convert(nodes, "temperature")
    text = cli(f"equations {case} --cells 5 --only scheme --units {system}").out.split("The whole system")[1]
    assert "-" not in text
    matrix, table = map(numbers_in, text.split("Every "))
    _, a_w, a_p, a_e, b = table.T
    assert np.linalg.solve(np.diag(a_p) - np.diag(a_w[1:], -1) - np.diag(a_e[:-1], 1), b) == approx(expected, rel=1e-4)
    assert matrix[:, :-1] @ expected == approx(matrix[:, -1], abs=1e-4 * a_p.max() * abs(expected).max())


def test_csv_is_in_si_unless_units_are_given_and_json_always_is(cli):
    command = "equations five-cells --format"
    assert cli(f"{command} csv").out.startswith("cell,a_W (1/m),a_P (1/m),a_E (1/m),b (°C/m)\n1,0.0,15.")
    assert cli(f"{command} csv --units us").out.startswith("cell,a_W (1/ft),a_P (1/ft),a_E (1/ft),b (°F/ft)\n1,0.0,4.8")
    assert cli(f"{command} json --units us").json == cli(f"{command} json").json


def test_a_fluid_at_zero_fahrenheit_leaves_no_round_off():
    case = printed.fins("linear")[0].replace(fluid_temp="0 F", cells=4)
    formulas = [getattr(block, "sides", ()) for block in derivation_blocks(case, solve_exactly(case), "us")]
    assert ("θ_b", "T_b - T_f", "590 - 0", r"590\text{ °F}") in formulas
    assert coefficient_table(fintui.equations(case), "us").columns[-1].text(1) == "0"


@in_both_systems
@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("shape", ["pin", "plate"])
def test_the_answer_comes_first_on_one_narrow_line(shape, scheme, system):
    case = next(case for case in printed.fins("radiating") if case.shape == shape).replace(scheme=scheme, cells=1000)
    exact, equations = solve_exactly(case), fintui.equations(case)
    of_derivation, of_scheme = derivation_blocks(case, exact, system)[0], scheme_view(equations, system).blocks[0]
    for line, heat_rate in ((of_derivation, exact.heat_rate), (of_scheme, equations.solution.heat_rate)):
        assert line.tone == "strong" and len(line.text) <= 51
        number = float(line.text.removeprefix("Heat loss ").split()[0])
        assert number == approx(Converted(case, system).heat_rate(heat_rate), rel=1e-4)
    assert scheme.removeprefix("finite-") in of_scheme.text


def test_the_sketch_has_its_node_in_the_centre_of_its_cell():
    labels, top, middle, *_ = CELL.splitlines()
    west, node, east = (found.start() for found in re.finditer("o", middle))
    assert [labels.index(name) for name in "WwPeE"] == [west, top.index("┌"), node, top.index("┐"), east]
    assert west + east == top.index("┌") + top.index("┐") == 2 * node
