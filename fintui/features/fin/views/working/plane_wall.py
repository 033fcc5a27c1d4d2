"""The derivation of a plane wall, or of any uniform fin whose side loses no heat. It is in T, as the books have it."""

from collections.abc import Iterator

from fintui.blocks.view import Block, Heading, Text
from fintui.blocks.worksheet import CURVATURE, GRADIENT, added, equal, over
from fintui.features.fin.views.working.root import Response
from fintui.features.fin.views.working.steps import Derivation, conditions, found_root, short_conditions, units_of
from fintui.features.fin.views.working.uniform import whole_source
from fintui.features.fin.views.working.worksheet import ExactSheet
from fintui.model.numbers import unsigned_zero
from fintui.model.units import FLUX, TEMPERATURE
from fintui.physics.ends import HeatInput, Held, Insulated


def _source(sheet: ExactSheet) -> str:
    """The symbol of the heat that arises in a unit volume, if any does."""
    if not sheet.fin.sources:
        return ""
    return "g_t" if sheet.fin.sources.absorbed_flux else "g"


def _has_set_flux(sheet: ExactSheet) -> bool:
    return isinstance(sheet.fin.tip, HeatInput) and not isinstance(sheet.fin.tip, Insulated)


def _first_constant(sheet: ExactSheet) -> str:
    """C₁, which is the slope at the root, from the tip's condition."""
    g, root = _source(sheet), sheet.root
    if isinstance(sheet.fin.tip, Held):
        return added([over(f"T_L - {root}", "L"), g and over(f"{g} L", "2 k")])
    if sheet.fin.cooled_tip:
        made = g and f"{g} L (1 + {over('h_{tip} L', '2 k')})"
        return over(added([made, f"h_{{tip}} (T_f - {root})"]), "k + h_{tip} L")
    leaving = added([g and f"{g} L", "-q" if _has_set_flux(sheet) else ""])
    return leaving and over(leaving, "k")


def _response(sheet: ExactSheet) -> Response:
    g = _source(sheet)
    if sheet.fin.cooled_tip:
        offset = f"-{g} A L {over('2 k + h_{tip} L', '2 (k + h_{tip} L)')}" if g else ""
        conductance = over("h_{tip} k A", "k + h_{tip} L")
        return Response(conductance, offset, resistance=f"{over('L', 'k A')} + {over('1', 'h_{tip} A')}")
    if not isinstance(sheet.fin.tip, Held):
        return Response(offset=added(["q A" if _has_set_flux(sheet) else "", g and f"-{g} A L"]))
    offset = g and f"-{over(f'{g} A L', '2')}"
    if sheet.exact.array:  # whose bare wall loses heat to the fluid, and not to the tip
        return Response(over("k A", "L"), added([offset, f"{over('k A', 'L')} (T_f - T_L)"]))
    return Response(over("k A", "L"), offset, resistance=over("L", "k A"), far="T_L")


def _equation(sheet: ExactSheet) -> Iterator[Block]:
    g = _source(sheet)
    if isinstance(sheet.fin.tip, HeatInput):
        sheet.let("q", -sheet.fin.tip.entering, FLUX)
    yield from whole_source(sheet)[1]
    yield Text(f"{'With h = 0, the side loses no heat. ' if sheet.value('p') else ''}k and A are constant, so:")
    yield equal(added([over("d^2T", "dx^2"), g and over(g, "k")]), "0")
    yield from (sheet.given("k"), sheet.given("L"))


def _general(sheet: ExactSheet) -> str:
    g = _source(sheet)
    return added(["C_1 x + C_2", g and f"-{over(f'{g} x^2', '2k')}"])


def _constants(sheet: ExactSheet) -> Iterator[Block]:
    sheet.let("C_1", unsigned_zero(-sheet.value("Q") / (sheet.value("k") * sheet.value("A"))), GRADIENT)
    sheet.let("C_2", sheet.exact.root_temp, TEMPERATURE)
    yield sheet.worked("C_1", _first_constant(sheet))
    yield sheet.stated("C_2", sheet.root)


def _symbols(sheet: ExactSheet) -> Iterator[Block]:
    yield from _equation(sheet)
    yield equal("T", _general(sheet))
    yield from short_conditions(sheet, "T")
    yield from found_root(sheet, _response, with_excess=False)
    yield from _constants(sheet)


def _steps(sheet: ExactSheet) -> Iterator[Block]:
    yield from _equation(sheet)
    yield Heading("General solution")
    yield equal("T", _general(sheet))
    yield from conditions(sheet, "T")
    yield from found_root(sheet, _response, with_excess=False)
    yield Heading("The two constants")
    yield from _constants(sheet)


def _result(sheet: ExactSheet) -> Iterator[Block]:
    exact, units, g = sheet.exact, sheet.units, _source(sheet)
    slope = sheet.value("C_1")
    bend = -sheet.value(g) / (2 * sheet.value("k")) if g else 0.0
    terms = [
        units.number(exact.root_temp, TEMPERATURE),
        f"{units.number(slope, GRADIENT)} x" if slope else "",
        f"{units.number(bend, CURVATURE)} x^2" if bend else "",
    ]
    yield Heading("Profile")
    yield equal("T", added(terms))
    yield Text(f"{units_of(sheet, 'x')} The tip is at {units.words(exact.tip_temp, TEMPERATURE)}.", "quiet")
    yield Heading("Heat loss")
    if slope:
        yield sheet.worked("Q", "-k A C_1")
    else:
        yield sheet.given("Q", "because C1 is 0")


def _peak(sheet: ExactSheet) -> str:
    g = _source(sheet)
    return g and over("k C_1", g)


PLANE_WALL = Derivation(_steps, _symbols, _result, _peak)
