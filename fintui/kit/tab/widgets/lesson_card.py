"""Decides what the lesson's card says, and keeps its verdict up to date. Verdicts are solved for on a thread."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from fintui.features.lesson.study.questions import Question, is_withheld, question_of, same_words
from fintui.kit.tab.widgets.card import Card, CardText
from fintui.kit.tab.widgets.form import Form
from fintui.kit.tab.widgets.line_editor import LineEditor
from fintui.kit.tab.worker import Worker
from fintui.model.entry import Entry
from fintui.model.errors import InputError
from fintui.model.units import System
from fintui.work.document import BLANK, Document, Lesson
from fintui.work.lessons import current_step, one_line

if TYPE_CHECKING:
    from fintui.features.lesson.study.questions import Solved

NO_QUESTION = Question("none", 0.0)
USUAL_HINTS = {  # for a step that has none of its own
    "number": "Check which value is asked for, and the inputs that it needs.",
    "choice": "Try it in the form, and watch the results.",
}


def _solve(document: Document, lesson: Lesson, number: int) -> Solved:
    from fintui.features.lesson.study.questions import solved

    return solved(document, lesson, number)


class LessonCard:
    """The card's state. Its widget is made only once a lesson is open. `explain` words an error."""

    def __init__(self, form: Form, worker: Worker, explain: Callable[[Exception], str]) -> None:
        self._form, self.worker, self._explain = form, worker, explain
        self.folded = False
        self.answering = False  # whether it has the keyboard
        self.chosen = 0  # the choice that is highlighted meanwhile
        self.from_form = False  # whether the keyboard goes back to the form afterwards
        self.question, self.fault = NO_QUESTION, ""
        self._widget: Card | None = None
        self._asked: object = None  # all that the question and its right answer depend on
        self._solved: Solved | None = None

    @property
    def editor(self) -> LineEditor:
        """The line in which a number is typed."""
        assert self._widget
        return self._widget.editor

    def begin(self, given: Entry, choices: list[str], system: System) -> None:
        """Take the keyboard, starting from the answer that was given before."""
        self.from_form, self.answering, self.folded = self._form.editing, True, False
        self._form.set_editing(False)
        self._form.display = True
        self.chosen = next((place for place, each in enumerate(choices) if same_words(each, given.text)), 0)
        self.editor.load(given.written().removesuffix(f" {self.question.unit_in(system).symbol}"))

    def end(self) -> None:
        """Give the keyboard back to the side that had it."""
        self.answering = False
        self._form.set_editing(self.from_form)

    def stand_in(self, document: Document) -> str:
        """The question, for the status line to show while the card is hidden with the form."""
        if document.lesson is None or self.folded or self._form.display:
            return ""
        return one_line(document.lesson.steps[current_step(document)].ask)

    def show(self, document: Document, system: System, dashboard: bool, beside_the_step: bool) -> None:
        """Follow the work. Beside the step's own text, the card does not repeat it."""
        if document.lesson is None:
            self._put_away()
            return
        if self._widget is None:
            self._widget = Card()
            self._form.screen.query_one("Horizontal").mount(self._widget)
        self._follow(document, document.lesson)
        self._widget.display = self._form.display
        text = self._text(document, document.lesson, system)
        if beside_the_step:
            text = text._replace(story="")
        self._widget.show(text, self._form, dashboard)

    def _put_away(self) -> None:
        if self._widget and self._asked:
            self._widget.display, self._form.styles.margin = False, 0
            self.question, self.fault, self._asked = NO_QUESTION, "", None

    def _follow(self, document: Document, lesson: Lesson) -> None:
        number = current_step(document)
        settings = {name: entry for name, entry in document.settings.items() if not name.startswith("lesson.")}
        asked = (lesson, number, settings, document.readings)
        if asked != self._asked:
            self._asked, self._solved, self.fault = asked, None, ""
            if self.worker.busy:
                self.worker.cancel()
            try:
                self.question = question_of(document, lesson, number)
            except InputError as error:
                self.question, self.fault = NO_QUESTION, str(error)
        can_be_judged = self.question.formula or self.question.choice
        has_an_outcome = self._solved or self.fault or self.worker.busy
        if can_be_judged and not has_an_outcome and not self.question.given(document, number).blank:
            self.worker.submit(partial(_solve, document, lesson, number), self._arrived, self._failed)

    def _arrived(self, solved: Solved) -> None:
        self._solved = solved

    def _failed(self, error: Exception) -> None:
        self.fault = self._explain(error)

    def _text(self, document: Document, lesson: Lesson, system: System) -> CardText:
        number, kind = current_step(document), self.question.kind
        step, title = lesson.steps[number], f"Step {number + 1} of {len(lesson.steps)}"
        if self.folded:
            return CardText(title, keys=[("L", "unfold")], folded=True)
        question = one_line(step.ask or step.heading)
        text = CardText(title, one_line(step.text), question, unit=self.question.unit_in(system).symbol)
        if self.answering and kind == "choice":
            return text._replace(choices=[one_line(choice) for choice in step.choices], chosen=self.chosen)
        if self.answering:
            return text._replace(answer="", typing=True)
        given = BLANK
        if kind != "none":
            given = self.question.given(document, number)
            text = text._replace(answer=one_line(given.written()[:200]))
        verdict = self._verdict(given, is_withheld(step), system)
        hint = ""
        if verdict[1] == "warning":
            hint = one_line(step.hint) or USUAL_HINTS[kind]
        return text._replace(verdict=verdict, hint=hint, keys=self._keys(document, number < len(lesson.steps) - 1))

    def _verdict(self, given: Entry, withheld: bool, system: System) -> tuple[str, str]:
        if self.fault:
            return "This step has a fault. The Lesson tab explains it.", "error"
        if given.blank:
            return "", "plain"
        if self.question.kind == "written":
            return "Your teacher will read it.", "quiet"
        if withheld:
            return "Your teacher will mark it.", "quiet"
        if self._solved is None:
            return "Checking…", "quiet"
        if not self._solved.is_right(given):
            return f"Not right yet. {self._solved.likely_slip(given)}".strip(), "warning"
        if self.question.kind == "choice":
            return "Right.", "good"
        return f"Right: {self._solved.in_words(system)}.", "good"

    def _keys(self, document: Document, has_next: bool) -> list[tuple[str, str]]:
        editing, keys = self._form.editing, []  # in the form, a letter would be typed
        if self.question.kind != "none":
            keys.append(("^R" if editing else "A", "answer"))
        if editing:
            return keys
        if has_next:
            keys.append(("N", "next"))
        keys.append(("L", "fold"))
        if not document.author:
            keys.append(("Y", "give your name"))
        return keys
