"""Every study takes any mixture of inputs, or refuses one by name. None ignores an input in silence."""

import json

import numpy as np
import pytest

import fintui
from fintui.features.design.study.sweep_plan import plan
from fintui.features.fin.study.assumptions import assumptions
from fintui.kit.catalog import build
from fintui.kit.context import Context
from fintui.model.outputs import OUTPUTS
from fintui.model.parameter import Entry
from fintui.model.parameters import FITTINGS, PARAMETERS
from fintui.model.varying import variables
from fintui.registry import VIEWS
from fintui.render.data import plain_data
from fintui.render.terminal.page import Page
from fintui.render.terminal.theme import Theme
from fintui.work.document import Document, with_measurements
from tests.support.fins import ROD
from tests.support.strategies import random_problem
from tests.support.words import AVOIDED, words_of

MODULES = ("find", "sweep", "rank", "compare", "fit", "air", "field", "assumptions", "mesh", "schemes")
STUDY_VIEWS = [
    name
    for name, view in VIEWS.items()
    if view.home.split(":")[0].replace(".views", "").split(".")[-1] in MODULES and name != "sweep.table"
]
WALL = fintui.Case(shape="slab", length=0.02, k=0.5, generation=1e6, base_temp=100, tip="temperature", tip_temp=200)
SPECIAL = [
    WALL,
    WALL.replace(base="adiabatic", base_temp=None),
    ROD.replace(length=None, tip="infinite", probe=0.05),
    ROD.replace(length=None, tip="infinite", base_temp=None, base_power=3),
    ROD.replace(shape="annular", length=None, outer_diameter=0.03, thickness=0.001, pitch=0.004),
    ROD.replace(shape="cone", slant="yes", fins=12, wall_area=0.01, base_temp=None, base_flux=3000),
    ROD.replace(shape="triangular", diameter=None, thickness=0.004, h=0, absorbed_flux=600),
]
CASES = [*SPECIAL, *range(16)]


def case_of(each):
    return random_problem(each) if isinstance(each, int) else each


def readings_of(case):
    x = case.value("length") * np.linspace(0.05, 0.95, 6)
    return x.tolist(), fintui.solve(case).exact.temp(x).tolist()


def assert_named(error):
    """A refusal says which input or result is the cause, and then what to do."""
    labels = [each.label.lower() for each in (*PARAMETERS.values(), *OUTPUTS.values())]
    words = str(error).lower()
    assert any(label in words for label in labels if len(label) > 2) or getattr(error, "parameter", None), error
    assert "; " in words or ". " in words, error


@pytest.mark.parametrize("each", CASES, ids=range(len(CASES)))
def test_every_view_gives_a_result_or_a_named_refusal(each):
    case, rng = case_of(each), np.random.default_rng(CASES.index(each))
    usable = variables(case.given, numeric=True)
    settings = {
        "sweep.vary": rng.choice(list(usable)),
        "sweep.output": rng.choice(list(OUTPUTS)),
        "sweep.family": rng.choice(["none", "base", "shape", "tip", *usable]),
        "sweep.target": rng.choice(["max", "min", "1.05x"]),
        "sweep.hold": rng.choice(["none", "volume"]),
        "sweep.points": 4,
        "lab.fit": rng.choice([name for name in FITTINGS if name in usable]),
    }
    document = with_measurements(Document.of(case), *readings_of(case), "made up")
    document = document.with_changes({name: Entry(str(value)) for name, value in settings.items()})
    built = 0
    for name in STUDY_VIEWS:
        try:
            view = build(name, Context(document, str(rng.choice(["si", "us"]))))
        except (fintui.InputError, fintui.NoAnswerError) as error:
            assert_named(error)
            continue
        built += 1
        assert list(Page(view, 51, None, Theme("none", False)).lines())
        assert [
            words for words in words_of(view._replace(notices=())) if AVOIDED.search(words) and ";" not in words
        ] == []
        if view.offer:
            assert not view.offer.apply(document).checked.problems, name
    assert built >= 7


@pytest.mark.parametrize("each", CASES, ids=range(len(CASES)))
def test_the_automatic_range_of_any_input_has_answers(each):
    case = case_of(each)
    document = Document.of(case)
    takes_any = case.tip != "infinite" and case.value("h")  # the others cannot have a source, or a set power
    for name in variables(document.checked.values, numeric=True):
        values = plan(document.with_changes({"sweep.vary": Entry(name)}), "si").vary[name]
        assert len(set(values)) >= 10, name
        if name in NEW and takes_any:
            assert not fintui.sweep(document.case, {name: [values[0], values[-1]]}).rows.errors, name


