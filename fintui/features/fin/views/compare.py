"""Several fins on one chart, and in one table."""

from collections.abc import Sequence
from dataclasses import replace
from math import isclose

from fintui.blocks.display import Display
from fintui.blocks.view import Chart, Column, Offer, Series, Table, Text, View
from fintui.features.fin.study.compare import (
    Comparison,
    NamedFin,
    compare_exactly,
    difference,
    distinct,
    fin_label,
    only_used,
    usual_tip_values,
)
from fintui.features.fin.study.measures import main_measure
from fintui.features.fin.views.curves import curve, temperature_axes
from fintui.kit.context import Context
from fintui.model import units
from fintui.model.case import Case
from fintui.model.errors import InputError, NoAnswerError, Notice
from fintui.model.message import message_of
from fintui.model.outputs import EFFICIENCY, OUTPUTS, TIP_T, Output
from fintui.model.parameter import Entry
from fintui.model.parameters import PARAMETERS, short_label
from fintui.model.schemes import SCHEMES
from fintui.model.text import counted
from fintui.model.units import System
from fintui.solver.exact import solve_exactly
from fintui.work.document import Document, with_every_choice


def _heat_column(name: str, fins: Sequence[NamedFin], rates: Sequence[float], system: System) -> Column:
    """A column of heat rates. If only some fins are per metre of width, each number carries its own unit."""
    displays = [Display(system, fin.case.per_width) for fin in fins]
    if len(set(displays)) == 1:
        return displays[0].column(name, rates, units.POWER)
    return Column(name, [show.amount(rate, units.POWER) for show, rate in zip(displays, rates, strict=True)])


def _compared_by(fins: Sequence[NamedFin]) -> Output:
    """The result that tells the fins apart: a temperature if any is judged by one, or else a heat loss."""
    outputs = [main_measure(fin.case, fin.exact).output for fin in fins]
    for name in ("base_temp", "max_temp"):
        if OUTPUTS[name] in outputs:
            return OUTPUTS[name]
    if OUTPUTS["array.heat_rate"] in outputs and all(fin.exact.array for fin in fins):
        return OUTPUTS["array.heat_rate"]
    return OUTPUTS["heat_rate"]


def _values(fins: Sequence[NamedFin], output: Output) -> list[float]:
    return [output.of(fin.exact) or 0.0 for fin in fins]


def _change(fin: NamedFin, first: NamedFin, output: Output) -> float | None:
    own, baseline = _values([fin, first], output)
    if fin is first or not baseline or fin.case.per_width != first.case.per_width:
        return None
    return own / baseline - 1


def comparison_table(fins: Sequence[NamedFin], system: System, baseline: int = 0, roomy: bool = True) -> Table:
    """The main results of each fin. The change in heat loss is from the fin whose index is `baseline`."""
    show, output = Display(system), _compared_by(fins)
    if output.quantity is units.TEMPERATURE:
        second = show.column(output.label, _values(fins, output), output.quantity, decimals=2)
        heat = OUTPUTS["array.heat_rate" if all(fin.exact.array for fin in fins) else "heat_rate"]
    else:
        changes = [_change(fin, fins[baseline], output) for fin in fins]
        second, heat = show.column("change", changes, units.PERCENT, decimals=1)._replace(signed=True), output
    efficiency = show.column(EFFICIENCY, [fin.exact.efficiency for fin in fins], units.PERCENT, decimals=1)
    columns = [
        Column("", [fin.name for fin in fins], left=True),
        _heat_column(heat.label, fins, _values(fins, heat), system)._replace(csv_name=heat.label.lower()),
        second,
        show.column(TIP_T, [fin.exact.tip_temp for fin in fins], units.TEMPERATURE, decimals=3, csv_name="tip T"),
        efficiency._replace(csv_name="effic.", optional=not roomy),
    ]
    return Table(columns, "The fins compared")


def other_curves(fins: Sequence[NamedFin], show: Display) -> list[Series]:
    """The temperature of each fin, marked as one to compare with."""
    return [curve(*fin, show, first=False) for fin in fins]


def kept_fins(document: Document, case: Case, system: System) -> tuple[list[NamedFin], list[Notice]]:
    """The kept fins that have an answer, named by how they differ from `case`; and why the rest have none."""
    fins, notices = [], []
    for number, entries in enumerate(document.kept, 1):
        try:
            kept = Document(entries).case
            fins.append(NamedFin(fin_label(difference(kept, case, system)) or "kept", kept, solve_exactly(kept)))
        except (InputError, NoAnswerError) as error:
            notices.append(Notice("no-answer", f"Kept curve {number} is not shown. " + message_of(error)))
    names = distinct(fin.name for fin in fins)
    return [fin._replace(name=name) for name, fin in zip(names, fins, strict=True)], notices


