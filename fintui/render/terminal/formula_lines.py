"""A Formula laid out for a terminal."""

from fintui.blocks.view import Formula
from fintui.render.formula import Node, as_text, parse
from fintui.render.terminal.lines import wrapped
from fintui.render.terminal.theme import Line, Theme

SHORT_START = 8  # columns; after a longer first side, the equals signs do not line up with the first
USUAL_INDENT = 5


def draw_formula(formula: Formula, width: int, theme: Theme) -> list[Line]:
    """Lay a formula out on one line if it fits. If not, break it before an equals sign, and stack a long fraction."""
    first, *rest = map(parse, formula.sides)
    rows = [f"  {_text(first, theme)}"]
    indent = " " * (len(rows[0]) if len(rows[0]) <= SHORT_START else USUAL_INDENT)
    after_stack = False
    for side in rest:
        text = _text(side, theme)
        too_long = len(f"{rows[-1]} = {text}") > width
        if after_stack or (too_long and len(rows[-1]) > len(indent)):
            rows.append(indent)
        start = rows.pop() + " = "
        stack = _stacked(start, side, width, theme)
        after_stack = bool(stack)
        rows += stack or [start + text]
    return [line for row in rows for line in wrapped(row, width, theme, "formula", f"{indent}   ")]


def _text(nodes: list[Node], theme: Theme) -> str:
    return theme.text(as_text(nodes, theme.ascii))


def _stacked(start: str, side: list[Node], width: int, theme: Theme) -> list[str]:
    """Three rows for a side that ends in a fraction, if it needs them and they fit. Otherwise none."""
    *before, last = side
    if last.kind != "\\frac" or len(start + _text(side, theme)) <= width:
        return []
    start += _text(before, theme)
    over, under = (_text(part, theme) for part in last.parts)
    size, blank = max(len(over), len(under)), " " * len(start)
    if len(start) + size > width:
        return []
    return [blank + over.center(size).rstrip(), start + "─" * size, blank + under.center(size).rstrip()]
