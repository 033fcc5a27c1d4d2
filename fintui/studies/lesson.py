"""A lesson's questions. The expected number is never stored: it is solved for, on the step's own fin."""

from operator import attrgetter
from typing import Any, NamedTuple

from fintui.model import units
from fintui.model.answers import Asked, asked
from fintui.model.document import Document, Lesson
from fintui.model.errors import InputError, NoAnswerError
from fintui.model.lessons import at_step
from fintui.model.numbers import NumberError
from fintui.model.text import quoted
from fintui.model.units import Quantity
from fintui.solver.solution import solve

USUALLY_WITHIN, KELVIN_WITHIN = 0.005, 0.1


class Expected(NamedTuple):
    value: float
    within: float
    quantity: Quantity

    def accepts(self, answer: float) -> bool:
        return abs(answer - self.value) <= self.within * (1 + 1e-9)


def _result(question: Asked, document: Document) -> Any:
    """Each study loads only if it is asked about."""
    case, (study, _, rest) = document.case, question.name.removesuffix(".N").partition(".")
    if study == "equations":
        from fintui.studies.equations import equations

        system = equations(case)
        return getattr(system, rest) if rest != "passes" else len(system.iteration.passes) if system.iteration else 1
    if study == "mesh":
        from fintui.studies.mesh import mesh

        return getattr(mesh(case, document.setting("mesh.meshes"), document.setting("mesh.tolerance")), rest)
    if study == "rank":
        from fintui.studies.rank import rank

        return next((effect.change for effect in rank(case).effects if effect.parameter == rest), None)
    if study == "find":
        from fintui.studies.find import found_for

        return found_for(document).value
    if study == "fit":
        from fintui.studies.fit import fit
        from fintui.studies.readings import as_measured, valid_readings

        fitted = fit(case, as_measured(valid_readings(document, case)), document.setting("lab.fit")).fitted
        return fitted[rest].value if rest in fitted else None
    if study == "field":
        from fintui.studies.field import field

        return getattr(field(case), rest)
    try:
        return attrgetter(question.name.removesuffix(".N"))(solve(case))
    except AttributeError:  # of an array, where there is none
        return None


def expected(document: Document, lesson: Lesson, number: int) -> Expected:
    step = lesson.steps[number]
    document = at_step(document, lesson, number).with_changes(step.answer_with)
    question = asked(step.answer, document)
    try:
        value = _result(question, document)
    except (InputError, NoAnswerError) as error:
        raise InputError(f"Step {number + 1} of the lesson cannot be solved. {error}") from None
    if question.name.endswith(".N"):
        value = value[question.cell - 1] if 1 <= question.cell <= len(value) else None
    if value is None:
        raise InputError(
            f"Step {number + 1} asks for {quoted(step.answer)}, which its fin does not have; mend the lesson."
        )
    return Expected(float(value), _within(step.within, float(value), question.quantity), question.quantity)


def _within(text: str, value: float, quantity: Quantity) -> float:
    """A percentage of the value, or an amount."""
    is_temperature = quantity is units.TEMPERATURE
    if not text.strip():
        return KELVIN_WITHIN if is_temperature else 0 if quantity is units.COUNT else USUALLY_WITHIN * abs(value)
    try:
        if text.strip().endswith("%"):
            return abs(units.PERCENT.parse(text) * value)
        return abs((units.TEMPERATURE_DIFFERENCE if is_temperature else quantity).parse(text))
    except NumberError as error:
        raise InputError(f"The lesson's within = {quoted(text)} {error}.") from None
