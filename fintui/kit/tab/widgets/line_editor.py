"""Textual's Input, driven directly so that each key has taken effect before the next is read."""

import re

from textual.widgets import Input

from fintui.model.text import printable

LONGEST = 500

_EDITS = {
    "left": "cursor_left",
    "right": "cursor_right",
    "ctrl+left": "cursor_left_word",
    "ctrl+right": "cursor_right_word",
    "alt+left": "cursor_left_word",
    "alt+right": "cursor_word_end",
    "home": "home",
    "ctrl+a": "home",
    "end": "end",
    "ctrl+e": "end",
    "backspace": "delete_left",
    "delete": "delete_right",
    "ctrl+d": "delete_right",
    "ctrl+w": "delete_left_word",
    "alt+backspace": "delete_left_word",
    "ctrl+backspace": "delete_left_word",
    "alt+delete": "delete_right_word",
    "ctrl+delete": "delete_right_word",
    "ctrl+k": "delete_right_all",
}


class LineEditor(Input, inherit_bindings=False):
    """One line of text to edit."""

    def __init__(self) -> None:
        super().__init__(select_on_focus=False)
        self.cursor_blink = False  # a blink is traffic on an idle link

    def load(self, text: str, placeholder: str = "") -> None:
        """Show other text, selected so that typing replaces it."""
        self.value, self.placeholder = printable(text), placeholder
        self.select_all()

    def put(self, text: str) -> None:
        """Type text in place of the selection."""
        start, end = sorted(self.selection)
        if len(self.value) - (end - start) + len(text) <= LONGEST:
            self.replace(printable(text), start, end)

    def action_cursor_word_end(self) -> None:
        """Move to the end of this word or the next, as Alt+Right does in a shell."""
        word = re.compile(r"\w+").search(self.value, self.cursor_position)
        self.cursor_position = word.end() if word else len(self.value)

    def press(self, key: str, character: str) -> bool:
        """Act on a key, and say whether it was one for editing."""
        if character:
            self.put(character)
        elif key == "ctrl+u":
            self.clear()
        elif key in _EDITS:
            getattr(self, f"action_{_EDITS[key]}")()
        else:
            return False
        return True
