"""A resistance circuit on a terminal. It runs down the page, so that its numbers fit beside it on a narrow one."""

from collections.abc import Sequence
from typing import NamedTuple

from fintui.blocks.drawing import Circuit, Point, Resistor
from fintui.render.terminal.canvas import Canvas
from fintui.render.terminal.theme import Line, Theme

_WORDS = 4  # the column at which they start, from the left of a branch
_BRANCH = 24  # the usual width of the fins' branch


class _Glyphs(NamedTuple):
    point: str
    box: tuple[str, str, str]  # a resistor's top, middle and bottom
    wire: str
    fork: str  # its left, middle and right
    join: str


_FINE = _Glyphs("●", ("┌┴┐", "│ │", "└┬┘"), "│", "├─┐", "├─┘")
_ASCII = _Glyphs("o", (".-.", "| |", "'-'"), "|", "+-+", "+-+")


class _Row(NamedTuple):
    """One row of a branch: its piece of the circuit, and the words beside that with their roles."""

    symbol: str
    role: str
    words: Sequence[tuple[str, str]]


def _glyphs_for(theme: Theme) -> _Glyphs:
    if theme.ascii:
        return _ASCII
    if theme.console_font:
        return _FINE._replace(point="o")
    return _FINE


def draw_circuit(circuit: Circuit, width: int, theme: Theme) -> list[Line]:
    """Draw the circuit in sixteen lines at most. They are wider than `width` only to keep the numbers whole."""
    glyphs = _glyphs_for(theme)
    series = [row for part in circuit.series for row in _rows(part, glyphs, theme)]
    if circuit.supply:
        series.insert(0, _Row(f" {glyphs.wire}", "plain", [(theme.text(circuit.supply), "accent")]))
    end = _rows(circuit.end, glyphs, theme)
    if circuit.bare_wall is None:
        rows = [*series, *(row for part in circuit.fins for row in _rows(part, glyphs, theme)), *end]
        canvas = Canvas(_width(rows), len(rows), theme)
        _put(canvas, rows, 0, 0)
        return canvas.lines()

    # Side by side, each number needs a row of its own. The contact's heat is the fins', so it is given once.
    *before, fins = (_narrow_rows(part, glyphs, theme) for part in circuit.fins)
    left = [row for rows in before for row in _without_flow(rows, glyphs)] + fins
    right = [_Row(f" {glyphs.wire}", "plain", [])] * (len(left) - len(fins))
    right += _narrow_rows(circuit.bare_wall, glyphs, theme)
    second = max(min(_BRANCH, width - _width(right)), _width(left) + 1)
    fork, join = (
        _Row(f" {corners[0]}{corners[1] * (second - 1)}{corners[2]}", "plain", [])
        for corners in (glyphs.fork, glyphs.join)
    )
    rows = [*series, fork, *left, join, *end]
    canvas = Canvas(max(_width(rows), second + _width(right)), len(rows), theme)
    _put(canvas, rows, 0, 0)
    _put(canvas, right, len(series) + 1, second)
    return canvas.lines()


def _flow(resistor: Resistor, theme: Theme) -> tuple[str, str]:
    up, down = "^v" if theme.ascii else "↑↓"
    return f"{down if resistor.forward else up} {theme.text(resistor.flow)}", "series0"


def _rows(part: Point | Resistor, glyphs: _Glyphs, theme: Theme) -> list[_Row]:
    """A point in one row, or a resistor in two."""
    name = theme.text(part.name), "plain"
    if isinstance(part, Point):
        return [_Row(f" {glyphs.point}", "accent", [name, (theme.text(str(part.temp)), "accent")])]
    top, _, bottom = glyphs.box
    return [_Row(top, "plain", [name, (theme.text(part.value), "strong")]), _Row(bottom, "plain", [_flow(part, theme)])]


def _narrow_rows(part: Point | Resistor, glyphs: _Glyphs, theme: Theme) -> list[_Row]:
    """A point in one row, or a resistor in three."""
    if isinstance(part, Point):
        return _rows(part, glyphs, theme)
    words = [(theme.text(part.name), "plain"), (theme.text(part.value), "strong"), _flow(part, theme)]
    return [_Row(symbol, "plain", [text]) for symbol, text in zip(glyphs.box, words, strict=True)]


def _without_flow(rows: list[_Row], glyphs: _Glyphs) -> list[_Row]:
    if len(rows) < len(glyphs.box):
        return rows
    return [rows[0], rows[1]._replace(symbol=glyphs.box[-1])]


def _width(rows: Sequence[_Row]) -> int:
    return max(max(_WORDS + len(" ".join(text for text, _ in row.words)), len(row.symbol)) for row in rows)


def _put(canvas: Canvas, rows: Sequence[_Row], top: int, left: int) -> None:
    for number, row in enumerate(rows, top):
        canvas.put(number, left, row.symbol, row.role)
        column = left + _WORDS
        for text, role in row.words:
            canvas.put(number, column, text, role)
            column += len(text) + 1
