"""The run that a document describes, solved once for all the views of the Time tab."""

from collections.abc import Callable
from functools import lru_cache
from math import log

from fintui.blocks.display import Display
from fintui.blocks.view import Offer, View
from fintui.features.transient.study.schedule import rounded_limit
from fintui.features.transient.study.transient import Transient, transient
from fintui.kit.context import Context
from fintui.model.case import Case
from fintui.model.entry import Entry
from fintui.model.errors import NoAnswerError, Notice
from fintui.model.materials import MATERIALS
from fintui.model.numbers import brief
from fintui.model.parameters import PARAMETERS
from fintui.physics.build import build_fin
from fintui.solver.newton import starting_excess
from fintui.work.document import BLANK, Document

Builder = Callable[[Transient, Display], View]
_CAPACITY = ("density", "specific_heat")

_solved = lru_cache(maxsize=1)(transient)


def is_about_time(document: Document) -> bool:
    """Whether the work has anything that only a run in time uses."""
    inputs = {"initial_temp", "period"}
    if not {"data.file", "data.pasted"} & document.settings.keys():  # or the heat capacity is there to fit a log
        inputs |= {"specific_heat", "diffusivity"}
    return bool(inputs & document.entries_in_use.keys()) or any(name.startswith("time.") for name in document.settings)


def has_steady_state(case: Case) -> bool:
    """Whether the fin can lose just the heat that it gains. One that cannot has results only in time."""
    fin = build_fin(case)
    if fin.held:
        return True
    try:
        starting_excess(fin)
    except NoAnswerError:
        return False
    return True


def _nearest_material(case: Case) -> str:
    return min(MATERIALS, key=lambda name: abs(log(MATERIALS[name].k / case.value("k"))))


def _guesses(case: Case) -> dict[str, float]:
    """What the heat capacity still needs, from the material whose k is nearest."""
    if "diffusivity" in case.given:
        return {}
    material = MATERIALS[_nearest_material(case)]
    return {name: getattr(material, name) for name in _CAPACITY if case.value(name) is None}


def with_material(document: Document, material: str, keep: tuple[str, ...] = ("k",)) -> Document:
    """The document with this material, and with those of the values to `keep` that were typed."""
    return document.with_changes(
        {"material": Entry(material), **{name: document.entries.get(name, BLANK) for name in keep}}
    )


def _marked_as_guess(view: View, case: Case, names: list[str]) -> View:
    material = _nearest_material(case)
    label = PARAMETERS["material"].choice_label(material)
    what = "heat capacity" if len(names) > 1 else names[0].replace("_", " ")
    notice = Notice("guessed-material", f"No material is chosen, so the {what} is that of {label}.", "material")
    if view.offer:
        return view._replace(notices=[*view.notices, notice])
    offer = Offer(
        lambda work: with_material(work, material, ("k", *_CAPACITY)),
        f"Now Material = {label}, with your k",
        f"accept {label}, or c to choose a material",
    )
    return view._replace(notices=[notice, *view.notices], offer=offer)


def _stable_offer(stable: float) -> Offer:
    step = Entry(brief(rounded_limit(stable), 4), "s")
    return Offer(
        lambda work: work.with_changes({"time.step": step}),
        f"Now Step = {step.written()}",
        f"use a Step of {step.written()}",
    )


def _chosen(result: Transient, guesses: dict[str, float], context: Context) -> dict[str, str]:
    """What stands in each field that is left empty."""
    chosen = {
        "time.duration": brief(result.duration, 6),
        "time.step": brief(result.step, 6),
        "time.times": ",".join(brief(time, 6) for time in result.times.tolist()),
    }
    for name, value in guesses.items():
        chosen[name] = Entry.of(value, PARAMETERS[name].quantity, context.system, 4).text + "?"
    return chosen


def view_of_run(build: Builder, context: Context) -> View:
    """A view of the document's run. A fin with no heat capacity borrows one, and says so."""
    document, guesses = context.document, _guesses(context.case)
    duration, step, times, method = (document.setting(f"time.{key}") for key in ("duration", "step", "times", "method"))
    result = _solved(context.case.replace(**guesses), duration, step, tuple(times or ()), method)
    view = build(result, context.display)._replace(chosen=_chosen(result, guesses, context))
    if result.unstable and result.stable_step:
        view = view._replace(offer=_stable_offer(result.stable_step))
    if guesses:
        return _marked_as_guess(view, context.case, list(guesses))
    return view
