"""A dialog for a lesson's written reply, with the question over it."""

from collections.abc import Callable

from fintui.kit.tab.widgets import Paragraph
from fintui.kit.tab.writer import SIZE, Writer

MOST_ROWS = 8  # of the question


class Reply(Writer):
    """A Writer that keeps the question in sight."""

    def __init__(
        self,
        question: str,
        text: str,
        longest: int,
        keep: Callable[[str], object],
        save: Callable[[], object],
        done: Callable[[], object],
    ) -> None:
        super().__init__("Your reply", text, longest, keep, save, done)
        self._asking = Paragraph(question, "strong")

    def on_mount(self) -> None:
        """Put the question over the text. Textual calls the Writer's own on_mount too."""
        width = min(SIZE[0], self.app.size.width - 4)
        self._asking.styles.height = len(self._asking.draw(width, MOST_ROWS)) + 1
        self._frame.mount(self._asking, before=0)
