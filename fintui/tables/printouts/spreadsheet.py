"""A workbook, a CSV file or a very long table, read by the lab's reader."""

import re
from collections import Counter

import numpy as np

from fintui.model.errors import InputError, about_file
from fintui.tables.data.columns import DataOptions, choose_table
from fintui.tables.data.data_file import read_data
from fintui.tables.data.rows import WORKBOOK_MARKS
from fintui.tables.data.table import Column, Table
from fintui.tables.printouts.names import Role, role_of
from fintui.tables.printouts.numbers import NUMBER, UNIT
from fintui.tables.printouts.variables import Variable

LONGEST_OUTPUT = 2_000_000  # bytes; anything longer can only be a plain table
_ROLES: dict[str, Role] = {"x": "x", "temp": "temp", "label": "count", "time": "time", "other": "other"}
_NOTE = re.compile(r"^[ \t]*[^\W\d][^=:,;\t\n]*[=:][ \t]*\S[^\n]*", re.MULTILINE)
_PRINTED = re.compile(r"\[[ \t]*[-+.\d\[(]|\([-+.\d]+,|\{[-+.\d]|=[ \t]*$|\S\t\t|\d,\d+ +-?\d+,\d", re.MULTILINE)
_A_NUMBER = re.compile(r"(?<![\w.])[-+]?\.?\d")
_ROWS_WITH_WORDS = [
    rf"(?i:base|tip)(?:[\s|]+{NUMBER})+",
    rf"(?:{NUMBER}\s+)+(?:#.*|\(?(?i:base|tip)\)?)",
    rf"(?:{NUMBER} ?(?:{UNIT})(?:[\s|]+|$))+",
]
_TYPED_HEADINGS = re.compile(rf'^(?:"x.*"|[ |]*(?:{UNIT})(?:[ |]+(?:{UNIT}))+[ |]*)$', re.MULTILINE)
_X_HEADING = re.compile(r"^[ #]*x\b[^\d\n=]{0,30}[^\W\d][^\d\n=]{0,80}$", re.MULTILINE)


def is_not_printed(data: bytes) -> bool:
    """Whether a file is a workbook, or too long to search for what a program printed."""
    return data.startswith(WORKBOOK_MARKS) or len(data) > LONGEST_OUTPUT


def without_notes(text: str) -> str:
    """The text with its lines such as "N = 5" marked as comments."""
    return _NOTE.sub("# note", text)


def is_a_spreadsheet(text: str) -> bool:
    """Whether a text is one table, of the kind that a spreadsheet saves or a person types."""
    if re.search("[\0-\x08]", text):  # it is no text at all, which the lab's reader explains
        return True
    if _PRINTED.search(text):
        return False
    rows = [line.strip(" ") for line in without_notes(text).split("\n") if _A_NUMBER.search(line) and "=" not in line]
    if len(rows) < 2:
        return False
    cuts, count = Counter(len(re.findall("[,;\t]", row)) for row in rows).most_common(1)[0]
    if cuts and count >= 0.6 * len(rows):
        return True
    headings = _X_HEADING.findall(text)
    has_like_tables = len(set(headings)) < len(headings)  # among which --table chooses
    if _TYPED_HEADINGS.search(text) or has_like_tables:
        return True
    return any(re.fullmatch(pattern, row) for row in rows if len(row) < 200 for pattern in _ROWS_WITH_WORDS)


def _variable(column: Column, table: Table) -> Variable:
    heading = column.heading
    role = role_of(heading.text)
    if role in ("unknown", "count", "time") or (heading.kind == "x" and role != "x"):
        role = _ROLES.get(heading.kind, "unknown")
    elif heading.kind == "other" and role == "temp" and not re.search("theta|θ|excess", heading.text, re.IGNORECASE):
        role = "other"
    # Beyond the rows whose digits were counted, they are taken to be written alike.
    counted = column.steps[np.isfinite(column.steps)]
    usual = np.median(counted) if len(counted) else 1.0
    steps = np.pad(column.steps, (0, len(column.values) - len(column.steps)), constant_values=usual)
    numbers = column.values, steps, table.lines.astype(np.int64)
    return Variable(column.number, heading.text, role, heading.unit, *numbers, 0, f"column {column.number}")


def spreadsheet_variables(data: bytes, name: str, options: DataOptions) -> tuple[list[Variable], str]:
    """The columns of a file's table, and a sentence if it has other tables too."""
    file = read_data(data, name, options.sheet, single_column=True)
    with about_file(name):
        table, notices = choose_table(file, options)
        if not options.rows and (broken := [line for line, is_a_row in table.notes.items() if is_a_row]):
            raise missing_value(min(broken))
    columns = [_variable(column, table) for column in table.columns]
    temps = [column for column in columns if column.role == "temp"] or columns
    if len(table.lines) == 1 and len(temps) > 2:  # one row, under T1, T2, T3…
        values, steps = np.array([(each.values[0], each.steps[0]) for each in temps]).T
        lines = np.repeat(temps[0].lines, len(temps))
        columns = [temps[0]._replace(name="", values=values, steps=steps, lines=lines)]
    return columns, " ".join(notice.message for notice in notices)


def missing_value(line: int) -> InputError:
    """The error for a gap among the temperatures."""
    return InputError(f"line {line} has no number for T, so the cells cannot be counted; correct that line.")
