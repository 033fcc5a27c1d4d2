"""The comparison of the schemes, and how every other study follows the one that is chosen."""

import numpy as np
import pytest
from pytest import approx

import fintui
from tests.support.course_schemes import course_solution
from tests.support.fins import BAR, PIN, PLATE, ROD, TIPS, codes
from tests.support.strategies import random_fin

ON_THE_ENDS = ["finite-difference", "finite-element"]


def by_course(case):
    return course_solution(case, start=np.full(case.cells + 1, case.base_temp))


def test_the_three_errors_on_an_infinite_fin():
    # On a long uniform fin the leading errors of the heat rate are −1/8, +1/8 and +1/24 of (mΔx)².
    result = fintui.schemes(BAR.replace(length=10, tip="adiabatic"), [500, 1000, 2000])
    assert [each.scheme for each in result.schemes] == ["finite-volume", "finite-difference", "finite-element"]
    assert [each.rows[-1].heat_rate_error / 0.01**2 for each in result.schemes] == approx(
        [-1 / 8, 1 / 8, 1 / 24], rel=1e-3
    )
    assert [each.order for each in result.schemes] == approx([2, 2, 2], abs=0.001)


def test_the_command_gives_a_verdict_a_table_and_every_row(cli):
    assert "Most accurate: finite elements" in cli("schemes five-cells").out
    assert cli("schemes five-cells --meshes 2,4 --format csv").out.count("\n") == 7
    assert "Three meshes are needed" in cli("schemes five-cells --meshes 2,4").out
    assert "All three schemes give the exact heat loss" in cli("schemes tip-temperature --h 0").out


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ON_THE_ENDS)
def test_the_printed_system_gives_the_nodes(scheme):
    for seed in range(100):
        system = fintui.equations(random_fin(seed).replace(scheme=scheme, cells=2 + seed % 9, grading=1 + seed % 2))
        matrix = np.diag(system.a_p) - np.diag(system.a_west[1:], -1) - np.diag(system.a_east[:-1], 1)
        assert np.linalg.solve(matrix, system.b) == approx(system.solution.nodes.temp, abs=1e-7), system.case


@pytest.mark.parametrize("scheme", ON_THE_ENDS)
def test_the_students_iteration_settles(scheme):
    history = fintui.equations(PLATE.replace(scheme=scheme)).iteration
    assert history.converged and len(history.newton_changes) < len(history.passes) < 12


@pytest.mark.parametrize("scheme", ON_THE_ENDS)
def test_a_sweep_gives_the_schemes_results_beside_the_exact_ones(scheme):
    case = BAR.replace(scheme=scheme)
    rows, exact_rows = fintui.sweep(case, h=[10, 40]).rows, fintui.sweep(BAR, h=[10, 40]).rows
    assert [row.by_scheme.heat_rate for row in rows] == approx([by_course(case.replace(h=h))[2] for h in (10, 40)])
    assert rows[1].heat_rate == exact_rows[1].heat_rate and "by_scheme" not in exact_rows[1]


def test_a_sweep_by_a_scheme_has_a_limit_and_cannot_vary_the_scheme():
    with pytest.raises(fintui.InputError, match="100,000,000 cells in total"):
        fintui.sweep(BAR.replace(scheme="fd", cells=10**6), h="1:2:101")
    with pytest.raises(fintui.InputError, match="use fintui schemes"):
        fintui.sweep(BAR, scheme=["fd", "fe"])


@pytest.mark.parametrize("scheme", ON_THE_ENDS)
def test_a_fit_by_the_scheme_finds_the_h_of_that_schemes_nodes(scheme):
    x, temps, _ = by_course(BAR.replace(scheme=scheme))
    result = fintui.fit(BAR.replace(scheme=scheme, h=1), (x, temps))
    assert result.by_scheme.h == approx(10, rel=1e-7) and abs(result.fitted.h.value - 10) > 0.05
    assert fintui.fit(BAR, (x, temps)).by_scheme is None


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ON_THE_ENDS)
@pytest.mark.parametrize("case", [*(ROD.replace(**tip) for tip in TIPS), PLATE])
def test_check_follows_the_scheme(scheme, case):
    case = case.replace(scheme=scheme, cells=5)
    right = by_course(case)[1].round(4)
    checked = fintui.check(case, right)
    assert (checked.verdict, checked.cells) == ("match", 5)
    assert "not included" in fintui.check(case, right[1:]).remark
    right[3] += 0.5
    assert 4 in fintui.check(case, right).failing_cells


def test_check_names_a_mistake_in_finite_differences():
    case = ROD.replace(scheme="finite-difference", cells=5)
    assert "wrong-tip" in fintui.check(case, by_course(case.replace(tip="adiabatic"))[1].round(4)).causes
    with pytest.raises(fintui.InputError, match="two values or more"):
        fintui.check(case, [100])


def test_one_value_is_one_cell():
    # By hand: 20(100 − T) = 10(T − 20) for one insulated cell with kA/L = 10 and hpL = 10.
    case = fintui.Case(shape="custom", area=1, perimeter=1, length=1, k=10, h=10, base_temp=100, fluid_temp=20)
    for scheme in ("finite-volume", *ON_THE_ENDS):
        assert fintui.check(case.replace(tip="adiabatic", scheme=scheme), [73.333]).scheme == "finite-volume"
    assert [fintui.check(BAR, [temp]).verdict for temp in (100, 60)] == ["mismatch", "mismatch"]


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ON_THE_ENDS)
@pytest.mark.parametrize("spikes", [{1: -0.5}, {2: 0.5}, {4: -0.5}, {5: 0.15}, {2: 0.4, 4: 0.4}])
def test_a_spike_is_no_other_method(scheme, spikes):
    case = PLATE.replace(scheme=scheme, cells=5)
    temps = by_course(case)[1].round(4)
    temps[list(spikes)] += list(spikes.values())
    assert fintui.check(case, temps).verdict == "mismatch"


@pytest.mark.parametrize("study", [fintui.rank, fintui.field, fintui.air])
def test_a_study_with_no_such_mesh_says_so(study):
    (warning,) = study(PIN.replace(scheme="finite-element")).warnings
    assert (warning.code, warning.parameter) == ("unused", "scheme") and not codes(study(PIN))


@pytest.mark.parametrize(
    "words",
    [
        "solve five-cells",
        "equations five-cells --only scheme",
        "mesh five-cells",
        "compare five-cells --of tips",
        "sweep five-cells --vary h=5,10",
        "sweep five-cells --vary tip=adiabatic,convective",
        "find five-cells --vary h --target heat_rate=100",
        "fit lab-pin",
    ],
)
def test_labels_name_the_scheme_in_use(cli, monkeypatch, words):
    monkeypatch.setenv("COLUMNS", "100")
    text = cli(f"{words} --scheme fe").out.lower()
    assert "finite element" in text and "finite volume" not in text


@pytest.mark.slow
def test_the_report_follows_the_scheme(home):
    fintui.report(BAR.replace(scheme="finite-difference"), "bar.md")
    text = (home / "bar.md").read_text(encoding="utf-8")
    assert "Finite-difference equations" in text and "5 intervals" in text and "finite volume" not in text.lower()
