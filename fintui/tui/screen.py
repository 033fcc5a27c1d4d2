"""The main screen: the form beside one view, or on a large terminal a dashboard. It decides only where things go."""

from collections.abc import Sequence
from typing import NamedTuple

from rich.segment import Segment
from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.content import Content
from textual.geometry import Size
from textual.message import Message
from textual.screen import Screen
from textual.widget import Widget

from fintui.blocks.view import Pane, View
from fintui.kit.tab.form import Form
from fintui.kit.tab.results import Results
from fintui.kit.tab.widgets import Panel, set_titles, theme_of
from fintui.render.terminal.dashboard import FROM_COLUMNS, FROM_ROWS, Box, Layout, arrange
from fintui.render.terminal.lines import apart, width_of
from fintui.render.terminal.page import Page
from fintui.render.terminal.theme import Line, Theme
from fintui.tui.bars import SMALLEST, HeaderBar, KeyBar, StatusBar, TooSmall

BORDER_AND_TITLE_MARGINS = 8


class ViewNames(NamedTuple):
    """The views of a tab, the chosen one, and whether what it shows is out of date."""

    labels: Sequence[str] = ()
    chosen: str = ""
    stale: bool = False

    def parts(self, width: int) -> list[tuple[str, bool]]:
        """The text of each name and whether it is the chosen one; or that one and its place, if all do not fit."""
        if sum(len(label) + 2 for label in self.labels) > width and self.chosen in self.labels:
            return [(f"[{self.chosen}]", True), (f" {self.labels.index(self.chosen) + 1} of {len(self.labels)}", False)]
        return [(f"[{label}]", True) if label == self.chosen else (f" {label} ", False) for label in self.labels]


class ViewBar(Panel):
    """The line of view names on a small terminal."""

    names = ViewNames()
    remark = ("", "plain")

    def draw(self, width: int, height: int) -> list[Line]:
        """The names, and at the right any remark."""
        theme = theme_of(self)
        right = [theme.span(*self.remark)]
        parts = self.names.parts(width - width_of(right) - 1)
        left = [theme.span(text, "accent" if chosen else "quiet") for text, chosen in parts]
        return [apart([Segment(" "), *left], right, width)]


class PanePanel(Panel):
    """A titled panel of the dashboard. It does not scroll."""

    view = View([])

    def show(self, pane: Pane) -> None:
        """Show another pane."""
        set_titles(self, Content(theme_of(self).text(pane.title)), Content())
        if pane.view is not self.view:
            self.view = pane.view
            self.redraw()

    def draw(self, width: int, height: int) -> list[Line]:
        """As much of the pane as fits, and a last line that says so if that is not all."""
        return Page(self.view, width, height, theme_of(self)).window(0, height, scrolls=False)


def _place(widget: Widget, box: Box) -> None:
    widget.styles.offset = (box.x, box.y)
    widget.styles.width, widget.styles.height = box.width, box.height


class ResultsArea(Widget):
    """Holds the results, and mounts panes beside them once a dashboard has any."""

    def __init__(self) -> None:
        super().__init__()
        self.results = Results()
        self.dashboard = False
        self._scrolled = False
        self._bar = ViewBar()
        self._panes: list[PanePanel] = []
        self._arranged: tuple[View, tuple[Size, Theme], Layout] | None = None

    def compose(self) -> ComposeResult:
        """No more than a small terminal needs."""
        yield self._bar
        yield self.results

    def on_resize(self) -> None:
        """Share out the new room. The footer must hear if the results now scroll, or no longer do."""
        scrolled = self._scrolled
        self.show(self._bar.names)
        if scrolled != self._scrolled:
            self.post_message(MainScreen.Resized())

    def show(self, names: ViewNames) -> None:
        """Name the views, and fit the panels to the view that the results hold."""
        self._bar.names, self._bar.remark = names, self._remark(names)
        self._scrolled = self.results.scrolls
        if self.dashboard and self.size:
            self._show_dashboard(names)
            return
        self._bar.redraw()
        self._show_panes([])
        if self.results.styles.inline.has_rule("offset"):
            self.results.styles.inline.reset()
            self.results.refresh(layout=True)

    def _remark(self, names: ViewNames) -> tuple[str, str]:
        if names.stale:
            return " out of date ", "error"
        if self.results.cut_off:
            return " ←→ more ", "quiet"
        return "", "plain"

    def _show_dashboard(self, names: ViewNames) -> None:
        theme = theme_of(self)
        layout = self._layout(self.results.view, theme)
        _place(self.results, layout.main)
        parts = names.parts(layout.main.width - BORDER_AND_TITLE_MARGINS)
        title = [(theme.text(text), "bold $edge" if chosen else "$faint") for text, chosen in parts]
        remark = theme.text(self._bar.remark[0].strip())
        subtitle = Content.styled(remark, "bold $wrong" if names.stale else "$faint")
        set_titles(self.results, Content.assemble(*title), subtitle if remark else Content())
        self._show_panes(layout.panes)

    def _layout(self, view: View, theme: Theme) -> Layout:
        """Where the panels go. A key redraws the screen before its view arrives, so the last answer is kept."""
        if self._arranged is None or self._arranged[0] is not view or self._arranged[1] != (self.size, theme):
            self._arranged = view, (self.size, theme), arrange(view, self.size.width, self.size.height, theme)
        return self._arranged[2]

    def _show_panes(self, panes: Sequence[tuple[Pane, Box]]) -> None:
        while len(self._panes) < len(panes):
            self._panes.append(PanePanel())
            self.mount(self._panes[-1])
        for index, panel in enumerate(self._panes):
            panel.display = index < len(panes)
        for panel, (pane, box) in zip(self._panes, panes, strict=False):
            _place(panel, box)
            panel.show(pane)


class MainScreen(Screen[None], inherit_bindings=False):
    """A header, the form beside the results, the status and the keys."""

    class Resized(Message):
        """The screen or the results have a new size. It may have become a dashboard or stopped being one."""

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
        """Make the border of the side that has the keyboard heavy, unless the card has it.

        A wide view covers the form until that has the keyboard, but never a lesson's card.
        """
        has_card = any(each.display for each in self.form.siblings if each is not self.area)
        needs_form = self.form.editing or self.area.dashboard or has_card
        self.area.set_class(self.area.results.view.wide and not needs_form, "wide")
        self.form.set_class(self.form.editing, "active")
        self.area.results.set_class(not (self.form.editing or on_card), "active")
