"""A Table on a terminal. Only the rows asked for are drawn, so a million cost no more than ten."""

from collections.abc import Sequence
from itertools import zip_longest

from rich.cells import cell_len
from rich.segment import Segment

from fintui.blocks.table import ZERO
from fintui.blocks.view import Table
from fintui.render.terminal.lines import wrapped
from fintui.render.terminal.theme import Line, Theme

LONG = 60  # rows; beyond this a table has one line to a row, and is drawn a window at a time
NARROWEST_PROSE = 14
# Each layout is the most lines that a heading may take, and the gap between columns.
_ROOMY = ((1, 3), (1, 2), (2, 2), (3, 2))
_TIGHT = ((2, 1), (3, 1))


class TableLayout:
    """Column widths that hold for the whole table, and the lines of any of its rows."""

    def __init__(self, table: Table, width: int, theme: Theme) -> None:
        self.table, self.theme = table.lined_up(), theme
        self.wraps = False  # whether a row may take more than one line
        if self._fit(width, _ROOMY[:2]):
            return
        self.table = self.table._replace(columns=[column for column in self.table.columns if not column.optional])
        tables = [self.table]
        if table.length <= LONG and len(table.columns) > 1:
            tables.append(self.table.with_units_in_labels())
        if self._fit_any(tables, width, _ROOMY):
            return
        # Numbers with their units run together at a gap of 1, so their labels wrap first.
        if tables[-1] is not tables[0]:
            self._wrap_prose(width, gap=2)
            if self.width <= width:
                return
        self.wraps = False
        if not self._fit_any(tables, width, _TIGHT) and len(tables) > 1:
            self._wrap_prose(width, gap=2 if len(self.widths) < 4 else 1)

    def _fit_any(self, tables: Sequence[Table], width: int, layouts: Sequence[tuple[int, int]]) -> bool:
        for table in tables:
            self.table = table
            if self._fit(width, layouts):
                return True
        return False

    def _fit(self, width: int, layouts: Sequence[tuple[int, int]]) -> bool:
        """Tries each layout in turn. Returns whether one fits."""
        columns, text, sample = self.table.columns, self.theme.text, self.table.sample(LONG)
        spare = 1 if self.table.length > LONG else 0  # rows between those sampled may need a sign more
        cells = [max((cell_len(text(column.text(row))) for row in sample), default=0) + spare for column in columns]
        one_line = [text(column.heading) for column in columns]
        stacked = [f"{text(column.name)}\n{text(column.unit)}".rstrip() for column in columns]
        names = [_in_two(text(column.name), size) for column, size in zip(columns, cells, strict=True)]
        broken = [f"{name}\n{text(column.unit)}".rstrip() for name, column in zip(names, columns, strict=True)]
        for most_lines, gap in layouts:
            headings = (one_line, stacked, broken)[most_lines - 1]
            self.headings, self.gap = headings, gap
            self.widths = [
                max(size, *map(cell_len, name.split("\n")), 1) for size, name in zip(cells, headings, strict=True)
            ]
            if self.width <= width:
                return True
        return False

    def _wrap_prose(self, width: int, gap: int) -> None:
        prose = [index for index, column in enumerate(self.table.columns) if column.left and not column.ornament]
        for index in prose:
            self.headings[index] = self.theme.text(self.table.columns[index].heading)
        self.gap = gap
        while prose and self.width > width:
            widest = max(prose, key=self.widths.__getitem__)
            if self.widths[widest] <= NARROWEST_PROSE:
                break
            self.widths[widest] -= 1
            self.wraps = True

    @property
    def width(self) -> int:
        """The columns that the table takes, which may be more than it was offered."""
        return sum(self.widths) + self.gap * (len(self.widths) - 1)

    def header(self) -> list[Line]:
        """The lines of the headings."""
        return self._row(self.headings, "quiet", wrap=True) if any(self.headings) else []

    def rows(self, rows: Sequence[int]) -> list[Line]:
        """The lines of these rows."""
        texts = ([self.theme.text(column.text(row)) for column in self.table.columns] for row in rows)
        return [line for cells in texts for line in self._row(cells, "plain", self.wraps)]

    def _row(self, cells: Sequence[str], role: str, wrap: bool) -> list[Line]:
        """One row, in as many lines as its tallest cell needs."""
        if not wrap:
            return [self._line(cells, role)]
        return [
            self._line(texts, role) for texts in zip_longest(*map(self._lines_of, cells, self.widths), fillvalue="")
        ]

    def _line(self, texts: Sequence[str], role: str) -> Line:
        line: Line = []
        for column, width, text in zip(self.table.columns, self.widths, texts, strict=True):
            before, spaces = " " * self.gap if line else "", " " * (width - cell_len(text))
            if column.ornament:
                line += [Segment(before), *self._bar(text + spaces)]
            else:
                aligned = text + spaces if column.left else spaces + text
                line.append(Segment(before + aligned, self.theme.styles[role]))
        return line

    def _lines_of(self, cell: str, width: int) -> list[str]:
        if "\n" not in cell and cell_len(cell) > width:
            return ["".join(part.text for part in line) for line in wrapped(cell, width, self.theme)]
        return cell.split("\n")

    def _bar(self, text: str) -> Line:
        """A bar in its colour. One to the left of zero has a colour of its own."""
        negative, zero, positive = text.rpartition(self.theme.text(ZERO))
        styles = self.theme.styles
        parts = ((negative, "series1"), (zero, "frame"), (positive, "series0"))
        return [Segment(part, styles[role]) for part, role in parts if part]


def _in_two(name: str, room: int) -> str:
    """The name on two lines, if it is wider than the cells under it."""
    return name if len(name) <= room else name.replace(" ", "\n", 1)
