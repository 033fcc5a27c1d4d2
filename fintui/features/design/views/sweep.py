"""A sweep as a chart and a table."""

from collections import Counter
from contextlib import suppress
from math import nan, prod

import numpy as np

from fintui.blocks.display import Display
from fintui.blocks.table import bars
from fintui.blocks.view import (
    MOST_POINTS,
    Array,
    Axis,
    Block,
    Chart,
    Column,
    Series,
    SeriesKind,
    Table,
    Text,
    View,
    spread,
)
from fintui.features.design.study import sweep as study
from fintui.features.design.study.sweep_plan import plan, usual_output, varied_parameter
from fintui.kit.context import Context
from fintui.model import units
from fintui.model.case import Case
from fintui.model.conditions import BaseIs
from fintui.model.errors import NoAnswerError, Notice
from fintui.model.labels import input_label, short_label, value_label
from fintui.model.outputs import OUTPUTS, Output
from fintui.model.parameter import NONE
from fintui.model.parameters import PARAMETERS
from fintui.model.schemes import SCHEMES
from fintui.model.shapes import SHAPES
from fintui.model.text import joined
from fintui.solver.exact import solve_exactly
from fintui.work.alternatives import with_every_choice

MOST_CURVES = 8
ML_AXIS = "mL (m × length)"  # beside a number, "mL" alone would read as millilitres


def sweep_table(result: study.Sweep, output: Output, show: Display, for_csv: bool = False) -> Table:
    """A row for each point: its inputs, the chosen result, and the usual ones. CSV has each choice's own name."""
    rows = result.rows
    sizes = [len(values) for values in rows.varied.values()]
    columns = []
    for place, (name, values) in enumerate(rows.varied.items()):
        quantity = PARAMETERS[name].quantity
        if quantity is None and not for_csv:
            values = [value_label(name, value) for value in values]
        cells = np.tile(np.repeat(values, prod(sizes[place + 1 :])), prod(sizes[:place]))
        if quantity is None or quantity is units.COUNT:
            columns.append(Column(input_label(name), cells.tolist(), left=quantity is None, csv_name=name))
        else:
            columns.append(show.column(input_label(name), cells, quantity, csv_name=name))
    for name in dict.fromkeys(
        [output.name, usual_output(result.case.given, rows.varied).name, "heat_rate", "tip_temp", "efficiency"]
    ):
        columns.append(show.column(OUTPUTS[name].label, rows.column(name), OUTPUTS[name].quantity, csv_name=name))
        if name == output.name and result.case.names_scheme:
            by_scheme = rows.column(name, by_scheme=True)
            columns.append(show.column(SCHEMES[result.case.scheme].label, by_scheme, output.quantity))
    if len(set(rows.per_width)) > 1:
        columns.append(Column("per width", ["yes" if each else "" for each in rows.per_width]))
    if rows.errors:
        columns.append(Column("error", [rows.errors.get(row, "") for row in range(len(rows))], left=True))
    return Table(columns, "Results of the sweep")


def _by_curve(rows: study.Rows, along: str, values: Array) -> Array:
    """A value for each point, arranged with a row for each curve."""
    grid = values.reshape([len(each) for each in rows.varied.values()])
    return np.moveaxis(grid, list(rows.varied).index(along), -1).reshape(-1, len(rows.varied[along]))


def _x_axis(rows: study.Rows, along: str, axis: str, show: Display) -> tuple[Axis, Array]:
    """The axis, and where each of the varied values lies on it."""
    parameter, values = PARAMETERS[along], rows.varied[along]
    if axis == "mL":
        return Axis(ML_AXIS), _by_curve(rows, along, rows.column("mL"))
    if parameter.quantity:
        return show.axis(parameter.label, parameter.quantity, axis == "log"), show.values(values, parameter.quantity)
    names = [value_label(along, value) for value in values]
    return Axis(parameter.label, categories=names), np.arange(len(names), dtype=float)


def _curve_names(rows: study.Rows, along: str, output: Output, show: Display) -> tuple[list[str], SeriesKind]:
    """The name of each curve, and the kind of them all."""
    family = next((PARAMETERS[name] for name in rows.varied if name != along), None)
    if family is None:
        return [output.label], "curve" if PARAMETERS[along].quantity else "readings"
    return [short_label(family.name, value, show.system) for value in rows.varied[family.name]], "other"


def _present_point(result: study.Sweep, along: str, output: Output, axis: str, show: Display) -> Series:
    """Where the case itself lies."""
    exact, own = solve_exactly(result.case), result.case.value(along)
    quantity, values = PARAMETERS[along].quantity, result.rows.varied[along]
    if axis == "mL":
        x = np.array([exact.mL])
    elif quantity:
        x = show.values([own], quantity)
    elif own in values:
        x = np.array([float(values.index(own))])
    else:
        x = np.array([nan])
    return Series("now", x, show.values([output.of(exact)], output.quantity), "current")


def _chart(result: study.Sweep, along: str, output: Output, axis: str, show: Display) -> Chart:
    rows = result.rows
    ys = _by_curve(rows, along, show.values(rows.column(output.name), output.quantity))
    x_axis, positions = _x_axis(rows, along, axis, show)
    xs = np.broadcast_to(positions, ys.shape)
    names, kind = _curve_names(rows, along, output, show)
    curves, shown = spread(len(names), MOST_CURVES), np.array(spread(ys.shape[1], MOST_POINTS))
    series = []
    for index in curves:
        order = shown[np.argsort(xs[index, shown], kind="stable")]
        series.append(Series(names[index], xs[index, order], ys[index, order], kind, ys.shape[1]))
    if result.case.names_scheme:
        marks = _by_curve(rows, along, show.values(rows.column(output.name, by_scheme=True), output.quantity))
        x, y = (values[curves][:, shown].ravel() for values in (xs, marks))
        series.append(Series(SCHEMES[result.case.scheme].label, x, y, "nodes", marks.size))
    with suppress(NoAnswerError):
        now = _present_point(result, along, output, axis, show)
        if np.fmin.reduce(xs, axis=None) <= now.x[0] <= np.fmax.reduce(xs, axis=None):
            series.append(now)
    return Chart(x_axis, show.axis(output.label, output.quantity), series)


