"""A dialog that asks for one line of text."""

from collections.abc import Callable

from fintui.kit.tab.dialogs.dialog import Dialog
from fintui.kit.tab.widgets.line_editor import LineEditor
from fintui.kit.tab.widgets.paragraph import Paragraph
from fintui.model.errors import InputError


class Prompt(Dialog):
    """Passes the typed text to `accept`. If `check` raises an InputError, that is shown and the text stays."""

    takes_text = True

    def __init__(
        self,
        title: str,
        help: str,
        text: str,
        accept: Callable[[str], object],
        check: Callable[[str], object] = str,
    ) -> None:
        self._help, self._text, self._accept, self._check = help, text, accept, check
        self._editor, self._note = LineEditor(), Paragraph(help, spaced=True)
        super().__init__(title, "Enter accepts · Esc closes", (68, 5), self._editor, self._note)

    def on_mount(self) -> None:
        """Give the line the keyboard."""
        self._editor.load(self._text)
        self.set_focus(self._editor)

    def press(self, key: str, character: str) -> None:
        """Close, accept or type."""
        if key == "escape":
            self.close()
        elif key == "enter":
            self._submit(self._editor.value.strip())
        else:
            self._editor.press(key, character)
            self._note.show(self._help)

    def paste(self, text: str) -> None:
        """Type the text."""
        self._editor.put(text.strip())

    def _submit(self, text: str) -> None:
        try:
            self._check(text)
        except InputError as error:
            self._note.show(f"! {error}", "error")
        else:
            self.close()
            self._accept(text)
