"""The 2-D field: maps of the section, the centre against the surface, and the verdict on one dimension."""

from functools import lru_cache

import numpy as np

from fintui.blocks.display import Display
from fintui.blocks.view import Amount, Array, Axis, Block, Chart, Heatmap, Series, Table, Text, View, chart_table
from fintui.features.field.study.field import Field, field
from fintui.kit.context import Context
from fintui.model import units
from fintui.model.message import advice
from fintui.model.numbers import brief
from fintui.model.outputs import HEAT_LOSS, OUTPUTS, TIP_T
from fintui.model.shapes import SHAPES
from fintui.solver.notices import THICK_BIOT

GOOD_ENOUGH = 0.01
DEVIATION, CENTRE_TO_SURFACE = "T − average", "centre − surface"

_solved = lru_cache(maxsize=1)(field)


def _across(result: Field) -> str:
    return SHAPES[result.case.shape].across


def _mirrored(values: Array, sign: int = 1) -> Array:
    """Both halves of the section, along the last axis."""
    return np.concatenate([sign * values[..., :0:-1], values], axis=-1)


def verdict(result: Field) -> Text:
    """One sentence on whether one dimension is enough."""
    error = result.error_1d
    if error is None:
        return Text("No heat enters the base, in 1-D or in 2-D.", "strong")
    uncertainty = max(result.estimated_error, 1e-7)
    hidden = result.max_temp - result.max_temp_1d  # a source can leave the heat loss right, and not the peak
    heated = result.case.generation or result.case.absorbed_flux
    if heated and abs(error) <= GOOD_ENOUGH and hidden > GOOD_ENOUGH * np.ptp(result.temp) > 1e-9:
        return Text("1-D gives the heat loss, but not Highest T.", "warning")
    if abs(error) <= uncertainty:
        return Text(f"1-D and 2-D agree to within {brief(100 * uncertainty, 1)} %.", "good")
    digits = 1 if abs(error) < 0.001 else 2
    way = "high" if error > 0 else "low"
    words = f"{brief(100 * abs(error), digits)} % too {way}"
    if abs(error) <= GOOD_ENOUGH:
        return Text(f"1-D is enough: its heat loss is {words}.", "good")
    return Text(f"The 1-D heat loss is {words}.", "warning")


def _advice(result: Field, show: Display) -> list[Text]:
    if abs(result.error_1d or 0) <= max(GOOD_ENOUGH, result.estimated_error):
        return []
    return [Text(advice(f"Use the 2-D result: {show.amount(result.heat_rate, units.POWER, _digits(result))}."))]


def _deviation(result: Field) -> Array:
    return result.temp - result.mean_temp[:, None]


def field_table(result: Field, show: Display) -> Table:
    """A row for each node of the 2-D mesh."""
    along, across = np.meshgrid(result.x, result.y, indexing="ij")
    columns = [
        show.column("x", along.ravel(), units.LENGTH),
        show.column(_across(result), across.ravel(), units.LENGTH),
        show.column("T", result.temp.ravel(), units.TEMPERATURE),
        show.column(DEVIATION, _deviation(result).ravel(), units.TEMPERATURE_DIFFERENCE, csv_name="T less mean"),
    ]
    return Table(columns, "The 2-D field")


def map_view(result: Field, show: Display, from_average: bool = False) -> View:
    """A map of the section: its temperature, or with `from_average` how far that is from the average at each x."""
    if from_average:
        name, quantity, values = DEVIATION, units.TEMPERATURE_DIFFERENCE, _deviation(result)
        answer = Text(f"T is at most {show.amount(np.abs(values).max(), quantity, 2)} from the average.", "strong")
        details = [Text("The average is across the fin, at the same x.", "quiet")]
    else:
        name, quantity, values = "T", units.TEMPERATURE, result.temp
        answer, details = verdict(result), _advice(result, show)
    heatmap = Heatmap(
        show.axis("x", units.LENGTH),
        show.axis(_across(result), units.LENGTH)._replace(mirrored=_across(result) == "r"),
        show.axis(name, quantity),
        show.values(result.x, units.LENGTH),
        show.values(_mirrored(result.y, -1), units.LENGTH),
        show.values(_mirrored(values).T, quantity),
    )
    return View([answer, heatmap, *details], result.warnings, data=field_table(result, show))


