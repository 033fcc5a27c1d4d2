"""A copy of a lesson for the students, with the answers taken out."""

from dataclasses import replace
from pathlib import Path

from fintui.features.lesson.study.questions import question_of, withheld
from fintui.model.errors import InputError
from fintui.model.text import printable
from fintui.work.case_file import CaseFile
from fintui.work.checksum import is_untouched, sealed
from fintui.work.disk import exists, same_file
from fintui.work.document import Document, Lesson
from fintui.work.lessons import starting_fin
from fintui.work.saving import save_text, text_of


def _handout_of(document: Document, lesson: Lesson) -> Document:
    """The fin, the steps, the readings and the studies' settings; and nothing of the teacher's own work."""
    title = {name: entry for name, entry in document.entries.items() if name == "title"}
    steps = tuple(withheld(step, question_of(document, lesson, number)) for number, step in enumerate(lesson.steps))
    theirs = ("lesson.", "report.", "check.values", "check.pasted", "app.")
    return replace(
        document,
        entries={**title, **starting_fin(lesson)},
        settings={name: entry for name, entry in document.settings.items() if not name.startswith(theirs)},
        lesson=lesson._replace(start=starting_fin(lesson), steps=steps),
        kept=(),
        snapshots=(),
    )


def write_handout(file: CaseFile, lesson: Lesson, path: Path) -> None:
    """Write the handout afresh, so that it has none of the file's comments. It replaces only an untouched handout."""
    is_the_lesson = file.path is not None and same_file(file.path, path)
    if is_the_lesson or (exists(path) and not (path.is_file() and is_untouched(path, ".toml"))):
        raise InputError(
            f"{printable(str(path))} is there already, and is not a handout as fintui wrote it; choose another name."
        )
    text = text_of(_handout_of(file.document, lesson)) + "\n"
    save_text(sealed(text.encode(errors="backslashreplace"), ".toml").decode(), path)
