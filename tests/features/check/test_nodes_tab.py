from pathlib import Path

import pytest

from tests.support.fins import BAR
from tests.support.wrong_solvers import students_nodes, written

pytestmark = pytest.mark.slow

RIGHT = students_nodes(BAR, 5)


def test_nodes_scroll_through_a_million_cells(student):
    app = student().fill(cells="1,000,000").press("escape", "2").sees("base")
    app.press("end").sees("1000000", "tip", "234.7151").press("x", "75", "enter").sees("500000")


def test_checking_in_the_app(student):
    app = student("five-cells").press("escape", "2", "g", " ".join(written(RIGHT, 2))).sees("Match", "on 5 cells")
    app.paste("\n".join(written(students_nodes(BAR, 5, "full-cell-at-base")))).sees(
        "Mismatch", "Mismatch at the base", "whole cell"
    )


def test_a_whole_printout_can_be_pasted(student):
    printed = f"N = 5\nT_exact = {RIGHT + 0.5}\nT = {RIGHT}\nq = 151.7 W"
    student("five-cells").press("escape", "2").paste(printed).sees("Match", 'Found 5 values in "T"', '"T_exact"')


def test_strict_is_kept_in_a_case_file(student):
    app = student(str(Path(__file__).parents[2] / "format-1-check.toml")).go_to("nodes.check")
    app.sees("right, but not what was asked for", "Use finite volumes on 10 cells")
    app.press("enter").fill(cells="5").sees("Match", "on 5 cells")


def test_a_moment_of_a_warm_up_is_checked_in_the_app(student):
    far_too_cold = "200 120 80 60 50"  # made up
    app = student().fill(density="2700", specific_heat="900").go_to("nodes.check")
    app.fill(check__time="60 s", check__values=far_too_cold).sees("Mismatch", "60 s after the start")
