"""A dialog that ticks the sections of a report, puts them in order, and renames or removes its entries."""

from collections.abc import Callable, Sequence
from functools import partial

from fintui.features.report.study.plan import LESSON, PARTS, Row, standard_names
from fintui.kit.tab.dialogs.dialog import Dialog
from fintui.kit.tab.dialogs.options import Option, OptionList
from fintui.kit.tab.dialogs.prompt import Prompt
from fintui.kit.tab.widgets.paragraph import Paragraph
from fintui.registry import VIEWS

WIDTH, MOST_ROWS, NOTE_ROWS = 70, 17, 3
_MOVES = {"left": -1, "shift+up": -1, "right": 1, "shift+down": 1}
_MOVING = "Space ticks it · Left moves it up · Right moves it down · u undoes"
_KEYS = f"{_MOVING} · a ticks all the standard sections, or none"
_KEYS_OF_AN_ENTRY = f"{_MOVING} · c changes its caption · r removes it"


def _option(row: Row) -> Option:
    if row.entry:
        view = VIEWS[row.entry.view].label if row.entry.view in VIEWS else row.entry.view
        label, about = row.entry.caption or "No caption", f"your entry: {view}"
    elif row.name == LESSON:
        label, about = "Lesson", "the views that the lesson asks for"
    else:
        label, about = PARTS[row.name].label, PARTS[row.name].about
    return Option(f"[{'x' if row.ticked else ' '}] {label}", about)


class Arranger(Dialog):
    """The rows of a report. It passes them to `keep` after every change, so Escape loses nothing."""

    def __init__(self, rows: Sequence[Row], keep: Callable[[list[Row]], object], done: Callable[[], object]) -> None:
        self._rows, self._keep, self._done = list(rows), keep, done
        self._earlier: list[tuple[list[Row], int]] = []
        self._list, self._keys = OptionList([]), Paragraph(spaced=True)
        self._keys.styles.height = NOTE_ROWS
        size = WIDTH, min(len(rows), MOST_ROWS) + NOTE_ROWS
        super().__init__("Sections of the report", "↑↓ choose a row · Esc goes back", size, self._list, self._keys)
        self._show(0)

    def press(self, key: str, character: str) -> None:
        """Close, choose a row, or change the chosen one."""
        index, rows = self._list.index, list(self._rows)
        row = rows[index]
        if key == "escape":
            self.close()
            self._done()
        elif key in ("space", "enter"):
            rows[index] = row._replace(ticked=not row.ticked)
            self._change(rows, index)
        elif key in _MOVES and 0 <= index + _MOVES[key] < len(rows):
            rows.insert(index + _MOVES[key], rows.pop(index))
            self._change(rows, index + _MOVES[key])
        elif character == "a":
            standard = standard_names()
            tick = not all(each.ticked for each in rows if each.name in standard)
            self._change([each._replace(ticked=tick) if each.name in standard else each for each in rows], index)
        elif character == "c" and row.entry:
            self.app.push_screen(Prompt("Caption", "", row.entry.caption, partial(self._rename, index)))
        elif (character == "r" or key in ("delete", "ctrl+x")) and row.entry:
            del rows[index]
            self._change(rows, min(index, len(rows) - 1))
        elif character == "u" and self._earlier:
            self._rows, index = self._earlier.pop()
            self._keep(self._rows)
            self._show(index)
        elif self._list.move(key):
            self._show(self._list.index)

    def _rename(self, index: int, caption: str) -> None:
        rows, entry = list(self._rows), self._rows[index].entry
        if caption and entry:
            rows[index] = rows[index]._replace(entry=entry._replace(caption=caption))
            self._change(rows, index)

    def _change(self, rows: list[Row], index: int) -> None:
        self._earlier.append((self._rows, self._list.index))
        self._rows = rows
        self._keep(rows)
        self._show(index)

    def _show(self, index: int) -> None:
        self._list.options, self._list.index = list(map(_option, self._rows)), index
        self._keys.show(_KEYS_OF_AN_ENTRY if self._rows[index].entry else _KEYS)
        if self.is_mounted:
            self._list.redraw()
