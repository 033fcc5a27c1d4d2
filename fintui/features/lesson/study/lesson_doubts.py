"""What a lesson may do, but its teacher may not have meant. Each doubt is a warning beside the answer key."""

import re
from collections.abc import Iterator, Sequence

from fintui.features.lesson.study.formulas import Formula, is_known_unit
from fintui.features.lesson.study.lesson import Solved
from fintui.model import units
from fintui.model.entry import Entry
from fintui.model.errors import Notice
from fintui.model.parameters import PARAMETERS
from fintui.model.text import quoted
from fintui.work.document import Document, Lesson, Step
from fintui.work.lessons import at_step, setup_of, studies_set_by

# The settings that each study's results follow.
_TABLES = {"mesh": "mesh", "find": "sweep", "fit": "lab", "transient": "time"}
_FOLLOW_NO_SETTING = ("transient.time_constant", "transient.settling_time", "transient.stable_step")
_NUMBER = re.compile(r"(?<![\w./])-?\d+(?:\.\d+)?(?![\w/])")


def doubts_about(document: Document, lesson: Lesson, answers: Sequence[Solved]) -> list[Notice]:
    """The warnings about a lesson that has no fault. `answers` has one item for each step."""
    doubts = []
    if document.author:
        doubts.append("This file has an author, so every copy starts with that name; remove it, or use a handout.")
    for number, (step, answer) in enumerate(zip(lesson.steps, answers, strict=True)):
        found = [*_unused_values(document, lesson, number), *_about_the_step(step, answer)]
        if formula := answer.question.formula:
            found += [*_about_the_unit(formula), *_about_the_settings(formula, lesson)]
        doubts += [f"In step {number + 1}: {doubt}" for doubt in found]
    return [Notice("doubtful-lesson", doubt) for doubt in doubts]


def _unused_values(document: Document, lesson: Lesson, number: int) -> Iterator[str]:
    step = lesson.steps[number]
    for key, work_at in (("set", at_step), ("answer_with", setup_of)):
        values = work_at(document, lesson, number).checked.values
        for name, entry in getattr(step, key).items():
            if name in PARAMETERS and not entry.blank and not PARAMETERS[name].applies(values):
                reason = PARAMETERS[name].when.why_not(values)
                yield f"{name} has no effect, because {reason}; change that in {key} too, or remove {name}."


def _about_the_step(step: Step, answer: Solved) -> Iterator[str]:
    if step.answer and not step.ask.strip():
        yield "It has an answer but no question; add ask."
    if step.report and not step.view:
        yield "It has a report caption but no view, so the report gets nothing; add view."
    if _hint_tells(step, answer):
        yield "The hint gives the answer away; reword it."
    right = answer.expected
    if right and right.quantity is not units.TEMPERATURE and right.within >= abs(right.value) > 0:
        yield 'The tolerance is so wide that 0 counts as right; give it with its unit, or as in within = "2 %".'


def _hint_tells(step: Step, answer: Solved) -> bool:
    """Whether the hint names only the right choice, or has a number that would be marked right."""
    if answer.question.kind == "choice":
        named = [each for each in step.choices if re.search(rf"\b{re.escape(each)}\b", step.hint, re.IGNORECASE)]
        return len(named) == 1 and bool(answer.is_right(Entry(named[0])))
    unit = answer.question.unit_in("si").symbol
    return any(answer.is_right(Entry(number, unit)) for number in _NUMBER.findall(step.hint))


def _about_the_unit(formula: Formula) -> Iterator[str]:
    if formula.results and formula.gives:
        yield f"The arithmetic converts to {formula.gives.symbol} itself, so its value is taken to be in that unit."
    if formula.unit and not is_known_unit(formula.unit.symbol):
        yield f"fintui does not know the unit {quoted(formula.unit.symbol)}, so nothing is converted to it or from it."
    if formula.lacks_a_unit():
        yield 'The arithmetic seems to need a unit, and students can give none; add one, as in unit = "W".'


def _about_the_settings(formula: Formula, lesson: Lesson) -> Iterator[str]:
    studies = {name.split(".")[0] for name in formula.results if name not in _FOLLOW_NO_SETTING}
    for table in sorted({_TABLES[study] for study in studies & _TABLES.keys()} - studies_set_by(lesson)):
        yield (
            f"No step sets the {table} settings, so the app's verdict follows a student's own while the marks "
            "follow this file's; put them in set."
        )
