"""The first stage: a file's tables of numbers."""

import io
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from fintui.model import limits
from fintui.model.errors import about_file
from fintui.tables.data.finder import TableFinder
from fintui.tables.data.rows import WORKBOOK_MARKS, Source, text_source
from fintui.tables.data.table import Table
from fintui.tables.data.workbook import Workbook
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
