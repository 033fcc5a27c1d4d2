"""The values that a report is made of: a view's blocks, and a few that only paper has."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from fintui.blocks.drawing import Drawing, SectionDrawing
from fintui.blocks.view import Block, Picture, Text
from fintui.model.errors import Notice


class Words(NamedTuple):
    """A paragraph that a user wrote. It is printed as typed, with its line breaks, after a `lead` in bold."""

    text: str
    lead: str = ""


class FinFigure(NamedTuple):
    """The fin from the side, with its length marked, beside its cross-section."""

    side: Drawing
    section: SectionDrawing
    length: str


class Sketch(NamedTuple):
    """A cell or an element, which a terminal shows in characters and a report with real lines."""

    kind: Literal["inner", "base", "tip", "element"]
    caption: str
    side_loss: bool = False


Figure = Picture | FinFigure | Sketch
Printed = Block | Words | FinFigure | Sketch


class Section(NamedTuple):
    """One part of a report, under its heading."""

    heading: str
    blocks: Sequence[Printed]


class Report(NamedTuple):
    """A whole report, ready to be written in any format."""

    title: str
    sections: list[Section]
    author: str = ""
    date: str = ""
    empty: tuple[str, ...] = ()  # the names of the chosen sections that had nothing to show
    notices: tuple[Notice, ...] = ()  # for whoever asked for the report


def as_warnings(notices: Iterable[Notice]) -> list[Text]:
    """A paragraph for each warning."""
    return [Text(f"Warning: {notice.message}") for notice in notices]


def not_computed(error: Exception) -> Text:
    """The paragraph that stands in place of a view that failed, so that it does not cost the whole report."""
    return Text(f"This could not be computed. {error}")
