"""Report entries of the views that are laid out in another way on paper."""

from collections.abc import Mapping
from typing import Any

from fintui.blocks.view import Text, View
from fintui.features.fin.views.assumptions import assumptions
from fintui.features.fin.views.profile import temperature
from fintui.features.fin.views.results import facts, results_table
from fintui.features.fin.views.working.derivation import derivation
from fintui.kit.context import Context


def show_profile(result: Mapping[str, Any], context: Context) -> View:
    """The Curve view, with every result in place of its lines of first numbers."""
    view = temperature(context)
    if context.document.kept:
        return view
    solution, show = context.solution, context.display
    blocks = [block for block in view.blocks if not (isinstance(block, Text) and block.one_line and block.optional)]
    return view._replace(blocks=[*blocks, results_table(solution, show), facts(solution, show)])


def show_assumptions(result: Mapping[str, Any], context: Context) -> View:
    """The Assumptions view. They are a list on a narrow screen, but a page has room for a table."""
    view = assumptions(context)
    assert view.data
    return View([view.blocks[0], view.data._replace(title="The assumptions"), view.blocks[-1]])


def show_working(result: Mapping[str, Any], context: Context) -> View:
    """The Working view, with the assumptions as a table."""
    return derivation(context).then(show_assumptions(result, context), "Assumptions")
