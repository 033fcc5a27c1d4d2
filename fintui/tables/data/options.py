"""The user's options for reading a file, and the table, columns and rows that they choose."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fintui.model.errors import InputError, Notice, suggestion
from fintui.model.message import flag
from fintui.model.text import joined, quoted
from fintui.tables.data.data_file import DataFile
from fintui.tables.data.table import Column, Table, column_letters, counts_up, require_narrow

NO_COLUMN = "-"  # for x_column or time_column: the file has none, whatever its headings say
_SHORTEST_LOG = 10  # rows; a shorter table with times may be a list of events
_LOG_OVER_SUMMARY, _LONGEST_SUMMARY = 5, 20  # a table so many times as long as the named ones, and past so many rows
_COUNTER_ROWS = 100  # are enough to show that a column only counts


class DataOptions(NamedTuple):
    """How to read a file that does not say. Each is a flag, and a field in the app."""

    sheet: str | None = None
    table: int | None = None
    x_column: str | int | None = None
    x_unit: str | None = None
    temp_columns: Sequence[str | int] = ()
    temp_unit: str | None = None
    positions: Sequence[float | None] = ()  # in m; None leaves a sensor out
    rows: str | None = None
    time_column: str | int | None = None
    interval: float | None = None  # in s between rows, for a log with no column of times
    time_unit: str | None = None


def option_error(before: str, setting: str, after: str = ".") -> InputError:
    """An error that a setting can mend. The message names the setting between `before` and `after`.

    >>> str(option_error("it has two runs; give ", "data.rows", " 1:5."))
    'it has two runs; give --rows 1:5.'
    """
    return InputError(before + flag(setting) + after, setting)


def unused_setting(setting: str, because: str) -> Notice:
    """The warning for a setting such as "data.sheet" that was given, and has no effect."""
    return Notice("unused", flag(setting) + f" is not used, because {because}.", setting)


def _has_measured_temps(table: Table) -> bool:
    """True if it has temperatures that differ, which a limit or an offset for each channel seldom does."""
    return any(column.heading.kind == "temp" and column.span > 0 for column in table.columns)


def _may_have_temps(table: Table) -> bool:
    """True if a column could be T, as none can in a list of the sensors' positions or of a logger's events."""
    unnamed = (column for column in table.columns if column.heading.kind == "unknown")
    return (
        bool(table.fault)
        or table.has("temp")
        or any(not counts_up(column.values[:_COUNTER_ROWS]) for column in unnamed)
    )


def _is_a_log(table: Table) -> bool:
    return table.has("time") and table.has("unknown") and len(table.lines) >= _SHORTEST_LOG


def _tables_of_readings(file: DataFile) -> list[Table]:
    """The tables that may hold readings. Those that say so come before those that do not."""
    tables = [table for table in file.tables if table.columns or table.fault]
    if any(not table.is_settings and len(table.lines) > 1 for table in tables):
        tables = [table for table in tables if not table.is_settings or _has_measured_temps(table)]
    longest = max((len(table.lines) for table in tables if table.has("x", "temp")), default=0)
    if longest <= 1:
        return [table for table in tables if len(table.lines) > 1] or tables
    # A log whose sensors have no telling names must not lose to a short summary that has them.
    long_enough = max(_LOG_OVER_SUMMARY * longest, _LONGEST_SUMMARY)
    return [
        table
        for table in tables
        if len(table.lines) > long_enough or _is_a_log(table) or (table.has("x", "temp") and len(table.lines) > 1)
    ]


def _stands_alone(table: Table) -> bool:
    """True if it has headings and rows of its own, or one run of several sensors, and is no list of settings."""
    if len(table.lines) == 1:
        return sum(column.heading.kind == "temp" for column in table.columns) > 2
    return not table.is_settings and any(column.heading.text for column in table.columns)


def _of_one_sheet(tables: list[Table]) -> list[Table]:
    """The tables of the only sheet that may have temperatures."""
    likely = [table for table in tables if _may_have_temps(table)] or tables
    sheets = list(dict.fromkeys(table.sheet for table in likely))
    if len(sheets) > 1:
        raise option_error(
            f"the sheets {joined(map(quoted, sheets))} all have readings; choose one with ", "data.sheet"
        )
    return [table for table in tables if table.sheet == sheets[0]]


def _other_sheets(file: DataFile, chosen: Table) -> Iterator[Notice]:
    """A warning if a sheet that may have readings too was passed over, only because it does not name them."""
    for table in file.tables:
        if table.sheet != chosen.sheet and len(table.lines) > 2 and not table.is_settings and _may_have_temps(table):
            words = f"The sheet {quoted(table.sheet)} has a table too, which is not used; choose with "
            yield Notice("several-tables", words + flag("data.sheet") + ".")
            return


def _continued_at(table: Table, file: DataFile) -> int:
    """The line where more rows of the same shape follow, as they do if a spoilt row has passed for a heading."""
    for other in file.tables:
        if other.sheet == table.sheet and other.lines[0] > table.lines[-1] and len(other.columns) == len(table.columns):
            return int(other.lines[0])
    return 0


def choose_table(file: DataFile, options: DataOptions) -> tuple[Table, list[Notice]]:
    """The table to read, and a warning if there are others."""
    tables = _tables_of_readings(file)
    if not tables and file.hidden_sheets and options.sheet is None:
        hidden = joined(map(quoted, file.hidden_sheets[:4]), "or")
        raise option_error("no sheet that is shown has a table; for a hidden one, give ", "data.sheet", f" {hidden}.")
    if not tables:
        raise InputError("it has no table of numbers; give x and T in two columns, such as 0.05,62.5.")
    readings = _of_one_sheet(tables)
    # Tables are numbered as a person would count them, whatever they seem to hold.
    favoured = {id(table) for table in readings}
    tables = [t for t in file.tables if id(t) in favoured or (t.sheet == readings[0].sheet and _stands_alone(t))]
    numbers = [number for number, table in enumerate(tables, 1) if id(table) in favoured]
    likely = [number for number, table in enumerate(tables, 1) if _may_have_temps(table)]
    number = options.table or next((number for number in numbers if number in likely), numbers[0])
    if number > len(tables):
        raise option_error(f"it has no table {number}; for ", "data.table", f", the last is {len(tables)}.")
    table = tables[number - 1]
    notices = [*table.notices, *_other_sheets(file, table)]
    require_narrow(len(table.columns))
    if table.fault:
        raise InputError(f"{table.fault}.")
    if not options.table and (others := [other for other in likely if other != number]):
        which = "the first" if number == 1 else f"number {number}"
        other = flag("data.table") + f" {others[0]} reads the one at line {tables[others[0] - 1].lines[0]}"
        notices.append(Notice("several-tables", f"Only {which} of {len(tables)} tables is used; " + other + "."))
    elif len(tables) == 1 and (line := _continued_at(table, file)):
        notices.append(Notice("skipped-row", f"Skipped the rows from line {line}, which are under another heading."))
    return table, notices


def _columns_called(table: Table, word: str | int) -> list[Column]:
    """The columns with this name, or else this number or letter. "#2" is always a number, and "#B" a letter."""
    wanted = str(word).strip().lower()
    named = [c for c in table.columns if wanted and wanted in (c.heading.text.lower(), c.heading.name.lower())]
    place = wanted.removeprefix("#").upper()
    lettered = [c for c in table.columns if place == column_letters(c.number) and not table.is_transposed]
    return named or lettered or [column for column in table.columns if place == str(column.number)]


def columns_named(table: Table, words: Sequence[str | int], setting: str) -> list[Column]:
    """The columns that a setting lists. An item may be a range, such as 3:7, C:G or T1:T5."""
    columns = []
    for word in words:
        ends = str(word).split(":")
        if len(ends) != 2 or _columns_called(table, word):
            columns.append(column_named(table, word, setting))
            continue
        first, last = (column_named(table, end, setting).number for end in ends)
        between = [column for column in table.columns if min(first, last) <= column.number <= max(first, last)]
        columns += between if first <= last else between[::-1]
    return columns


def column_named(table: Table, word: str | int, setting: str) -> Column:
    """The one column that a setting names."""
    found = _columns_called(table, word)
    if len(found) > 1:
        raise option_error(f"{len(found)} columns are called {quoted(word)}; give ", setting, " a number, from 1.")
    if not found:
        fix = suggestion(str(word), [column.heading.name[:30] or str(column.number) for column in table.columns[:20]])
        raise option_error(f"no column of numbers is called {quoted(word)}; for ", setting, f", {fix}")
    return found[0]


def choose_rows(text: str, length: int) -> tuple[int, int]:
    """The first and the last row of FIRST:LAST, from 1."""
    found = re.fullmatch(r"\s*+(\d{0,9})\s*+(?:([:-])\s*+(\d{0,9}))?\s*+", text)
    if found:
        first = int(found[1] or 1)
        last = int(found[3] or length) if found[2] else first
        if 1 <= first <= last <= length:
            return first, last
    raise option_error(
        f"{quoted(text)} is not a range of its rows; give ", "data.rows", f" as FIRST:LAST, from 1 to {length}."
    )
