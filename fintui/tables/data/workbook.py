"""The sheets of a workbook, as rows of cells."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import TYPE_CHECKING

from fintui.model import progress
from fintui.model.errors import InputError, suggestion
from fintui.model.text import quoted
from fintui.tables.data.cells import decimal_mark
from fintui.tables.data.rows import BETWEEN_REPORTS, Row, Source

if TYPE_CHECKING:
    from python_calamine import CalamineSheet


@contextmanager
def _damage_explained() -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # A damaged workbook can make the library panic, which is not an Exception.
        if isinstance(error, InputError) or not (isinstance(error, Exception) or "Panic" in type(error).__name__):
            raise
        raise InputError("This file is damaged, locked, or not a spreadsheet; save it again as xlsx or CSV.") from None


class Workbook:
    """The sheets of an xlsx, xlsb, xls or ods file. A hidden sheet is read only if it is asked for by name."""

    def __init__(self, data: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        from fintui.tables.data.extent import check_workbook

        self._data = data
        with _damage_explained():
            check_workbook(data)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
            sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.shown = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        self.hidden = [sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible]

    def sources(self, wanted: str | None) -> Iterator[Source]:
        """The rows of the sheet that is wanted, or else of each one that is shown."""
        from fintui.tables.data.extent import check_sheet

        for name in self.shown if wanted is None else [self._named(wanted)]:
            with _damage_explained():
                check_sheet(self._data, name)
                sheet = self._book.get_sheet_by_name(name)
            if sheet.start is not None:
                decimal = decimal_mark(cell for _, row, _ in islice(_sheet_rows(sheet), 300) for cell in row)
                yield Source(name, f"sheet {quoted(name)}", _sheet_rows(sheet), decimal)

    def _named(self, wanted: str) -> str:
        """The name of the sheet that has this name, or else this number."""
        by_number = {str(number): name for number, name in enumerate(self.shown, 1)}
        by_name = {name.strip().lower(): name for name in (*self.hidden, *self.shown)}
        if name := (by_number | by_name).get(wanted.strip().lower()):
            return name
        fix = suggestion(wanted, self.shown)
        raise InputError(f"There is no sheet {quoted(wanted)}; for --sheet, {fix}", "data.sheet")


def _sheet_rows(sheet: "CalamineSheet") -> Iterator[Row]:
    assert sheet.end
    with _damage_explained():
        for line, row in enumerate(sheet.iter_rows(), 1):
            if line % BETWEEN_REPORTS == 0:
                progress.report("Reading", line / (sheet.end[0] + 1))
            if row.count("") < len(row):
                yield line, row, ""
