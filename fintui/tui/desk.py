"""The work in hand: the file that it came from, the document as it now is, and the way back."""

from collections import deque

from fintui.files.case_file import CaseFile
from fintui.files.recovery import Recovery
from fintui.model.document import Document
from fintui.model.lessons import at_step

UNDO_STEPS = 200


def as_first_shown(file: CaseFile) -> CaseFile:
    """A lesson that has not been begun opens with what its first step sets, and that is not an edit."""
    lesson = file.document.lesson
    if lesson is None or not lesson.steps[0].set or "lesson.step" in file.document.settings:
        return file
    return file._replace(document=at_step(file.document, lesson, 0))


class Desk:
    def __init__(self, file: CaseFile, document: Document | None = None, recovery: Recovery | None = None) -> None:
        self.recovery = recovery or Recovery()
        self.greeting = ""
        self.open(file, document)

    def open(self, file: CaseFile, document: Document | None = None) -> None:
        self.file = as_first_shown(file)
        self.document = document or self.file.document
        self._undone: list[Document] = []
        self._earlier: deque[Document] = deque(maxlen=UNDO_STEPS)
        self._editing: str | None = None

    @property
    def unsaved(self) -> bool:
        return self.document != self.file.document

    def change(self, document: Document, field: str | None = None) -> None:
        """Changes to one field, with nothing between them, are one edit and are undone together."""
        if document != self.document:
            if field is None or field != self._editing:
                self._earlier.append(self.document)
            self._editing = field
            self._undone.clear()
        self.document = document

    def end_edit(self) -> None:
        self._editing = None

    def undo(self) -> bool:
        self.end_edit()
        while self._earlier and self._earlier[-1] == self.document:  # an edit that was typed back again
            self._earlier.pop()
        if not self._earlier:
            return False
        self._undone.append(self.document)
        self.document = self._earlier.pop()
        return True

    def redo(self) -> bool:
        self.end_edit()
        if not self._undone:
            return False
        self._earlier.append(self.document)
        self.document = self._undone.pop()
        return True
