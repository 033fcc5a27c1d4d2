"""The answer of a search for the input that gives a wanted result."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from fintui.blocks.display import Display
from fintui.blocks.view import Amount, Block, Offer, Table, Text, View, offer_to_set
from fintui.features.design.study.sweep_plan import chosen_output, varied_parameter
from fintui.features.fin.study.compare import NamedFin
from fintui.features.fin.views.compare import comparison_table
from fintui.kit.context import Context
from fintui.model import units
from fintui.model.entry import Entry
from fintui.model.errors import NoAnswerError
from fintui.model.outputs import OUTPUTS
from fintui.model.parameters import PARAMETERS
from fintui.model.schemes import SCHEMES
from fintui.model.units import Quantity, System
from fintui.solver.exact import solve_exactly
from fintui.work.document import BLANK

if TYPE_CHECKING:  # it brings scipy.optimize, which is not needed until there is a target
    from fintui.features.design.study.find import Found


def _against_present(value: float, present: float, quantity: Quantity, show: Display) -> Text:
    share = ""
    if quantity is units.TEMPERATURE:
        step = show.brief(abs(value - present), units.TEMPERATURE_DIFFERENCE, 4)
    else:
        step = show.brief(abs(value - present), quantity, 4)
        if present:
            share = f" ({Amount(100 * (value / present - 1), '%', 3, signed=True)})"
    way = "more" if value >= present else "less"
    return Text(f"That is {step} {way} than the current {show.brief(present, quantity, 6)}{share}.")


def _lengths_held(result: Found) -> list[str]:
    """The input that was adjusted to keep the volume, if one was."""
    if not result.hold:
        return []
    return ["length" if PARAMETERS["length"].applies(result.case.given) else "outer_diameter"]


def _offer(result: Found, system: System) -> Offer:
    """An offer to make the fin in the form the one that was found. What had to give way is removed."""
    found, changes = result.solution.case, {}
    for name in (result.parameter, *_lengths_held(result)):
        quantity = PARAMETERS[name].quantity
        changes[name] = Entry.of(found.value(name), quantity, system, 10 if quantity is units.COUNT else 6)
    removed = dict.fromkeys(result.case.given.keys() - found.given.keys(), BLANK)
    return Offer(lambda document: document.with_changes(removed | changes), offer_to_set(changes).message)


def found_view(result: Found, show: Display, compared: bool = True) -> View:
    """The value that was found and what it gives, `compared` with the case's own."""
    parameter, output, case = PARAMETERS[result.parameter], OUTPUTS[result.output], result.case
    quantity, solution = parameter.quantity, result.solution
    assert quantity
    whole = quantity is units.COUNT
    answer = show.amount(result.value, quantity)
    reached = show.amount(output.of(solution.exact), output.quantity)
    value = str(result.value) if whole else str(answer)
    blocks: list[Block] = [Text(f"{parameter.label} = {value} gives {output.label} = {reached}", "strong")]
    numbers = [(parameter.name, answer), (output.name, reached)]
    if result.goal:
        blocks.append(Text(f"This is the {result.goal}imum of {output.label}."))
    elif whole:
        blocks.append(Text(f"It is the first whole number that reaches {show.brief(result.target, output.quantity)}."))
    if case.names_scheme:
        by_scheme = show.amount(output.of(solution), output.quantity)
        blocks.append(Text(f"With {SCHEMES[case.scheme].on(case.cells)}, it gives {by_scheme}."))
    fins = [NamedFin("found", solution.case, solution.exact)]
    present = case.value(parameter.name)
    if compared and present is not None:
        blocks.append(_against_present(result.value, present, quantity, show))
        with suppress(NoAnswerError):
            fins.insert(0, NamedFin("now", case, solve_exactly(case)))
    for name in _lengths_held(result):
        length, ml = show.amount(solution.case.value(name), units.LENGTH), Amount(solution.exact.mL, "", 5)
        blocks.append(Text(f"{PARAMETERS[name].label} = {length} keeps the volume; mL = {ml}."))
        numbers.append((name, length))
    if parameter.name not in ("fins", "wall_area", "probe"):  # the table could show no change
        blocks.append(comparison_table(fins, show.system))
    return View(blocks, result.warnings, data=Table.of_rows(["", "value"], numbers), offer=_offer(result, show.system))


def search(context: Context) -> View:
    """The Find view."""
    document = context.document
    if document.settings.get("sweep.target", BLANK).blank:
        varied = varied_parameter(document, numeric=True)
        output = chosen_output(document, [varied.name])
        return View(
            [
                Text(f"Which {varied.label} gives the {output.label} you want?", "strong"),
                Text("Type the value that you want in Target."),
                Text("Examples: 50, max, min, 2x (double), kept"),
                Text(""),
                Text("The word kept means the result of the last curve that you kept.", "quiet"),
                Text("For the best fin with the same metal, set Hold to volume and Target to max.", "quiet"),
            ]
        )
    from fintui.features.design.study.find import OutOfReachError, find_from_settings

    try:
        return found_view(find_from_settings(document), context.display)
    except OutOfReachError as error:
        raise NoAnswerError(error.words(context.system)) from None
