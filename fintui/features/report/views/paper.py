"""Turns a view's blocks into what belongs on paper: captions, tables of one page, and no word of keys or commands."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from fintui.blocks.drawing import Sketch
from fintui.blocks.paper import FinFigure, Printed, Section, Words
from fintui.blocks.view import Column, Formula, Heading, Table, Text, with_linked_charts
from fintui.features.numerics.views.cells import CELL, FIRST_HALF_CELL, HALF_CELL
from fintui.features.numerics.views.elements import ELEMENT
from fintui.features.numerics.views.node import DIGITS
from fintui.model.message import for_report
from fintui.model.text import capitalised

MOST_ROWS = 24
_CLAUSE = re.compile(r"(?<=[.?])\s+(?=[A-Z])|(?=; )")
_ABOUT_THE_APP = re.compile(
    r"\b[Pp]ress \w|\b[A-Z]\w+ (tab|view)\b|\(fintui \w+|\s--[a-z]|^To .*, set [A-Z]"
    r"|^(Use|Or use|Set|Try|Give|Choose|Add one more) |^; (check|choose|give|set|try|type|use) "
)
# A report is in the student's voice, and not the program's.
_REWORDED = {
    "your mesh": "the mesh",
    ", which fintui uses,": "",
    "fintui has no formula": "There is no formula",
    "fintui uses scaled Bessel functions": "Scaled Bessel functions are used",
    "fintui shows it": "It is shown",
}
_SKETCHES = {
    CELL: Sketch("inner", "The cell of node P, between its neighbours W and E"),
    FIRST_HALF_CELL: Sketch("base", "The half cell on the base"),
    HALF_CELL: Sketch("tip", "The half cell at the tip"),
    ELEMENT: Sketch("element", "One element and its two shape functions"),
}


def without_instructions(text: str) -> str:
    """The text without the sentences and clauses that tell a user what to do in the program.

    >>> without_instructions("The result is steady; see the Time tab (fintui transient). Q is 2.5 W. Press g.")
    'The result is steady. Q is 2.5 W.'
    """
    if not any(map(_ABOUT_THE_APP.search, _CLAUSE.split(text))):
        return text
    kept = [clause for clause in _CLAUSE.split(text) if not _ABOUT_THE_APP.search(clause)]
    sentences = [capitalised(clause.removeprefix("; ")).removesuffix(".") for clause in kept]
    return " ".join(f"{sentence}." for sentence in sentences)


def _reworded(text: str) -> str:
    for on_screen, on_paper in _REWORDED.items():
        text = text.replace(on_screen, on_paper)
    text = text.replace(" · ", "; ")  # beside numbers, a dot would be read as "times"
    text = re.sub(r"(?<=[ (])-(?=\d)", "−", text)
    if text and not text.endswith((".", ":", "?", ",")):  # a headline on the screen
        text += "."
    return text


def without_repeats(section: Section, earlier: Sequence[Section]) -> Section:
    """The section without each paragraph that, with all its formulas, is in an `earlier` section already."""
    said = {block for each in earlier for block in each.blocks if isinstance(block, Text | Formula)}
    passages: list[list[Printed]] = []
    for block in section.blocks:
        if passages and isinstance(block, Formula):
            passages[-1].append(block)
        else:
            passages.append([block])

    def is_said(passage: list[Printed]) -> bool:
        return all(isinstance(block, Text | Formula) and block in said for block in passage)

    return section._replace(blocks=[block for passage in passages if not is_said(passage) for block in passage])


def _printed_table(table: Table, usual_title: str) -> Table:
    # Lining up the points would cost a coefficient the figures that a check by hand needs.
    columns = [column if column.digits >= DIGITS else column.lined_up() for column in table.without_ornaments.columns]
    thinned = table._replace(columns=columns).thinned(MOST_ROWS)
    title = table.title or usual_title
    if thinned.length < table.length:
        title += f" ({thinned.length} of {table.length:,} rows)"
    return thinned._replace(title=title, columns=list(map(_printed_column, thinned.columns)))


def _printed_column(column: Column) -> Column:
    """The column with no instructions in those of its cells that are sentences."""
    cells = [
        without_instructions(for_report(cell)) if isinstance(cell, str) and cell.endswith(".") else cell
        for cell in column.cells
    ]
    return column._replace(cells=cells)


def _sketch(drawn: Text) -> Printed:
    """The figure for a sketch in characters, which is known by its first line."""
    for characters, sketch in _SKETCHES.items():
        if drawn.text.splitlines()[:1] == characters.splitlines()[:1]:
            return sketch._replace(side_loss="side loss" in drawn.text)
    return drawn


def _printed(section: Section) -> Iterator[Printed]:
    heading = ""
    for block, following in pairwise([*section.blocks, None]):
        if isinstance(block, Heading):
            heading = block.text
            if not (isinstance(following, Table) and following.title in ("", heading)):  # whose caption it will be
                yield block
        elif isinstance(block, Table):
            yield _printed_table(block, heading or "Results")
        elif isinstance(block, Text) and block.verbatim:
            yield _sketch(block)
        elif isinstance(block, Text):
            if text := _reworded(without_instructions(for_report(block.text).strip())):
                yield block._replace(text=text)
        elif isinstance(block, Words):
            if block.text or block.lead:
                yield block
        elif isinstance(block, FinFigure | Sketch):
            yield block
        elif block is not None:
            yield from with_linked_charts([block])


def for_paper(section: Section) -> Section:
    """The section as it is printed."""
    return section._replace(blocks=list(_printed(section)))
