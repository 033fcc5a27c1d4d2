"""A chart's plot area: its curves in braille, blocks or letters, and the marks on them."""

from collections.abc import Sequence

import numpy as np
from rich.segment import Segment
from rich.style import Style

from fintui.render.characters import HALF_BLOCKS
from fintui.render.terminal.lines import width_of
from fintui.render.terminal.pens import CURVE_KINDS, OFF_THE_CURVE, Pen
from fintui.render.terminal.theme import Line, Theme
from fintui.render.terminal.tracing import BRAILLE, Cell, trace

MARKS = {"nodes": "o", "unused": "-", "readings": "x", "suspect": "?", "current": "@", "hottest": "A", "probe": "X"}
_FINE_MARKS = {"current": "●", "hottest": "▲", "probe": "◆"}  # for a font that has braille

_DOT_ROWS = (0x09, 0x12, 0x24, 0xC0)  # the bits of a braille cell's four rows, from the top
_LEFT_DOTS = 0x47
_QUARTER_DOTS = (0x03, 0x18, 0x44, 0xA0)
_QUARTERS = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█"
_HEIGHTS = "'-._"  # letters that sit ever lower in their cell


def marks_in_use(theme: Theme) -> str:
    """What this theme draws curves with: braille, blocks or letters."""
    return "letters" if theme.ascii else theme.marks


def _is_bead(pen: Pen, theme: Theme) -> bool:
    """Whether the marks are made of the same stuff as a curve, so that they do not break it. That needs colour."""
    return pen.series.kind == "nodes" and marks_in_use(theme) != "letters" and theme.palette != "none"


def sample_of(pen: Pen, theme: Theme) -> str:
    """A few characters that look like the series, for a legend."""
    if _is_bead(pen, theme):
        return "⠶" if marks_in_use(theme) == "braille" else "■"
    if not pen.is_curve:
        return _mark(pen.series.kind, theme)
    return _curve_character(pen, 0x12, theme) * 2


def _mark(kind: str, theme: Theme) -> str:
    if marks_in_use(theme) == "braille":
        return _FINE_MARKS.get(kind, MARKS[kind])
    return MARKS[kind]


def _curve_character(pen: Pen, dots: int, theme: Theme) -> str:
    marks = marks_in_use(theme)
    if marks == "braille":
        return chr(BRAILLE + dots)
    if pen.series.kind == "guide":
        return "." if theme.ascii else "·"
    if marks == "blocks":
        quarters = _QUARTERS[sum(1 << place for place, bits in enumerate(_QUARTER_DOTS) if dots & bits)]
        if theme.console_font:
            return quarters.translate(HALF_BLOCKS)
        return quarters
    rows = [row for row, bits in enumerate(_DOT_ROWS) if dots & bits]
    if pen.letter or len(rows) == 4:
        return pen.letter or ":"
    return _HEIGHTS[(rows[0] + rows[-1]) // 2]


def _layer(pen: Pen) -> int:
    return (*CURVE_KINDS, *MARKS).index(pen.series.kind)


class Canvas:
    """A grid of cells, each with one character and one colour."""

    def __init__(self, columns: int, rows: int, theme: Theme) -> None:
        self.columns, self.rows, self.theme = columns, rows, theme
        self.cells: dict[Cell, tuple[str, Style]] = {}
        self._dots: dict[Cell, int] = {}

    def draw(self, pens: Sequence[Pen]) -> None:
        """The curves, and then the marks over them."""
        pens = sorted(pens, key=_layer)
        curves = [pen for pen in pens if pen.is_curve]
        for pen, traced in zip(curves, trace([(pen.x, pen.y) for pen in curves], self.columns, self.rows), strict=True):
            for cell, dots in traced.items():
                self._add_dots(pen, cell, dots)
        for pen in pens[len(curves) :]:
            self._draw_marks(pen, [curve for curve in curves if curve.is_solid])

    def _add_dots(self, pen: Pen, cell: Cell, dots: int) -> None:
        style = self.theme.styles[pen.role]
        if pen.series.kind == "guide":  # dotted, and never merged into a curve
            if dots & _LEFT_DOTS:
                self.cells[cell] = _curve_character(pen, dots & _LEFT_DOTS, self.theme), style
            return
        self._dots[cell] = self._dots.get(cell, 0) | dots
        self.cells[cell] = _curve_character(pen, self._dots[cell], self.theme), style

    def _draw_marks(self, pen: Pen, curves: Sequence[Pen]) -> None:
        """A mark goes to the middle of its cell. One within half a row of a curve moves along that curve to there."""
        known = np.isfinite(pen.x + pen.y)
        x, y = pen.x[known], pen.y[known]
        columns, heights, nearest = np.floor(x + 0.5), y, np.full_like(y, OFF_THE_CURVE)
        for curve in curves:
            distances, moved = np.abs(curve.height_at(x) - y), curve.height_at(columns)
            closer = (distances < nearest) & np.isfinite(moved)
            heights, nearest = np.where(closer, moved, heights), np.where(closer, distances, nearest)
        beads, braille = _is_bead(pen, self.theme), marks_in_use(self.theme) == "braille"
        for column, height in zip(columns.tolist(), heights.clip(0, self.rows - 1).tolist(), strict=True):
            row = self.rows - 1 - int(height + 0.5)
            cell = row, min(max(int(column), 0), self.columns - 1)
            below_middle = self.rows - 1 - row - height
            if beads and braille:  # a square of four dots, at the right height within the cell
                top = min(max(round(4 * below_middle) + 1, 0), 2)
                self._add_dots(pen, cell, _DOT_ROWS[top] | _DOT_ROWS[top + 1])
            elif beads:  # the upper or the lower half
                self._add_dots(pen, cell, _DOT_ROWS[3 if below_middle >= 0 else 0])
            else:
                self.cells[cell] = _mark(pen.series.kind, self.theme), self.theme.styles[pen.role]

    def rule(self, column: int, role: str) -> None:
        """An upright line, behind whatever is drawn already."""
        for row in range(self.rows):
            self.cells.setdefault((row, column), (self.theme.text("│"), self.theme.styles[role]))

    def write(self, row: int, column: int, words: Line) -> bool:
        """Put words where nothing is drawn. Returns whether there was room."""
        letters = [(letter, word.style or Style.null()) for word in words for letter in word.text]
        places = [(row, column + offset) for offset in range(len(letters))]
        inside = 0 <= row < self.rows and 0 <= column <= self.columns - len(letters)
        if not inside or width_of(words) != len(letters) or any(cell in self.cells for cell in places):
            return False
        self.cells.update(zip(places, letters, strict=True))
        return True

    def lines(self) -> list[Line]:
        """Each row, from the top."""
        lines: list[Line] = [[] for _ in range(self.rows)]
        filled = [0 for _ in range(self.rows)]
        for (row, column), (character, style) in sorted(self.cells.items()):
            # A space has no colour to show, so it takes its neighbour's, and fewer codes are sent.
            lines[row].append(Segment(" " * (column - filled[row]) + character, style))
            filled[row] = column + 1
        return [
            [*Segment.simplify(line), Segment(" " * (self.columns - used))]
            for line, used in zip(lines, filled, strict=True)
        ]
