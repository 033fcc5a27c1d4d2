"""The check of a 2-D table, on programs that share no code with fintui."""

import json
from pathlib import Path

import numpy as np
import pytest

import fintui
from fintui import Case, InputError
from fintui.work.case_file import open_case
from tests.support.students import planes
from tests.support.students.planes import PRINTERS, Problem, differences, volumes

PLATE = Problem("plate", 0.06, 0.02, 15, 600, 120, 25, 6, 4)
PIN = PLATE._replace(shape="pin")
PINNED = Path(__file__).parents[2] / "format-1-check-grid.toml"


def checked(problem, temps, digits=4, **keywords):
    return fintui.check(Case(**problem.inputs), temps.round(digits), **{"grid": problem.grid} | keywords)


@pytest.mark.parametrize("printer", PRINTERS)
def test_every_printout_is_read(tmp_path, printer):
    (file := tmp_path / "mine.txt").write_text(PRINTERS[printer](differences(PLATE).T[:, ::-1] + 273.15, 3))
    result = fintui.check(Case(**PLATE.inputs), file, grid="6x4")
    assert (result.verdict, result.method) == ("match", "finite differences on 6 × 4 intervals")
    assert "Read as K" in result.remark
    assert "tip" in result.remark


@pytest.mark.parametrize("problem", [PLATE, PIN], ids=["plate", "pin"])
@pytest.mark.parametrize(
    ("program", "edges", "order"),
    [(differences, "ghost", 2), (differences, "two-point", 1), (differences, "three-point", 2), (volumes, "centre", 1)],
)
def test_sound_rules_pass_with_their_order(problem, program, edges, order):
    result = checked(problem, program(problem, half=True, edges=edges))
    assert (result.verdict, result.order) == ("match", order)


def test_other_parts_of_a_fin_pass():
    radius, cells = differences(PIN), volumes(PLATE)
    assert "diameter" in checked(PIN, np.hstack([radius[:, :0:-1], radius])).remark
    assert checked(PLATE, differences(PLATE)[1:]).verdict == "match"
    assert checked(PLATE, np.pad(cells, 1, mode="edge")).verdict == "match"
    assert checked(PLATE, differences(PLATE), grid="7x5").grid == (6, 4)
    assert checked(PLATE, differences(PLATE, half=True), grid="6x2", strict=True).causes == (
        "wrong-scheme",
        "wrong-mesh",
    )


def test_both_halves_of_a_diameter_are_checked():
    radius = differences(PIN)
    assert checked(PIN, np.hstack([radius[:, :0:-1] - 1, radius])).verdict == "mismatch"


@pytest.mark.parametrize("kind", ["interior", "surface", "tip", "corner", "axis", "base"])
@pytest.mark.slow
def test_the_kind_that_fails_is_named(kind):
    result = checked(PLATE, differences(PLATE, half=True, mistake=kind))
    assert (result.verdict, result.where, result.cause) == ("mismatch", kind, f"{kind}-equation")


def test_the_right_equation_is_the_textbooks():
    # With Δx = Δy and Bi = hΔx/k = 0.2, an outer corner is (θ_W + θ_S) / (2 + 2 Bi).
    square = PLATE._replace(along=12)
    assert checked(square, differences(square, mistake="corner")).explanations[0].fix.count("0.41667 θ") == 2


@pytest.mark.slow
def test_an_iteration_is_unfinished_or_near_enough():
    assert checked(PLATE, differences(PLATE, left=0.01)).cause == "not-converged"
    assert checked(PLATE, differences(PLATE, left=1e-4)).verdict == "match"


def test_a_fit_that_chance_could_give_is_refused():
    faint = PLATE._replace(h=1e-3, base=26)
    with pytest.raises(InputError, match="chance"):
        checked(faint, volumes(faint).round().astype(int))


def test_a_table_with_no_grid_or_the_wrong_one_is_offered_its_own():
    thin = PLATE._replace(h=5)
    for problem, grid in ((PLATE, None), (thin, None), (PLATE, "9x9")):
        with pytest.raises(InputError, match="give --grid 6x4"):
            checked(problem, differences(problem), grid=grid)


def test_columns_of_x_and_two_temperatures_are_no_section():
    thin = PIN._replace(h=20, across=2, along=20)
    temps = differences(thin).round(4)
    rows = np.column_stack([np.linspace(0, thin.length, 21).round(4), temps[:, 0], temps[:, 1]])
    try:
        said = fintui.check(Case(**thin.inputs), rows).remark
    except InputError as error:
        said = str(error)
    assert "--grid" not in said


def test_a_time_is_refused_by_name():
    with pytest.raises(InputError, match="--time or --grid"):
        checked(PLATE, differences(PLATE), time=3)


def test_the_grid_is_saved_with_the_case():
    assert open_case(PINNED).document.setting("check.grid") == "2x2"


def test_the_flag_marks_a_folder(cli, home):
    (folder := home / "class").mkdir()
    for name, kind in (("a", None), ("b", "tip")):
        np.savetxt(folder / f"{name}.txt", differences(PLATE, mistake=kind))
    flags = " ".join(f"--{name.replace('_', '-')} {value}" for name, value in PLATE.inputs.items())
    marks = json.loads(cli(f"check {flags} --grid 6x4 --nodes class --format json").out)["results"]
    assert [(mark["verdict"], mark["where"]) for mark in marks] == [("match", None), ("mismatch", "tip")]


@pytest.mark.slow
def test_the_app_offers_the_grid(student):
    app = student(str(PINNED)).go_to("nodes.check").sees("Match", "two dimensions")
    app.fill(check__grid="").sees("no verdict", "2x2").press("escape", "t").sees("Match")


@pytest.mark.slow
def test_no_sound_program_is_accused_and_no_wrong_one_passes(tmp_path):
    for each in map(planes.student, range(36)):
        (file := tmp_path / "mine.txt").write_text(each.text)
        try:
            passes = fintui.check(Case(**each.problem.inputs), file, grid=each.problem.grid).verdict == "match"
        except InputError:
            passes = False
        assert passes == (each.fault is None), each.about