@pytest.mark.parametrize("name", ["shape", "base", "tip"])
def test_every_choice_can_be_swept_on_an_array(name):
    document = Document.of(ROD.replace(fins=9, pitch=0.03)).with_changes({"sweep.vary": Entry(name)})
    view = build("sweep.table", Context(document, "si"))
    assert view.table.columns[0].cells == list(PARAMETERS[name].choices)
    assert "no-answer" not in [notice.code for notice in view.notices]


# For each input: a fin, and the changes that give it that input.
_TAPER = ROD.replace(shape="trapezoidal", diameter=None, thickness=0.02, tip_thickness=0.002)
_DISC = ROD.replace(shape="annular", thickness=0.002, length=0.02)
_HEATED = ROD.replace(base_temp=None, base_power=5)
_TWO_FLUIDS = ROD.replace(base_temp=None, h_base=900, base_fluid_temp=90)
NEW = {
    "base": (ROD.replace(generation=1e5), {"base": "adiabatic"}),
    "base_power": (_HEATED, {"base_power": 7}),
    "base_flux": (ROD.replace(base_temp=None, base_flux=4e4), {"base_flux": 6e4}),
    "h_base": (_TWO_FLUIDS, {"h_base": 400}),
    "base_fluid_temp": (_TWO_FLUIDS, {"base_fluid_temp": 70}),
    "wall_resistance": (ROD, {"wall_resistance": 2}),
    "contact_resistance": (ROD, {"contact_resistance": 2e-4}),
    "generation": (ROD, {"generation": 1e5}),
    "absorbed_flux": (ROD, {"absorbed_flux": 300}),
    "h_exponent": (ROD.replace(h_excess=50, base_temp=None, base_power=5), {"h_exponent": 0.25}),
    "h_excess": (_HEATED.replace(h_exponent=0.25, h_excess=50), {"h_excess": 20}),
    "tip_thickness": (_TAPER, {"tip_thickness": 0.004}),
    "slant": (_TAPER, {"slant": "yes"}),
    "outer_diameter": (_DISC, {"outer_diameter": 0.06, "length": None}),
    "pitch": (_HEATED.replace(fins=4, pitch=0.02), {"pitch": 0.03}),
    "probe": (ROD.replace(probe=0.02), {"probe": 0.07}),
}
STUDIES = {
    "sweep": lambda case: list(fintui.sweep(case, k=[100]).rows),
    "find": lambda case: fintui.find(case, "k", mL=1.5),
    "rank": fintui.rank,
    "tips": lambda case: fintui.compare(case, of="tips"),
    "sections": lambda case: fintui.compare(case, of="sections"),
    "mesh": fintui.mesh,
    "schemes": fintui.schemes,
    "fit": lambda case: fintui.fit(case, ([0.005, 0.01, 0.02], [60, 59, 58]), "h"),
    "air": fintui.air,
    "field": fintui.field,
    "assumptions": lambda case: list(assumptions(case)),
}
# A probe changes nothing in the fin, and these studies give no temperature along it. Air predicts its own h.
NO_PART = {("rank", "probe"), ("air", "probe"), ("assumptions", "probe"), ("air", "h_excess")}


def _numbers(data):
    """A result without the inputs that it repeats, or its warnings."""
    if isinstance(data, dict):
        return {key: _numbers(value) for key, value in data.items() if key not in ("case", "warnings")}
    return [_numbers(each) for each in data] if isinstance(data, list | tuple) else data


@pytest.mark.parametrize("study", STUDIES)
def test_no_input_is_ignored_in_silence(study):
    for name, (case, changes) in NEW.items():
        try:
            after = STUDIES[study](case.replace(**changes))
        except fintui.InputError as error:
            assert_named(error)
            assert error.parameter in (name, "shape", "base_power", "h_base") or "annular" in str(error)
            continue
        warned = name in [warning.parameter for warning in getattr(after, "warnings", ())]
        texts = [
            json.dumps(_numbers(plain_data(each)), default=np.ndarray.tolist) for each in (after, STUDIES[study](case))
        ]
        assert warned or texts[0] != texts[1] or (study, name) in NO_PART, name
