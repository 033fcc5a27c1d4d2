"""Reads one cell: a number with its unit, a time of day, a duration, a date, or text.

One cell cannot show whether 01/02/25 starts with the day or the month. So a date is kept as its three fields, in the
order in which they are written, and `time_axis` settles their order from the whole column.
"""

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

DAY = 86_400
CLOCK = Unit("clock")  # seconds since midnight, or of a duration
SHORT_CLOCK = Unit("short clock")  # 12:30, counted as hours and minutes, though it may be minutes and seconds
DATE = Unit("date")  # DAY times the three fields as one number, such as 250131, plus the seconds since midnight
TIMESTAMP_UNITS = (CLOCK, SHORT_CLOCK, DATE)
_SHORTEST_DATE = 7  # characters, so that a version such as 1.2.3 is no date
_LONGEST_TIMESTAMP = 50  # characters; a weekday, a date, a time and a zone fit in these

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_TIME = re.compile(
    r"""(?<![\d:])(?P<hours>\d{1,4}):(?P<minutes>\d\d|\d(?=:))
    (?::(?P<seconds>\d\d?)(?::(?P<milliseconds>\d{3}))?)? (?:[.,](?P<fraction>\d{1,9}))?
    (?:\ ?(?P<half>[ap])\.?m\.?)? (?:\ ?(?:z|utc|gmt))? (?:\ ?[-+]\d\d(?::?\d\d)?)? (?![\w:.,])""",
    re.VERBOSE | re.IGNORECASE,
)
_DURATION = re.compile(r"P?(?:(\d+)D)?T?(\d+)H ?(\d+)M(?:in)? ?(?:(\d+(?:\.\d+)?)S)?", re.IGNORECASE)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
_NUMBERED_DATE = re.compile(r"(\d{4}|\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d?)")
_DAY_FIRST = re.compile(r"(?P<day>\d\d?)[-/. ]+(?P<month>[a-z]{3,9})[-/., ]+(?P<year>\d{4}|\d\d)")
_MONTH_FIRST = re.compile(r"(?P<month>[a-z]{3,9})[-/. ]+(?P<day>\d\d?)[-/., ]+(?P<year>\d{4})")

Timestamp = tuple[float, Unit]


def _packed(first: int, second: int, third: int) -> float:
    return float(DAY * (first % 100 * 10_000 + second * 100 + third % 100))


@lru_cache(maxsize=64)
def _date(text: str) -> float | None:
    text = _WEEKDAY.sub("", text.lower())
    if found := _NUMBERED_DATE.fullmatch(text):
        return _packed(int(found[1]), int(found[3]), int(found[4]))
    found = _DAY_FIRST.fullmatch(text) or _MONTH_FIRST.fullmatch(text)
    if found and found["month"][:3] in _MONTHS:
        return _packed(int(found["year"]), _MONTHS.index(found["month"][:3]) + 1, int(found["day"]))
    return None


def _time(found: re.Match[str]) -> Timestamp:
    hours, minutes, seconds, milliseconds, fraction, half = found.groups()
    rest = float(f"0.{fraction or milliseconds or 0}")
    if fraction and not seconds:  # only seconds have a fraction, so 12:30.5 has no hours
        return int(hours) * 60 + int(minutes) + rest, CLOCK
    hour = int(hours)
    if half:
        hour %= 12
        if half in "pP":
            hour += 12
    value = hour * 3600 + int(minutes) * 60 + int(seconds or 0) + rest
    if seconds or half:
        return value, CLOCK
    return value, SHORT_CLOCK


def read_timestamp(text: str) -> Timestamp | None:
    """The value and the kind of a time or a date, or None for any other text.

    >>> read_timestamp("1:00:30 PM")[0], read_timestamp("PT25H30M00S")[0], read_timestamp("12.5")
    (46830.0, 91800.0, None)
    """
    if len(text) > _LONGEST_TIMESTAMP:
        return None
    found = _TIME.search(text)
    if found is None:
        if duration := _DURATION.fullmatch(text):
            days, hours, minutes, seconds = (float(part or 0) for part in duration.groups())
            return days * DAY + hours * 3600 + minutes * 60 + seconds, CLOCK
        if len(text) >= _SHORTEST_DATE and (date := _date(text)) is not None:
            return date, DATE
        return None
    time = _time(found)
    rest = (text[: found.start()].rstrip("T_,- ") + text[found.end() :]).strip()
    if not rest:
        return time
    if (date := _date(rest)) is not None:
        return (date + time[0], DATE) if time[0] < DAY else None
    whole_days = re.fullmatch(r"(\d+) days?", rest)
    if whole_days:
        return int(whole_days[1]) * DAY + time[0], CLOCK
    return None


