"""Numbers among words, with one line for each node: "T(3) = 84.8", or "Node 3: x = 0.02 m, T = 84.8 C"."""

import re

from fintui.tables.printouts.blocks import Block
from fintui.tables.printouts.names import role_of, title_in
from fintui.tables.printouts.numbers import MISSING, NUMBER, UNIT, read_number

_VALUE = re.compile(rf"({NUMBER}|(?:(?<=[=:])|(?<=[=:] )){MISSING}(?!\w))")
_UNIT_FIRST = re.compile(rf"\s*[(\[]?({UNIT})\b[)\]]?")
_END_NAME = re.compile(r"[(\[]\s*(base|tip)\s*[)\]]|(<-+|#)\s*(base|tip)$", re.IGNORECASE)


def _cut(line: str) -> tuple[tuple[str, ...], list[str]]:
    """The words around a line's numbers, and the numbers."""
    parts = _VALUE.split(" ".join(_END_NAME.sub("", line).split()))
    return tuple(part.strip() for part in parts[::2]), parts[1::2]


def _sentences(line: str) -> list[str]:
    """The line, or its parts if they are alike: "T1 = 84.8, T2 = 64.9, T3 = 52.1"."""
    for parts in (re.split("[,;]", line.rstrip(",; ")), re.split(r"\s+(?=[^\W\d]\S* ?=)", line.strip())):
        if len(parts) > 2 and len({_cut(part)[0] for part in parts}) == 1 and "=" in parts[0]:
            return parts
    return [line]


def _headings(words: tuple[str, ...]) -> list[str]:
    """Each number's name, from the words before it and the unit after it."""
    units = [_UNIT_FIRST.match(text) for text in words[1:]]
    names = [words[0], *(text[unit.end() if unit else 0 :] for text, unit in zip(words[1:-1], units, strict=False))]
    names = [re.sub(r"\b(is|at|of|the)\b", "", name, flags=re.IGNORECASE).strip(" ,;:=|->") for name in names]
    names = [re.sub(r"^[)\]]\W*|[(\[_]$", "", name).strip() for name in names]
    if len(names) > 1 and not names[-1]:
        # In "T at node 3 = 84.8", the first words name the last number.
        *subject, last = re.split(r"[\s(\[]+", names[0])
        if role_of(last) in ("x", "count", "time"):
            names[0], names[-1] = last, " ".join(subject)
        else:
            names[0], names[-1] = "", names[0]
    return [f"{name} ({unit[1]})".strip() if unit else name for name, unit in zip(names, units, strict=True)]


def take_sentences(lines: dict[int, str]) -> tuple[list[Block], set[int]]:
    """A block for each run of lines that differ only in their numbers, and the lines that were used."""
    blocks: list[Block] = []
    growing: dict[tuple[str, ...], Block] = {}
    title = ""
    for number, line in lines.items():
        for words, values in map(_cut, _sentences(line)):
            if not values:
                growing, title = {}, title_in(line)
                continue
            row = [read_number(value, number) for value in values]
            block = growing.get(words)
            # Where the nodes are counted again from the start, the program prints its next iteration.
            starts_again = block and len(row) > 1 and len(block.rows) > 1 and row[0].value == block.rows[0][0].value
            if block is None or (starts_again and block.rows[1][0].value == row[0].value + 1):
                growing[words] = block = Block(title, [], _headings(words))
                blocks.append(block)
            block.rows.append(row)
    blocks = [block for block in blocks if len(block.rows) > 1]
    return blocks, {row[0].line for block in blocks for row in block.rows}