def _extent(result: study.Sweep, output: Output, show: Display) -> Text:
    """The least and the most of the chosen result."""
    values = result.rows.column(output.name)
    if len(result.rows.errors) == len(values):
        return Text("No point of this sweep has an answer.", "warning")
    if np.isnan(values).all():
        return Text(f"This fin has no {output.label}.", "warning")
    least, most = (show.amount(value, output.quantity) for value in (np.nanmin(values), np.nanmax(values)))
    if str(least) == str(most):
        return Text(f"{output.label} stays at {most}", "strong")
    if len(set(result.rows.per_width)) > 1 and output.quantity.for_shape(True) is not output.quantity:
        return Text("Only some of these fins are per metre of width.", "warning")
    return Text(f"{output.label} is from {least._replace(unit='')} to {most}", "strong")


def _changes_ml(rows: study.Rows, along: str) -> bool:
    """Whether mL changes along any curve, so that it can serve as the x axis."""
    values = _by_curve(rows, along, rows.column("mL"))
    return bool((np.fmax.reduce(values, axis=1) > np.fmin.reduce(values, axis=1) * (1 + 1e-9)).any())


def sweep_view(result: study.Sweep, along: str, output: Output, axis: str, show: Display) -> View:
    """One result against the input `along`: as curves, or as bars if that input is a choice."""
    rows, notes = result.rows, []
    if axis == "mL" and not _changes_ml(rows, along):
        axis = "linear"
        notes.append(f"mL does not change with {input_label(along)}, so it is not the x axis.")
    blocks: list[Block] = [_extent(result, output, show)]
    if np.isnan(rows.column(output.name)).all() and len(rows.errors) < len(rows):
        notes.append(f"{output.label}: {output.help}.")
    elif len(rows.varied) == 1 and PARAMETERS[along].choices and axis != "mL":
        table = sweep_table(result, output, show)
        columns = table.columns[: 3 if result.case.names_scheme else 2]
        blocks.append(Table([*columns, bars(np.asarray(columns[1].cells, dtype=float), 16)], table.title))
    elif len(rows.varied) <= 2:
        blocks.append(_chart(result, along, output, axis, show))
        if (curves := len(rows) // len(rows.varied[along])) > MOST_CURVES:
            notes.append(f"The chart shows {len(spread(curves, MOST_CURVES))} of the {curves:,} curves.")
    if len(set(rows.per_width)) > 1:
        wide = joined(name for name in rows.varied["shape"] if SHAPES[name].per_width)
        notes.append(f"These are per metre of width: {wide}.")
    if "base" in rows.varied:
        given = [name for name in result.case.given if isinstance(PARAMETERS[name].when, BaseIs)]
        notes += [f"With {joined(short_label(name, result.case.value(name), show.system) for name in given)}"]
    blocks += [Text(note, "quiet") for note in notes]
    return View(blocks, _notices(result), data=sweep_table(result, output, show, for_csv=True))


def _notices(result: study.Sweep) -> list[Notice]:
    rows, notices = result.rows, list(result.warnings)
    if rows.errors:
        reason = Counter(rows.errors.values()).most_common(1)[0][0]
        notices.insert(0, Notice("no-answer", f"{len(rows.errors):,} of {len(rows):,} points have no answer. {reason}"))
    return notices


def _swept(context: Context) -> tuple[study.Sweep, Output, str, Display]:
    """The sweep that a document's settings describe, its chosen result, its kind of x axis, and its units."""
    vary, output, axis = plan(context.document, context.system)
    result = study.sweep(Case(**with_every_choice(context.document, vary)), vary)
    return result, OUTPUTS[output], axis, Display(context.system, result.per_width)


def _present_value(context: Context, output: Output) -> Text | None:
    """The chosen result of the fin in the form, if it has one."""
    try:
        now = output.of(solve_exactly(context.case))
    except NoAnswerError:
        return None
    if now is None:
        return None
    name = varied_parameter(context.document).name
    own = context.case.value(name)
    amount = context.display.amount(now, output.quantity)
    if name != "material" and (own is None or (name == "fins" and name not in context.case.given)):
        return Text(f"Now: {output.label} {amount}", "strong")
    value = value_label(name, "custom" if own is None else own, context.system)
    return Text(f"Now: {output.label} {amount} with {input_label(name)} {value}", "strong")


def sweep(context: Context) -> View:
    """The Chart view."""
    result, output, axis, show = _swept(context)
    view = sweep_view(result, list(result.rows.varied)[-1], output, axis, show)
    if context.document.setting("sweep.hold") != NONE:
        view = view._replace(blocks=[*view.blocks, Text("Hold is only for Find, and is not used here.", "quiet")])
    if present := _present_value(context, output):
        return view._replace(blocks=[present, *view.blocks[1:]])
    return view


def table(context: Context) -> View:
    """The Table view."""
    result, output, _, show = _swept(context)
    blocks: list[Block] = [_extent(result, output, show), sweep_table(result, output, show)]
    return View(blocks, _notices(result), data=sweep_table(result, output, show, for_csv=True))
