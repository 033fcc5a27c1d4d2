"""Ångström's method: the result, the waves that it used, and the working."""

from __future__ import annotations

from math import log
from typing import TYPE_CHECKING

from fintui.blocks.display import Display
from fintui.blocks.view import Block, Chart, Column, Heading, Series, Table, Text, View, spread
from fintui.blocks.worksheet import WorkingUnits, bare, equal, over, remark
from fintui.features.lab.views.data_preview import shortened
from fintui.features.lab.views.estimates import estimate_lines, estimates_data, offer_of
from fintui.features.lab.views.traces import LONGEST_NAME, MOST_DRAWN, POINTS
from fintui.model import units
from fintui.model.numbers import brief
from fintui.model.text import counted

if TYPE_CHECKING:
    from fintui.features.lab.study.logs.angstrom import Angstrom

BEYOND = 2.5  # times 1/a. The wave that comes back from a tip this far away is e⁻⁵ of the one that goes there


def _headline(result: Angstrom, show: Display) -> list[Text]:
    if show.system == "si":
        unit = units.DIFFUSIVITY.units["mm²/s"]
    else:
        unit = show.unit(units.DIFFUSIVITY)
    found = result.fitted["diffusivity"]
    value, low, high = (brief(unit.from_base(number or 0.0), 4) for number in (found.value, found.low, found.high))
    lines = [Text(f"α = {value} {unit.symbol} (95 % interval {low} to {high})", "strong")]
    if result.k is None:
        return [*lines, Text("For k, give a material, or a density and specific heat.", "quiet")]
    lines += estimate_lines({"k": result.fitted["k"]}, show)
    if "density" not in result.case or "specific_heat" not in result.case:
        lines.append(Text(f"This k takes the bar to be {result.case['material']}.", "quiet"))
    return lines


def _chart(result: Angstrom, show: Display) -> Chart:
    swings = result.readings
    rows = spread(len(swings.time), POINTS)
    time, temps = show.values(swings.time[rows], units.TIME), show.values(swings.temp[rows], units.TEMPERATURE)
    series = [
        Series(shortened(result.sensors[index].name, LONGEST_NAME), time, temps[:, index], "other", len(swings.time))
        for index in spread(len(result.sensors), MOST_DRAWN)
    ]
    start, end = show.values([result.start, result.end], units.TIME).tolist()
    return Chart(show.axis("t", units.TIME), show.axis("T", units.TEMPERATURE), series, band=(start, end))


def _table(result: Angstrom, show: Display) -> Table:
    sensors = result.sensors
    columns = [
        Column("sensor", [sensor.name for sensor in sensors], left=True),
        show.column("x", [sensor.x for sensor in sensors], units.LENGTH),
        show.column("amplitude", [sensor.amplitude for sensor in sensors], units.TEMPERATURE_DIFFERENCE, 4),
        show.column("lag", [sensor.lag for sensor in sensors], units.TIME, 4),
    ]
    return Table(columns, "The wave at each sensor").lined_up()


def _working(result: Angstrom, work: WorkingUnits) -> list[Block]:
    period = bare(result.period)
    decay, delay = (work.measure(slope, units.PER_LENGTH) for slope in (result.decay, result.delay))
    blocks: list[Block] = [
        Heading("Ångström's method"),
        Text(
            "Along the bar, the amplitude A falls at the rate a, and the lag Δt grows at the rate b. P is the period."
        ),
    ]
    if len(result.sensors) == 2:
        near, far = result.sensors
        gap = work.number(abs(far.x - near.x), units.LENGTH)
        ratio = bare(near.amplitude / far.amplitude)
        blocks += [
            equal("a", over(remark("ln") + "(A_1/A_2)", "Δx"), over(remark("ln") + f"({ratio})", gap), decay),
            equal("b", over("2π Δt", "P Δx"), over(f"2π × {bare(far.lag)}", f"{period} × {gap}"), delay),
        ]
    else:
        first = result.sensors[0]
        columns = [
            Column(
                "Δx", [work.value(abs(s.x - first.x), units.LENGTH) for s in result.sensors], work.symbol(units.LENGTH)
            ),
            Column("ln(A₁/A)", [log(first.amplitude / s.amplitude) for s in result.sensors], digits=4),
            Column("2π Δt/P", [s.phase for s in result.sensors], digits=4),
        ]
        blocks.append(Table(columns, "The decay and the lag along the bar").lined_up())
        blocks.append(Text("a and b are the slopes of the best lines through those columns:"))
        blocks += [equal("a", decay), equal("b", delay)]
    slopes = " × ".join(work.number(slope, units.PER_LENGTH) for slope in (result.decay, result.delay))
    area = work.value(result.diffusivity, units.AREA)  # each second, since the period is in seconds
    each_second = bare(area) + remark(f" {work.symbol(units.AREA)}/s")
    blocks += [
        Text("With more heat loss, a rises and b falls, but their product stays the same:"),
        equal("α", over("π", "P a b"), over("π", f"{period} × {slopes}"), each_second),
    ]
    if result.k is not None:
        diffusivity = work.value(result.diffusivity, units.DIFFUSIVITY)
        capacity = work.value(result.k, units.CONDUCTIVITY) / diffusivity
        if work.system == "us":
            blocks.append(equal("α", work.measure(result.diffusivity, units.DIFFUSIVITY)))
        product = f"{bare(diffusivity)} × {bare(capacity)}"
        blocks.append(equal("k", "α ρ c", product, work.measure(result.k, units.CONDUCTIVITY)))
    return blocks


def waves_view(result: Angstrom, show: Display) -> View:
    """The diffusivity and k, the log with the periods that were used, each sensor's wave, and the working."""
    show = show._replace(per_width=False)
    start, end = (show.brief(time, units.TIME, 4) for time in (result.start, result.end))
    beyond = show.brief(BEYOND / result.decay, units.LENGTH, 2)
    remarks = [
        f"Used {counted(result.periods, 'whole period')}, from {start} to {end}, and allowed for drift and harmonics.",
        "The interval is from the scatter between periods and between sensors. "
        "An error of 1 % in the distance adds 2 % to it.",
        f"The bar must go on for {beyond} or more past the last sensor. On a shorter one, fit k over time.",
        *result.readings.account,
    ]
    period = Text(f"Period {show.brief(result.period, units.TIME, 4)} · {result.periods} periods used, as marked")
    blocks: list[Block] = [*_headline(result, show), _chart(result, show), period, _table(result, show)]
    blocks += [*_working(result, WorkingUnits(show.system)), Text(""), *(Text(line, "quiet") for line in remarks)]
    wanted = "diffusivity" if result.k is None else "k"
    offer = offer_of({wanted: result.fitted[wanted]}, show)
    return View(blocks, result.warnings, data=_data(result, show), offer=offer)


def _data(result: Angstrom, show: Display) -> Table:
    """Every number of the result, one to a row, for CSV."""
    found = estimates_data(result.fitted, show)
    rows = list(zip(*(column.cells for column in found.columns), strict=True))
    more = [("period", result.period, units.TIME)]
    for number, sensor in enumerate(result.sensors, 1):
        more += [
            (f"x_{number}", sensor.x, units.LENGTH),
            (f"amplitude_{number}", sensor.amplitude, units.TEMPERATURE_DIFFERENCE),
            (f"lag_{number}", sensor.lag, units.TIME),
        ]
    rows += [(name, show.amount(value, kind).value, None, None, show.unit(kind).symbol) for name, value, kind in more]
    return Table.of_rows([column.name for column in found.columns], rows)
