"""Builds any view from its stable name."""

from collections.abc import Iterator
from contextlib import suppress

from fintui.blocks.view import Block, Pane, Table, Text, View
from fintui.kit.context import Context, owning_up_to_si
from fintui.model.errors import InputError, NoAnswerError, suggestion
from fintui.model.text import quoted
from fintui.registry import LAYOUTS, PANES, TABS, VIEWS, Layout, Listing, PaneListing, load


def listing(name: str) -> Listing:
    """The view of this name, or an error that suggests one."""
    if name not in VIEWS:
        raise InputError(f"There is no view {quoted(name)}; {suggestion(name, VIEWS)}")
    return VIEWS[name]


def tab_of(name: str) -> str:
    """The number and the title of a view's tab, such as "2 Numerics"."""
    tab = listing(name).tab
    return f"{list(TABS).index(tab) + 1} {TABS[tab]}"


def build(name: str, context: Context) -> View:
    """Compute a view, with its panes if the screen has room. Its module loads on first use."""
    view = owning_up_to_si(load(listing(name).home)(context), context.system)
    if context.roomy and name in LAYOUTS:
        return view._replace(panes=list(_panes(LAYOUTS[name], view, context)))
    return view


def _panes(layout: Layout, main: View, context: Context) -> Iterator[Pane]:
    """The panes of one view. One that this fin cannot have, such as other tips for a cone, is left out."""
    for title in [*layout.beside, *layout.under]:
        with suppress(InputError, NoAnswerError):
            view = _content(PANES[title], main, context)
            if view.blocks and _same_words(view.blocks[0], main.blocks[0]):
                view = view._replace(blocks=view.blocks[1:])
            if view.blocks:
                yield Pane(title, view, wide=title in layout.under)


def _content(pane: PaneListing, main: View, context: Context) -> View:
    if pane.home:
        own: View = load(pane.home)(context)
        return own
    view = build(pane.view, context._replace(roomy=False)) if pane.view else main
    if pane.part == "figure":  # with the answer above it, and without the details under it
        end = next((index for index, block in enumerate(view.blocks) if block is view.figure), len(view.blocks))
        return View(view.blocks[: end + 1])
    if pane.part == "table":
        return View([next(block for block in view.blocks if isinstance(block, Table))])
    if pane.part == "data":  # the numbers behind the view, in as many columns as a pane holds
        return View([view.data._replace(columns=view.data.columns[:4], least_rows=None)] if view.data else [])
    return view


def _same_words(one: Block, other: Block) -> bool:
    return isinstance(one, Text) and isinstance(other, Text) and one.text == other.text
