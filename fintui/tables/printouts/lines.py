"""Lines of bare numbers: a column, a row, a table with or without rules, or a variable as MATLAB and R show it."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from fintui.tables.printouts.blocks import Block, Row, carries_on, turns
from fintui.tables.printouts.names import headings_in, role_of, title_in
from fintui.tables.printouts.numbers import ELLIPSIS, MISSING, NUMBER, UNIT, Number, read_number
from fintui.tables.printouts.sentences import take_sentences

_GAPS = re.compile(r"[\s,;|│┃║&\"'\\\[\]]+")
_CELL = re.compile(rf"({NUMBER})(?:{UNIT}|%|:)?|{MISSING}")
_MISTYPED = re.compile(r"[-+]?\.?\d[^\s,;|=:]*")
_RULE = re.compile(r"[-=_+*~:|\s\u2500-\u257f]*|\s*\\(hline|(top|mid|bottom)rule)\s*|(\[,\d+\]\s*)+")
_DOTS = re.compile(rf"(?:{ELLIPSIS})(?:\s+(?:{ELLIPSIS}))*")
_UNITS_ALONE = re.compile(r"(?:[\s|]*(?:\([^()]*\)|\[[^][]*\]))+[\s|]*")
_FACTOR = re.compile(r"(1\.0+e[-+]\d{1,2})\s*\*")
_COLUMNS = re.compile(r"Columns? (\d+)(?: (?:through|and|to) \d+)?:?")
_R_INDEX = re.compile(r"^\[\d+(,?)\]")


def _numbers(text: str, line: int) -> Row:
    """The numbers on a line, or none if it also has words."""
    words = [word for word in _GAPS.split(text) if word]
    cells = [_CELL.fullmatch(word) for word in words if not re.fullmatch(UNIT, word)]
    if all(cells) and not (words and re.fullmatch(UNIT, words[0])):
        return [read_number(cell[1] or cell[0], line) for cell in cells if cell]
    return []


def _named_row(text: str, line: int) -> tuple[str, Row]:
    """The name and the numbers of a line such as "T: 84.8 64.9 52.1"."""
    mark = max(text.rfind("="), text.rfind(":"))
    first = re.compile(r"(?<![^\s,;=:|])[-+]?\.?\d").search(text, mark + 1)
    if not first:
        return "", []
    return title_in(text[: first.start()]), _numbers(text[first.start() :], line)


@dataclass
class _Passage:
    """The numbers under one line of words, in paragraphs."""

    words: str = ""
    paragraphs: list[list[Row]] = field(default_factory=lambda: [[]])
    factor: float = 1.0  # that MATLAB takes out of all of them
    in_parts: bool = False  # each paragraph has more columns of the same rows
    shortened: bool = False

    def add(self, row: Row) -> None:
        self.paragraphs[-1].append([Number(n.value * self.factor, n.step * self.factor, n.line) for n in row])

    def new_paragraph(self) -> None:
        if self.paragraphs[-1]:
            self.paragraphs.append([])

    def blocks(self) -> list[Block]:
        paragraphs = [rows for rows in self.paragraphs if rows]
        if self.in_parts and len(set(map(len, paragraphs))) == 1:
            paragraphs = [[[number for part in parts for number in part] for parts in zip(*paragraphs, strict=True)]]
        grids = [grid for rows in _joined(paragraphs) for grid in _of_one_width(rows)]
        blocks = [Block("", rows, shortened=self.shortened) for rows in grids if len(set(map(len, rows))) == 1]
        if blocks:
            blocks[0].title = title_in(self.words)
            if blocks[0].width > 1 and not self.words.endswith("="):
                blocks[0].headings = headings_in(self.words, blocks[0].rows[0])
        return blocks


def _joined(paragraphs: list[list[Row]]) -> list[list[Row]]:
    """Paragraphs put together where an empty line only interrupts one column or table."""
    if len(paragraphs) > 2 and all(len(rows) == 1 for rows in paragraphs):
        return [[rows[0] for rows in paragraphs]]
    joined = paragraphs[:1]
    for rows in paragraphs[1:]:
        before, after = joined[-1][-2:], rows[:2]
        same_width = len({len(row) for row in before + after}) == 1
        if same_width and carries_on([row[-1] for row in before], [row[-1] for row in after]):
            joined[-1] += rows
        else:
            joined.append(rows)
    return joined


def _of_one_width(rows: list[Row]) -> list[list[Row]]:
    """A paragraph's grids. A long row that was wrapped becomes one row again."""
    widths = [len(row) for row in rows]
    is_wrapped = widths[0] > 2 and max(widths) <= widths[0] + 2 and min(widths[:-1], default=0) >= widths[0] - 2
    whole = [number for row in rows for number in row]
    if is_wrapped and turns(n.value for n in whole) <= 1 and all(carries_on(*pair) for pair in pairwise(rows)):
        return [[whole]]
    grids = [rows[:1]]
    for row, following in zip(rows[1:], [*widths[2:], 0], strict=False):
        width = len(grids[-1][0])
        if len(row) == width:
            grids[-1].append(row)
        elif len(row) < width == following:  # a row with a gap, and nothing to show in which column
            grids[-1].append([read_number("", row[0].line)] * width)
        else:
            grids.append([row])
    return grids


