"""Numbers in brackets, as numpy, Python, MATLAB and Mathematica write them."""

import re
from bisect import bisect

from fintui.tables.printouts.blocks import Block, Row
from fintui.tables.printouts.names import headings_in, title_in
from fintui.tables.printouts.numbers import ELLIPSIS, MISSING, NUMBER, read_number

_WRAPPER = re.compile(r"\b(?:(?:np|numpy|sp)\.)?(?:array|[mM]atrix|tensor)(?=\()|,\s*(?:dtype=\w+|shape=\([\d, ]*\))")
_BRACKETS = re.compile(r"\[([^][(){}]*)\]|\(([^][(){}]*)\)|\{([^][(){}]*)\}")
_ITEM = re.compile(f"{NUMBER}|{MISSING}|{ELLIPSIS}")
_BETWEEN_ROWS = re.compile(rf"[\s,]*+({ELLIPSIS})?[\s,]*+")
_FOLLOWED_BY_A_VALUE = re.compile(r" *[=:]| +[-+.\d]")


def _items(text: str, found: re.Match[str]) -> list[list[str]]:
    """The rows of words in one pair of brackets, or none if it is not an array: "T[3] =", "(mm)" or R's "[1] 84.8"."""
    inside = found[1] or found[2] or found[3] or ""
    rows = [words for row in inside.split(";") if (words := row.replace(",", " ").replace("'", " ").split())]
    if not rows or not all(_ITEM.fullmatch(word) for row in rows for word in row):
        return []
    if len(rows) == len(rows[0]) == 1:
        is_index = text[found.start() - 1 : found.start()].isalnum() or _FOLLOWED_BY_A_VALUE.match(text, found.end())
        if is_index or not found[1] or "," in inside:
            return []
    if len(rows[0]) <= 2 and re.match(r" *=", text[found.end() : found.end() + 9]):  # "T(3,1) = 84.8"
        return []
    if len(set(map(len, rows))) > 1:  # no matrix, so the semicolons only separate values
        return [[word for row in rows for word in row]]
    return rows


def _title(before: str) -> str:
    """The words before an array: on its own line, or else on the line above."""
    lines = before.rstrip(" \t\n([{").split("\n")
    # What follows the last number is the name: "n = 5, T =".
    title = title_in(re.sub(r"^.*= ?[-+.\d]\S*\s+(?=\S+ ?[=:]\s*$)", "", lines[-1][-200:]))
    return title if re.search(r"[^\W\d_eE]", title) else ""


def take_arrays(text: str) -> tuple[list[Block], str]:
    """The arrays in a text, and the text without them. Its lines keep their numbers."""
    text = _WRAPPER.sub(lambda found: "\n" * found[0].count("\n"), text)
    line_ends = [found.start() for found in re.finditer("\n", text)]
    blocks: list[Block] = []
    rest, end = [], 0
    for found in _BRACKETS.finditer(text):
        if not (words := _items(text, found)):
            continue
        line, before = bisect(line_ends, found.start()) + 1, text[end : found.start()]
        rows: list[Row] = [[read_number(word, line) for word in row] for row in words]
        between = _BETWEEN_ROWS.fullmatch(before.strip())
        if blocks and between and len(rows[0]) == blocks[-1].width:
            blocks[-1].rows += rows
            blocks[-1].shortened |= bool(between[1])
        else:
            title = _title(before)
            is_table = before.rstrip(" ").endswith(("[", "(")) and len(rows[0]) > 1
            blocks.append(Block(title, rows, headings_in(title, rows[0]) if is_table else []))
        blocks[-1].shortened |= bool(re.search(ELLIPSIS, found[0]))
        # The word keeps the numbers above an array apart from those below it.
        rest += [before[: before.rfind("\n") + 1], "array", "\n" * found[0].count("\n")]
        end = found.end()
    return blocks, "".join([*rest, text[end:]])
