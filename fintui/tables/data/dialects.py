"""The habits of the instruments and programs that write data files, in one table.

To teach the reader a new maker, add a row. No other module needs to know a maker's name.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple


class Dialect(NamedTuple):
    """What one maker's files have that a plain table does not."""

    maker: str = ""
    # These apply only to a file that starts with `first_line`.
    first_line: str = ""
    setting_rows: tuple[str, ...] = ()  # the first cells of rows that have numbers, and are not data
    interval_row: str = ""  # the one of those that gives the seconds between rows
    repeats_header: bool = False  # the same header may stand again in the middle of one log
    # The rest apply to any file, since most exports do not say what wrote them. Text is a regular expression.
    separator_line: str = ""  # a first line that declares the separator, which is its group
    seconds_heading: str = ""  # the heading of times that are in seconds, and do not say so
    channel_heading: str = ""  # the end of a heading that would otherwise read as a number
    run_prefix: str = ""  # the name of a run, before every heading
    run_suffix: str = ""  # or after it
    statistics: tuple[str, ...] = ()  # words for the several columns of one sensor, the most useful first
    stamp: str = ""  # the time before each line, which is its group
    line_start: str = ""  # marks round all the numbers of a line
    line_end: str = ""
    no_reading: tuple[float, ...] = ()  # numbers that stand for an open or overloaded input


DIALECTS = (
    Dialect(  # from NI's specification of .lvm files
        "LabVIEW",
        first_line="LabVIEW Measurement",
        setting_rows=("Channels", "Samples", "Date", "Time", "X0", "Delta_X"),
        interval_row="Delta_X",
        repeats_header=True,
        seconds_heading=r"x_value(?:_\d+)?",
    ),
    Dialect("Excel", separator_line=r'"?sep=(.)"?[,;\s]*'),
    Dialect("BenchLink", channel_heading=r"[)\]]\s*$"),  # 101 (C)
    Dialect("PASCO", run_suffix=r" Run ?#\d+"),  # Time (s) Run #1
    Dialect("Vernier", run_prefix=r"(?:run|data set|latest) ?#?\d*:"),  # Latest: Time (s)
    Dialect("PicoLog and HOBO", statistics=(r"ave\.?|avg|average|mean", "last", r"min\.?|minimum|max\.?|maximum")),
    Dialect("Arduino's serial monitor", stamp=r"(\d[\d :./,T-]{3,30}\d) ?(?:->|→|>)"),  # 12:00:01.250 -> 23.4
    Dialect("terminal programs", stamp=r"\[(\d[\d :./,T-]{4,30})\]"),  # [12:00:01] 23.4
    Dialect("microcontroller programs", line_start=r"[<(\[]", line_end=r"[>)\]]"),  # <23.4,25.0>
    Dialect("pySerial", line_start="b'", line_end=r"(?:\\r)?(?:\\n)?'"),  # b'23.4,25.0\r\n'
    Dialect("DS18B20 sensors", no_reading=(-127,)),
    Dialect("digital meters", no_reading=(9999, 9999.9, 9999.99, 99999)),
)


def dialect_of(first_line: str) -> Dialect:
    """The dialect that a file's first line announces, or else one with no habits."""
    return next((each for each in DIALECTS if each.first_line and first_line.startswith(each.first_line)), Dialect())


def _any_of(patterns: Iterable[str]) -> str:
    return f"(?:{'|'.join(filter(None, patterns))})"


# Each habit that applies to any file, gathered from all the makers.
SEPARATOR_LINE = re.compile(_any_of(each.separator_line for each in DIALECTS), re.IGNORECASE)
CHANNEL_HEADING = re.compile(_any_of(each.channel_heading for each in DIALECTS))
SECONDS_HEADING = _any_of(each.seconds_heading for each in DIALECTS)
RUN_PREFIX = _any_of(each.run_prefix for each in DIALECTS)
RUN_SUFFIX = _any_of(each.run_suffix for each in DIALECTS)
STAMP = _any_of(each.stamp for each in DIALECTS)
LINE_START = _any_of(each.line_start for each in DIALECTS)
LINE_END = _any_of(each.line_end for each in DIALECTS)
STATISTICS = [words for each in DIALECTS for words in each.statistics]
NO_READING = [value for each in DIALECTS for value in each.no_reading]
