"""A solution's figures, by its scheme and exact, side by side."""

from collections.abc import Sequence

from fintui.blocks.display import Display
from fintui.blocks.view import Amount, Block, Table, Text, View
from fintui.features.fin.views.answer import Worded, answer, applicable, no_efficiency, plainly, worded
from fintui.features.fin.views.balance import balance_table
from fintui.kit.context import Context
from fintui.model import units
from fintui.model.outputs import OUTPUTS
from fintui.model.schemes import SCHEMES
from fintui.physics.ends import HeatInput
from fintui.solver.exact.solution import CLOSED_FORM, Exact
from fintui.solver.solution import Solution

Row = tuple[str, Amount, Amount | str, Amount | str]


def exact_name(exact: Exact) -> str:
    """What to call the solution that a scheme is measured against: "exact" only if it has a closed form."""
    return "exact" if exact.method == CLOSED_FORM else "reference"


def scheme_name(solution: Solution) -> str:
    """What to call a solution's own numbers, such as "finite volume"."""
    return SCHEMES[solution.scheme].label


def only_round_off(solution: Solution) -> bool:
    """Whether the errors of all the nodes are too small to mean anything."""
    return solution.max_error <= 1e-13 * (abs(solution.base_temp) + abs(solution.tip_temp) + 1)


def _row(solution: Solution, result: Worded, show: Display) -> Row:
    output = OUTPUTS[result.name]
    by_scheme, exact = result.of(solution), result.of(solution.exact)
    if result.name == "array.fins" and exact and exact == round(exact):  # 12, and not 12.000
        count = Amount(float(exact), digits=len(str(round(exact))))
        return result.label, count, count, ""
    error: Amount | str = ""
    if by_scheme is not None and exact is not None:
        if output.quantity is units.TEMPERATURE:
            error = show.amount(
                _without_noise(by_scheme - exact, abs(exact) + 1), units.TEMPERATURE_DIFFERENCE, 2, True
            )
        elif abs(exact) > 1e-9 * abs(solution.heat_rate if output.quantity is units.POWER else by_scheme):
            error = show.amount(_without_noise(by_scheme / exact - 1, 1), units.PERCENT, 2, True)
    return result.label, show.amount(by_scheme, output.quantity), show.amount(exact, output.quantity), error


def _without_noise(difference: float, scale: float) -> float:
    return difference if abs(difference) > 1e-14 * scale else 0.0


def _table(solution: Solution, results: Sequence[Worded], show: Display, title: str) -> Table:
    rows = [_row(solution, result, show) for result in results]
    return Table.of_rows(["", scheme_name(solution), exact_name(solution.exact), "error"], rows, title)


def comparison(solution: Solution, names: Sequence[str], show: Display, title: str = "") -> Table:
    """A table of the named results: by the scheme, exact, and the error."""
    return _table(solution, [worded(solution.exact, name) for name in names], show, title)


def main_results(solution: Solution, show: Display) -> Table:
    """The first few results, by the scheme and exact, of which a small screen shows as many as fit."""
    names = applicable(solution.exact)
    if isinstance(solution.fin.supply, HeatInput):  # that heat was given, so the scheme has no error in it
        del names[0]
    label, by_scheme, _, error = _row(solution, worded(solution.exact, names[0]), show)
    gist = f"{label} {by_scheme} by {scheme_name(solution)}"
    return comparison(solution, names[:5], show)._replace(least_rows=0, gist=f"{gist} ({error})" if error else gist)


def results_table(solution: Solution, show: Display) -> Table:
    """Every result that applies to this fin, by the scheme and exact."""
    return comparison(solution, applicable(solution.exact), show, "Heat loss and performance")._replace(least_rows=3)


def results_data(solution: Solution, show: Display) -> Table:
    """The same for CSV, where a program needs each result to keep one label and one sign."""
    names = applicable(solution.exact)
    if solution.fin.section.base_perimeter:  # a fin always has these rows, even when they are empty
        names += [name for name in ("efficiency", "effectiveness", "resistance") if name not in names]
    return _table(solution, [plainly(name) for name in names], show, "Heat loss and performance")


def own_numbers(solution: Solution, show: Display) -> list[str]:
    """The numbers that describe the fin itself, such as mL and Biot."""
    names = ("m", "mL", "biot", "volume", "mass") if solution.m else ("volume", "mass")
    return [
        f"{OUTPUTS[name].label} = {show.brief(value, OUTPUTS[name].quantity, 4)}"
        for name in names
        if (value := OUTPUTS[name].of(solution)) is not None
    ]


def facts(solution: Solution, show: Display) -> Text:
    """One line of the fin's own numbers, and the errors of its nodes."""
    parts = own_numbers(solution, show)
    if only_round_off(solution):
        parts.append("No node has any error")
    else:
        largest = show.amount(solution.max_error, units.TEMPERATURE_DIFFERENCE, 2)
        rms = show.amount(solution.rms_error, units.TEMPERATURE_DIFFERENCE, 2)
        parts += [f"Largest error of a node {largest}", f"RMS error {rms}"]
    return Text(" · ".join(parts), "quiet")


def one_fin_or_all(exact: Exact) -> list[Text]:
    """For an array, which of the results are those of one fin."""
    if exact.array is None:
        return []
    first = worded(exact, "heat_rate").label
    return [Text(f"{first} and the rows below it are for one fin, unless they say Array.", "quiet")]


def losses(context: Context) -> View:
    """The Losses view: where the heat goes, and how well the fin performs."""
    solution, show, exact = context.solution, context.display, context.solution.exact
    blocks: list[Block] = [
        answer(exact, show),
        balance_table(exact, show),
        *no_efficiency(exact),
        results_table(solution, show)._replace(least_rows=None),
        *one_fin_or_all(exact),
        facts(solution, show),
    ]
    return View(blocks, solution.warnings, data=results_data(solution, show))
