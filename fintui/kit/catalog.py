"""Builds any view from its stable name."""

from fintui.blocks.view import View
from fintui.features import Listing
from fintui.kit.context import Context
from fintui.model.errors import InputError, suggestion
from fintui.model.text import quoted
from fintui.registry import PANES, VIEWS, load


def listing(name: str) -> Listing:
    """The view of this name, or an error that suggests one."""
    if name not in VIEWS:
        raise InputError(f"There is no view {quoted(name)}; {suggestion(name, VIEWS)}")
    return VIEWS[name]


def build(name: str, context: Context) -> View:
    """Compute a view, with its panes if the screen has room. Its module loads on first use."""
    view: View = load(listing(name).home)(context)
    if not context.roomy:
        return view

    def build_alone(other: str) -> View:
        return build(other, context._replace(roomy=False))

    homes = PANES or ["fintui.features.fin.views.dashboard:panes_for"]
    return view._replace(panes=[pane for home in homes for pane in load(home)(name, view, context, build_alone)])
