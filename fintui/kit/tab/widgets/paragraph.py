"""A widget for a sentence or two in a dialog."""

from fintui.kit.tab.widgets.panel import Panel, theme_of
from fintui.render.terminal.lines import wrapped
from fintui.render.terminal.theme import Line


class Paragraph(Panel):
    """Wrapped text in one style. If `spaced`, an empty row comes first."""

    def __init__(self, text: str = "", role: str = "quiet", spaced: bool = False) -> None:
        super().__init__()
        self._text, self._role, self._spaced = text, role, spaced

    def show(self, text: str, role: str = "quiet") -> None:
        """Show other text."""
        self._text, self._role = text, role
        if self.is_attached:
            self.redraw()

    def draw(self, width: int, height: int) -> list[Line]:
        """As many rows of the text as fit."""
        lines = wrapped(self._text, width, theme_of(self), self._role)
        if self._spaced:
            lines = [[], *lines]
        return lines[:height]
