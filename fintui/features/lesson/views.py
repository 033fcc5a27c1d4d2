"""What lessons show: a step for the student, and the answer key and the marks for the teacher."""

from collections.abc import Iterator
from pathlib import PurePosixPath
from statistics import mean
from typing import Any

from fintui.blocks.view import Block, Column, Heading, Table, Text, View
from fintui.features.lesson.study.answer_key import AnswerKey, KeyStep
from fintui.features.lesson.study.mark import ClassAnswers, MarkedAnswer, MarkedCopy, MarkSheet
from fintui.features.lesson.study.questions import kind_of, solved
from fintui.kit.catalog import listing
from fintui.kit.context import Context
from fintui.model import units
from fintui.model.numbers import brief
from fintui.model.text import counted, joined
from fintui.model.units import Quantity, System
from fintui.work.document import BLANK, Document, Lesson
from fintui.work.lessons import answer_key, current_step, one_line

MOST_LISTED = 4  # steps that have no answer yet
QUESTIONS_ACROSS = 10  # in one table, so that it fits 80 columns
LONGEST_NAME = 22
NO_LESSON = View(
    [
        Text("No lesson is open.", "strong"),
        Text("A lesson guides you through an assignment, step by step. It checks your answers."),
        Text(""),
        Text("Press g to choose a lesson, or o to open a file from your teacher."),
    ]
)


def _points_text(points: float) -> str:
    """A number of points, such as "1 point" or "2.5 points"."""
    return "1 point" if points == 1 else f"{brief(points)} points"


def _question_blocks(document: Document, lesson: Lesson, number: int) -> Iterator[Block]:
    step = lesson.steps[number]
    right = solved(document, lesson, number)  # even with no answer yet, so that a teacher sees a fault at once
    if right.question.kind == "none":
        return
    worth = f" ({_points_text(right.question.points)})" if step.points else ""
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
    blocks += _question_blocks(document, lesson, number)
    if step.view:
        blocks.append(Text(f"Press g to show {listing(step.view).label}, then g to return.", "quiet"))
    return View([*blocks, *_progress(document, lesson)])


def _tolerance(step: KeyStep, system: System) -> str:
    question, right = step.solved
    if right is None:
        return ""
    if not right.within:
        return ", exactly"
    unit = question.unit_in(system)
    words = f" ± {Quantity('', [unit._replace(zero=0)]).show(right.within, digits=3)}"
    if right.quantity is units.TEMPERATURE_DIFFERENCE:
        words += ", a temperature difference"
    return words


def _key_entry(step: KeyStep, system: System) -> Iterator[Block]:
    title = f"Step {step.step}: {step.heading}" if step.heading else f"Step {step.step}"
    if step.kind == "none":
        yield Heading(f"{title} (no question)")
        return
    worth = _points_text(step.points)
    if not step.scored:
        worth += ", for a written reply that you mark"
    yield Heading(f"{title} ({worth})")
    yield Text(step.question)
    if step.choices:
        yield Text(f"Choices: {'; '.join(step.choices)}", "quiet")
    if step.scored:
        yield Text(f"Answer: {step.solved.in_words(system)}{_tolerance(step, system)}", "good")


def key_view(key: AnswerKey, system: System) -> View:
    """Each question with its right answer."""
    questions = counted(sum(step.kind != "none" for step in key.steps), "question")
    size = f"{questions}, and {_points_text(key.out_of)} for fintui to mark"
    blocks: list[Block] = [Text(f"No faults: {size}.", "strong")]
    if key.warnings:
        blocks = [Text(f"Read the {counted(len(key.warnings), 'warning')} first. The lesson has {size}.", "warning")]
    for step in key.steps:
        blocks += _key_entry(step, system)
    names = ["step", "heading", "question", "kind", "answer", "unit", "within", "points"]
    data = Table.of_rows(names, [[getattr(step, name) for name in names] for step in key.steps])
    return View(blocks, data=data)


def _student_and_file(copy: MarkedCopy) -> str:
    return f"{copy.author} ({copy.file})" if copy.author else copy.file


