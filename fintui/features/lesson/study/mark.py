"""Marks a folder of saved copies against the teacher's own lesson. A copy gives only a name and answers."""

import os
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from fintui.features.lesson.study.answer_key import AnswerKey, KeyStep, key_of, open_lesson, path_given
from fintui.features.lesson.study.questions import Kind, is_withheld, same_words
from fintui.model import progress
from fintui.model.errors import InputError, Notice
from fintui.model.text import counted, joined, printable, quoted
from fintui.work.case_file import parse_case_file, read_text
from fintui.work.disk import explained, files_under, is_hidden, name_in, same_file
from fintui.work.document import Document, Entries, Lesson, Step
from fintui.work.lessons import one_line, starting_fin

MOST_NAMED = 3  # files or steps, in one message
SLIPS = ("implausible", "doubtful-value")  # the warnings of a key that may make every mark wrong


@dataclass(frozen=True)
class MarkedAnswer:
    """A student's answer to one step. `right` is None for a written reply, and for no answer."""

    step: int
    given: str
    right: bool | None
    score: float


@dataclass(frozen=True)
class MarkedCopy:
    """One file. It has an answer for every step, or else an `error`. A `remark` says how its lesson differs."""

    file: str
    author: str
    score: float | None
    out_of: float
    answers: tuple[MarkedAnswer, ...] = ()
    remark: str | None = None
    error: str | None = None


@dataclass(frozen=True)
class ClassAnswers:
    """How the class did on one question. `right` and `wrong` are None for a written reply."""

    step: int
    heading: str
    question: str
    kind: Kind
    points: float
    right: int | None
    wrong: int | None
    blank: int


@dataclass(frozen=True)
class MarkSheet:
    """The copies in order of file name, and the questions in the lesson's order."""

    name: str
    out_of: float
    results: tuple[MarkedCopy, ...]
    questions: tuple[ClassAnswers, ...]
    warnings: tuple[Notice, ...]


def mark(lesson: str | os.PathLike[str], folder: str | os.PathLike[str]) -> MarkSheet:
    """Mark each .toml file in a folder, and in its folders, against the lesson in the teacher's own file."""
    file, own = open_lesson(lesson)
    root = path_given(folder, "a folder")
    copies, others = _files_in(root, file.path)
    key = key_of(file, own)
    results = [_marked(path, root, own, key) for path in progress.track(copies, "Marking each copy")]
    readable = [result for result in results if result.error is None]
    questions = [_tally(step, readable) for step in key.steps if step.kind != "none"]
    slips = [notice for notice in key.warnings if notice.code in SLIPS]
    notices = [*dict.fromkeys([*file.notices, *slips]), *_left_out(others, root), *_shared_names(readable)]
    return MarkSheet(key.name, key.out_of, tuple(results), tuple(questions), tuple(notices))


def _files_in(folder: Path, teachers: Path | None) -> tuple[list[Path], list[Path]]:
    """The copies, and the other files. The teacher's own is neither, nor is what a system or an editor left."""
    with explained("read", folder):
        if not folder.is_dir():
            raise InputError(f"{quoted(folder, 300)} is not a folder; name the folder that holds the copies.")
        paths = files_under(folder)
    copies, others = [], []
    for path in paths:
        if teachers and same_file(path, teachers) and not path.is_symlink():
            continue
        is_toml = path.name.lower().endswith((".toml", ".toml.txt"))  # Notepad adds .txt
        if is_hidden(path.relative_to(folder)):
            if is_toml and _holds_a_lesson(path):
                others.append(path)
        elif is_toml or os.path.isdir(path):  # noqa: PTH112  (it never raises)
            copies.append(path)
        else:
            others.append(path)
    if not copies:
        raise InputError(f"There are no .toml files in {printable(str(folder))}; put each student's saved copy there.")
    return copies, others


def _holds_a_lesson(path: Path) -> bool:
    try:
        return _read(path).lesson is not None
    except InputError:
        return False


