"""Fitted values with their intervals: in a line, in a table, and as an offer to use them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from fintui.blocks.display import Display
from fintui.blocks.view import DASH, Amount, Offer, Table, Text, offer_to_set
from fintui.model import units
from fintui.model.entry import Entry
from fintui.model.numbers import brief
from fintui.model.parameters import PARAMETERS

if TYPE_CHECKING:  # its libraries load only when a fit is asked for
    from fintui.features.lab.study.least_squares import Estimate


def _parts(name: str, estimate: Estimate, show: Display) -> tuple[str, Amount, str]:
    """A fitted input's label, its value, and its interval, which is empty if it has none."""
    parameter = PARAMETERS[name]
    assert parameter.quantity
    unit = show.unit(parameter.quantity)
    ends = [brief(unit.from_base(end), 4) for end in (estimate.low, estimate.high) if end is not None]
    return parameter.label, show.amount(estimate.value, parameter.quantity), " to ".join(ends)


def estimate_lines(fitted: Mapping[str, Estimate], show: Display) -> list[Text]:
    """A line for each value."""
    lines = []
    for label, value, interval in (_parts(name, estimate, show) for name, estimate in fitted.items()):
        aside = f" (95 % interval {interval})" if interval else ""
        lines.append(Text(f"{label} = {value}{aside}", "strong"))
    return lines


def estimates_table(fitted: Mapping[str, Estimate], show: Display) -> Table:
    """A row for each value."""
    parts = [_parts(name, estimate, show) for name, estimate in fitted.items()]
    rows = [(label, value, interval or DASH) for label, value, interval in parts]
    return Table.of_rows(["", "fitted", "95 % interval"], rows, "Fitted values")


def estimates_data(fitted: Mapping[str, Estimate], show: Display) -> Table:
    """The values and their intervals as bare numbers, for CSV."""
    rows = []
    for name, estimate in fitted.items():
        quantity = PARAMETERS[name].quantity or units.NUMBER
        numbers = [show.amount(number, quantity).value for number in (estimate.value, estimate.low, estimate.high)]
        rows.append((name, *numbers, show.unit(quantity).symbol))
    return Table.of_rows(["parameter", "value", "low", "high", "unit"], rows)


def offer_of(fitted: Mapping[str, Estimate], show: Display) -> Offer:
    """An offer to put the values in the form."""
    return offer_to_set(
        {name: Entry.of(one.value, PARAMETERS[name].quantity, show.system, 5) for name, one in fitted.items()}
    )
