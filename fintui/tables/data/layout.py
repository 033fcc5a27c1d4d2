"""How the lines of a text file are cut into cells. Only rows of numbers decide it, and never a heading."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from statistics import median
from typing import NamedTuple

from fintui.tables.data.cells import Decimal, Number, decimal_mark, read_cell, unit_named
from fintui.tables.data.serial import Key, labelled_values, usual_keys, without_stamp
from fintui.tables.data.spaces import words_of

SPACES, WHOLE_LINE = " ", "\n"
# Of two that do equally well, the earlier is taken.
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", SPACES: "spaces", WHOLE_LINE: "one column"}
_MOST_VOTES, _CELLS_LOOKED_AT, _MOST_UNITS = 150, 40, 4
_TWO_NUMBERS = re.compile(r"\d[\s,;|]++[-+−]?\.?\d")
_NOT_A_NUMBER = re.compile(r"[^\d\s.,:/eE+-]")


class Layout(NamedTuple):
    """All that is needed to cut a line into cells."""

    separator: str
    decimal: Decimal = "?"
    stamped: bool = False  # a serial monitor has put the time before each line
    labels: Sequence[Key] = ()  # each value stands after its label, as in T1=23.4
    units: Sequence[str] = ()  # that follow the numbers, where spaces separate the columns

    @property
    def words(self) -> str:
        """The layout, for the user."""
        parts = ["labelled values" if self.labels else SEPARATORS[self.separator]]
        if self.decimal == ",":
            parts.append("decimal commas")
        if self.stamped:
            parts.append("time stamps")
        return ", ".join(parts)

    def cells(self, line: str) -> list[str]:
        """The cells of one line."""
        if not self.stamped:
            return self._cells(line)
        stamp, rest = without_stamp(line)
        # The monitor stamps headings and messages too, which must not look like rows.
        return [stamp if re.search(r"(?<!\w)\d", rest) else "", *self._cells(rest)]

    def _cells(self, line: str) -> list[str]:
        if self.units and line.lstrip(" -")[:1].isdigit():  # the quick way, for a long log
            bare = joined = f"{line} "
            for unit in self.units:
                bare, joined = bare.replace(f"{unit} ", " "), joined.replace(f" {unit} ", f"{unit} ")
            if not _NOT_A_NUMBER.search(bare):
                return joined.split()
        return split(line, self.separator)


def split(line: str, separator: str) -> list[str]:
    """The cells of a line, with this separator."""
    if separator == WHOLE_LINE:
        return [line.strip(' \t"[];').removesuffix(",")]
    if separator == SPACES:
        return words_of(line)
    if '"' not in line:
        return line.split(separator)
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [line]
    # A spreadsheet that could not split a line saves it again whole, in quotes.
    whole = len(cells) == 1 and separator in cells[0] and len(cells[0]) < len(line)
    if whole and (separator != "," or "." in cells[0] or re.search(r"[^\W\d]", cells[0])):
        return split(cells[0], separator)
    return cells


def _count_numbers(line: str, separator: str) -> int | None:
    """How many numbers this separator finds in a line, or None if it leaves two of them in one cell."""
    numbers = 0
    for cell in split(line, separator)[:_CELLS_LOOKED_AT]:
        value = read_cell(cell, None)
        # With commas, "0,05 162,5" must not pass as three numbers with 05 162 in the middle.
        if isinstance(value, Number) and not (separator == "," and re.fullmatch(r"\s*\d+\s+\d+\s*", cell)):
            numbers += 1
        elif _TWO_NUMBERS.search(cell) and not re.search(r"[^\W\d_]{2}", cell):
            return None
    return numbers


def _votes(lines: list[str]) -> dict[str, int]:
    """For each separator, how many lines it cuts cleanly into two or more numbers."""
    counts = {each: [_count_numbers(line, each) for line in lines] for each in SEPARATORS if each != WHOLE_LINE}
    votes = {each: sum((count or 0) >= 2 for count in counts[each]) for each in counts}
    best = max((each for each in votes if each != SPACES), key=votes.__getitem__)
    if votes[best]:
        # A title, or "Sensor 1<tab>Sensor 2", has numbers between its spaces too. It is no row, and has no vote.
        usual = median(count for count in counts[best] if count and count >= 2)
        for line, by_best, by_spaces in zip(lines, counts[best], counts[SPACES], strict=True):
            is_heading = best in line.strip() and by_best == 0
            if (by_spaces or 0) >= 2 and (by_best or 0) < 2 and (is_heading or (by_spaces or 0) < usual):
                votes[SPACES] -= 1
    return votes


def _separator_of_one_column(lines: list[str], votes: dict[str, int]) -> str:
    """The separator where a table may have a single column of numbers, as a student's own results may."""

    def rows(separator: str) -> int:
        return sum(bool(_count_numbers(line, separator)) for line in lines)

    best = max(votes, key=votes.__getitem__)
    if not votes[best]:  # perhaps a label before each value
        return max([WHOLE_LINE, *votes], key=rows)
    # 84,83 on each line is one column, unless a heading or a running number says that it is two.
    firsts = [line.split(",")[0].strip() for line in lines if "," in line]
    if best == "," and rows(WHOLE_LINE) >= len(firsts) and firsts[:2] not in (["0", "1"], ["1", "2"]):
        return WHOLE_LINE
    return best


