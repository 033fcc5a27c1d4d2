"""A widget that shows lines of styled text, and repaints only the lines that changed."""

from typing import Protocol, cast

from textual.content import Content
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from fintui.render.terminal.lines import padded
from fintui.render.terminal.theme import Line, Theme


class _Themed(Protocol):
    appearance: Theme


def theme_of(widget: Widget) -> Theme:
    """The colours and characters that the app draws with."""
    return cast(_Themed, widget.app).appearance


def set_titles(widget: Widget, title: Content, subtitle: Content) -> None:
    """Put text in a border. Textual would repaint the whole widget even for the same text."""
    if (widget.border_title or "") != title.markup:
        widget.border_title = title
    if (widget.border_subtitle or "") != subtitle.markup:
        widget.border_subtitle = subtitle


class Panel(Widget):
    """Shows the lines that `draw` returns. Call `redraw` when they may have changed."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: list[Line] = []
        self._shown_for: tuple[Size, Theme] | None = None

    def draw(self, width: int, height: int) -> list[Line]:
        """The lines to show, from the top. Short or missing ones are filled with spaces."""
        raise NotImplementedError

    def redraw(self) -> None:
        """Draw again, and repaint the lines that differ."""
        size, before = self.size, self._shown
        if self._shown_for != (size, theme_of(self)):
            self._shown_for = None
            self.refresh()
            return
        self._shown = self._lines(size)
        changed = [y for y in range(size.height) if before[y] != self._shown[y]]
        if changed:
            self.refresh(*(Region(0, y, size.width, 1) for y in changed))

    def _lines(self, size: Size) -> list[Line]:
        lines = self.draw(size.width, size.height)[: size.height]
        return lines + [[]] * (size.height - len(lines))

    def render_line(self, y: int) -> Strip:
        """One line, for Textual."""
        size = self.size
        if self._shown_for != (size, theme_of(self)):
            self._shown, self._shown_for = self._lines(size), (size, theme_of(self))
        line = self._shown[y] if y < len(self._shown) else []
        return Strip(padded(line, size.width), size.width).apply_style(self.visual_style.rich_style)
