"""The first stage: a file's tables of numbers."""

import io
import os
import re
from collections.abc import Iterable, Sequence
from itertools import groupby, takewhile
from pathlib import Path
from typing import Literal, NamedTuple

from fintui.model import limits
from fintui.model.errors import InputError, about_file
from fintui.tables.data.cells import LONGEST_CELL, MOMENTS, Cell, Number, is_length, read_cell
from fintui.tables.data.heading_rows import Head, Words, find_head
from fintui.tables.data.headings import SUMMARY, Heading, read_heading
from fintui.tables.data.shape import DataRow
from fintui.tables.data.table import Table, require_narrow
from fintui.tables.data.table_builder import GrowingTable
from fintui.tables.data.text_file import SPACES, WORKBOOK_MARKS, Source, text_source
from fintui.work.disk import explained, read_bytes

MAX_MEGABYTES = limits.DATA_FILE_MEGABYTES


class DataFile(NamedTuple):
    """All that was found in a file."""

    name: str
    tables: list[Table]
    previews: dict[str, list[list[str]]]  # the first rows of each sheet, as they are written
    hidden_sheets: Sequence[str] = ()


def read_data_file(path: Path, sheet: str | None = None) -> DataFile:
    """The tables in a file on disk. A long log is never in memory as text."""
    if os.path.isfile(path):  # noqa: PTH113
        with explained("read", path), path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            if 0 < size <= MAX_MEGABYTES * 1_000_000 and not file.peek(4).startswith(WORKBOOK_MARKS):
                with about_file(path.name):
                    return _found(path.name, [text_source(file, size)], single_column=False)
    return read_data(read_bytes(path, MAX_MEGABYTES, "data file"), path.name, sheet)


def read_data(data: bytes, name: str, sheet: str | None = None, single_column: bool = False) -> DataFile:
    """The tables in these bytes. A table has two or more columns of numbers, unless a `single_column` will do."""
    with about_file(name):
        if not data.startswith(WORKBOOK_MARKS):
            return _found(name, [text_source(io.BytesIO(data), len(data), single_column)], single_column)
        from fintui.tables.data.workbook import Workbook  # a text file needs no zip or XML library

        book = Workbook(data)
        return _found(name, book.sources(sheet), single_column)._replace(hidden_sheets=book.hidden)


def _found(name: str, sources: Iterable[Source], single_column: bool) -> DataFile:
    tables: list[Table] = []
    previews = {}
    for source in sources:
        finder = TableFinder(source, single_column)
        tables += finder.tables()
        previews[source.sheet] = finder.preview
    return DataFile(name, tables, previews)


PREVIEW_ROWS = 8
_MOST_NOTES, _ROWS_ABOVE, _MOST_LEADING = 1000, 20, 5
_MOST_WIDE_ROWS = 4  # a few rows past the limit of columns may be x and T, along rows

RowKind = Literal["data", "broken", "note", "words"]


def _starts_with_a_word(cells: list[Cell]) -> bool:
    first = next(cell for cell in cells if cell != "")
    return isinstance(first, str) and not re.match(r"[-+]?\.?\d", first)


def _could_be_headings(cells: list[Cell]) -> bool:
    """Whether a row with numbers may still name the columns: "Time, 0.05, 0.1", or "0 mm, 50 mm"."""
    return _starts_with_a_word(cells) or all(is_length(cell.unit) for cell in cells if isinstance(cell, Number))


def _has_notes_beside_headings(cells: list[Cell]) -> bool:
    """Whether a row names the columns of a table, and has its numbers only beyond a gap: "x, T, , Air, 22"."""
    words = list(takewhile(lambda cell: isinstance(cell, str), cells))
    groups = [list(group) for filled, group in groupby(words, bool) if filled]
    if len(groups) < 2:
        return False
    kinds = {read_heading(str(name)).kind for name in groups[0]}
    return "temp" in kinds and bool(kinds & {"x", "time"})


