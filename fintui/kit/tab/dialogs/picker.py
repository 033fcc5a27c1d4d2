"""Dialogs that choose one option: by searching a list, or by one letter."""

from collections.abc import Callable, Sequence
from functools import partial

from rich.cells import cell_len

from fintui.kit.tab.dialogs.dialog import Dialog
from fintui.kit.tab.dialogs.options import Option, OptionList, matching, widest
from fintui.kit.tab.widgets.line_editor import LineEditor
from fintui.render.terminal.lines import wrapped
from fintui.render.terminal.theme import Theme

NARROWEST, WIDEST, MOST_ROWS = 44, 72, 16


def _width_for(title: str, options: Sequence[Option]) -> int:
    return min(max(sum(widest(options)) + 4, cell_len(title) + 4, NARROWEST), WIDEST)


class Picker(Dialog):
    """A list that typing narrows. `options` may instead be a function of the typed text.

    It opens on the option labelled `current`, or else already narrowed by `typed`.
    """

    takes_text = True

    def __init__(
        self,
        title: str,
        options: Sequence[Option] | Callable[[str], list[Option]],
        current: str = "",
        typed: str = "",
    ) -> None:
        if callable(options):
            self._find, size = options, (WIDEST, MOST_ROWS + 1)
        else:
            self._find = partial(matching, options)
            size = _width_for(title, options), min(max(len(options), 1), MOST_ROWS) + 1
        found = self._find(typed)
        labels = [option.label for option in found]
        index = labels.index(current) if current in labels and not typed else 0
        self._typed, self._editor, self._list = typed, LineEditor(), OptionList(found, index)
        super().__init__(title, "↑↓ move · Enter chooses · Esc closes", size, self._editor, self._list)

    def on_mount(self) -> None:
        """Give the search line the keyboard."""
        self._editor.load("", "type to search")
        self._editor.put(self._typed)
        self.set_focus(self._editor)

    def press(self, key: str, character: str) -> None:
        """Close, choose, move or type."""
        if key == "escape":
            self.close()
        elif key == "enter" and self._list.options:
            self._choose(self._list.options[self._list.index])
        elif not self._list.move(key):
            before = self._editor.value
            self._editor.press(key, character)
            if self._editor.value != before:  # moving the cursor leaves the highlight where it is
                self._list.show(self._find(self._editor.value))

    def paste(self, text: str) -> None:
        """Search for the text."""
        self._editor.put(text.strip())
        self._list.show(self._find(self._editor.value))

    def _choose(self, option: Option) -> None:
        if option.completes:
            self._editor.value = ""
            self.paste(option.label)
        else:
            self.close()
            option.run()


class Question(Dialog):
    """A question with a few answers. The first letter of an answer chooses it at once."""

    def __init__(self, title: str, question: str, answers: Sequence[Option]) -> None:
        self._by_letter = {answer.label[0].lower(): answer for answer in answers}
        assert len(self._by_letter) == len(answers), "two answers begin with the same letter"
        self._list = OptionList(answers, question=question)
        width = max(_width_for(title, answers), min(cell_len(question), 60))
        rows = len(wrapped(question, width, Theme())) + 1 + len(answers)
        super().__init__(title, "Type a first letter · Esc closes", (width, rows), self._list)

    def press(self, key: str, character: str) -> None:
        """Close, answer or move."""
        answer = self._by_letter.get(character.lower())
        if key == "enter":
            answer = self._list.options[self._list.index]
        if answer:
            self.close()
            answer.run()
        elif key == "escape":
            self.close()
        else:
            self._list.move(key)
