"""Reads the variables of a MATLAB file as tables, after checking that they fit in memory.

Vectors of one length stand side by side, under their names. Each such table takes the place of a workbook's sheet.
The layout of the file is from MathWorks' "MAT-File Format".
"""

import io
import math
import struct
import warnings
import zlib
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from fintui.model import limits, progress
from fintui.model.errors import InputError, suggestion
from fintui.model.message import flag
from fintui.model.text import quoted
from fintui.tables.data.cells import last_digit
from fintui.tables.data.headings import read_heading
from fintui.tables.data.table import Column, Table, abridged

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15  # kinds of element
_PLAIN_KINDS = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}  # numbers and text
_OBJECT = 17  # the class of an array that has no dimensions, such as a MATLAB table
_COUNTED_ROWS = 2000  # whose digits are counted, as in a text file
_SAVE_LESS = "save only the readings, as in save('lab.mat', 'x', 'T')."


class _SizeCheck:
    """Walks through a file's elements. The library believes the sizes and kinds that they state, and may crash."""

    def __init__(self, data: bytes) -> None:
        self._order = "<" if data[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else ">"
        self._bytes = self._values = self._arrays = 0
        for kind, content in self._elements(memoryview(data)[_HEADER_BYTES:]):
            progress.report("Opening the MATLAB file", self._values / limits.MATLAB_VALUES)
            for inner in self._elements(self._unpacked(content)) if kind == _COMPRESSED else [(kind, content)]:
                self._check(*inner)

    def _elements(self, data: memoryview) -> Iterator[tuple[int, memoryview]]:
        at = 0
        while at < len(data):
            kind, size = struct.unpack_from(f"{self._order}II", data, at)
            if kind >> 16:  # a small element shares its eight bytes with its tag
                yield kind & 0xFFFF, data[at + 4 : at + 4 + (kind >> 16)]
                at += 8
                continue
            if at + 8 + size > len(data):
                raise ValueError("an element is cut short")
            yield kind, data[at + 8 : at + 8 + size]
            at += 8 + size + (0 if kind == _COMPRESSED else -size % 8)

    def _unpacked(self, packed: memoryview) -> memoryview:
        room = limits.MATLAB_MEGABYTES * 1_000_000 - self._bytes
        content = zlib.decompressobj().decompress(packed, room + 1)
        if len(content) > room:
            raise InputError(f"a MATLAB file may unpack to at most {limits.MATLAB_MEGABYTES} MB; {_SAVE_LESS}")
        self._bytes += len(content)
        return memoryview(content)

    def _check(self, kind: int, content: memoryview) -> None:
        if kind in _PLAIN_KINDS:
            return
        if kind != _MATRIX:
            raise ValueError("an element is of no known kind")
        self._arrays += 1
        array_class = 0
        for index, (part_kind, part) in enumerate(self._elements(content)):
            if index == 0:
                array_class = struct.unpack_from(f"{self._order}I", part)[0] & 0xFF
            elif index == 1 and array_class != _OBJECT:
                self._values += abs(math.prod(struct.unpack(f"{self._order}{len(part[:128]) // 4}i", part)))
            self._check(part_kind, part)
        if self._values > limits.MATLAB_VALUES or self._arrays > limits.MATLAB_ARRAYS:
            most = f"{limits.MATLAB_VALUES:,} values in {limits.MATLAB_ARRAYS:,} arrays"
            raise InputError(f"a MATLAB file may have at most {most}; {_SAVE_LESS}")


def _loaded(data: bytes) -> dict[str, Any]:
    from scipy.io import loadmat

    if data.startswith(b"MATLAB 7.3"):
        raise InputError("it is in MATLAB's format v7.3; save it again with save('lab.mat', 'x', 'T', '-v7').")
    try:
        _SizeCheck(data)
        with warnings.catch_warnings(action="ignore"):
            return dict(loadmat(io.BytesIO(data), simplify_cells=True))
    except InputError:
        raise
    except (ValueError, TypeError, LookupError, OSError, RuntimeError, NameError, struct.error, zlib.error):
        raise InputError("this MATLAB file is damaged; save it again, or write it as CSV with writematrix.") from None


def _arrays(variables: Mapping[str, Any], owner: str = "") -> Iterator[tuple[str, str, np.ndarray]]:
    """Each real vector or matrix with its longer side down, after its name and that of the struct that holds it."""
    for name, value in variables.items():
        if name.startswith("__"):
            continue
        if isinstance(value, dict):
            yield from _arrays(value, f"{owner}{name}.")
        elif isinstance(value, np.ndarray) and value.dtype.kind in "iuf" and value.ndim <= 2 and value.size > 1:
            matrix = value.reshape(len(value), -1)
            yield owner, name, matrix if len(matrix) >= matrix.shape[1] else matrix.T


def _table(sheet: str, arrays: dict[str, np.ndarray]) -> Table:
    columns: list[Column] = []
    for name, matrix in arrays.items():
        for index, values in enumerate(matrix.T[: limits.TABLE_COLUMNS + 1], 1):
            heading = name
            if matrix.shape[1] > 1:  # the name of a lone matrix says nothing of its separate columns
                heading = f"{name} {index}" if len(arrays) > 1 else ""
            numbers = values.astype(float)
            numbers[~np.isfinite(numbers)] = np.nan
            written = np.nan_to_num(values[: _COUNTED_ROWS // matrix.shape[1] + 1])
            steps = np.array([last_digit(str(value).removesuffix(".0")) for value in written])
            columns.append(Column(len(columns) + 1, read_heading(heading), numbers, steps))
    return Table(columns, np.arange(1, len(columns[0].values) + 1), f"MATLAB, {quoted(sheet)}", sheet, {})


def matlab_tables(data: bytes, wanted: str | None) -> list[Table]:
    """The tables of a MATLAB file, or only the one that has the `wanted` variable."""
    groups: dict[tuple[str, int, str], dict[str, np.ndarray]] = {}
    for owner, name, matrix in _arrays(_loaded(data)):
        apart = name if len(matrix) == matrix.shape[1] else ""  # a square matrix may run either way
        groups.setdefault((owner, len(matrix), apart), {})[name] = matrix
    if not groups:
        raise InputError(
            "it has no vector or matrix of numbers; save x and T as vectors, or write a table as CSV with writetable."
        )
    if len(groups) > limits.TABLES:
        raise InputError(f"it has more tables than the limit of {limits.TABLES}; {_SAVE_LESS}")
    tables, known = [], []
    for (owner, _, _), arrays in groups.items():
        names = [owner + name for name in arrays]
        sheet = ", ".join(abridged(names, 4))
        known += names
        if wanted in (None, sheet, owner.rstrip("."), *names):
            tables.append(_table(sheet, arrays))
    if not tables:
        fix = suggestion(str(wanted), known[:20])
        raise InputError(f"it has no variable {quoted(wanted)}; for " + flag("data.sheet") + f", {fix}", "data.sheet")
    return tables
