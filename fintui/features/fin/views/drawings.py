"""Describes a fin for drawing: from the side with its temperatures, and in cross-section with its sizes."""

from math import sqrt

import numpy as np

from fintui.blocks.display import Display
from fintui.blocks.drawing import Array, Drawing, DrawnEnd, Form, SectionDrawing
from fintui.features.fin.views.curves import ALONG
from fintui.features.fin.views.drawing_words import (
    amount_label,
    base_end,
    cooled_surface,
    fluid_label,
    in_degrees,
    radiation_label,
    tip_end,
)
from fintui.model import units
from fintui.model.case import Case
from fintui.model.parameters import PARAMETERS
from fintui.model.sections import Disc, Section
from fintui.model.shapes import shape_of
from fintui.physics.fin import Fin
from fintui.solver.exact import Exact


def drawing_of(case: Case, exact: Exact, show: Display) -> Drawing:
    """The fin from the side, with its exact temperatures, its losses and its two ends."""
    fin, count = exact.fin, exact.array.fins if exact.array else 1
    temps = exact.temp(fin.section.length * ALONG)
    coldest, hottest = float(temps.min()), max(float(temps.max()), exact.max_temp)
    if cooled_surface(fin):
        coldest, hottest = min(coldest, fin.fluid_temp), max(hottest, fin.fluid_temp)
    ends = base_end(case, exact, count, show), tip_end(exact, count, show)
    return drawing_with(case, fin, temps, (coldest, hottest), ends, show)


def drawing_with(
    case: Case, fin: Fin, temps: Array, scale: tuple[float, float], ends: tuple[DrawnEnd, DrawnEnd], show: Display
) -> Drawing:
    """The fin with these temperatures at the places `ALONG` it, coloured from the `scale`'s coldest to its hottest."""
    section, wall, (coldest, hottest) = fin.section, fin.wall, scale
    x, excess = section.length * ALONG, temps - fin.fluid_temp
    if hottest - coldest > 1e-9:
        warmth = (temps - coldest) / (hottest - coldest)
    else:
        warmth = np.full_like(x, 0.5)

    perimeter, radiation = section.perimeter(x), fin.sides.radiation
    radiated = perimeter * radiation.flux(excess) if radiation else np.zeros_like(x)
    pitch = ""
    if wall and PARAMETERS["pitch"].applies(case.given) and case.pitch:
        pitch = f"pitch {show.brief(case.pitch, units.LENGTH, 4)}"
    return Drawing(
        x=show.values(x, units.LENGTH),
        outline=_outline(section.outline, x),
        warmth=warmth,
        convected=perimeter * fin.sides.convection.flux(excess),
        radiated=radiated,
        thickness=show.unit(units.LENGTH).from_base(_greatest_thickness(case)),
        form=_form(case),
        name=case.shape,
        fin_count=wall.fins if wall else 1,
        base=ends[0],
        tip=ends[1],
        fluid=fluid_label(fin, show),
        radiation=radiation_label(fin, show),
        extremes=(in_degrees(coldest, show), in_degrees(hottest, show)),
        pitch=pitch,
        generation=amount_label("generation", fin.sources.generation, units.GENERATION, show),
        absorbed=amount_label("absorbed", fin.sources.absorbed_flux, units.FLUX, show),
        contact=amount_label("contact", wall.contact if wall else 0, units.CONTACT_RESISTANCE, show),
        wall_resistance=amount_label("wall R", wall.resistance if wall else 0, units.RESISTANCE, show),
    )


def _outline(section: Section, x: Array) -> Array:
    """The thickness at each x over the greatest. A section is as thick as its area over its perimeter."""
    depth = np.ones_like(x) * section.area(x)
    if section.base_perimeter:
        depth = depth / np.maximum(section.perimeter(x), 1e-30)
    outline: Array = depth / depth.max()
    return outline


def _form(case: Case) -> Form:
    """The kind of cross-section, from the sizes that describe it."""
    shape = shape_of(case.given)
    if isinstance(case.geometry, Disc):
        return "disc"
    if shape.per_width:
        return "wide"
    if not shape.cooled_sides:
        return "slab"
    if "diameter" in shape.needs:
        return "tube" if "thickness" in shape.needs else "round"
    if "width" in shape.needs:
        return "flat" if "thickness" in shape.needs else "square"
    return "unknown"


def _thickness(case: Case) -> float:
    """The size from top to bottom at the base, in m."""
    needs = shape_of(case.given).needs
    for size in ("diameter",) if _form(case) in ("round", "tube") else ("thickness", "width"):
        if size in needs:
            return float(case.value(size))
    return sqrt(case.geometry.base_area)


def _greatest_thickness(case: Case) -> float:
    """The same anywhere along the fin, since a trapezoid may be thickest at its tip."""
    if "tip_thickness" in shape_of(case.given).needs:
        return max(_thickness(case), float(case.tip_thickness))
    return _thickness(case)


def section_of_fin(case: Case, show: Display) -> SectionDrawing:
    """The cross-section at the base, to scale, with its sizes, its area and its perimeter."""
    section, form, height = case.geometry, _form(case), _thickness(case)

    def size(symbol: str, value: float) -> str:
        return f"{symbol} = {show.brief(value, units.LENGTH, 4)}"

    facts: tuple[str, ...] = (f"A = {show.brief(section.base_area, units.AREA, 4)}", size("p", section.base_perimeter))
    note = "" if shape_of(case.given).uniform else "at the base"
    width, core, across, up = height, 0.0, "", ""
    if isinstance(section, Disc):
        core = 2 * section.inner_radius
        width = height = core + 2 * section.length
        across, up = show.brief(width, units.LENGTH, 4), size("t", section.thickness)
        note = f"at the tube, {size('D', core)}"
    elif form == "round":
        across = size("D", width)
    elif form == "tube":
        core, across, up = width - 2 * case.thickness, size("D", width), size("t", case.thickness)
    elif form == "slab":
        facts = (f"A = {show.brief(section.base_area, units.WALL_AREA, 4)}",)
        note = "one face, no sides"
    elif form == "square":
        across = up = size("w", width)
    elif form == "flat":
        width = case.width
        across, up = size("w", width), size("t", height)
    elif form == "wide":
        width, up = 12 * height, size("t", height)
        facts = size("A/w", section.base_area), f"p/w = {section.base_perimeter:.5g}"
        note = f"per unit width, {note}".removesuffix(", ")
    else:
        width, height = _same_rectangle(section)
        note = "any shape with this A and p"
    scale = show.unit(units.LENGTH).from_base
    return SectionDrawing(form, scale(width), scale(height), scale(core), across, up, facts, note)


def _same_rectangle(section: Section) -> tuple[float, float]:
    """The sides of a rectangle with this area and perimeter, or of a square where the perimeter is too short."""
    quarter, area = section.base_perimeter / 4, section.base_area
    width = max(quarter + sqrt(max(quarter**2 - area, 0)), sqrt(area))
    return width, area / width
