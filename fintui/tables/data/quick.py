"""Reads the rows of a long log quickly, as long as they are written like one that was read with care."""

import re
from collections.abc import Callable, Mapping, Sequence
from math import nan
from operator import call
from typing import Any

from fintui.model.units import Unit
from fintui.tables.data.cells import Cell, Decimal, Number, in_unit, read_cell
from fintui.tables.data.timestamps import MOMENTS, read_moment

Reader = Callable[[Any], float]  # it raises ValueError or KeyError if the cell is not what it expects

_NUMBER_AND_SUFFIX = re.compile(r"\s*[-+]?[\d.,]+(?:[eE][-+]?\d+)?(\D*)")


def _plain(cell: Any) -> float:
    return nan if cell == "" else float(cell)


def _no_number(cell: Any) -> float:
    if not isinstance(cell, str) or cell.strip(" +-.,")[:1].isdigit():
        raise ValueError
    return nan


def _careful(unit: Unit | None, decimal: Decimal) -> Reader:
    def read(raw: Any) -> float:
        cell = read_cell(raw, decimal)
        if isinstance(cell, str) and cell:
            raise ValueError
        return in_unit(cell, unit)

    return read


def _moment(unit: Unit | None) -> Reader:
    def read(cell: Any) -> float:
        moment = read_moment(cell.strip())
        if moment is None or moment[1] is not unit:
            raise ValueError
        return moment[0]

    return read


def _with_suffix(suffix: str) -> Reader:
    return lambda cell: float(cell.removesuffix(suffix)) if cell else nan


def _with_comma(suffix: str) -> Reader:
    # A point among decimal commas may group thousands, so it is made to fail.
    return lambda cell: float(cell.removesuffix(suffix).replace(".", "?").replace(",", ".")) if cell else nan


def reader_like(raw: object, cell: Cell, unit: Unit | None, decimal: Decimal, labels: Mapping[str, float]) -> Reader:
    """The quickest reader of cells that are written like `raw`, in a column with this unit or these labels."""
    if labels:
        return lambda word: labels[str(word).strip()]
    if not isinstance(cell, Number):
        return _no_number
    if isinstance(raw, float) and unit not in MOMENTS:
        return _plain
    if not isinstance(raw, str) or cell.unit not in (None, unit):
        return _careful(unit, decimal)
    if unit in MOMENTS:
        return _moment(unit)
    found = _NUMBER_AND_SUFFIX.fullmatch(raw)
    if found and decimal == "," and "." not in raw:
        return _with_comma(found[1])
    if found and "," not in raw:
        if found[1].strip():
            return _with_suffix(found[1])
        return _plain
    return _careful(unit, decimal)


class RowReader:
    """Reads rows of one length, with a reader for each cell."""

    def __init__(self, readers: Sequence[Reader], least: int) -> None:
        self._readers, self._least = readers, least
        self._all_plain = all(reader is _plain for reader in readers)

    def numbers(self, row: Sequence[Any]) -> list[float] | None:
        """The row's numbers, or None if it needs a closer look."""
        try:
            if self._all_plain and "" not in row:
                return list(map(float, row))
            numbers = list(map(call, self._readers, row))
        except (ValueError, KeyError, TypeError, AttributeError):
            return None
        if len(numbers) - numbers.count(nan) >= self._least:
            return numbers
        return None
