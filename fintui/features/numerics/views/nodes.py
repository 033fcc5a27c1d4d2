"""The temperature and the error at each node."""

from fintui.blocks.view import View
from fintui.features.fin.views.profile import error, nodal_table
from fintui.features.fin.views.results import results_table
from fintui.kit.context import Context


def nodes(context: Context) -> View:
    """The Nodes view: the largest error, the table, and the errors along the fin."""
    errors = error(context)
    answer, chart, *where = errors.blocks
    table = nodal_table(context.solution, context.display)
    if context.roomy:  # a dashboard has the chart in a pane, where it stays in sight
        return View([answer, *where, table], errors.notices)
    return View([answer, *where, table, chart], errors.notices)


def error_pane(context: Context) -> View:
    """The chart of the errors alone."""
    return View(error(context).blocks[1:2])


def results_pane(context: Context) -> View:
    """What the errors do to each result."""
    return View([results_table(context.solution, context.display)])
