"""The derivation of a uniform fin whose side loses heat."""

from collections.abc import Iterator

from fintui.blocks.view import Block, Heading, Text
from fintui.blocks.worksheet import added, equal
from fintui.features.fin.views.working.constants import heated_constants, uniform_constants
from fintui.features.fin.views.working.ends import HEATED_TIPS, ClosedTip, tip_formulas
from fintui.features.fin.views.working.root import Response
from fintui.features.fin.views.working.steps import (
    SLOPE,
    Derivation,
    conditions,
    found_root,
    parameters,
    short_conditions,
    units_of,
)
from fintui.features.fin.views.working.worksheet import ExactSheet
from fintui.model.units import GENERATION, PER_LENGTH, TEMPERATURE, TEMPERATURE_DIFFERENCE


def whole_source(sheet: ExactSheet) -> tuple[str, list[Block]]:
    """The symbol of the heat that arises in a unit volume of a uniform fin, and the working that it needs."""
    sources, section = sheet.fin.sources, sheet.fin.section
    if not sources.absorbed_flux:
        return "g", []
    sheet.let("g_t", sources.heat(1.0, section.base_perimeter / section.base_area), GENERATION)
    formula = sheet.worked("g_t", added(["g" if sources.generation else "", r"\frac{q_a p}{A}"]))
    return "g_t", [Text("The absorbed flux acts as generation does. The total for a unit volume is:"), formula]


def _level(sheet: ExactSheet) -> float:
    """θ_p, at which the side would lose just the heat that arises."""
    fin = sheet.fin
    return fin.sources.heat(fin.section.base_area / fin.section.base_perimeter, 1.0) / fin.sides.convection.h


def _closed_tip(sheet: ExactSheet) -> ClosedTip:
    if sheet.fin.sources:
        return HEATED_TIPS[type(sheet.fin.tip)]
    return tip_formulas(sheet.fin).closed


def _constants(sheet: ExactSheet) -> tuple[float, float]:
    if sheet.fin.sources:
        return heated_constants(sheet.exact, _level(sheet))
    return uniform_constants(sheet.exact)


def _numbers(sheet: ExactSheet) -> Iterator[Block]:
    yield from parameters(sheet)
    if sheet.fin.sources:
        source, working = whole_source(sheet)
        sheet.let("θ_p", _level(sheet), TEMPERATURE_DIFFERENCE)
        yield from working
        yield Text("At θ = θ_p, the side would lose just the heat that arises:")
        yield sheet.worked("θ_p", rf"\frac{{{source} A}}{{h p}}")


def _response(sheet: ExactSheet) -> Response:
    return Response(rf"\sqrt{{hpkA}} {tip_formulas(sheet.fin).conductance}".strip(), _closed_tip(sheet).offset)


def _symbols(sheet: ExactSheet) -> Iterator[Block]:
    yield equal("θ", "T - T_f")
    yield from _numbers(sheet)
    yield from short_conditions(sheet)
    yield from found_root(sheet, _response)


def _steps(sheet: ExactSheet) -> Iterator[Block]:
    heated, (first, second) = bool(sheet.fin.sources), _constants(sheet)
    sheet.let("C_1", first, TEMPERATURE_DIFFERENCE)
    sheet.let("C_2", second, TEMPERATURE_DIFFERENCE)
    yield Text("Let θ = T − T_f. A is constant, so the balance is:")
    yield equal(rf"\frac{{d^2θ}}{{dx^2}} - m^2 {'(θ - θ_p)' if heated else 'θ'}", "0")
    yield from _numbers(sheet)
    yield Heading("General solution")
    yield equal("θ", added(["C_1 e^{mx} + C_2 e^{-mx}", "θ_p" if heated else ""]))
    yield from conditions(sheet)
    yield from found_root(sheet, _response)
    yield Heading("The two constants")
    formula = sheet.at_root(_closed_tip(sheet).first_constant) if first else ""
    yield sheet.stated("C_1", formula)
    yield sheet.stated("C_2", added([sheet.root_excess, "-θ_p" if heated else "", "-C_1"]))


def _result(sheet: ExactSheet) -> Iterator[Block]:
    exact, units, tip = sheet.exact, sheet.units, _closed_tip(sheet)
    first, second = _constants(sheet)
    m, level = units.number(exact.m, PER_LENGTH), _level(sheet)
    terms = [
        units.number(sheet.fin.fluid_temp, TEMPERATURE),
        units.number(level, TEMPERATURE_DIFFERENCE) if level else "",
        f"{units.number(first, TEMPERATURE_DIFFERENCE)} e^{{{m} x}}" if first else "",
        f"{units.number(second, TEMPERATURE_DIFFERENCE)} e^{{-{m} x}}" if second else "",
    ]
    yield Heading("Profile")
    yield equal("θ", sheet.at_root(tip.profile))
    yield equal("T", added(terms))
    yield Text(f"{units_of(sheet, 'x')} The tip is at {units.words(exact.tip_temp, TEMPERATURE)}.", "quiet")
    yield Heading("Heat loss")
    *sides, value = sheet.stated("Q", f"-kA {SLOPE}(0)").sides
    yield equal(*sides, rf"\sqrt{{hpkA}} {sheet.at_root(tip.heat_rate)}", value)


def _peak(sheet: ExactSheet) -> str:
    """Unless C1 is too small to print. A report shows the constants only as the numbers of the profile."""
    if _constants(sheet)[0] and "C_1" in sheet.shown:
        return r"\frac{ln(C_2/C_1)}{2m}"
    return ""


UNIFORM = Derivation(_steps, _symbols, _result, _peak)
