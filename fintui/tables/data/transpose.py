"""A table that lies on its side: x along one row, and T along another."""

from fintui.tables.data.cells import Cell, Number
from fintui.tables.data.heading_rows import Head
from fintui.tables.data.headings import Heading, read_heading
from fintui.tables.data.shape import DataRow
from fintui.tables.data.table import Table
from fintui.tables.data.table_builder import GrowingTable

_MOST_ROWS = 30


def _start(cells: list[Cell]) -> int:
    return next((index for index, cell in enumerate(cells) if isinstance(cell, Number)), 0)


def _label(cells: list[Cell], start: int) -> Heading:
    first = cells[start]
    unit = first.unit if isinstance(first, Number) else None
    return read_heading(" ".join(str(cell) for cell in cells[:start] if cell), unit)


def _lies_on_its_side(rows: list[list[Cell]], kinds: set[str], across: set[str]) -> bool:
    length = min(sum(isinstance(cell, Number) for cell in cells) for cells in rows)
    if {"x", "temp"} <= kinds:
        return not {"x", "temp"} <= across
    if across & {"x", "time", "temp"}:
        return False
    if {"time", "temp"} <= kinds:
        return length > len(rows)
    return len(rows) <= 2 and length > 2


def turned(table: GrowingTable) -> Table | None:
    """The table with rows for columns, if that is how it lies."""
    rows = [row.cells for row in table.first]
    if len(rows) > _MOST_ROWS or table.source.names or len({_start(cells) for cells in rows}) > 1:
        return None
    start = _start(rows[0])
    labels = [_label(cells, start) for cells in rows]
    across = {str(heading.kind) for heading in table.head.headings[start:]}
    if not _lies_on_its_side(rows, {label.kind for label in labels}, across):
        return None
    upright = GrowingTable(Head(labels, temp_unit=table.head.temp_unit), table.source._replace(separator=""), 1)
    upright.notes = table.notes
    for index in range(start, max(map(len, rows))):
        cells = [row[index] if index < len(row) else "" for row in rows]
        if any(isinstance(cell, Number) for cell in cells):
            upright.add(DataRow(index + 1, cells, "", cells))
    return upright.finished()._replace(place=f"{table.source.form}, arranged in rows", is_turned=True)
