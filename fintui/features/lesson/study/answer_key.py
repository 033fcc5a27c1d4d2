"""Checks every step of a teacher's lesson, and gives its answer key."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from fintui.features.lesson.study.lesson import Solved, solved
from fintui.features.lesson.study.lesson_doubts import doubts_about
from fintui.features.lesson.study.questions import Kind, is_withheld, kind_of
from fintui.model import progress
from fintui.model.errors import InputError, Notice, suggestion
from fintui.model.text import counted, printable, quoted
from fintui.registry import VIEWS
from fintui.work.case_file import CaseFile, open_case
from fintui.work.disk import user_path
from fintui.work.document import Document, Lesson, Step
from fintui.work.lessons import about_step, at_step, one_line
from fintui.work.settings import SETTINGS

MOST_FAULTS = 5  # in one message
_NEEDLESS: dict[Kind, tuple[str, ...]] = {
    "none": ("choices", "unit", "within", "answer_with", "points"),
    "written": ("choices", "unit", "within", "answer_with"),
    "choice": ("unit", "within"),
    "number": (),
}


@dataclass(frozen=True)
class KeyStep:
    """One step. A numerical `answer` and its `within` are in `unit`, which is SI or °C."""

    step: int  # from 1
    heading: str
    question: str
    kind: Kind
    answer: float | str | None
    unit: str | None
    within: float | None
    choices: tuple[str, ...]
    points: float
    _solved: Solved = field(repr=False)

    @property
    def solved(self) -> Solved:
        """What judges a student's answer."""
        return self._solved

    @property
    def scored(self) -> bool:
        """Whether fintui marks it."""
        return self.kind in ("number", "choice")


@dataclass(frozen=True)
class AnswerKey:
    """Every step of a lesson. `out_of` counts the points that fintui marks, and so no written reply."""

    name: str
    steps: tuple[KeyStep, ...]
    out_of: float
    warnings: tuple[Notice, ...]


def path_given(value: object, what: str) -> Path:
    """A path from Python or the command line, or else an error."""
    if not isinstance(value, str | os.PathLike) or not str(value).strip() or "\0" in str(value):
        raise InputError(f"{quoted(value)} is not the name of {what}; give a path.")
    return user_path(value)


def open_lesson(file: str | os.PathLike[str]) -> tuple[CaseFile, Lesson]:
    """A case file or a demo, and its lesson."""
    path_given(file, "a lesson")
    opened = open_case(file)
    if opened.document.lesson is None:
        raise InputError(
            f"{printable(opened.name)} has no lesson; add [[lesson.steps]], as in fintui demos lesson-length."
        )
    return opened, opened.document.lesson


def lesson(file: str | os.PathLike[str], handout: str | os.PathLike[str] | None = None) -> AnswerKey:
    """Check the lesson in a case file, and give its answer key. `handout` names a copy to write without the answers.

    >>> round(lesson("lesson-length").steps[0].answer, 3)
    40.128
    """
    opened, its_lesson = open_lesson(file)
    key = key_of(opened, its_lesson)
    if handout is not None:
        from fintui.features.lesson.study.handout import write_handout

        write_handout(opened, its_lesson, path_given(handout, "a handout"))
    return key


def key_of(file: CaseFile, lesson: Lesson) -> AnswerKey:
    """The answer key, or an InputError that names each faulty step."""
    if any(map(is_withheld, lesson.steps)):
        raise InputError(f"{printable(file.name)} is a handout, with its answers taken out; use your own file.")
    steps = []
    faults: dict[str, str] = {}
    for number in progress.track(range(len(lesson.steps)), "Solving each step"):
        try:
            steps.append(_key_step(file.document, lesson, number))
        except InputError as error:
            # A bad value holds for the later steps too, and is named only where it begins.
            faults.setdefault(str(error).partition(": ")[2], str(error))
    if faults:
        named, more = list(faults.values())[:MOST_FAULTS], len(faults) - MOST_FAULTS
        if more > 0:
            named.append(f"There may be {counted(more, 'more fault')}.")
        raise InputError(f"{printable(file.name)}: {' '.join(named)}")
    notices = [*file.notices, *doubts_about(file.document, lesson, [step.solved for step in steps])]
    name = lesson.name or file.document.title or file.name
    return AnswerKey(name, tuple(steps), sum(step.points for step in steps if step.scored), tuple(notices))


def _key_step(document: Document, lesson: Lesson, number: int) -> KeyStep:
    step = lesson.steps[number]
    with about_step(number + 1):
        _check_keys(step)
        work = at_step(document, lesson, number)
        if problems := list(work.checked.problems.values()):
            raise problems[0]
        for name in step.set:
            if name in SETTINGS:
                work.setting(name)
    answer = solved(document, lesson, number)
    question, right = answer
    return KeyStep(
        step=number + 1,
        heading=one_line(step.heading),
        question=one_line(step.ask),
        kind=question.kind,
        answer=right.value if right else question.choice,
        unit=right.quantity.shown("base").symbol if right else None,
        within=right.within if right else None,
        choices=tuple(map(one_line, step.choices)),
        points=question.points,
        _solved=answer,
    )


def _check_keys(step: Step) -> None:
    if step.view and step.view not in VIEWS:
        raise InputError(f"There is no view {quoted(step.view)}; {suggestion(step.view, VIEWS)}")
    kind = kind_of(step)
    for key in _NEEDLESS[kind]:
        if getattr(step, key) and kind == "choice":
            raise InputError(f"A choice has no use for {key}; remove it.")
        if getattr(step, key):
            raise InputError(f"It has {key} but no answer; add an answer, or remove {key}.")
