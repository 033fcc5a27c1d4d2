"""Cuts each frame down to the cells that the terminal does not show already.

Textual repaints from a widget's left edge, and wraps every run of text in its whole style and a reset. A keystroke
that moves a curve a little then costs kilobytes. Here a copy of the screen is kept, and only differences are sent.

Leans on: a frame being one write of cursor moves, whole styles, text and resets.
"""

import re
import sys
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from rich.cells import cell_len, get_character_cell_size, set_cell_size

FRAME = re.compile(r"\x1b\[\d+;\d+H")  # how a frame begins
_TOKEN = re.compile(r"\x1b\[(\d+);(\d+)H|\x1b\[([\d;]*)m|([^\x1b\n]+)")
_CODE = re.compile(r"[34]8;5;\d+|[34]8;2;\d+;\d+;\d+|\d+")
_UNSEEN_ON_A_SPACE = {"1", "2", "3"}  # bold, dim and italic


class _Rendition(NamedTuple):
    """How text is drawn, as the codes of Select Graphic Rendition (SGR) in ECMA-48."""

    effects: tuple[str, ...] = ()
    foreground: str = "39"
    background: str = "49"
    blank: str | None = "49"  # all that a space shows; None if it shows more than the background


@lru_cache(maxsize=1024)
def _rendition(codes: str) -> _Rendition:
    effects, foreground, background = [], "39", "49"
    for code in _CODE.findall(codes):
        number = int(code.partition(";")[0])
        if 30 <= number <= 39 or 90 <= number <= 97:
            foreground = code
        elif 40 <= number <= 49 or 100 <= number <= 107:
            background = code
        elif number:
            effects.append(code)
    blank = background if _UNSEEN_ON_A_SPACE.issuperset(effects) else None
    return _Rendition(tuple(effects), foreground, background, blank)


@lru_cache(maxsize=1024)
def _change_of_rendition(old: _Rendition, new: _Rendition) -> str:
    codes = []
    if not set(old.effects) <= set(new.effects):
        codes, old = ["0"], _Rendition()
    codes += [effect for effect in new.effects if effect not in old.effects]
    if new.foreground != old.foreground:
        codes.append(new.foreground)
    if new.background != old.background:
        codes.append(new.background)
    return f"\x1b[{';'.join(codes)}m" if codes else ""


class _Output:
    """The text to send, and where it leaves the terminal's cursor and rendition."""

    def __init__(self) -> None:
        self.parts: list[str] = []
        self.row, self.column, self.rendition = 0, 0, _Rendition()

    def put(self, row: int, column: int, text: str, rendition: _Rendition) -> None:
        if row != self.row or column < self.column:
            self.parts.append(f"\x1b[{row};{column}H")
        elif column > self.column:
            self.parts.append(f"\x1b[{column - self.column}C")
        if rendition is not self.rendition and not (
            text == " " and rendition.blank and rendition.blank == self.rendition.blank
        ):
            self.parts.append(_change_of_rendition(self.rendition, rendition))
            self.rendition = rendition
        self.parts.append(text)
        self.row, self.column = row, column + 1


class KnownScreen:
    """What the terminal shows, as far as is known."""

    def __init__(self) -> None:
        self._rows: defaultdict[int, dict[int, object]] = defaultdict(dict)
        self.size = (sys.maxsize, sys.maxsize)  # columns and rows

    def forget(self) -> None:
        """Assume nothing, because something else has changed the screen."""
        self._rows.clear()

    def changes(self, frame: str) -> str:
        """The shortest text, or near it, that has the same effect as the frame."""
        output = _Output()
        row, column, rendition = 1, 1, _rendition("")
        for new_row, new_column, codes, text in _TOKEN.findall(frame):
            if new_row:
                row, column = int(new_row), int(new_column)
            elif text:
                column = self._write(output, row, column, text, rendition)
            else:
                rendition = _rendition(codes)
        if not output.parts:
            return ""
        return "".join([*output.parts, f"\x1b[0m\x1b[{row};{column}H"])

    def _write(self, output: _Output, row: int, start: int, text: str, rendition: _Rendition) -> int:
        """Send the characters that differ, and return the column after the text."""
        columns, rows = self.size
        if row > rows or start > columns:  # just after the window shrinks, frames still have the old size
            return start
        if start + cell_len(text) > columns + 1:
            text = set_cell_size(text, columns + 1 - start)
        cells = self._rows[row]
        if not text.isascii() and any(get_character_cell_size(character) != 1 for character in set(text)):
            # Terminals disagree about wide and combining characters, so these are always sent whole.
            end = start + cell_len(text)
            for column in range(start, end):
                cells.pop(column, None)
            output.put(row, start, text, rendition)
            output.row = 0
            return end
        space = rendition.blank or (" ", rendition)
        for column, character in enumerate(text, start):
            look = space if character == " " else (character, rendition)
            if cells.get(column) != look:
                cells[column] = look
                output.put(row, column, character, rendition)
        return start + len(text)
