"""The Lesson tab's view: the whole text of one step, and how far the student has come."""

from collections.abc import Iterator

from fintui.blocks.view import Block, Heading, Text, View
from fintui.features.lesson.study.lesson import solved
from fintui.features.lesson.study.questions import kind_of
from fintui.kit.catalog import listing
from fintui.kit.context import Context
from fintui.model.numbers import brief
from fintui.model.text import joined
from fintui.work.document import BLANK, Document, Lesson
from fintui.work.lessons import answer_key, current_step, one_line

MOST_LISTED = 4  # steps that have no answer yet
NO_LESSON = View(
    [
        Text("No lesson is open.", "strong"),
        Text("A lesson guides you through an assignment, step by step. It checks your answers."),
        Text(""),
        Text("Press g to choose a lesson, or o to open a file from your teacher."),
    ]
)


def points_words(points: float) -> str:
    """A number of points, such as "1 point" or "2.5 points"."""
    return "1 point" if points == 1 else f"{brief(points)} points"


def _asking(document: Document, lesson: Lesson, number: int) -> Iterator[Block]:
    step = lesson.steps[number]
    right = solved(document, lesson, number)  # even with no answer yet, so that a teacher sees a fault at once
    if right.question.kind == "none":
        return
    worth = f" ({points_words(right.question.points)})" if step.points else ""
    yield Text(one_line(step.ask) + worth, "strong")
    given = right.question.given(document, number)
    if right.question.kind == "choice":
        yield from (Text(f"{place}. {one_line(choice)}") for place, choice in enumerate(step.choices, 1))
    elif right.question.kind == "written" and not given.blank:
        yield Text(f"Your reply: {one_line(given.text)}")
    if step.hint and right.is_right(given) is False:
        yield Text(f"Hint: {one_line(step.hint)}", "warning")


def _progress(document: Document, lesson: Lesson) -> Iterator[Block]:
    asking = [number for number, step in enumerate(lesson.steps) if kind_of(step) != "none"]
    left = [str(number + 1) for number in asking if document.settings.get(answer_key(number), BLANK).blank]
    if len(left) < len(asking):
        words = f"You have answered {len(asking) - len(left)} of {len(asking)}."
        if 0 < len(left) <= MOST_LISTED:
            words += f" Still to do: {'step' if len(left) == 1 else 'steps'} {joined(left)}."
        yield Text(words, "quiet")


def step(context: Context) -> View:
    """The Step view: the text and the question of the step that the student is on."""
    document, lesson = context.document, context.document.lesson
    if lesson is None:
        return NO_LESSON
    number = current_step(document)
    step = lesson.steps[number]
    blocks: list[Block] = [Heading(f"{number + 1} of {len(lesson.steps)}: {step.heading or lesson.name}")]
    for paragraph in filter(str.strip, step.text.split("\n\n")):
        blocks += [Text(one_line(paragraph)), Text("")]
    blocks += _asking(document, lesson, number)
    if step.view:
        tab = listing(step.view).name.split(".")[0].title()
        blocks.append(Text(f"Press g for the {tab} tab, then g to return.", "quiet"))
    return View([*blocks, *_progress(document, lesson)])
