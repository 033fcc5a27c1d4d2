"""Tables whose columns are only set apart by spaces, where a name may have several words and a blank has no mark."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from fintui.tables.data.cells import LONGEST_CELL, Cell, unit_named

Span = tuple[int, int]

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


def _wide_apart(line: str) -> list[str]:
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
    yield _wide_apart(line)
    yield (words := words_of(line))
    yield words_of(re.sub(r"(?<=[^\W\d]) (?=\d+\b(?![.,]))", "\0", line))  # "Sensor 1" is one name
    yield _joined(words, r"[)\]]$| ")  # or each name ends with its unit
    yield [name.strip() for name in re.split("[,;|]", line)]


def names_in(line: str, counts: Sequence[int]) -> list[str]:
    """A heading's names, split in whichever way gives one of these counts; the first is the likeliest.

    There are none if its words are too many to be set against the columns.
    """
    line = re.sub(r" Run ?#\d+", "", line)  # PASCO's, after each name
    ways = [[name.replace("\0", " ") for name in way] for way in _ways_to_split(line[:50_000])]
    for count in counts:
        for way in ways:
            if len(way) == count:
                return way
    if len(wide := _wide_apart(line)) > 1:
        return wide
    words = words_of(line)
    return words if len(words) <= max(counts) + 1 else []


def spans_of(line: str, words: Sequence[object]) -> list[Span]:
    """Where in the line each word stands, without its unit."""
    line, spans, at = line.expandtabs(), [], 0
    for word in words:
        start = re.match(r"[-+\d.,:]+|\S*", str(word))
        assert start
        at = max(line.find(start[0], at), at)
        spans.append((at, at + len(start[0])))
        at += len(start[0])
    return spans


class Alignment:
    """Where the columns of a table stand, from lines that have them all."""

    def __init__(self, lines: Sequence[tuple[str, Sequence[object]]]) -> None:
        each = zip(*(spans_of(*line) for line in lines), strict=True)
        self.columns = [(min(start for start, _ in spans), max(end for _, end in spans)) for spans in each]
        self.padded = any(re.search(r"\S(\s\s|\t)\s*+\S", text) for text, _ in lines)
        self.lined_up = all(left[1] <= right[0] for left, right in pairwise(self.columns))

    def placed(self, line: str, words: Sequence[object], cells: list[Cell]) -> list[Cell] | None:
        """The cells of a short row, with blanks where values are missing. None if the line does not show where."""
        placed: list[Cell] = [""] * len(self.columns)
        if not self.padded and (filled := self._by_empty_cells(line, cells)):
            return filled
        if not self.lined_up or not (self.padded or "   " in line.rstrip()):
            return None
        last = -1
        for (start, end), cell in zip(spans_of(line, words), cells, strict=False):
            under = [index for index, (left, right) in enumerate(self.columns) if start < right and end > left]
            if len(under) != 1 or under[0] <= last:
                return None
            last, (left, right) = under[0], self.columns[under[0]]
            if start != left and end != right and not left < start < end < right:
                return None
            placed[last] = cell
        return placed

    def _by_empty_cells(self, line: str, cells: list[Cell]) -> list[Cell] | None:
        """The cells with a blank for each further space, as where a program writes one space between all cells."""
        remaining = iter(cells)
        placed: list[Cell] = []
        for piece in re.split(r"^[ \t]|(?<=[ \t])[ \t]|[ \t]$", line):
            placed += [*islice(remaining, len(words_of(piece))), ""]
        if len(placed) - 1 == len(self.columns):
            return placed[:-1]
        return None