def _sorted_lines(text: str) -> tuple[dict[int, str], dict[int, Row]]:
    """Every line that is not a rule, and the numbers of those that have nothing else."""
    lines, rows = {}, {}
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line and _RULE.fullmatch(line):
            continue
        lines[number] = line
        if row := _numbers(_R_INDEX.sub("", line), number):
            rows[number] = row
    for number, line in lines.items():
        if number not in rows and _MISTYPED.fullmatch(line) and (number - 1 in rows or number + 1 in rows):
            rows[number] = [read_number("", number)]
    return lines, rows


def _is_a_sentence(line: str) -> bool:
    """Whether a line of words could be one node's. An iteration's whole row of values is not."""
    if not line or _COLUMNS.fullmatch(line) or _FACTOR.fullmatch(line):
        return False
    name, row = _named_row(line, 0)
    return len(row) < 3 or role_of(name) in ("count", "unknown")


def read_lines(text: str) -> list[Block]:
    """The blocks of numbers in a text that has no arrays in brackets."""
    lines, rows = _sorted_lines(text)
    blocks, used = take_sentences({n: line for n, line in lines.items() if n not in rows and _is_a_sentence(line)})
    passages = [_Passage()]
    for number, line in lines.items():
        passage = passages[-1]
        if number in rows:
            if (index := _R_INDEX.match(line)) and not index[1]:
                if index[0] == "[1]" and passage.paragraphs[0]:
                    passages.append(passage := _Passage())
                passage.in_parts = True
                passage.new_paragraph()
            passage.add(rows[number])
        elif not line:
            passage.new_paragraph()
        elif factor := _FACTOR.fullmatch(line):
            if passage.paragraphs[0]:
                passages.append(passage := _Passage())
            passage.factor = float(factor[1])
        elif columns := _COLUMNS.fullmatch(line):
            if columns[1] == "1" and passage.paragraphs[0]:
                passages.append(passage := _Passage())
            passage.in_parts = True
            passage.new_paragraph()
        elif _DOTS.fullmatch(line):
            passage.shortened |= bool(passage.paragraphs[0])
        elif number in used:
            passages.append(_Passage())
        elif not _is_an_aside(line, passage, number + 1 in rows):
            passages.append(_under(line, number))
    return blocks + [block for passage in passages for block in passage.blocks()]


def _is_an_aside(line: str, passage: _Passage, above_numbers: bool) -> bool:
    """Whether a line is a row of units under the headings, or a comment in the middle of a column."""
    if not passage.paragraphs[0]:
        return bool(passage.words and _UNITS_ALONE.fullmatch(line))
    is_comment = line.startswith(("#", "%", "//")) and role_of(line) in ("unknown", "count")
    return is_comment and above_numbers and bool(passage.paragraphs[-1])


def _under(line: str, number: int) -> _Passage:
    """The passage that starts at a line of words, with any row of numbers that follows them on that line."""
    name, row = _named_row(line, number)
    if len(row) < 2:
        return _Passage(line)
    return _Passage(f"{name} =", [[row]])
