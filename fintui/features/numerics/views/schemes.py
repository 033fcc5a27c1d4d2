"""The three schemes on one fin: the error of each against the number of cells, and its observed order."""

from fintui.blocks.display import Display
from fintui.blocks.view import Amount, Block, Column, Table, Text, View
from fintui.features.fin.study.measures import MEASURES, ROUND_OFF, in_a_sentence
from fintui.features.numerics.study.schemes import Convergence, SchemeComparison, schemes
from fintui.features.numerics.views.mesh import error_chart, error_series, result_column, why_a_temperature
from fintui.kit.context import Context
from fintui.model import units
from fintui.model.schemes import SCHEMES
from fintui.model.text import joined


def _finest_error(each: Convergence) -> float:
    return abs(each.rows[-1].error or 0)


def _subject(result: SchemeComparison) -> str:
    return in_a_sentence(MEASURES[result.judged_by])


def _verdict(result: SchemeComparison) -> Text:
    least = min(map(_finest_error, result.schemes))
    if max(map(_finest_error, result.schemes)) <= ROUND_OFF:
        return Text(f"All three schemes give the exact {_subject(result).removeprefix('the ')}.", "strong")
    # Two schemes can have errors of the same size, and opposite signs.
    closest = [SCHEMES[each.scheme].short for each in result.schemes if _finest_error(each) <= 1.02 * least]
    return Text(f"Most accurate: finite {joined(closest)}", "strong")


def _error_table(result: SchemeComparison, show: Display, roomy: bool) -> Table:
    shown = slice(None) if roomy else slice(-3, None)  # the three that give the order
    counts = [row.cells for row in result.schemes[0].rows[shown]]
    columns = [Column("cells", [*counts, "order"])]
    for each in result.schemes:
        errors = [show.amount(row.error, units.PERCENT, 2, signed=True) for row in each.rows[shown]]
        columns.append(Column(SCHEMES[each.scheme].short, [*errors, Amount(each.order, "", 3)]))
    return Table(columns, f"Error of {_subject(result)}, and observed order")


def _every_result(result: SchemeComparison, show: Display) -> Table:
    pairs = [(each, row) for each in result.schemes for row in each.rows]
    columns = [
        Column("scheme", [each.scheme for each, _ in pairs], left=True),
        Column("cells", [row.cells for _, row in pairs]),
        result_column(result.judged_by, [row for _, row in pairs], show),
        show.column("error", [row.error for _, row in pairs], units.PERCENT, 2),
        show.column("max error", [row.max_error for _, row in pairs], units.TEMPERATURE_DIFFERENCE, 2),
        Column("order", [each.order for each, _ in pairs], digits=3),
    ]
    return Table(columns, "Results on each mesh")


def schemes_view(result: SchemeComparison, show: Display, roomy: bool = True) -> View:
    """The verdict, a curve for each scheme, and the errors with their signs."""
    curves = [error_series(SCHEMES[each.scheme].short, each.rows, "other") for each in result.schemes]
    blocks: list[Block] = [_verdict(result), error_chart(curves), _error_table(result, show, roomy)]
    blocks += [Text(words, "quiet") for words in dict.fromkeys(each.remark for each in result.schemes) if words]
    blocks += why_a_temperature(result.judged_by, result.scale, show)
    return View(blocks, result.warnings, data=_every_result(result, show))


def three_schemes(context: Context) -> View:
    """The Schemes view."""
    return schemes_view(schemes(context.case, context.document.setting("mesh.meshes")), context.display, context.roomy)
