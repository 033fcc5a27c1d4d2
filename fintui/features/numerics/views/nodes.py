"""The temperature and the error at each node."""

from fintui.blocks.view import Heading, View
from fintui.features.fin.views.profile import error, nodal_table
from fintui.features.fin.views.results import only_round_off
from fintui.kit.context import Context


def nodes(context: Context) -> View:
    """The Nodes view: the largest error, the table, and a chart of the errors if there are any."""
    errors = error(context)
    answer, chart, *where = errors.blocks
    blocks = [answer, *where, nodal_table(context.solution, context.display)]
    if not only_round_off(context.solution):
        blocks += [Heading("Error along the fin"), chart]
    return View(blocks, errors.notices)
