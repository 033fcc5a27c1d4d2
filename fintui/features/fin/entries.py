"""Report entries of the views that are laid out in another way on paper."""

from collections.abc import Mapping
from typing import Any

from fintui.blocks.view import View
from fintui.features.fin.views.assumptions import assumptions
from fintui.features.fin.views.profile import temperature
from fintui.features.fin.views.results import facts, results_table
from fintui.kit.context import Context


def show_profile(result: Mapping[str, Any], context: Context) -> View:
    """The Curve view, with the results that a large screen has in a pane beside it."""
    view = temperature(context)
    if context.document.kept:
        return view
    solution, show = context.solution, context.display
    return view._replace(blocks=[*view.blocks, results_table(solution, show), facts(solution, show)])


def show_assumptions(result: Mapping[str, Any], context: Context) -> View:
    """The Assumptions view. They are a list on a narrow screen, but a page has room for a table."""
    view = assumptions(context)
    assert view.data
    return View([view.blocks[0], view.data._replace(title="The assumptions"), view.blocks[-1]])