def _decimal(rows: list[list[str]], likely: Decimal) -> Decimal:
    """The mark of the rows of numbers, or of any number if they do not show one."""
    data = [row for row in rows if sum(isinstance(read_cell(cell, None), Number) for cell in row[:8]) > 1]
    mark = decimal_mark(chain.from_iterable(data))
    if mark == "?":
        return decimal_mark(chain.from_iterable(rows), likely)
    return mark


def _units_in(lines: list[str]) -> list[str]:
    """The usual units after numbers. The longest is first, so that "mm" is not taken for "m"."""
    words = Counter(word for line in lines for word in re.findall(r"\d ?([^\d\s]+)", line) if unit_named(word))
    return sorted((word for word, _ in words.most_common(_MOST_UNITS)), key=len, reverse=True)


def find_layout(sample: list[str], single_column: bool = False, separator: str = "") -> Layout:
    """The layout of a file that starts with these lines. It may have declared its `separator`.

    >>> find_layout(["#\\tSensor 1\\tSensor 2", "1\\t80,5\\t70,25"]).words
    'tabs, decimal commas'
    """
    filled = [line[:2000] for line in sample if line.strip()]
    filled = filled[:50] + filled[50 :: len(filled) // _MOST_VOTES + 1]
    stamps = [without_stamp(line) for line in filled]
    stamped = 2 * sum(bool(stamp) for stamp, _ in stamps) > sum(bool(re.search(r"\d", line)) for line in filled)
    lines = [line for _, line in stamps] if stamped else filled
    votes = _votes(lines)
    if not separator and not single_column:
        records = [labelled_values(line) for line in lines]
        counts = Counter(key for record in records for key in record)
        labelled = sum(len(record) > 1 or any(counts[key] > 1 for key in record) for record in records)
        if labelled and labelled >= max(votes.values()) and (max(counts.values()) > 1 or not any(votes.values())):
            decimal = decimal_mark(value for record in records for value in record.values())
            return Layout(SPACES, decimal, stamped, usual_keys(sample))
    if not separator and single_column:
        separator = _separator_of_one_column(lines, votes)
    elif not separator:
        separator = max(votes, key=votes.__getitem__)
    decimal = _decimal([split(line, separator) for line in lines], "," if separator == ";" else "?")
    if separator == SPACES:
        return Layout(separator, decimal, stamped, units=_units_in(lines))
    return Layout(separator, decimal, stamped)
