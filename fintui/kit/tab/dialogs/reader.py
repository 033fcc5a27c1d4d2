"""A dialog that shows a page to read."""

from fintui.blocks.view import View
from fintui.kit.tab.dialogs.dialog import Dialog
from fintui.kit.tab.widgets.results import Results


class Reader(Dialog):
    """Shows a view in at most so many `rows`."""

    def __init__(self, title: str, view: View, rows: int = 60) -> None:
        self._page = Results(view)
        super().__init__(title, "↑↓ scroll · Esc closes" if rows > 20 else "Esc closes", (76, rows), self._page)

    def press(self, key: str, character: str) -> None:
        """Close or scroll."""
        if key in ("escape", "enter", "q") or character == "?":
            self.close()
        else:
            self._page.press("pagedown" if key == "space" else key)
