"""What a step of a lesson asks, and how a student's text is read as an answer to it."""

from dataclasses import replace
from typing import TYPE_CHECKING, Literal, NamedTuple

from fintui.model import units
from fintui.model.entry import Entry
from fintui.model.errors import InputError
from fintui.model.parameter import Parameter
from fintui.model.text import joined, quoted
from fintui.model.units import Quantity, System, Unit
from fintui.work.document import BLANK, Document, Lesson, Step
from fintui.work.lessons import about_step, answer_key, one_line, setup_of
from fintui.work.settings import SETTINGS

if TYPE_CHECKING:
    from fintui.features.lesson.study.formulas import Formula

Kind = Literal["none", "number", "choice", "written"]
WITHHELD = "?"  # stands for each answer in a handout. A unit may follow it, to say what kind of value is wanted
MOST_CHOICES = 12
_POINTS = Parameter("points", "Points", "", units.NUMBER, 0, 1000, noun="the number of points", example="2")


def kind_of(step: Step) -> Kind:
    """What kind of answer a step takes."""
    if not step.answer.strip():
        return "written" if step.ask.strip() else "none"
    return "choice" if step.choices else "number"


def is_withheld(step: Step) -> bool:
    """Whether the teacher has taken this step's answer out."""
    return step.answer.split()[:1] == [WITHHELD]


def same_words(one: str, other: str) -> bool:
    """Whether two texts differ only in capitals and spaces."""
    return one_line(one).casefold() == one_line(other).casefold()


class Question(NamedTuple):
    """One step's question, checked but not solved."""

    kind: Kind
    points: float
    quantity: Quantity = units.NUMBER
    unit: Unit | None = None  # the teacher's, if there is one
    formula: "Formula | None" = None  # of a number that is not withheld
    choice: str | None = None  # the right one, unless it is withheld

    def unit_in(self, system: System) -> Unit:
        """The unit to ask for the answer in."""
        return self.unit or self.quantity.shown(system)

    def given(self, document: Document, number: int) -> Entry:
        """The answer in a student's work to the step of this number, from 0. A bare number gets its unit."""
        entry = document.settings.get(answer_key(number), BLANK)
        if self.kind == "number" and not entry.unit:
            return Entry(entry.text, self.unit_in("base").symbol)
        return entry

    def read(self, entry: Entry) -> float:
        """A numerical answer, in the base unit. It raises InputError if that is not what was typed."""
        return float(entry.read(replace(SETTINGS["lesson.answer"], quantity=self.quantity)))


def question_of(document: Document, lesson: Lesson, number: int) -> Question:
    """The question of the step of this number, from 0. A fault in it is an InputError that names the step."""
    from fintui.features.lesson.study.formulas import formula_of, quantity_shown_in, quantity_with

    step = lesson.steps[number]
    kind = kind_of(step)
    with about_step(number + 1):
        points = _POINTS.read(step.points) if step.points.strip() else 1.0
        if kind == "none":
            return Question(kind, 0.0)
        if kind == "written":
            return Question(kind, points)
        if kind == "choice":
            return Question(kind, points, choice=_right_choice(step))
        if is_withheld(step):
            if usual_unit := step.answer.strip().removeprefix(WITHHELD).strip():
                return Question(kind, points, quantity_shown_in(usual_unit))
            return Question(kind, points, *quantity_with(step.unit.strip()))
        formula = formula_of(step.answer, step.unit, setup_of(document, lesson, number))
        return Question(kind, points, formula.quantity, formula.unit, formula)


def withheld(step: Step, question: Question) -> Step:
    """The step as a handout has it. Where the teacher named no unit, students still answer in their own units."""
    if question.kind not in ("number", "choice"):
        return step
    step = step._replace(answer=WITHHELD, answer_with={}, within="")
    if question.unit:
        return step._replace(unit=question.unit.symbol)
    return step._replace(answer=question.quantity.shown("si").label(WITHHELD))


def _right_choice(step: Step) -> str | None:
    choices = [one_line(choice) for choice in step.choices]
    if not 2 <= len(choices) <= MOST_CHOICES:
        raise InputError(f"A question needs 2 to {MOST_CHOICES} choices, and has {len(choices):,}; change the list.")
    for place, choice in enumerate(choices):
        if choice in ("", WITHHELD) or any(same_words(choice, other) for other in choices[:place]):
            raise InputError(f"The choice {quoted(choice)} is empty or is given twice; reword it.")
    right = next((choice for choice in choices if same_words(choice, step.answer)), None)
    if right is None and not is_withheld(step):
        listed = joined(map(quoted, choices), "or")
        raise InputError(f"The answer {quoted(step.answer)} is not one of the choices; use {listed}.")
    return right
