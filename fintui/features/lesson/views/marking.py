"""A lesson's answer key, and the marks of a class."""

from collections.abc import Iterator
from pathlib import PurePosixPath
from statistics import mean
from typing import Any

from fintui.blocks.view import Block, Column, Heading, Table, Text, View
from fintui.features.lesson.study.answer_key import AnswerKey, KeyStep
from fintui.features.lesson.study.mark import ClassAnswers, MarkedAnswer, MarkedCopy, MarkSheet
from fintui.features.lesson.views.lesson import points_words
from fintui.model import units
from fintui.model.numbers import brief
from fintui.model.text import counted, joined
from fintui.model.units import Quantity, System

QUESTIONS_ACROSS = 10  # in one table, so that it fits 80 columns
LONGEST_NAME = 22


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
    worth = points_words(step.points)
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
    blocks: list[Block] = [
        Text(f"No faults: {questions}, and {points_words(key.out_of)} for fintui to mark.", "strong")
    ]
    for step in key.steps:
        blocks += _key_entry(step, system)
    names = ["step", "heading", "question", "kind", "answer", "unit", "within", "points"]
    data = Table.of_rows(names, [[getattr(step, name) for name in names] for step in key.steps])
    return View(blocks, data=data)


def _who(copy: MarkedCopy) -> str:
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


def _grids(copies: list[MarkedCopy], sheet: MarkSheet) -> Iterator[Table]:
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
            worth = points_words(question.points)
            yield Heading(f"Written replies to step {question.step} ({worth}): {question.question}")
            for copy in copies:
                yield Text(_who(copy), "strong")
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
        words += f" The mean is {brief(mean(copy.score or 0 for copy in copies), 3)} of {points_words(sheet.out_of)}."
        for start in range(0, len(copies), 50):  # a very long table would be thinned
            blocks += _grids(copies[start : start + 50], sheet)
        blocks.append(Text("Under each step: the points won, w for a written reply, or - for no answer.", "quiet"))
    notes = [Text(_why_not_marked(copy), "error") for copy in sheet.results if copy.error]
    notes += [Text(f"{_who(copy)}: {copy.remark}", "warning") for copy in copies if copy.remark]
    if notes:
        blocks += [Heading("Files to look at"), *notes]
    blocks += [*_missed(sheet, len(copies)), *_replies(sheet, copies)]
    return View([Text(words, "strong"), *blocks], data=_gradebook(sheet))
