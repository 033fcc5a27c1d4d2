"""The temperature and the error at each node."""

from fintui.blocks.view import Heading, View
from fintui.features.fin.views.profile import error, nodal_table
from fintui.features.fin.views.results import only_round_off, results_table
from fintui.kit.context import Context


def nodes(context: Context) -> View:
    """The Nodes view: the largest error, the table, and a chart of the errors."""
    errors = error(context)
    answer, chart, *where = errors.blocks
    table = nodal_table(context.solution, context.display)
    if context.roomy or only_round_off(context.solution):  # a dashboard has the chart in a pane
        return View([answer, *where, table], errors.notices)
    return View([answer, *where, table, Heading("Error along the fin"), chart], errors.notices)


def error_pane(context: Context) -> View:
    """The chart of the errors alone."""
    return View([] if only_round_off(context.solution) else error(context).blocks[1:2])


def results_pane(context: Context) -> View:
    """What the errors do to each result."""
    return View([results_table(context.solution, context.display)])