class TableFinder:
    """A table starts at a row of numbers, and ends where a new heading stands over more numbers."""

    def __init__(self, source: Source, single_column: bool) -> None:
        self.preview: list[list[str]] = []  # the first rows, as they are written
        self._source, self._single_column = source, single_column
        self._least = 1 if single_column or source.names else 2  # numbers in a row
        self._tables: list[Table] = []
        self._growing: GrowingTable | None = None
        self._words: list[Words] = []  # rows that may be headings, since the last row of numbers
        self._above: list[Words] = []  # those that stood above the growing table
        self._skipped: dict[int, bool] = {}  # other lines since either, and whether each was meant as a row
        self._interval: float | None = None
        self._wide_rows = 0

    def tables(self) -> list[Table]:
        """Read all the rows."""
        for line, raw, text in self._source.rows:
            if self._words or self._growing is None or not self._growing.add_quickly(line, raw):
                self._take(line, raw, text)
        self._end_table()
        return self._tables

    def _take(self, line: int, raw: Sequence[object], text: str) -> None:
        if len(raw) > limits.TABLE_COLUMNS and (filled := len(raw) - raw.count("")) > limits.TABLE_COLUMNS:
            self._wide_rows += 1
            if self._wide_rows > _MOST_WIDE_ROWS:
                require_narrow(filled)
        try:
            cells = [read_cell(cell, self._source.decimal) for cell in raw]
        except InputError as error:
            raise InputError(f"in line {line}, {error}") from None
        if all(cell == "" for cell in cells):
            if self._growing and self._single_column and re.search("nan|inf|#", str(raw), re.IGNORECASE):
                self._growing.notes[line] = True  # in a bare column, the whole row is that one missing value
            return
        row = DataRow(line, raw, text, cells)
        if len(self.preview) < PREVIEW_ROWS:
            self.preview.append(_as_words(row).cells)
        kind = self._kind(row)
        if kind == "data":
            self._add(row)
        else:
            self._skip(row, kind)

    def _kind(self, row: DataRow) -> RowKind:
        numbers = [cell for cell in row.cells if isinstance(cell, Number)]
        first = next(cell for cell in row.cells if cell != "")
        if not numbers:
            if re.match(r"[-+]?\.?\d\S*$", str(first)):
                return "broken"
            return "words"
        if self._source.separator == SPACES and row.text.lstrip().startswith(("#", "%")):
            return "note" if len(numbers) == len(row.cells) else "words"
        if isinstance(first, str):
            if first in self._source.tags:
                if first == "Delta_X" and numbers[0].value > 0:
                    self._interval = numbers[0].value
                return "note"
            if self._names_columns(row, first, numbers):
                return "words"
            if first.startswith(("#", "%", "//")) or SUMMARY.match(first):
                return "note"
            if read_heading(first).kind != "unknown" and len(numbers) < self._least:
                return "note"
            if self._clock_column() == 0 and not self._words and _starts_with_a_word(row.cells):
                return "note"  # it has no moment, so it is no row of this log
        return "data" if len(numbers) >= self._least else "broken"

    def _names_columns(self, row: DataRow, first: str, numbers: list[Number]) -> bool:
        """Whether a row with numbers is of headings: "101 (C)", or 1, 2, 3, or the sensors' positions."""
        written = [str(raw) for raw, cell in zip(row.raw, row.cells, strict=True) if isinstance(cell, Number)]
        if len(written) > 1 and all(text.rstrip().endswith((")", "]")) for text in written):
            return True
        if _has_notes_beside_headings(row.cells):
            return True
        if self._growing and not self._words:
            return False
        kind = read_heading(first).kind
        in_turn = all(each.value == numbers[0].value + index and not each.unit for index, each in enumerate(numbers))
        if kind == "time" and in_turn and len(numbers) < 50:
            return True
        return kind != "x" and len(numbers) > 1 and all(is_length(number.unit) for number in numbers)

    def _skip(self, row: DataRow, kind: RowKind) -> None:
        if self._growing and len(self._growing.notes) < _MOST_NOTES:
            self._growing.notes[row.line] = kind == "broken" and not self._words
        if kind == "words":
            self._words, self._skipped = [*self._words[1 - _ROWS_ABOVE :], _as_words(row)], {}
        elif len(self._skipped) < _MOST_NOTES:
            self._skipped[row.line] = kind == "broken"

    def _add(self, row: DataRow) -> None:
        if self._growing and self._were_headings(self._growing, row):
            self._words = [*self._above, *map(_as_words, self._growing.first), *self._words]
            self._growing = None
        if self._growing is None or (self._words and not self._source.names):
            head = find_head(self._words, row.cells, self._source.separator)
            if self._growing is None or self._starts_anew(self._growing, head, row):
                self._end_table()
                if self._source.names:
                    head = Head([], temp_unit=head.temp_unit)
                self._growing, self._above = GrowingTable(head, self._source, self._least, self._interval), self._words
        assert self._growing
        self._growing.notes |= self._skipped
        self._growing.add(row)
        self._words, self._skipped = [], {}

    def _were_headings(self, table: GrowingTable, row: DataRow) -> bool:
        """Whether a table's few rows so far turn out to be the headings or settings of the rows that now start."""
        if self._single_column or self._words or len(table.first) > _MOST_LEADING or _could_be_headings(row.cells):
            return False
        headings = table.head.headings
        if table.head.has("x", "temp") and headings[0].kind != "time":
            return False
        unlike = (_could_be_headings(each.cells) or len(each.cells) != len(row.cells) for each in table.first)
        return _could_be_headings(table.last) and all(unlike)

    def _clock_column(self) -> int | None:
        """The index of the column of times in the growing table, if it has one."""
        if self._growing is None:
            return None
        headings = self._growing.head.headings
        for index, cell in enumerate(self._growing.last[:3]):
            is_named = index < len(headings) and headings[index].kind == "time"
            if isinstance(cell, Number) and (is_named or cell.unit in MOMENTS):
                return index
        return None

    def _starts_anew(self, table: GrowingTable, head: Head, row: DataRow) -> bool:
        """Whether the words above this row head a new table. A log goes on as long as its time does."""
        same = head.named > 1 and head.headings == table.head.headings
        clock = self._clock_column()
        if clock is not None and len(row.cells) == len(table.last) and (same or not head.has("time")):
            now = row.cells[clock]
            if isinstance(now, Number) and now.value > table.latest(clock):
                return False
        if same:
            return not (self._source.tags and clock is None)  # LabVIEW heads each segment, even with no times
        if head.has("x", "temp"):
            return True
        if self._single_column or (table.head.has("x") and table.head.has("temp")):
            return False
        if _starts_with_a_word(table.last) != _starts_with_a_word(row.cells):
            return True
        return head.named > 1 and (head.has("time") or len(row.cells) != len(table.last))

    def _end_table(self) -> None:
        if self._growing is None:
            return
        if len(self._tables) >= limits.TABLES:
            raise InputError(f"it has more tables than the limit of {limits.TABLES}; copy one into a new file.")
        self._tables.append(turned(self._growing) or self._growing.finished())
        self._growing = None


def _as_words(row: DataRow) -> Words:
    texts = (f"{cell:g}" if isinstance(cell, float) else str(cell).strip() for cell in row.raw)
    return Words([text[:LONGEST_CELL] for text in texts], row.text)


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
