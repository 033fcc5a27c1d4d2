"""The words of a view, and those that a student should not meet."""

import re

from fintui.blocks.view import Chart, Heading, Heatmap, Table, Text, with_linked_charts
from fintui.kit.tab.wording import in_app
from fintui.model.outputs import OUTPUTS
from fintui.model.parameters import PARAMETERS

CODE_NAMES = [name for name in (*PARAMETERS, *OUTPUTS) if "_" in name or "." in name]
AVOIDED = re.compile(
    "|".join(rf"(?<![(\w]){re.escape(name)}\b" for name in CODE_NAMES)
    + r"|\b([Hh]eat rates?|adiabatic|mend|lest|stretch|less (mean|surface|exact|fintui))\b"
)


def words_of(view):
    """Every text of a view, as the app words it."""
    return [in_app(text) for text in _texts_of(view)]


def _texts_of(view):
    yield from (notice.message for notice in view.notices)
    if view.offer:
        yield view.offer.message
    for block in with_linked_charts(view.blocks):
        if isinstance(block, Text | Heading):
            yield block.text
        elif isinstance(block, Table):
            yield block.title
            for column in block.columns:
                yield column.name
                yield from (column.text(row) for row in block.sample(30))
        elif isinstance(block, Chart):
            yield from (block.x.name, block.y.name, *block.x.categories, *(series.name for series in block.series))
        elif isinstance(block, Heatmap):
            yield block.value.name