def core_view(result: Field, show: Display) -> View:
    """How much warmer the centre is than the surface, and at the cursor the profile from the centre outward."""
    kelvin, x = units.TEMPERATURE_DIFFERENCE, show.values(result.x, units.LENGTH)
    gaps, peak = result.temp[:, 0] - result.temp[:, -1], show.unit(units.LENGTH).from_base(result.max_core_to_surface_x)

    def section(at: float | None) -> Chart:
        if at is None:
            at = peak
        temps = np.array([np.interp(at, x, layer) for layer in result.temp.T])
        curve = Series("", show.values(result.y, units.LENGTH), show.values(temps, units.TEMPERATURE))
        name = f"T at {brief(at, 3)} {show.unit(units.LENGTH).symbol}"
        return Chart(show.axis(_across(result), units.LENGTH), show.axis(name, units.TEMPERATURE), [curve])

    def probe(at: float) -> str:
        return str(show.amount(float(np.interp(at, x, gaps)), kelvin, 3))

    axis = Axis(CENTRE_TO_SURFACE, show.unit(kelvin).symbol)
    chart = Chart(
        show.axis("x", units.LENGTH), axis, [Series("", x, show.values(gaps, kelvin))], probe=probe, at_cursor=section
    )
    where = show.brief(result.max_core_to_surface_x, units.LENGTH, 3)
    most = show.amount(result.max_core_to_surface, kelvin, 2)
    answer = Text(f"Largest {CENTRE_TO_SURFACE}: {most} at x = {where}", "strong")
    csv_name = "axis less surface" if _across(result) == "r" else "middle less surface"  # which programs rely on
    data = chart_table(chart._replace(y=axis._replace(name=csv_name), series=[chart.series[0]._replace(name=csv_name)]))
    return View([answer, chart], result.warnings, data=data)


def _both_ways(result: Field, show: Display) -> Table:
    kelvin = units.TEMPERATURE_DIFFERENCE
    rows = [
        (
            HEAT_LOSS,
            *(show.amount(q, units.POWER, _digits(result)) for q in (result.heat_rate_1d, result.heat_rate)),
            show.amount(result.error_1d, units.PERCENT, 2, True),
        ),
    ]
    temps = {TIP_T: (result.tip_temp_1d, result.tip_temp)}
    if result.case.generation or result.case.absorbed_flux:
        temps[OUTPUTS["max_temp"].label] = result.max_temp_1d, result.max_temp
    if result.probe_temp_1d is not None and result.probe_temp is not None:
        temps[OUTPUTS["probe_temp"].label] = result.probe_temp_1d, result.probe_temp
    for label, (in_1d, in_2d) in temps.items():
        both = (show.amount(temp, units.TEMPERATURE) for temp in (in_1d, in_2d))
        rows.append((label, *both, show.amount(in_1d - in_2d, kelvin, 2, True)))
    table = Table.of_rows(["", "1-D", "2-D", "1-D error"], rows, "The 1-D and 2-D results compared")
    *results, errors = table.columns
    return table._replace(columns=[*results, errors._replace(csv_name="1-D's error")])


def _biot(result: Field) -> Text:
    return Text(f"Biot = {Amount(result.biot, '', 2)}. The usual limit for 1-D is {THICK_BIOT}.")


def _accuracy(result: Field) -> Text:
    return Text(
        f"The 2-D heat loss is extrapolated from meshes of up to {len(result.x)} × {len(result.y)} nodes. "
        f"Its error is about {brief(100 * result.estimated_error, 1)} %. "
        "In 2-D, T at the tip or at a probe is the average across the fin.",
        "quiet",
    )


def verdict_view(result: Field, show: Display) -> View:
    """The 1-D results beside the 2-D ones, and how far the 2-D ones can be trusted."""
    most = show.amount(abs(result.max_core_to_surface), units.TEMPERATURE_DIFFERENCE, 2)
    blocks: list[Block] = [verdict(result), *_advice(result, show), _both_ways(result, show), _biot(result)]
    blocks += [Text(f"The centre and the surface differ by at most {most}."), _accuracy(result)]
    return View(blocks, result.warnings)


def _digits(result: Field) -> int:
    return 6 if abs(result.heat_rate) >= 1000 else 5


def temperature(context: Context) -> View:
    """The Map view."""
    return map_view(_solved(context.case), context.display)


def deviation(context: Context) -> View:
    """The view "T − average"."""
    return map_view(_solved(context.case), context.display, from_average=True)


def core(context: Context) -> View:
    """The Centre view."""
    return core_view(_solved(context.case), context.display)


def comparison(context: Context) -> View:
    """The view "1-D or 2-D"."""
    return verdict_view(_solved(context.case), context.display)


def map_and_verdict(context: Context) -> View:
    """The Map view: whether 1-D is enough, the map, and the results both ways."""
    result, show = _solved(context.case), context.display
    view = map_view(result, show)
    answer, heatmap, *_ = view.blocks  # the table has the result that the advice gives
    notes = [note._replace(optional=True) for note in (_biot(result), _accuracy(result))]
    return view._replace(blocks=[answer, _both_ways(result, show), heatmap, *notes])


def lines(context: Context) -> View:
    """The Lines view: the centre against the surface, and each of them against the average."""
    result, show = _solved(context.case), context.display
    view, kelvin = core_view(result, show), units.TEMPERATURE_DIFFERENCE
    x, gaps = show.values(result.x, units.LENGTH), show.values(_deviation(result), kelvin)
    series = [Series("centre", x, gaps[:, 0]), Series("surface", x, gaps[:, -1], "other")]
    chart = Chart(show.axis("x", units.LENGTH), show.axis(DEVIATION, kelvin), series)
    return view.then(View([chart], data=chart_table(chart)), "Against the average at each x")._replace(wide=True)