def _chart(fins: Sequence[NamedFin], show: Display) -> Chart:
    return temperature_axes([curve(*fins[0], show), *other_curves(fins[1:], show)], show)


def _coolest(fins: Sequence[NamedFin], output: Output, system: System) -> Text:
    temps = _values(fins, output)
    amount = Display(system).amount(min(temps), output.quantity)
    if isclose(min(temps), max(temps)):
        return Text(f"All have the same {output.label}: {amount}", "strong")
    return Text(f"Coolest: {fins[temps.index(min(temps))].name}, {output.label} {amount}", "strong")


def _best(fins: Sequence[NamedFin], system: System) -> Text:
    """Which fin loses most heat, or gains most if they all gain. Where the heat is set, which is the coolest."""
    output = _compared_by(fins)
    if output.quantity is units.TEMPERATURE:
        return _coolest(fins, output, system)
    if len({fin.case.per_width for fin in fins}) > 1:
        return Text("Only some of these fins are per metre of width.", "warning")
    rates = _values(fins, output)
    most, what = max(rates), "loss"
    if most <= 0 and min(rates) < 0:
        most, what = min(rates), "gain"
    amount = Display(system, fins[0].case.per_width).amount(abs(most), units.POWER)
    if all(isclose(rate, most) for rate in rates):
        return Text(f"All have the same heat {what}: {amount}", "strong")
    return Text(f"Largest heat {what}: {fins[rates.index(most)].name}, {amount}", "strong")


def _compared(fins: Sequence[NamedFin], data: Table, system: System) -> View:
    """The answer, a curve for each fin, and the table `data` with the fins in the reader's words."""
    fins = [fin._replace(name=fin_label(fin.name)) for fin in fins]
    names, *results = data.columns
    table = data._replace(columns=[names._replace(cells=[fin.name for fin in fins]), *results])
    return View([_best(fins, system), _chart(fins, Display(system)), table], data=data)


def comparison_view(result: Comparison, system: System) -> View:
    """A curve and a row for each fin. If any names a scheme, the table also has the main result by each one's own."""
    solutions = result.solutions
    fins = [NamedFin(name, one.case, one.exact) for name, one in zip(result.names, solutions, strict=True)]
    table = comparison_table(fins, system)
    if any(one.case.names_scheme for one in solutions):
        name = " or ".join(dict.fromkeys(SCHEMES[one.scheme].label for one in solutions))
        output = _compared_by(fins)
        values = [output.of(one) or 0.0 for one in solutions]
        by_scheme = _heat_column(name, fins, values, system)
        if output.quantity is units.TEMPERATURE:
            by_scheme = Display(system).column(name, values, output.quantity, decimals=2)
        table = table._replace(columns=[*table.columns, by_scheme])
    return _compared(fins, table, system)._replace(notices=result.warnings)


def _ready_made(context: Context, case: Case, of: str) -> View:
    fins, notices = compare_exactly(case, of)
    kept = [
        {name: Entry.of(value, PARAMETERS[name].quantity) for name, value in only_used(fin.case).given.items()}
        for fin in fins[1:]
    ]
    offer = Offer(
        lambda document: replace(document, kept=(*document.kept, *kept)),
        f"Kept {counted(len(kept), 'curve')}",
    )
    notices = [notice for notice in notices if notice.code not in ("unused", "short-for-infinite")]
    view = _compared(fins, comparison_table(fins, context.system, roomy=context.roomy), context.system)
    return view._replace(notices=notices, offer=offer)


def tips(context: Context) -> View:
    """The Tips view."""
    document, case = context.document, context.case
    if PARAMETERS["h"].applies(case.given):
        values = with_every_choice(document, ["tip"])
    else:
        values = usual_tip_values(case)
    case = case.replace(**{name: values[name] for name in ("tip_temp", "tip_flux", "h_tip") if name in values})
    view = _ready_made(context, case, "tips")
    held, flux = (short_label(name, case.value(name), context.system) for name in ("tip_temp", "tip_flux"))
    return view._replace(blocks=[*view.blocks, Text(f"With {held} and {flux}", "quiet")])


def sections(context: Context) -> View:
    """The Sections view."""
    return _ready_made(context, context.case, "sections")
