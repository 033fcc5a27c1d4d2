"""The entries of a report: those that a lesson asks for, and those that the student added."""

from collections.abc import Iterator
from dataclasses import replace

from fintui.features.report.study.plan import LESSON, chosen, entry_name
from fintui.model import limits
from fintui.model.errors import InputError
from fintui.work.document import Document, Snapshot
from fintui.work.lessons import at_step
from fintui.work.linked_files import file_read_by


def _lesson_entries(document: Document) -> Iterator[Snapshot]:
    if lesson := document.lesson:
        for number, step in enumerate(lesson.steps):
            if step.report and step.view:
                yield Snapshot(step.view, step.report, replace(at_step(document, lesson, number), kept=()))


def chosen_entries(document: Document) -> dict[str, list[Snapshot]]:
    """The entries that the report shows, by the name of their place among its sections."""
    if len(document.snapshots) > limits.REPORT_ENTRIES:
        raise InputError(f"A report holds {limits.REPORT_ENTRIES} entries at most; remove some.")
    entries = {entry_name(index): [entry] for index, entry in enumerate(document.snapshots)}
    entries[LESSON] = list(_lesson_entries(document))
    return {name: entries[name] for name in chosen(document) if name in entries}


def files_to_read(document: Document) -> list[str]:
    """The files that the report needs, for the entries that hold a path and no values."""
    names = (file_read_by(entry.view, entry.work) for group in chosen_entries(document).values() for entry in group)
    return list(dict.fromkeys(name for name in names if name))
