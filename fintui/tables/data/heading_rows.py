"""Finds a table's header in the rows of text above it. Headings are fitted to the data, never the other way."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fintui.model.units import Unit
from fintui.tables.data.cells import DATE, TIMESTAMP_UNITS, Cell, Number, is_temperature, numbers_end, unit_named
from fintui.tables.data.dialects import RUN_SUFFIX
from fintui.tables.data.headings import Heading, read_heading, stated_temp_unit
from fintui.tables.data.text_file import SPACES, words_of

_LONGEST_HEADER = 50_000  # characters that are split, which bounds the time that a mangled line takes
_MOST_TAGS = 2  # cells before the first unit in a row of units: a tag, and a time's format


class TextRow(NamedTuple):
    """A row that is not data."""

    cells: list[str]
    text: str  # the whole line, or "" in a sheet

    @property
    def filled(self) -> int:
        """How many of its cells are not blank."""
        return sum(map(bool, self.cells))


class Header(NamedTuple):
    """The headings of a table, and what the notes above it say."""

    headings: list[Heading]
    length: int = 0  # of the row of names, with any blanks at its end
    names: TextRow = TextRow([], "")
    temp_unit: Unit | None = None  # that a note gives for the whole table

    @property
    def named(self) -> int:
        """How many columns there are, up to the last that has a heading."""
        return max((index + 1 for index, heading in enumerate(self.headings) if heading.text), default=0)

    @property
    def lettered(self) -> range:
        """The indices of any columns that are called A, B, C and so on. There, C and F are no units."""
        names = [heading.text for heading in self.headings]
        start = end = names.index("A") if "A" in names else 0
        while end < len(names) and names[end] == chr(ord("A") + end - start):
            end += 1
        return range(start, end)

    def has(self, *kinds: str) -> bool:
        """True if any heading is of one of these kinds."""
        return any(heading.kind in kinds for heading in self.headings)


def _split_at_wide_gaps(line: str) -> list[str]:
    return [word.strip('" ') for word in re.split(r"\s{2,}|\t", line.strip().lstrip("#% "))]


def _joined(words: list[str], ends: str) -> list[str]:
    """The words joined into names, each of which runs on to a word that matches `ends`."""
    names: list[str] = []
    is_open = False
    for word in words:
        if is_open:
            names[-1] += f" {word}"
        else:
            names.append(word)
        is_open = not re.search(ends, word)
    return names


def _ways_to_split(line: str) -> Iterator[list[str]]:
    if "\t" in line:
        yield [name.strip('" ') for name in line.rstrip().split("\t")]
    yield _split_at_wide_gaps(line)
    yield (words := words_of(line))
    yield words_of(re.sub(r"(?<=[^\W\d]) (?=\d+\b(?![.,]))", "\0", line))  # "Sensor 1" is one name
    yield _joined(words, r"[)\]]$| ")  # or each name ends with its unit
    yield [name.strip() for name in re.split("[,;|]", line)]


def names_in(line: str, counts: Sequence[int]) -> list[str]:
    """A heading's names, split in whichever way gives one of these counts; the first is the likeliest.

    There are none if its words are too many to be set against the columns.
    """
    line = re.sub(RUN_SUFFIX, "", line)
    ways = [[name.replace("\0", " ") for name in way] for way in _ways_to_split(line[:_LONGEST_HEADER])]
    for count in counts:
        for way in ways:
            if len(way) == count:
                return way
    if len(wide := _split_at_wide_gaps(line)) > 1:
        return wide
    words = words_of(line)
    return words if len(words) <= max(counts) + 1 else []


def _unit_in(text: str) -> str:
    text = text.strip("()[] ")
    return text if unit_named(text) else ""


def _is_unit_row(row: TextRow, numbers: int) -> bool:
    """True if a row is of units. Before them may stand a tag, such as Y_Unit_Label, or a time's format."""
    filled = [text for text in row.cells if text.strip("()[]- ")]
    found = [unit_named(_unit_in(text)) for text in filled]
    if all(found):
        # One word alone may be a title, unless blank cells show which column it is under.
        return bool(found) and (row.filled > 1 or len(row.cells) >= numbers)
    start = next((index for index, unit in enumerate(found) if unit), len(found))
    rest = found[start:]
    if not rest or not all(rest) or start > _MOST_TAGS:
        return False
    is_tagged = "unit" in filled[0].lower() or ":" in filled[0]
    return is_tagged or any(is_temperature(unit) and rest.count(unit) > 1 for unit in rest)


def _has_a_known_heading(row: TextRow) -> bool:
    return any(read_heading(text).kind != "unknown" for text in row.cells)