def _why_not_marked(copy: MarkedCopy) -> str:
    reason = (copy.error or "").removeprefix(f"{PurePosixPath(copy.file).name}: ")
    return f"Not marked: {copy.file}. {reason}"


def _short(text: str) -> str:
    if len(text) <= LONGEST_NAME:
        return text
    return f"{text[: LONGEST_NAME - 1]}…"


def _cell(answer: MarkedAnswer, question: ClassAnswers) -> str:
    if not answer.given:
        return "-"
    return "w" if question.kind == "written" else brief(answer.score, 3)


def _score_tables(copies: list[MarkedCopy], sheet: MarkSheet) -> Iterator[Table]:
    """Students by questions, in as many tables as the questions need."""
    names = Column("student", [_short(copy.author or copy.file) for copy in copies], left=True)
    total = Column(f"of {brief(sheet.out_of)}", [brief(copy.score or 0) for copy in copies])
    for start in range(0, max(len(sheet.questions), 1), QUESTIONS_ACROSS):
        columns = [
            Column(str(question.step), [_cell(copy.answers[question.step - 1], question) for copy in copies])
            for question in sheet.questions[start : start + QUESTIONS_ACROSS]
        ]
        yield Table([names, *columns, total])


def _missed(sheet: MarkSheet, students: int) -> Iterator[Block]:
    missed = [each for each in sheet.questions if each.right is not None and each.right < students]
    if missed:
        yield Heading("Questions that the class missed, worst first")
    for each in sorted(missed, key=lambda each: each.right or 0):
        counts = [f"{count:,} {words}" for count, words in ((each.wrong, "wrong"), (each.blank, "blank")) if count]
        yield Text(f"Step {each.step}, {joined(counts)} of {students:,}: {each.question or each.heading}")


def _replies(sheet: MarkSheet, copies: list[MarkedCopy]) -> Iterator[Block]:
    for question in sheet.questions:
        if question.kind == "written":
            worth = _points_text(question.points)
            yield Heading(f"Written replies to step {question.step} ({worth}): {question.question}")
            for copy in copies:
                yield Text(_student_and_file(copy), "strong")
                lines = filter(str.strip, copy.answers[question.step - 1].given.splitlines())
                yield from [Text(line) for line in lines] or [Text("(no reply)", "quiet")]


def _gradebook(sheet: MarkSheet) -> Table:
    """A row for each file: its score on each question, and then what the student gave."""
    scored = [question.step for question in sheet.questions if question.kind != "written"]
    asked = [question.step for question in sheet.questions]
    headings = ["file", "author", "score", "out_of", *(f"step {step} score" for step in scored)]
    headings += [*(f"step {step} answer" for step in asked), "remark", "error"]
    rows = []
    for copy in sheet.results:
        details: list[Any] = [None] * (len(scored) + len(asked))
        if copy.answers:
            details = [copy.answers[step - 1].score for step in scored]
            details += [copy.answers[step - 1].given for step in asked]
        rows.append([copy.file, copy.author, copy.score, copy.out_of, *details, copy.remark, copy.error])
    return Table.of_rows(headings, rows)


def marks_view(sheet: MarkSheet) -> View:
    """The table of students by questions, any copies to look at, what the class missed, and the written replies."""
    copies = [copy for copy in sheet.results if copy.error is None]
    words = f"Marked {len(copies):,} of {counted(len(sheet.results), 'file')}."
    blocks: list[Block] = []
    if copies:
        words += f" The mean is {brief(mean(copy.score or 0 for copy in copies), 3)} of {_points_text(sheet.out_of)}."
        for start in range(0, len(copies), 50):  # a very long table would be thinned
            blocks += _score_tables(copies[start : start + 50], sheet)
        blocks.append(Text("Under each step: the points won, w for a written reply, or - for no answer.", "quiet"))
    notes = [Text(_why_not_marked(copy), "error") for copy in sheet.results if copy.error]
    notes += [Text(f"{_student_and_file(copy)}: {copy.remark}", "warning") for copy in copies if copy.remark]
    if notes:
        blocks += [Heading("Files to look at"), *notes]
    blocks += [*_missed(sheet, len(copies)), *_replies(sheet, copies)]
    return View([Text(words, "strong"), *blocks], data=_gradebook(sheet))
