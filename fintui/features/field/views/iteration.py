"""The sweeps of an iterative solver: how many, how their changes fell, and how much error they left."""

import numpy as np

from fintui.blocks.display import Display
from fintui.blocks.view import MOST_POINTS, Axis, Block, Chart, Column, Offer, Series, Table, Text, View, spread
from fintui.features.field.settings import DIRECT
from fintui.features.field.study.field import Field, keywords_of, remembered_field
from fintui.features.field.study.iteration import Count, Iteration
from fintui.kit.context import Context
from fintui.model import units
from fintui.model.numbers import brief
from fintui.model.parameter import Entry
from fintui.model.text import counted
from fintui.solver.plane.iteration import NAMES, SOR

KELVIN = units.TEMPERATURE_DIFFERENCE


def _name(count: Count) -> str:
    return NAMES[count.solver] + (f" {brief(count.relax, 5)}" if count.solver == SOR else "")


def _chart(run: Iteration, counts: list[Count], show: Display) -> Chart:
    """The largest change of each sweep, with this run's curve first."""
    series: list[Series] = []
    for count in sorted(counts, key=lambda count: count.changes is not run.changes):
        if count.changes is not None:
            shown = np.array(spread(count.sweeps, MOST_POINTS))
            changes = show.values(np.maximum(count.changes[shown], run.tolerance / 100), KELVIN)  # the last may be 0
            series.append(Series(_name(count), shown + 1.0, changes, "other" if series else "curve"))
    return Chart(Axis("sweep"), show.axis("largest change", KELVIN, log=True), series)


def _sweeps(count: Count) -> str:
    if count.changes is not None:
        return f"{count.sweeps:,}"
    return f"about {int(float(f'{count.sweeps:.2g}')):,}" if count.sweeps else "diverges"


def _table(counts: list[Count], show: Display) -> Table:
    columns = [
        Column("solver", [_name(count) for count in counts], left=True),
        Column("sweeps", [_sweeps(count) for count in counts]),
        show.column("error left", [count.distance for count in counts], KELVIN, 2),
    ]
    return Table(columns, "The sweeps that each solver takes. SOR is named with its factor ω")


def _offer(run: Iteration) -> Offer | None:
    if run.solver == SOR and run.relax == run.best_relax:
        return None
    best = brief(run.best_relax, 4)
    changes = {"field.solver": Entry(SOR), "field.relax": Entry(best)}
    return Offer(lambda work: work.with_changes(changes), f"Now SOR, with Relaxation = {best}", f"use SOR with {best}")


def _method(run: Iteration, show: Display) -> Text:
    start = run.start[~run.direct.system.held] + run.fin.fluid_temp
    level = show.brief(float(start[0]), units.TEMPERATURE) if start.size and not np.ptp(start) else "the Initial T"
    lagged = "" if run.fin.linear else " Each takes its coefficients from the one before."
    return Text(
        f"The sweeps start from {level}, go across each row of nodes from the base to the tip, and stop when no node "
        f"changes by {show.brief(run.tolerance, KELVIN)}.{lagged} The error left is the largest difference from the "
        "direct solution on this grid.",
        "quiet",
    )


def iteration_view(result: Field, show: Display) -> View:
    """The count of sweeps beside the other solvers', a chart of the changes, and the best relaxation factor."""
    run = result.iteration
    assert run
    counts, last = run.counts(), float(run.changes[-1])
    left = show.amount(run.distance, KELVIN, 2)
    sweeps = counted(run.iterations, "sweep")
    blocks: list[Block] = [
        Text(f"{NAMES[run.solver]}: {sweeps}, {left} from converged", "warning" if run.notices else "strong"),
        _chart(run, counts, show),
        _table(counts, show),
        Text(f"The best ω for SOR is {brief(run.best_relax, 4)}."),
    ]
    if run.distance > 2 * last > 0:
        blocks.append(Text(f"The error left is {round(run.distance / last):,} times the last change."))
    data = Table(
        [Column("sweep", range(1, run.iterations + 1)), show.column("largest change", run.changes, KELVIN)],
        "The largest change in each sweep",
    )
    chosen = {"field.relax": brief(run.relax, 5)} if run.solver == SOR else {}
    return View([*blocks, _method(run, show)], result.warnings, data, _offer(run), chosen=chosen)


def iteration(context: Context) -> View:
    """The Sweeps view, of the steady field. If the solver is direct, it shows what SOR would do."""
    keywords = keywords_of(context.document) | {"time": None, "step": None, "method": "implicit"}
    if keywords["solver"] == DIRECT:
        keywords["solver"] = SOR
    return iteration_view(remembered_field(context.case, **keywords), context.display)
