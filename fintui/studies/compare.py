"""Several fins side by side, each named by how it differs from the first."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from math import pi, sqrt

from fintui.model import progress
from fintui.model.case import Case
from fintui.model.errors import InputError, NoAnswerError, Notice
from fintui.model.parameters import PARAMETERS, TIPS
from fintui.model.settings import SWEEPABLE
from fintui.model.shapes import SHAPES
from fintui.model.text import quoted
from fintui.model.units import System
from fintui.solver.solution import Result, Solution, require_case, solve


@dataclass(frozen=True, eq=False)
class Comparison(Result):
    names: tuple[str, ...]
    solutions: tuple[Solution, ...]


def difference(case: Case, other: Case, system: System = "si", most: int = 2) -> str:
    """'length 300 mm': what `case` has that `other` does not. Empty if they are the same fin."""
    changed = [
        name
        for name in SWEEPABLE
        if PARAMETERS[name].applies(case.given)
        and (name in case.given or not PARAMETERS[name].follows or name in other.given)
        and case.value(name) is not None
        and case.value(name) != other.value(name)
    ]
    # What a new shape, tip or material brings with it goes without saying.
    implied = (
        {name for name in changed if not PARAMETERS[name].applies(other.given)} if changed[1:] and most < 3 else set()
    )
    implied |= {"k"} if "material" in changed and "k" not in case.given else set()
    parts = [
        str(case.value(name))
        if PARAMETERS[name].choices
        else f"{name} {PARAMETERS[name].show(case.value(name), system, 4)}"
        for name in changed
        if name not in implied
    ]
    return ", ".join(parts[:most]) + (f" +{len(parts) - most}" if parts[most:] else "")


def distinct(names: Iterable[str]) -> list[str]:
    """Equal names get numbers."""
    seen: list[str] = []
    numbered = []
    for name in names:
        seen.append(name)
        numbered.append(name if seen.count(name) == 1 else f"{name} ({seen.count(name)})")
    return numbered


def only_used(case: Case) -> Case:
    return Case(**{name: value for name, value in case.given.items() if PARAMETERS[name].applies(case.given)})


def other_tips(case: Case) -> Iterator[tuple[str, Case]]:
    """A tip's own value is the case's if it has one: else the fluid's temperature, or what the base would lose."""
    if SHAPES[case.shape].sharp:
        raise InputError(
            f"A {case.shape} fin ends in an edge or a point, so it has no tip to vary; choose another shape."
        )
    flux = case.h * (case.base_temp - case.fluid_temp)
    ready = case.replace(**{"tip_temp": case.fluid_temp, "tip_flux": flux, **case.given})
    for tip in TIPS:
        endless_is_possible = SHAPES[case.shape].uniform and not (case.emissivity or case.k_slope)
        if tip != case.tip and (tip != "infinite" or endless_is_possible):
            yield tip, only_used(ready.replace(tip=tip))


def other_sections(case: Case) -> Iterator[tuple[str, Case]]:
    """With the same area at the base. A wide plate can only be tapered."""
    if case.shape == "annular":
        raise InputError("An annular fin has no other section of the same area; keep curves with k to compare others.")
    area = case.geometry.base_area
    sections: dict[str, dict[str, object]] = {shape: {"shape": shape} for shape in SHAPES if SHAPES[shape].per_width}
    if not case.per_width:
        sections = {
            "pin": {"shape": "pin", "diameter": sqrt(4 * area / pi)},
            "square": {"shape": "square", "width": sqrt(area)},
        }
        for ratio in (3, 10):
            sections[f"rectangle {ratio}:1"] = {
                "shape": "rectangle",
                "width": sqrt(area * ratio),
                "thickness": sqrt(area / ratio),
            }
    for name, section in sections.items():
        if name != case.shape:
            yield name, only_used(case.replace(**section))


READY_MADE = {"tips": (other_tips, "tip"), "sections": (other_sections, "shape")}


def compare(case: Case, *others: Case | Mapping[str, Case] | Iterable[Case], of: str | None = None) -> Comparison:
    """Solve `case` and `others`: cases, a list of them, or a dict that names them.

    `of` adds a ready-made set: "tips" for every other tip, or "sections" for others of the same area.
    """
    if of is not None and of not in READY_MADE:
        raise InputError(f"There is no comparison of {quoted(of)}; use tips or sections.")
    if not others and of is None and isinstance(case, list | tuple) and case:
        return compare(*case)
    named = [(str(require_case(case).value(READY_MADE[of][1])) if of else "first", case)]
    for group in others:
        if isinstance(group, Mapping):
            named += [(str(name), require_case(other)) for name, other in group.items()]
        else:
            members = map(require_case, group if isinstance(group, Iterable) else [group])
            named += [(difference(other, case) or "the same", other) for other in members]
    if of is None and named[1:]:
        named[0] = (difference(case, named[1][1]) or "first", case)
    ready = list(READY_MADE[of][0](case)) if of else []
    if len(named) + len(ready) < 2:
        raise InputError("There is only one fin to compare; give another, or compare its tips or sections.")

    solved: list[tuple[str, Solution]] = []
    notices: list[Notice] = []
    for name, fin in progress.track(named + ready, "Solving each fin"):
        try:
            solved.append((name, solve(fin)))
        except NoAnswerError as error:
            if (name, fin) not in ready:
                raise NoAnswerError(f"{name}: {error}") from None
            notices.append(Notice("no-answer", f"{name}: {error}"))
        else:  # the comparison is of exact results, so the mesh's faults do not touch it
            own = solved[-1][1].warnings
            notices += [
                Notice(n.code, f"{name}: {n.message}", n.parameter)
                for n in own
                if n.code not in ("coarse-mesh", "sharp-tip")
            ]
    names, solutions = zip(*solved, strict=True)
    return Comparison(case, all(s.per_width for s in solutions), tuple(notices), tuple(distinct(names)), solutions)
