"""A text file as rows of cells, whatever wrote it. `workbook` gives a sheet in the same form."""

import io
import re
from collections.abc import Iterator, Sequence
from itertools import chain
from operator import ne
from typing import BinaryIO, NamedTuple

from fintui.model import limits, progress
from fintui.model.errors import InputError
from fintui.tables.data.cells import Decimal
from fintui.tables.data.layout import SEPARATORS, find_layout
from fintui.tables.data.serial import LabelledRows, without_brackets
from fintui.work.disk import encoding_of

WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 1000, 500_000
BETWEEN_REPORTS = 512  # rows
_OPEN_CELL = re.compile(r'(^|[,;\t])"[^"]*+$')
# The tags of a LabVIEW segment's header that have numbers after them, from NI's specification of .lvm files.
_LABVIEW_TAGS = frozenset(["Channels", "Samples", "Date", "Time", "X0", "Delta_X"])

Row = tuple[int, Sequence[object], str]  # its line from 1, its cells, and the line itself if it is text


class Source(NamedTuple):
    """A text file, or one sheet of a workbook. Its rows can be read once."""

    sheet: str
    form: str  # in words, for the user
    rows: Iterator[Row]
    decimal: Decimal
    separator: str = ""  # none for a sheet, or for labelled values
    names: Sequence[str] = ()  # of the columns, where every value has its own label
    tags: frozenset[str] = frozenset()  # a row that starts with one of these is a setting


def text_source(file: BinaryIO, size: int, single_column: bool = False) -> Source:
    """The rows of a text file, which is read a little at a time."""
    lines = _with_whole_cells(_lines(file, size))
    sample: list[str] = []
    length = 0
    for line in lines:
        sample.append(line)
        length += len(line)
        if len(sample) >= _SAMPLE_LINES or (length > _SAMPLE_CHARACTERS and len(sample) > 10):
            break
    if sum(len(re.findall("[\0-\x08\x0e-\x19]", line)) for line in sample[:300]) > 10:
        raise InputError("This file is not text or a spreadsheet; save the readings as CSV or xlsx.")
    separator = ""
    if sample and (declared := re.fullmatch(r'"?sep=(.)"?[,;\s]*', sample[0], re.I)) and declared[1] in SEPARATORS:
        separator, sample[0] = declared[1], ""
    bare = [without_brackets(line) for line in sample]
    if not single_column and 2 * sum(map(ne, bare, sample)) > sum(map(bool, sample)):
        sample, lines = bare, map(without_brackets, lines)
    layout = find_layout(sample, single_column, separator)
    if layout.labels:
        labelled = LabelledRows(layout.labels, layout.stamped)
        return Source("", layout.words, labelled.rows(chain(sample, lines)), layout.decimal, names=labelled.names)
    cells = layout.cells
    rows = ((number, cells(line), line) for number, line in enumerate(chain(sample, lines), 1))
    if sample and sample[0].startswith("LabVIEW Measurement"):
        tags = _LABVIEW_TAGS
    else:
        tags = frozenset()
    return Source("", layout.words, rows, layout.decimal, layout.separator, tags=tags)


def _lines(file: BinaryIO, size: int) -> Iterator[str]:
    encoding = encoding_of(file.read(1 << 20))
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


def _with_whole_cells(lines: Iterator[str]) -> Iterator[str]:
    """A cell in quotes may run over a few lines, as a wrapped heading does. Blank lines keep the count right."""
    for line in lines:
        if '"' not in line:
            yield line
            continue
        parts = [line]
        while len(parts) < 5 and " ".join(parts).count('"') % 2 and _OPEN_CELL.search(" ".join(parts)):
            parts.append(next(lines, ""))
        if " ".join(parts).count('"') % 2 == 0:
            parts = [" ".join(parts), *("" for _ in parts[1:])]
        yield from parts
