"""Lays out and draws the rows of the form."""

from collections.abc import Collection, Sequence
from itertools import groupby
from typing import NamedTuple

from rich.cells import cell_len
from rich.segment import Segment

from fintui.kit.tab.fields import Field
from fintui.model.numbers import brief
from fintui.render.terminal.lines import fitted, padded
from fintui.render.terminal.theme import Line, Theme

Row = str | list[Field]  # a heading, or the fields side by side
GUESS_MARK = "?"
LEAST_NUMBER = 6  # columns


class Columns(NamedTuple):
    """The widths of a row and its parts."""

    width: int
    label: int
    value: int
    full_names: bool


NARROW, WIDE = Columns(26, 12, 7, False), Columns(39, 22, 10, True)


class Box(NamedTuple):
    """Where a field's value goes, and what stands in, before and after it."""

    x: int
    width: int
    label: str
    text: str
    unit: str = ""


def rows_of(fields: Sequence[Field], spaced: bool) -> list[Row]:
    """The fields under their headings. If `spaced`, an empty row comes between groups."""
    rows: list[Row] = []
    for group, members in groupby(fields, lambda field: field.group):
        if spaced and rows:
            rows.append("")
        if group:
            rows.append(group)
        for field in members:
            if field.beside and isinstance(rows[-1], list):
                rows[-1].append(field)
            else:
                rows.append([field])
    return rows


def box_of(field: Field, row: list[Field], columns: Columns, typing: bool) -> Box:
    """Place a field in its row. A long unit or choice borrows room from a short label."""
    if len(row) > 1:
        each = (NARROW.width - 4) // len(row)
        return Box(6 + row.index(field) * each, each - 2, field.label, field.text)
    if field.kind == "choice":
        text, unit = field.choice_label, ""
        if field.overruled:
            text = f"({text})"
        wanted = cell_len(text) + 1
    else:
        text, unit = field.number_and_unit()
        if typing and unit != field.unit:  # another unit is edited along with its number
            text, unit = field.text, ""
        elif not typing and cell_len(text) > columns.value and field.worked_out:
            text = f"={brief(float(field.worked_out), 4)}"
        wanted = columns.value
    end = columns.width - len(unit) - 1 if unit else columns.width
    label = field.label
    if columns.full_names and len(field.full_name) + 2 <= min(columns.label, end - NARROW.value):
        label = field.full_name
    start = min(max(end - wanted, len(label) + 2), columns.label)
    if field.kind == "number" and (unit or not field.unit):
        needed = cell_len(text or field.placeholder)
        if typing:
            needed += 1  # for the cursor
        if end - start < min(needed, LEAST_NUMBER - 1):  # a long label and a long unit, as in Btu/lb·°F
            start = end - LEAST_NUMBER
            label = f"{label[: start - 3].rstrip(' .')}."
        return Box(start, min(max(wanted, needed), end - start), label, text, unit)
    return Box(start, end - start, label, text)


def _rounded_to_fit(text: str, width: int) -> str:
    """A number with fewer digits, if it is too long. Cut short, 0.000568 would read as 0.000."""
    if cell_len(text) <= width:
        return text
    try:
        number = float(text)
    except ValueError:
        return text
    spellings = (spelling for digits in (5, 4, 3, 2) for spelling in (brief(number, digits), _as_power(number, digits)))
    return next((spelling for spelling in spellings if len(spelling) <= width), text)


def _as_power(number: float, digits: int) -> str:
    return f"{number:.{digits - 1}e}".replace("e+", "e").replace("e0", "e").replace("e-0", "e-")


class RowPainter(NamedTuple):
    """Draws rows. `active` is the key of the field that has the keyboard, if one has."""

    columns: Columns
    theme: Theme
    active: str | None
    bad: Collection[str]

    def line(self, row: Row) -> Line:
        """One row of the form."""
        theme = self.theme
        if isinstance(row, str):
            return self._heading(row)
        active = any(field.key == self.active for field in row)
        mark, role = " ", "plain"
        if any(field.key in self.bad for field in row):
            mark, role = "!", "error"
        elif active:
            mark, role = ">" if theme.console_font else "▸", "accent"
        if row[0].kind == "button":
            return [theme.span(mark, role), theme.span(row[0].label, "chosen" if active else "quiet")]
        line: Line = []
        for field in row:
            box = box_of(field, row, self.columns, field.key == self.active)
            line = padded(line or [theme.span(mark + box.label, role)], box.x)
            if field.guess:
                line = [*padded(line, box.x - 1), Segment(GUESS_MARK, theme.styles["warning"] + theme.styles["strong"])]
            line += self._value(field, box)
            if box.unit:
                line.append(theme.span(f" {box.unit}", "quiet"))
        return line

    def _heading(self, text: str) -> Line:
        theme = self.theme
        if not text[:1].isalpha():  # the heads of columns, or nothing
            return [theme.span(f" {text}", "quiet")]
        heading = Segment(theme.text(f" {text.upper()} "), theme.styles["quiet"] + theme.styles["strong"])
        return [heading, theme.span("─" * (self.columns.width - heading.cell_length), "frame")]

    def _value(self, field: Field, box: Box) -> Line:
        theme, active = self.theme, field.key == self.active
        if field.kind == "toggle":
            return [theme.span("[x]" if field.text else "[ ]", "focus" if active else "plain")]
        background = theme.styles["field"]
        if field.kind == "choice":
            text = fitted(box.text, box.width - 1, theme)
            if active:
                return [Segment(text + theme.text("▼"), background + theme.styles["focus"])]
            return [Segment(text, background), Segment(theme.text("▼"), background + theme.styles["quiet"])]
        if active:  # the editor covers it
            return [Segment(" " * box.width)]
        text = box.text or field.placeholder
        if field.kind == "number":
            text = _rounded_to_fit(text, box.width)
        text = fitted(text, box.width, theme)
        return [Segment(text, background + theme.styles[self._value_role(field)])]

    def _value_role(self, field: Field) -> str:
        if field.key in self.bad:
            return "error"
        if field.guess:
            return "warning"
        return "plain" if field.text else "quiet"
