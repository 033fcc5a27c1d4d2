"""The form: a column of fields, with one editor that moves to whichever is selected.

An editor for each field would take longer to start than all the rest of the screen.
"""

from collections.abc import Collection

from rich.segment import Segment
from textual.app import ComposeResult
from textual.message import Message

from fintui.kit.tab.fields import Field
from fintui.kit.tab.widgets.form_rows import NARROW, WIDE, Row, RowPainter, box_of, rows_of
from fintui.kit.tab.widgets.line_editor import LineEditor
from fintui.kit.tab.widgets.panel import Panel, theme_of
from fintui.model.parameters import PARAMETERS
from fintui.model.text import printable
from fintui.render.terminal.lines import apart, wrapped
from fintui.render.terminal.theme import Line

FIRST_FIELD = "length"


def first_to_type_in(fields: list[Field]) -> str:
    """The key of the field to open on: the length, or for a fin that is given without one, its first number."""
    numbers = [field.key for field in fields if field.kind == "number" and field.key in PARAMETERS]
    return FIRST_FIELD if FIRST_FIELD in numbers else numbers[0]


class Form(Panel):
    """Shows fields. The one named `key` is selected, and has the keyboard while `editing`."""

    class Resized(Message):
        """A wide form has a new size, and may have gained or lost the room for its help."""

    def __init__(self) -> None:
        super().__init__()
        self.editor = LineEditor()
        self.fields: list[Field] = []
        self.key = FIRST_FIELD
        self.editing = True
        self.just_moved = False  # to another field, with nothing typed since
        self.columns = NARROW
        self._bad: Collection[str] = ()
        self._rows: list[Row] = []
        self._top = 0
        self._loaded: tuple[str, str] | None = None  # the key and the text that the editor stands for

    def compose(self) -> ComposeResult:
        """The one editor."""
        yield self.editor

    @property
    def field(self) -> Field:
        """The selected field."""
        return next(field for field in self.fields if field.key == self.key)

    def show(self, fields: list[Field], bad: Collection[str]) -> None:
        """Show other fields, and mark the `bad` ones. If the selected field is gone, the one above it is selected."""
        keys = [field.key for field in fields]
        if self.key not in keys:
            earlier = [field.key for field in self.fields]
            above = earlier[: earlier.index(self.key)] if self.key in earlier else []
            self.key = next((key for key in reversed(above) if key in keys), keys[0])
        if self.fields and self.fields[0].key != keys[0]:
            self._top = 0
        self.fields, self._bad = fields, bad
        self._arrange()

    def select(self, key: str) -> None:
        """Select a field, if the form has it. The keyboard stays on the side where it is."""
        if any(field.key == key for field in self.fields):
            self.key, self._loaded = key, None
        self._arrange()

    def set_editing(self, editing: bool) -> None:
        """Take the keyboard, with the field's text selected, or give it up."""
        self.editing, self._loaded = editing, None
        self._arrange()

    def move(self, step: int, by_row: bool) -> None:
        """Select a later or an earlier field, round the ends."""
        if by_row:
            rows = [row for row in self._rows if isinstance(row, list)]
        else:
            rows = [[field] for field in self.fields]
        index = next(index for index, row in enumerate(rows) if self.field in row)
        row = rows[(index + step) % len(rows)]
        self.select(row[min(rows[index].index(self.field), len(row) - 1)].key)
        self.just_moved = True

    def on_resize(self) -> None:
        """Use full names if there is room."""
        if self.columns is WIDE or self.size.width >= WIDE.width:
            self.post_message(self.Resized())
        self.columns = WIDE if self.size.width >= WIDE.width else NARROW
        if self.fields:
            self._arrange()

    def _arrange(self) -> None:
        """Scroll to the selected field, and put the editor on it."""
        self._rows = rows_of(self.fields, spaced=self.columns is WIDE)
        if len(self._rows) > self.size.height:
            self._rows = rows_of(self.fields, spaced=False)
        field, count = self.field, len(self._rows)
        height = self.size.height or count
        y, row = next((y, row) for y, row in enumerate(self._rows) if isinstance(row, list) and field in row)
        # With a margin each way, since the first and last rows in sight give way to "more" marks.
        self._top = max(min(self._top, y - 2, count - height), min(y + 3, count) - height, 0)
        self.editor.display = self.editing and field.typed
        if self.editor.display:
            self._place_editor(field, row, y - self._top)
        self.redraw()

    def _place_editor(self, field: Field, row: list[Field], y: int) -> None:
        editor, box = self.editor, box_of(field, row, self.columns, typing=True)
        just_typed = self._loaded and self._loaded[0] == field.key and editor.value == printable(field.text)
        if not just_typed and self._loaded != (field.key, field.text):
            editor.load(box.text, field.placeholder)
        self._loaded, editor.placeholder = (field.key, field.text), field.placeholder  # which a result may change
        if editor.value != printable(box.text):  # the field's own unit is being typed, and needs the room
            box = box._replace(width=self.columns.width - box.x)
        editor.styles.offset, editor.styles.width = (box.x, y), box.width
        if self.screen.focused is not editor:
            self.screen.set_focus(editor, scroll_visible=False)

    def draw(self, width: int, height: int) -> list[Line]:
        """The rows in sight, and under them a longer help if there is room."""
        theme = theme_of(self)
        painter = RowPainter(self.columns, theme, self.key if self.editing else None, self._bad)
        lines = [painter.line(row) for row in self._rows[self._top : self._top + height]]
        for index, arrow, hidden in ((0, "▲", self._top), (-1, "▼", len(self._rows) - self._top - height)):
            if hidden > 0 and height > 3:
                lines[index] = apart([], [theme.span(f"{arrow} more ", "quiet")], width)
        if about := self.help_lines():
            lines += [[]] * (height - len(lines) - len(about) - 1) + [painter.line("About this input"), *about]
        return lines

    def help_lines(self) -> list[Line]:
        """The help of the selected field, if a wide form has room for it under the rows."""
        if self.columns is NARROW or not (self.editing and self.fields and self.field.parameter):
            return []
        field = self.field
        paragraphs = [field.helps[0]]
        if meaning := field.choices.get(field.text):
            paragraphs.append(f"Now {field.choice_label}: {meaning}.")
        elif field.parameter and field.parameter.example:
            paragraphs.append(f"Example: {field.parameter.example}")
        theme, room = theme_of(self), self.size.height - len(self._rows) - 2  # less an empty row and the heading
        lines = [[Segment(" "), *line] for text in paragraphs for line in wrapped(text, WIDE.width - 1, theme, "quiet")]
        return lines if len(lines) <= room else []