def timestamp_of(cell: datetime.date | datetime.time | datetime.timedelta) -> Timestamp:
    """The value and the kind of a time or a date that a workbook stores as such."""
    if isinstance(cell, datetime.timedelta):
        return cell.total_seconds(), CLOCK
    if isinstance(cell, datetime.time):
        return cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6, CLOCK
    time = 0.0
    if isinstance(cell, datetime.datetime):
        time = timestamp_of(cell.time())[0]
    if cell.year <= 1900:  # a spreadsheet's day 1, where a duration has passed 24 hours
        return (cell.toordinal() - datetime.date(1899, 12, 31).toordinal()) * DAY + time, CLOCK
    return _packed(cell.year, cell.month, cell.day) + time, DATE


Decimal = Literal[".", ",", "?"]

LONGEST_CELL = 300  # characters; a longer one is a note, and only its start is looked at
_LARGEST_POWER = 300  # of ten, which a float can still hold
OTHER_UNIT = Unit("other")  # a unit that is not a length, a temperature or a time
# What instruments and spreadsheets write where they have no value.
NO_VALUE = r"nan|n/?a|#n/a|null|none|[-+]?inf|#value!|#div/0!|open|ovf|ovld|over(?:load|flow|range)?|err(?:or)?|fault"

_OTHER_UNITS = re.compile(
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
    step: float = 0.0  # the place value of its last digit


Cell = Number | str


@lru_cache(maxsize=1024)
def unit_named(word: str) -> Unit | None:
    """The unit of length, temperature or time that a word names, or OTHER_UNIT, or None if it is no unit."""
    # A degree sign that has been through the wrong encoding is some other character, or two.
    word = re.sub(r"^(?:[^\x00-\x7f]{1,3}|[?*])(?=[CF]$)", "", tidy(word[:LONGEST_CELL]))
    if not word.strip("°"):
        return None
    known = units.LENGTH.find(word) or units.TEMPERATURE.find(word) or units.TIME.find(word)
    if known or word.lower() in _MORE_TIMES:
        return known or _MORE_TIMES[word.lower()]
    if _OTHER_UNITS.fullmatch(word.lower()):
        return OTHER_UNIT
    return None


def is_length(unit: Unit | None) -> bool:
    """True if it is a unit of length."""
    return units.LENGTH.has(unit)


def is_temperature(unit: Unit | None) -> bool:
    """True if it is a unit of temperature."""
    return unit in units.TEMPERATURE.units.values()


def is_duration(unit: Unit | None) -> bool:
    """True if it is a unit of time, and not a clock or a date."""
    return units.TIME.has(unit) or unit in _MORE_TIMES.values()


def decimal_mark(cells: Iterable[object], likely: Decimal = "?") -> Decimal:
    """The decimal mark that the unambiguous numbers among these cells use, or "?" if they do not show one."""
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
        return Number(*timestamp_of(cell))
    if decimal != "," and (plain := _PLAIN.fullmatch(str(cell))):
        return Number(unsigned_zero(float(plain[1])), None, math.pow(10, -len(plain[2] or "")))
    text = tidy(str(cell)).removeprefix("'")
    if len(text) > LONGEST_CELL:
        return text[:LONGEST_CELL]
    if _NO_VALUE.fullmatch(text):
        return ""
    if timestamp := read_timestamp(text):
        return Number(*timestamp)
    number = _disambiguated(re.sub(r" ?(±|\+/?-) ?[\d.,]+", "", text), decimal)
    with suppress(NumberError):
        value, rest = split_number(number)
        unit = unit_named(rest)
        if unit or rest in ("", "°"):
            return Number(value, unit, last_digit(number))
    return text


def in_unit(cell: Cell, unit: Unit | None) -> float:
    """A cell's value in the unit of its column, or NaN if it has none in that unit."""
    if isinstance(cell, str):
        return math.nan
    if cell.unit == unit or (cell.unit is None and unit not in TIMESTAMP_UNITS):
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


def _disambiguated(text: str, decimal: Decimal | None) -> str:
    """Rewrite 1,250 or 1.250 as the file's decimal mark requires. Raise InputError if it is ambiguous."""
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


def last_digit(text: str) -> float:
    """The place value of the last digit of the number with which this text starts.

    >>> last_digit("8.48e1"), last_digit("62,55 °C"), last_digit("120")
    (0.1, 0.01, 1.0)
    """
    found = re.match(r"[-+]? ?\d*(?:[.,](\d*))?(?:[eE]([-+]?\d{1,5}))?", text)
    assert found
    power = int(found[2] or 0) - len(found[1] or "")
    return math.pow(10, min(max(power, -_LARGEST_POWER), _LARGEST_POWER))
