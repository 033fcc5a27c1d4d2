"""Reads a text file as rows of cells. `workbook` gives a sheet in the same form.

The separator and the decimal mark are inferred from a sample of lines. Only rows of numbers vote, and never a heading.
"""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from operator import ne
from statistics import median
from typing import BinaryIO, NamedTuple

from fintui.model import limits, progress
from fintui.model.errors import InputError
from fintui.tables.data.cells import LONGEST_CELL, Decimal, Number, decimal_mark, read_cell, unit_named
from fintui.tables.data.dialects import SEPARATOR_LINE, Dialect, dialect_of
from fintui.tables.data.serial import Key, LabelledRows, labelled_values, usual_keys, without_brackets, without_stamp
from fintui.work.disk import encoding_of

_WORD = re.compile(r'"[^"]*+"|\([^()]*+\)|\S+')
_WRAPPING = re.compile(r"^\s*+[#%]|\[(?=[-\d\s])|(?<=[\d.\s])\]")
_ONLY_NUMBERS = re.compile(r"[\d\s.,:/eE+-]*+")


def words_of(line: str) -> list[str]:
    """Split at spaces, but a unit stays with its number or its name.

    >>> words_of("x (mm) T in °C"), words_of("9:30 AM 50 mm 62.5")
    (['x (mm)', 'T in °C'], ['9:30 AM', '50 mm', '62.5'])
    """
    if _ONLY_NUMBERS.fullmatch(line):
        return line.split()
    words: list[str] = []
    for word in _WORD.findall(_WRAPPING.sub("", line)):
        if words and _belongs_to(words[-1], word):
            words[-1] += f" {word}"
        else:
            words.append(word.strip('"'))
    return words


def _belongs_to(before: str, word: str) -> bool:
    if len(before) > LONGEST_CELL:
        return False
    if word.lower() in ("am", "pm"):
        return ":" in before
    if unit_named(before.strip("()[]")):
        return False
    return word[0] in "([/" or bool(unit_named(word)) or before.endswith((" /", " in"))


SPACES, WHOLE_LINE = " ", "\n"
# Of two that do equally well, the earlier is taken.
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", SPACES: "spaces", WHOLE_LINE: "one column"}
_FIRST_VOTES, _MOST_VOTES = 50, 150  # the first lines all vote, and the rest of the sample is thinned, for speed
_CHARACTERS_LOOKED_AT, _CELLS_LOOKED_AT = 2000, 40  # the start of a wide line shows its separator as well as the whole
_CELLS_OF_DATA = 8  # a row of data has two numbers among its first so many cells
_MOST_UNITS = 4  # a log has few different units, and each costs time in every line
_TWO_NUMBERS = re.compile(r"\d[\s,;|]++[-+−]?\.?\d")
_NOT_A_NUMBER = re.compile(r"[^\d\s.,:/eE+-]")


class Layout(NamedTuple):
    """How the lines of one file are cut into cells."""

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