def _aligned(row: TextRow, cells: list[Cell], separator: str) -> TextRow:
    """The row with each of its cells moved over the column of data that it belongs to."""
    names, first = row.cells, cells[0]
    width = numbers_end(cells)
    if separator == SPACES and not (names and names[0] == ""):
        names = names_in(row.text, [len(cells), width, width - 1])
    filled = [index for index, cell in enumerate(cells) if cell != ""]
    if separator == "\t" and row.filled == len(filled) and names[0] and not any(names[filled[-1] :]):
        # Extra tabs only line the numbers up under longer headings.
        places = dict(zip(filled, filter(None, names), strict=True))
        if len(names) < width and filled[0] == 0:
            names = [places.get(index, "") for index in range(width)]
    if names and len(names) == len(cells) - 1:
        starts_with_time = read_heading(names[0]).kind == "time"
        if isinstance(first, Number) and first.unit is DATE and starts_with_time:
            if isinstance(cells[1], Number) and cells[1].unit in TIMESTAMP_UNITS:
                names = ["", *names]  # one heading over a date and its time
        elif isinstance(first, str) or (
            not starts_with_time and (first.value in (0, 1) or first.unit in TIMESTAMP_UNITS)
        ):
            names = ["", *names]  # R and pandas leave out the heading of their row names, as does a logger its clock's
    return TextRow(names, row.text)


def _name_row(rows: list[TextRow], numbers: int) -> int | None:
    """The index of the row of names: the nearest that spans the numbers and says what they are."""
    spanning = [index for index, row in enumerate(rows) if row.filled >= min(2, numbers)]
    if not spanning:  # perhaps only x or the time has a name
        for index, row in reversed(list(enumerate(rows))):
            heading = read_heading(row.cells[0] if row.cells else "")
            if len(row.cells) >= numbers and heading.kind in ("x", "time") and heading.unit:
                return index
        return None
    nearest = spanning[-1]
    if _has_a_known_heading(rows[nearest]):
        return nearest
    if nearest - 1 in spanning and rows[nearest - 1].filled >= numbers and _has_a_known_heading(rows[nearest - 1]):
        return nearest - 1
    return nearest if rows[nearest].filled >= numbers - 1 else None  # or it is a title


def _with_group_above(names: list[str], above: TextRow) -> list[str]:
    """Names with what a row above adds: a missing name, or a unit that stands once over several columns."""
    if len(above.cells) < 2 or (above.filled < 2 and above.cells[0]):
        return names
    result, group = [], read_heading("")
    for index, name in enumerate(names):
        own = above.cells[index] if index < len(above.cells) else ""
        group = read_heading(own) if own else group
        heading = read_heading(name)
        is_of_group = group.kind in ("x", "temp") and not group.position and heading.kind in ("unknown", group.kind)
        if not name and own and group.kind in ("x", "time", "temp"):
            name = own
        elif name and group.unit and not heading.unit and is_of_group:
            name = f"{name} ({group.unit.symbol})"
        result.append(name)
    return result


def _with_clock_spelt_out(names: list[str]) -> list[str]:
    """Spell out "h, m, s", so that they are not taken for a coefficient, metres and a unit."""
    names = list(names)
    for index in range(len(names) - 2):
        if re.fullmatch("hh?,mm?,ss?", ",".join(names[index : index + 3]), re.I):
            names[index : index + 3] = "hour", "minute", "second"
    return names


def _padded(cells: Sequence[str], width: int) -> list[str]:
    return [*cells, *("" for _ in range(width - len(cells)))]


def find_header(above: Sequence[TextRow], cells: list[Cell], separator: str) -> Header:
    """The headings of a table whose first row is `cells`, from the rows above it."""
    numbers = sum(isinstance(cell, Number) for cell in cells)
    rows = [_aligned(row, cells, separator) for row in above]
    unit_rows = [row for row in rows if _is_unit_row(row, numbers)]
    rows = [row for row in rows if row not in unit_rows]
    at = _name_row(rows, numbers)
    names = TextRow([], "") if at is None else rows[at]
    units = unit_rows[-1].cells if unit_rows else []
    width = max(len(names.cells), len(units))
    texts = _with_clock_spelt_out(_padded(names.cells, width))
    if at and separator != SPACES:
        texts = _with_group_above(texts, rows[at - 1])
    headings = []
    for name, word in zip(texts, _padded(units, width), strict=True):
        if _unit_in(word):
            headings.append(read_heading(f"{name} ({_unit_in(word)})"))
        elif ":" in word:  # such as mm:ss
            headings.append(read_heading(f"{name} {word}"))
        else:
            headings.append(read_heading(name if names.cells else word.strip("()[]- ")))
    notes = (row.text or " ".join(row.cells) for index, row in enumerate(rows) if index != at)
    stated = set(map(stated_temp_unit, notes)) - {None}
    return Header(headings, width, names, stated.pop() if len(stated) == 1 else None)
