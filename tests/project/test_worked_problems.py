"""Each problem of docs/problems.md: its answer by formula, by its command and by its steps in the app."""

import re
import shlex
from pathlib import Path

import pytest

from tests.support.worked_problems import ANSWERS

PAGE = (Path(__file__).parents[2] / "docs/problems.md").read_text(encoding="utf-8")
PARTS = re.split(r"^## ", PAGE, flags=re.M)[1:]
PROBLEMS = [part for part in PARTS if part[0].isdigit()]
each_problem = pytest.mark.parametrize("problem", PROBLEMS, ids=[formula.__name__ for formula in ANSWERS])


def answers(problem):
    stated = re.findall(r"\*\*(.+?)\*\*", problem)
    assert stated
    return stated


def follow(app, verb, step):
    """Does one numbered step, finding each field by the label that the page gives it."""
    for label, text in re.findall(r"(?:^|, | and )([^`]*?) ?`([^`]+)`", step):
        if verb == "Press":
            app.press(text.replace("Esc", "escape"))
        elif verb == "Add":
            app.focus("add").press("enter", label).sees(f"> {label}").press("enter", text)
            if text == "yes":  # a choice from a list
                app.press("enter")
        else:
            keys = {field.label: field.key for field in app.controller.form.fields}
            app.fill(**{keys[label]: text})


def test_the_answers_agree_with_the_formulas():
    for problem, formula in zip(PROBLEMS, ANSWERS, strict=True):
        for answer, value in zip(answers(problem), formula(), strict=True):
            number = answer.split()[0]
            decimals = len(number.partition(".")[2])
            assert number == f"{value:.{decimals}f}", formula.__name__


@each_problem
def test_the_command_prints_the_answer(cli, problem):
    command = re.search(r"```\nfintui (.*?)```", problem, re.S)[1]
    ran = cli("", *shlex.split(command.replace("\\\n", "")))
    assert ran.code == 0 and not [answer for answer in answers(problem) if answer not in ran.out], ran


@each_problem
@pytest.mark.slow
def test_the_steps_show_the_answer_in_the_app(student, problem):
    app = student().press("ctrl+n")
    for verb, step in re.findall(r"^\d\. (Set|Add|Press) (.*)", problem, re.M):
        follow(app, verb, step)
    app.sees(*answers(problem))
