"""The main screen: where the widgets go. What they show is decided elsewhere."""

from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.message import Message
from textual.screen import Screen

from fintui.kit.tab.widgets.form import Form
from fintui.render.terminal.dashboard import FROM_COLUMNS, FROM_ROWS
from fintui.tui.bars import SMALLEST, HeaderBar, KeyBar, StatusBar, TooSmall
from fintui.tui.results_area import ResultsArea


class MainScreen(Screen[None], inherit_bindings=False):
    """A header, the form beside the results, the status and the keys."""

    class Resized(Message):
        """The screen has a new size, and may have become a dashboard or stopped being one."""

    def __init__(self) -> None:
        super().__init__()
        self.header, self.status, self.key_bar = HeaderBar(), StatusBar(), KeyBar()
        self.form, self.area = Form(), ResultsArea()
        self._too_small: TooSmall | None = None

    def compose(self) -> ComposeResult:
        """The widgets, from top to bottom."""
        self.form.border_title = "Inputs"
        self._fit(*self.app.size)
        yield self.header
        yield Horizontal(self.form, self.area)
        yield self.status
        yield self.key_bar

    def on_resize(self, event: events.Resize) -> None:
        """Change layout at the dashboard's size, and cover a screen that is too small."""
        width, height = event.size
        self._fit(width, height)
        too_small = width < SMALLEST[0] or height < SMALLEST[1]
        if too_small and self._too_small is None:
            self._too_small = TooSmall()
            self.mount(self._too_small)
        if self._too_small:
            self._too_small.display = too_small
        self.post_message(self.Resized())

    def _fit(self, width: int, height: int) -> None:
        self.area.dashboard = width >= FROM_COLUMNS and height >= FROM_ROWS
        self.set_class(self.area.dashboard, "dashboard")

    def mark_side(self, on_card: bool) -> None:
        """Make the border of the side that has the keyboard heavy, unless the lesson's card has it."""
        self.form.set_class(self.form.editing, "active")
        self.area.results.set_class(not (self.form.editing or on_card), "active")
