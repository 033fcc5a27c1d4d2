"""Cells that hold a time of day, a duration or a date.

One cell cannot show whether 01/02/25 starts with the day or the month. So a date is kept as its three fields, in the
order in which they are written, and `time_axis` settles their order from the whole column.
"""

import datetime
import re
from functools import lru_cache

from fintui.model.units import Unit

DAY = 86_400
CLOCK = Unit("clock")  # seconds since midnight, or of a duration
SHORT_CLOCK = Unit("short clock")  # 12:30, counted as hours and minutes, though it may be minutes and seconds
DATE = Unit("date")  # DAY times the three fields as one number, such as 250131, plus the seconds since midnight
MOMENTS = (CLOCK, SHORT_CLOCK, DATE)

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

Moment = tuple[float, Unit]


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


def _time(found: re.Match[str]) -> Moment:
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


def read_moment(text: str) -> Moment | None:
    """The value and the kind of a time or a date, or None for any other text.

    >>> read_moment("1:00:30 PM")[0], read_moment("PT25H30M00S")[0], read_moment("12.5")
    (46830.0, 91800.0, None)
    """
    if len(text) > 50:
        return None
    found = _TIME.search(text)
    if found is None:
        if duration := _DURATION.fullmatch(text):
            days, hours, minutes, seconds = (float(part or 0) for part in duration.groups())
            return days * DAY + hours * 3600 + minutes * 60 + seconds, CLOCK
        if len(text) > 6 and (date := _date(text)) is not None:  # 1.2.3 is no date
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


def moment_of(cell: datetime.date | datetime.time | datetime.timedelta) -> Moment:
    """The same for a workbook's own times and dates."""
    if isinstance(cell, datetime.timedelta):
        return cell.total_seconds(), CLOCK
    if isinstance(cell, datetime.time):
        return cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6, CLOCK
    time = 0.0
    if isinstance(cell, datetime.datetime):
        time = moment_of(cell.time())[0]
    if cell.year <= 1900:  # a spreadsheet's day 1, where a duration has passed 24 hours
        return (cell.toordinal() - datetime.date(1899, 12, 31).toordinal()) * DAY + time, CLOCK
    return _packed(cell.year, cell.month, cell.day) + time, DATE