def _read(path: Path) -> Document:
    # A link could lead to any of the teacher's files, and a pipe would never end.
    with explained("read", path):
        if path.is_dir() and not path.is_symlink():
            raise InputError(f"The folder {printable(path.name)} cannot be opened; check its permissions.")
        if path.is_symlink() or not path.is_file():
            raise InputError(f"{printable(path.name)} is a link or a special file, so it was not read; use a copy.")
    copy = parse_case_file(read_text(path), path.name).document
    if copy == Document():  # as a failed upload leaves it, which must not pass for a mark of 0
        raise InputError(f"{printable(path.name)} is empty; ask for the copy again.")
    return copy


def _marked(path: Path, folder: Path, own: Lesson, key: AnswerKey) -> MarkedCopy:
    name = name_in(folder, path)
    try:
        copy = _read(path)
    except InputError as error:
        return MarkedCopy(name, "", None, key.out_of, error=str(error))
    answers = tuple(_answer(copy, step) for step in key.steps)
    score = sum(answer.score for answer in answers)
    return MarkedCopy(name, copy.author, score, key.out_of, answers, _difference(copy.lesson, own))


def _answer(copy: Document, step: KeyStep) -> MarkedAnswer:
    given = step.solved.question.given(copy, step.step - 1)
    right = step.solved.is_right(given)
    return MarkedAnswer(step.step, given.written().strip(), right, step.points if right else 0.0)


def _difference(theirs: Lesson | None, own: Lesson) -> str | None:
    """How a copy's lesson differs from the teacher's, if it does."""
    if theirs is None:
        return "It holds no lesson."
    if not same_words(theirs.name, own.name):
        return f"It is a copy of another lesson, {quoted(theirs.name, 60)}."
    if len(theirs.steps) != len(own.steps):
        return f"It has {counted(len(theirs.steps), 'step')}, and yours has {len(own.steps)}."
    remarks = []
    if _as_written(starting_fin(theirs)) != _as_written(starting_fin(own)):
        remarks.append("Its starting fin differs from yours.")
    pairs = enumerate(zip(theirs.steps, own.steps, strict=True), 1)
    if changed := [str(number) for number, pair in pairs if _step_differs(*pair)]:
        remarks.append(f"It differs from yours in {'step' if len(changed) == 1 else 'steps'} {_first_few(changed)}.")
    return " ".join(remarks) or None


def _as_written(entries: Entries) -> dict[str, str]:
    """The entries as a save would write them, so that saving alone changes nothing."""
    return {name: ",".join(item.written() for item in entry.items()) for name, entry in entries.items() if entry.text}


def _step_differs(theirs: Step, own: Step) -> bool:
    keys = ["ask", "points"]
    if not is_withheld(theirs):
        keys += ["answer", "within", "unit"]
        if _as_written(theirs.answer_with) != _as_written(own.answer_with):
            return True
    if theirs.choices != own.choices or _as_written(theirs.set) != _as_written(own.set):
        return True
    return any(one_line(getattr(theirs, key)) != one_line(getattr(own, key)) for key in keys)


def _tally(step: KeyStep, copies: list[MarkedCopy]) -> ClassAnswers:
    answers = [copy.answers[step.step - 1] for copy in copies]
    verdicts = Counter(answer.right for answer in answers)
    right = wrong = None
    if step.scored:
        right, wrong = verdicts[True], verdicts[False]
    blank = sum(not answer.given for answer in answers)
    return ClassAnswers(step.step, step.heading, step.question, step.kind, step.points, right, wrong, blank)


def _first_few(names: list[str]) -> str:
    more = len(names) - MOST_NAMED
    if more > 1:
        names = [*names[:MOST_NAMED], f"{more:,} more"]
    return joined(names)


def _left_out(others: list[Path], folder: Path) -> Iterator[Notice]:
    if others:
        names = joined(quoted(name_in(folder, path), 200) for path in others)
        yield Notice("not-marked", f"Only .toml files that are not hidden are marked, so this leaves out {names}.")


def _shared_names(copies: list[MarkedCopy]) -> Iterator[Notice]:
    files: dict[str, list[MarkedCopy]] = {}
    for copy in copies:
        files.setdefault(one_line(copy.author).casefold(), []).append(copy)
    for name, same in files.items():
        if name and len(same) > 1:
            names = _first_few([quoted(copy.file, 60) for copy in same])
            yield Notice("same-author", f"{names} have the same author, {quoted(same[0].author)}; choose one to count.")
