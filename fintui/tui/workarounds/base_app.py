"""An App that takes keys strictly in order, fails quietly, and can keep to ASCII.

Textual queues each key for the widget that had the focus when it arrived. Keys that arrive together, as on a
slow link, then land in the field that an earlier Tab has just left, and each widget has its own claim on
Down, Enter or ?. Here the app takes each key itself, and only once the key before it has had its whole effect.

On an exception Textual prints a long traceback with local variables. Here it is kept for the caller.

Textual sends UTF-8 whatever the locale. Our own text is made ASCII before it is laid out, and `AsciiFilter` catches
the rest, cell for cell: borders, and whatever was typed into a field.

Textual turns colour off even if NO_COLOR is empty, which no-color.org says must leave it on.

Leans on: App.on_event, App.get_line_filters, App._handle_exception, App._driver, Screen._mounted_event.
"""

import os
from collections import deque
from typing import Any

from rich.cells import cell_len
from rich.segment import Segment
from textual import events
from textual.app import App
from textual.color import Color
from textual.filter import LineFilter

from fintui.render.characters import ASCII_CELLS, to_ascii
from fintui.tui.workarounds.driver import RemoteDriver
from fintui.tui.workarounds.keyboard import Chord


class OrderlyApp(App[None], inherit_bindings=False):
    """Passes keys and pastes to `take`, one at a time."""

    fault: BaseException | None = None

    def __init__(self, **options: Any) -> None:
        if os.environ.get("NO_COLOR") == "":
            del os.environ["NO_COLOR"]
        super().__init__(**options)
        self._held: deque[events.Key | events.Paste] = deque()

    @property
    def holds_keys(self) -> bool:
        """Whether keys must wait. Call `release_keys` when that may have ended."""
        return False

    @property
    def is_typing(self) -> bool:
        """Whether a line of text has the keyboard. Anywhere else, a `Chord` is taken as Escape and a key."""
        return False

    def takes_first(self, key: str) -> bool:
        """Act on a key at once, ahead of any that wait, and say whether that was done."""
        return False

    def take(self, event: events.Key | events.Paste) -> None:
        """Act on a key or a paste whose turn has come."""
        raise NotImplementedError

    async def on_event(self, event: events.Event) -> None:
        """Queue keys and pastes, and leave other events to Textual."""
        if isinstance(event, events.Key | events.Paste):
            if isinstance(event, events.Paste) or not self.takes_first(event.key):
                self._held.append(event)
            await self.release_keys()
            return
        await super().on_event(event)
        if isinstance(event, events.Resize):  # which also comes after a suspend
            if isinstance(self._driver, RemoteDriver):
                self._driver.screen.size = event.size
            self.repaint()

    async def screen_ready(self) -> None:
        """Wait until the top screen has its widgets."""
        await self.screen._mounted_event.wait()

    async def release_keys(self) -> None:
        """Take the keys that wait, until one of them makes the rest wait again."""
        while self._held and not self.holds_keys:
            await self.screen_ready()
            event = self._held.popleft()
            if isinstance(event, Chord) and not self.is_typing:
                self._held.extendleft(reversed(event.apart))
            else:
                self.take(event)

    def drop_held_keys(self) -> None:
        """Forget the keys that wait."""
        self._held.clear()

    def repaint(self) -> None:
        """Send the whole screen again."""
        if isinstance(self._driver, RemoteDriver):
            self._driver.screen.forget()
        if self.screen_stack:
            self.screen.refresh()

    def suspend_process(self) -> None:
        """Go back to the shell, and return once the app is in the foreground again."""
        if isinstance(self._driver, RemoteDriver):
            self._driver.suspend()

    def _handle_exception(self, error: Exception) -> None:
        self.fault = self.fault or error
        if self.is_headless:  # in a test, which should fail
            super()._handle_exception(error)
        else:
            self.panic()


# A heavy border marks the side that has the keyboard, so it must still differ from a light one.
_CELLS = ASCII_CELLS | str.maketrans("━┃┏┓┗┛", "=|++++")


def _same_width(character: str) -> str:
    width = cell_len(character)
    return character if character.isascii() else to_ascii(character).lstrip("^")[:width].ljust(width)


class AsciiFilter(LineFilter):
    """Makes every line of the screen ASCII."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        """The segments, with each other character replaced by as many cells of ASCII."""
        return [
            segment
            if segment.text.isascii()
            else segment._replace(text="".join(map(_same_width, segment.text.translate(_CELLS))))
            for segment in segments
        ]
