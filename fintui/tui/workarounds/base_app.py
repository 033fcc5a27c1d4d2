"""An App that takes keys strictly in order, and fails quietly.

Textual queues each key for the widget that had the focus when it arrived. Keys that arrive together, as on a
slow link, then land in the field that an earlier Tab has just left, and each widget has its own claim on
Down, Enter or ?. Here the top screen gets every key at once and decides for itself.

On an exception Textual prints a long traceback with local variables. Here it is kept for the caller.

Leans on: App.on_event, App._handle_exception, Screen._mounted_event.
"""

from typing import Protocol, runtime_checkable

from textual import events
from textual.app import App


@runtime_checkable
class TakesKeys(Protocol):
    def press(self, key: str, character: str) -> None:
        """`character` is empty unless the key types one."""

    def paste(self, text: str) -> None: ...


class OrderlyApp(App[None], inherit_bindings=False):
    fault: BaseException | None = None

    def takes_first(self, key: str) -> bool:
        """A chance to act on a key whatever screen is up."""
        return False

    async def on_event(self, event: events.Event) -> None:
        if not isinstance(event, events.Key | events.Paste):
            await super().on_event(event)
            return
        screen = self.screen
        if isinstance(event, events.Key) and self.takes_first(event.key):
            return
        if isinstance(screen, TakesKeys):
            await screen._mounted_event.wait()
            if isinstance(event, events.Paste):
                screen.paste(event.text)
            else:
                screen.press(event.key, event.character or "" if event.is_printable else "")

    def _handle_exception(self, error: Exception) -> None:
        self.fault = self.fault or error
        if self.is_headless:  # in a test, which should fail
            super()._handle_exception(error)
        else:
            self.panic()
