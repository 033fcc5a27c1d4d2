"""What all dialogs share: a titled frame, over a dimmed screen. Escape closes each."""

from rich.console import Console, ConsoleOptions, RenderableType, RenderResult
from rich.segment import Segment
from rich.style import Style
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.widget import Widget

from fintui.kit.tab.widgets.panel import theme_of
from fintui.render.terminal.theme import Theme

FRAME_WIDTH, FRAME_HEIGHT = 4, 2


class _Dimmed:
    """Something drawn in one faint style. Textual's own tint needs true colours, which many terminals lack."""

    def __init__(self, behind: RenderableType, theme: Theme) -> None:
        self._behind = behind
        page = theme.styles["page"]
        self._style = page + theme.styles["frame"] if page else Style(dim=True)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        for segment in console.render(self._behind, options):
            yield segment if segment.control else Segment(segment.text, self._style)


class Dialog(ModalScreen[None], inherit_bindings=False):
    """A frame of this inner `size`, with a `hint` of its keys in the bottom border."""

    takes_text = False  # whether it has a line to type in

    def __init__(self, title: str, hint: str, size: tuple[int, int], *parts: Widget) -> None:
        super().__init__()
        self._heading, self._hint = title, hint
        self._frame = Vertical(*parts)
        self._frame.styles.width, self._frame.styles.height = size[0] + FRAME_WIDTH, size[1] + FRAME_HEIGHT

    def compose(self) -> ComposeResult:
        """The frame. Its titles are Content, since a plain string would be read as markup."""
        theme = theme_of(self)
        self._frame.border_title = Content(theme.text(self._heading))
        self._frame.border_subtitle = Content(theme.text(self._hint))
        yield self._frame

    def render(self) -> RenderableType:
        """The screen behind, dimmed."""
        return _Dimmed(super().render(), theme_of(self))

    def close(self) -> None:
        """Go back to the screen behind."""
        if self.app.screen is self:
            self.app.pop_screen()

    def press(self, key: str, character: str) -> None:
        """Act on a key. `character` is empty unless the key types one."""
        raise NotImplementedError

    def paste(self, text: str) -> None:
        """Take pasted text. It is ignored unless there is somewhere to type."""
