"""What one cell holds."""

import datetime
import math
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import Literal, NamedTuple

from fintui.model import units
from fintui.model.errors import InputError
from fintui.model.numbers import NumberError, split_number, tidy, unsigned_zero
from fintui.model.text import quoted
from fintui.model.units import Unit
from fintui.tables.data.timestamps import CLOCK, MOMENTS, SHORT_CLOCK, moment_of, read_moment

Decimal = Literal[".", ",", "?"]

LONGEST_CELL = 300  # characters; a longer one is a note, and only its start is looked at
FOREIGN = Unit("other")  # a unit that is not a length, a temperature or a time
# What instruments and spreadsheets write where they have no value.
NO_VALUE = r"nan|n/?a|#n/a|null|none|[-+]?inf|#value!|#div/0!|open|ovf|ovld|over(?:load|flow|range)?|err(?:or)?|fault"

_FOREIGN_UNIT = re.compile(
    r"[mkµμu]?(v|a|w|j|hz|pa|g|ohms?|ω|[va][da]c)|volts?|amps?|watts?|m?bar|psi|% ?(rh)?|rpm|rad|lu?x|[dk]m|yd"
    r"|([cm]?m|ft|in)\^?[23]|([cmk]?[mwjglv]|ft|rad|btu|°c|k)(\^?\d)?/[a-z°(][\w°^·*./() ]{0,10}"
)
_MORE_TIMES = {
    **dict.fromkeys(["millis", "msec", "millisecond", "milliseconds"], units.TIME.units["ms"]),
    **dict.fromkeys(["μs", "micros", "microseconds"], Unit("µs", 1e-6)),
    **dict.fromkeys(["day", "days"], Unit("days", 86_400)),
}
_NO_VALUE = re.compile(NO_VALUE + r"|[-=:_*.]*", re.IGNORECASE)  # or a rule drawn under a heading
_PLAIN = re.compile(r" *([-+]?\d{1,15}(?:\.(\d{1,20}))?) *", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(?![\d.,eE])")
_DECIMAL = re.compile(r"[-+]?\d*+([.,])\d++(?![.,:/-])")


class Number(NamedTuple):
    """A cell that holds a number, a time or a date."""

    value: float
    unit: Unit | None = None
    step: float = 0.0  # of its last digit


Cell = Number | str


@lru_cache(maxsize=1024)
def unit_named(word: str) -> Unit | None:
    """A length, a temperature, a time, FOREIGN, or None for a word that is no unit."""
    # A degree sign that has been through the wrong encoding is some other character, or two.
    word = re.sub(r"^(?:[^\x00-\x7f]{1,3}|[?*])(?=[CF]$)", "", tidy(word[:LONGEST_CELL]))
    if not word.strip("°"):
        return None
    known = units.LENGTH.find(word) or units.TEMPERATURE.find(word) or units.TIME.find(word)
    if known or word.lower() in _MORE_TIMES:
        return known or _MORE_TIMES[word.lower()]
    if _FOREIGN_UNIT.fullmatch(word.lower()):
        return FOREIGN
    return None


def is_length(unit: Unit | None) -> bool:
    """Whether it is a unit of length."""
    return unit in units.LENGTH.units.values()


def is_temperature(unit: Unit | None) -> bool:
    """Whether it is a unit of temperature."""
    return unit in units.TEMPERATURE.units.values()


def is_duration(unit: Unit | None) -> bool:
    """Whether it is a unit of time, and not a clock or a date."""
    return unit in units.TIME.units.values() or unit in _MORE_TIMES.values()


def decimal_mark(cells: Iterable[object], likely: Decimal = "?") -> Decimal:
    """The mark that the unambiguous numbers among these cells use."""
    numbers = [
        (found[1], _GROUPED.match(cell.strip()))
        for cell in cells
        if isinstance(cell, str) and (found := _DECIMAL.match(cell.strip()))
    ]
    marks = {mark for mark, ambiguous in numbers if not ambiguous}
    if not marks and any(mark == "," for mark, _ in numbers):
        return likely
    if len(marks) != 1:
        return "?"
    return "," if "," in marks else "."


def read_cell(cell: object, decimal: Decimal | None) -> Cell:
    """A Number, or else the cell's text: empty for a blank or a missing value.

    With no `decimal` it takes any guess, which will do for telling numbers from words.
    """
    if isinstance(cell, bool):
        return str(cell)
    if isinstance(cell, int | float):
        return read_cell(repr(cell).removesuffix(".0"), ".")
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        return Number(*moment_of(cell))
    if decimal != "," and (plain := _PLAIN.fullmatch(str(cell))):
        return Number(unsigned_zero(float(plain[1])), None, math.pow(10, -len(plain[2] or "")))
    text = tidy(str(cell)).removeprefix("'")
    if len(text) > LONGEST_CELL:
        return text[:LONGEST_CELL]
    if _NO_VALUE.fullmatch(text):
        return ""
    if moment := read_moment(text):
        return Number(*moment)
    number = _settled(re.sub(r" ?(±|\+/?-) ?[\d.,]+", "", text), decimal)
    with suppress(NumberError):
        value, rest = split_number(number)
        unit = unit_named(rest)
        if unit or rest in ("", "°"):
            return Number(value, unit, _step(number))
    return text


def in_unit(cell: Cell, unit: Unit | None) -> float:
    """A cell's value in the unit of its column, or NaN if it has none in that unit."""
    if isinstance(cell, str):
        return math.nan
    if cell.unit == unit or (cell.unit is None and unit not in MOMENTS):
        return cell.value
    if (cell.unit, unit) == (CLOCK, SHORT_CLOCK):  # a stopwatch goes on from 59:59 to 1:00:00
        return cell.value * 60
    if (cell.unit, unit) == (SHORT_CLOCK, CLOCK):
        return cell.value
    if cell.unit and unit and any(kind(cell.unit) and kind(unit) for kind in (is_length, is_temperature, is_duration)):
        return unit.from_base(cell.unit.to_base(cell.value))
    return math.nan


def numbers_end(cells: list[Cell]) -> int:
    """How many cells a row has, up to its last number."""
    return next((index for index in range(len(cells), 0, -1) if isinstance(cells[index - 1], Number)), 0)


def _settled(text: str, decimal: Decimal | None) -> str:
    """The text with 1,250 or 1.250 rewritten as the rest of the file shows that it is meant."""
    found = _GROUPED.match(text)
    if found is None or (found[1] == "." and decimal != ","):
        return text
    if found[1] == "," and decimal != "?":
        if decimal == ".":  # so the comma groups thousands
            return text.replace(",", "", 1)
        return text.replace(",", ".", 1)
    mark = "," if decimal == "," else "."
    whole, fraction = re.sub("[.,]", "", found[0]), re.sub("[.,]", mark, found[0])
    raise InputError(f"{quoted(text)} could be {whole} or {fraction}0; write it as one of those.")


def _step(text: str) -> float:
    found = re.match(r"[-+]? ?\d*(?:[.,](\d*))?(?:[eE]([-+]?\d{1,3}))?", text)
    assert found
    return math.pow(10, min(int(found[2] or 0) - len(found[1] or ""), 300))
