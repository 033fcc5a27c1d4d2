"""The iteration that a nonlinear fin needs, pass by pass, beside Newton's method."""

from itertools import zip_longest

from fintui.blocks.display import Display
from fintui.blocks.view import Block, Column, Table, Text, View
from fintui.features.numerics.study.equations import SETTLED, Equations, equations
from fintui.kit.context import Context
from fintui.model import units
from fintui.model.numbers import brief
from fintui.model.schemes import SCHEMES
from fintui.model.text import counted, joined
from fintui.physics.ends import Held
from fintui.physics.fin import Fin
from fintui.physics.surfaces import PowerConvection


def _places(fin: Fin, coefficients: int) -> dict[str, str]:
    """Where each coefficient is shown, with the word for that place. A small screen has room for two columns."""
    if fin.cooled_tip and not fin.section.base_perimeter:
        return {"last": "tip"}
    if coefficients > 1:
        return {"first": "first"}
    return {"first": "first", "last": "last"}


def iteration_view(result: Equations, show: Display) -> View:
    """How the students' iteration settles, or that none is needed."""
    history = result.iteration
    if history is None:
        words = "The equations of this fin are linear. To see an iteration, set Emissivity, h exponent or k slope."
        return View([Text("No iteration is needed.", "strong"), Text(words)])
    fin = result.solution.fin
    varies = {"h_r": fin.sides.radiation is not None, "h_c": isinstance(fin.sides.convection, PowerConvection)}
    coefficients = [name for name, does in varies.items() if does]
    rows = list(zip_longest(history.passes, history.newton_changes))
    columns = [Column("pass", range(1, len(rows) + 1))]

    def of_each_pass(name: str) -> list[float | None]:
        return [getattr(step, name, None) for step, _ in rows]  # Newton's method may take more rows

    for name in coefficients:
        for place, label in _places(fin, len(coefficients)).items():
            columns.append(show.column(f"{name} {label}", of_each_pass(f"{name}_{place}"), units.CONVECTION))
    columns += [
        show.column("change", of_each_pass("change"), units.TEMPERATURE_DIFFERENCE, 3),
        show.column("Newton", [newton for _, newton in rows], units.TEMPERATURE_DIFFERENCE, 3),
    ]
    name = "h" if len(coefficients) > 1 else next(iter(coefficients), "k")
    passes = len(history.passes)
    if history.converged:
        answer = Text(f"The {name} iteration converges in {passes} {'pass' if passes == 1 else 'passes'}.", "strong")
    else:
        answer = Text(f"The {name} iteration has not converged in {passes} passes.", "warning")
    facts = (
        f"Newton's method, which fintui uses, needs {len(history.newton_changes)}. "
        f"Converged means that the change is less than {brief(SETTLED)} K."
    )
    if history.cells != result.case.cells:
        facts += f" This table is for {counted(history.cells, SCHEMES[result.scheme].piece)}."
    start = "Base T"
    if not isinstance(fin.base, Held) and history.start_temp is not None:
        start = show.brief(history.start_temp, units.TEMPERATURE)
    changing = joined([*coefficients, "k"] if fin.conductivity.slope else coefficients)
    how = (
        f"Start with every node at {start}. In each pass, calculate {changing} from the last temperatures and solve "
        "again. The change is the largest change of T at any node."
    )
    if varies["h_c"]:
        how += " h_c is the convection coefficient at that temperature."
    if not fin.base.linear:
        how += " The bare wall's loss is not linear either, so each pass also finds R_e and T_e again."
    blocks: list[Block] = [answer, Text(facts), Table(columns, "Each pass of the iteration"), Text(how, "quiet")]
    return View(blocks, result.warnings)


def iteration(context: Context) -> View:
    """The Iteration view."""
    return iteration_view(equations(context.case), context.display)