def split_further(cells: Sequence[object]) -> list[object]:
    """The cells, with any that holds several numbers split at its spaces.

    >>> split_further(["1000    77.9", "66.9", "fan on"])
    ['1000', '77.9', '66.9', 'fan on']
    """
    parts: list[object] = []
    for cell in cells:
        words = str(cell).split()
        parts += words if len(words) > 1 and re.fullmatch(r"[-+\d\s.,eE]+", str(cell)) else [cell]
    return parts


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
    """The decimal mark of the rows of data, or of any number if they do not show one."""
    data = [row for row in rows if sum(isinstance(read_cell(cell, None), Number) for cell in row[:_CELLS_OF_DATA]) > 1]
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
    filled = [line[:_CHARACTERS_LOOKED_AT] for line in sample if line.strip()]
    filled = filled[:_FIRST_VOTES] + filled[_FIRST_VOTES :: len(filled) // _MOST_VOTES + 1]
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


MATLAB_MARKS = (b"MATLAB 5.0 MAT-file", b"MATLAB 7.3 MAT-file")
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", *MATLAB_MARKS)  # the start of any file that has sheets
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 1000, 500_000  # enough to get past any header, and small in memory
_FEWEST_SAMPLE_LINES = 11  # however long they are
_BINARY_LINES, _MOST_CONTROL_CODES = 300, 10  # a serial line may pick up a few, but a binary file is full of them
_ENCODING_BYTES = 1 << 20  # from which the encoding is guessed
_MOST_LINES_IN_A_CELL = 5  # a quote that stays open for longer is a stray one
BETWEEN_REPORTS = 512  # rows between reports of progress, at which reading can also be cancelled
_OPEN_CELL = re.compile(r'(^|[,;\t])"[^"]*+$')

Row = tuple[int, Sequence[object], str]  # its line from 1, its cells, and the line itself if it is text


class Source(NamedTuple):
    """A text file, or one sheet of a workbook. Its rows can be read once."""

    sheet: str
    form: str  # in words, for the user
    rows: Iterator[Row]
    decimal: Decimal
    separator: str = ""  # none for a sheet, or for labelled values
    names: Sequence[str] = ()  # of the columns, where every value has its own label
    dialect: Dialect = Dialect()
    margin: int = 0  # empty columns of a sheet, to the left of its rows


def text_source(file: BinaryIO, size: int, single_column: bool = False) -> Source:
    """The rows of a text file, which is read a little at a time."""
    lines = _with_quoted_lines_joined(_lines(file, size))
    sample: list[str] = []
    length = 0
    for line in lines:
        sample.append(line)
        length += len(line)
        if len(sample) >= _SAMPLE_LINES or (length > _SAMPLE_CHARACTERS and len(sample) >= _FEWEST_SAMPLE_LINES):
            break
    if sum(len(re.findall("[\0-\x08\x0e-\x19]", line)) for line in sample[:_BINARY_LINES]) > _MOST_CONTROL_CODES:
        raise InputError("This file is not text or a spreadsheet; save the readings as CSV or xlsx.")
    separator = ""
    if sample and (declared := SEPARATOR_LINE.fullmatch(sample[0])) and declared[declared.lastindex or 0] in SEPARATORS:
        separator, sample[0] = declared[declared.lastindex or 0], ""
    bare = [without_brackets(line) for line in sample]
    if not single_column and 2 * sum(map(ne, bare, sample)) > sum(map(bool, sample)):
        sample, lines = bare, map(without_brackets, lines)
    layout = find_layout(sample, single_column, separator)
    if layout.labels:
        labelled = LabelledRows(layout.labels, layout.stamped)
        return Source("", layout.words, labelled.rows(chain(sample, lines)), layout.decimal, names=labelled.names)
    cells = layout.cells
    rows = ((number, cells(line), line) for number, line in enumerate(chain(sample, lines), 1))
    dialect = dialect_of(sample[0] if sample else "")
    return Source("", layout.words, rows, layout.decimal, layout.separator, dialect=dialect)


def _lines(file: BinaryIO, size: int) -> Iterator[str]:
    file.seek(0)
    encoding = encoding_of(file.read(_ENCODING_BYTES))
    file.seek(0)
    text = io.TextIOWrapper(file, encoding, errors="replace", newline=None)
    number = 0
    while line := text.readline(limits.DATA_FILE_LINE + 1):
        if number % BETWEEN_REPORTS == 0:
            progress.report("Reading", file.tell() / size)
        number += 1
        if len(line) > limits.DATA_FILE_LINE:
            raise InputError(
                f"Line {number} is past the limit of {limits.DATA_FILE_LINE:,} characters; choose another file."
            )
        yield line.strip("\n\ufeff\x1a\0")
    text.detach()  # which leaves the file open, to be read again


def _with_quoted_lines_joined(lines: Iterator[str]) -> Iterator[str]:
    """Join the lines of a quoted cell, such as a wrapped heading. Blank lines keep the count right."""
    for line in lines:
        if '"' not in line:
            yield line
            continue
        parts = [line]
        while (
            len(parts) < _MOST_LINES_IN_A_CELL and " ".join(parts).count('"') % 2 and _OPEN_CELL.search(" ".join(parts))
        ):
            parts.append(next(lines, ""))
        if " ".join(parts).count('"') % 2 == 0:
            parts = [" ".join(parts), *("" for _ in parts[1:])]
        yield from parts
