"""Lines of styled text, as every terminal renderer makes them."""

import re
import textwrap
from collections.abc import Iterable

from rich.cells import cell_len, chop_cells, set_cell_size
from rich.segment import Segment
from rich.style import Style

from fintui.render.terminal.theme import Line, Theme

# No line breaks before a unit, or on either side of the = in "k = 238".
_NO_BREAK = re.compile(r"(?<=\d) (?=%|°|(?:W|K|C|F|m|mm|s|ft|Btu)[²³23]?\b)| (?== \d)|(?<==) (?=\d)")
_SIGN = re.compile(r"(?<![^\s(\[=])-(?=\d)")


def width_of(line: Line) -> int:
    """The number of cells that a line takes."""
    return sum(segment.cell_length for segment in line)


def padded(line: Line, width: int) -> Line:
    """The line, filled with spaces or cut, so that it has this width."""
    return Segment.adjust_line_length(line, max(width, 0))


def bold(line: Line) -> Line:
    """The line in bold, with its colours."""
    return list(Segment.apply_style(line, post_style=Style(bold=True)))


def with_minus_signs(line: Line) -> Line:
    """The line with a true minus sign before each negative number.

    >>> with_minus_signs([Segment("1-D: -0.5 K (-2e-5 %)")])[0].text
    '1-D: −0.5 K (−2e-5 %)'
    """
    return [Segment(_SIGN.sub("−", part.text), part.style) if "-" in part.text else part for part in line]


def fitted(text: str, width: int, theme: Theme) -> str:
    """The text in exactly `width` cells, with a mark where something was cut."""
    text, width = theme.text(text), max(width, 0)
    if cell_len(text) > width > 1:
        return set_cell_size(text, width - 1) + ("~" if theme.ascii else "…")
    return set_cell_size(text, width)


def apart(left: Line, right: Line, width: int) -> Line:
    """One line with `left` and `right` at its two ends. If they do not fit, the left is cut."""
    return padded(left, width - width_of(right)) + right


def wrapped(text: str, width: int, theme: Theme, role: str = "plain", hang: str = "") -> list[Line]:
    """The lines of a paragraph. In a list joined by ' · ', lines break between the items.

    >>> [line[0].text for line in wrapped("The bar has A = 0.01 m² here.", 20, Theme())]
    ['The bar has', 'A = 0.01 m² here.']
    """
    if " · " in text:
        return flowed([[theme.span(item, role)] for item in text.split(" · ")], width, theme.span(" · ", role))
    width = max(width, len(hang) + 2)
    glued = _NO_BREAK.sub("\0", theme.text(text))
    lines = [
        line.replace("\0", " ") for line in textwrap.wrap(glued, width, subsequent_indent=hang, break_on_hyphens=False)
    ] or [""]
    return [[Segment(piece, theme.styles[role])] for line in lines for piece in chop_cells(line, width) or [""]]


def flowed(items: Iterable[Line], width: int, gap: Segment) -> list[Line]:
    """Lay the items out in lines, with as many whole ones on each as fit."""
    lines: list[Line] = []
    for item in items:
        if lines and width_of(lines[-1]) + gap.cell_length + width_of(item) <= width:
            lines[-1] += [gap, *item]
        else:
            lines.append(list(item))
    return lines
