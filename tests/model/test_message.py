"""A message is worded for each front end, and what the app shows has no name from the code and no flag."""

import json
import pickle
import re

import pytest

from fintui.kit.catalog import build
from fintui.kit.context import Context
from fintui.kit.tab.wording import in_app
from fintui.model.errors import InputError, NoAnswerError, about_file
from fintui.model.message import advice, aside, flag, for_report, join, message_of, named, worded
from fintui.model.parameter import Entry
from fintui.model.parameters import PARAMETERS
from fintui.model.text import capitalised, joined
from fintui.work.case_file import open_case
from tests.support.words import CODE_NAMES

FIX = "Too many fins" + advice("; use a larger " + named("wall_area")) + "."
NAME_OR_FLAG = re.compile("|".join([*(rf"\b{re.escape(name)}\b" for name in CODE_NAMES), "--[a-z]"]), re.IGNORECASE)


def wordings(text):
    return text, in_app(text), for_report(text)


def test_each_front_end_has_its_own_words():
    assert wordings(FIX) == (
        "Too many fins; use a larger wall_area.",
        "Too many fins; use a larger Wall area.",
        "Too many fins.",
    )
    assert wordings("Base power" + aside("base_power")) == (
        "Base power (base_power)",
        "Base power",
        "Base power (base_power)",
    )
    assert wordings(worded("your mesh", report="the mesh")) == ("your mesh", "your mesh", "the mesh")


def test_a_label_with_a_full_stop_ends_its_sentence():
    assert wordings("Give " + flag("data.time_column") + ".")[:2] == ("Give --time-column.", "Give Time col.")


def test_plain_words_are_never_changed():
    words = "Set θ = T − T_f. Press g; use base_temp (h_tip) --x-unit {0}. "
    assert all(wording.startswith(words) for wording in wordings(words + FIX))
    assert wordings(words) == (words, words, words)


def test_parts_survive_being_joined_prefixed_and_pickled():
    names = capitalised(joined(map(named, ["base_power", "h", "h_base"])))
    assert wordings(names)[:2] == ("Base_power, h and h_base", "Base power, h and Base h")
    assert for_report(join(" ", [FIX, "So.", FIX])) == "Too many fins. So. Too many fins."
    with pytest.raises(InputError) as caught, about_file("wall_area"):
        raise InputError(FIX)
    error = pickle.loads(pickle.dumps(caught.value))
    assert in_app(error) == "wall_area: Too many fins; use a larger Wall area."
    assert for_report(message_of(error)) == "wall_area: Too many fins."


def test_a_program_gets_the_words_of_the_command_line():
    assert str(InputError(FIX)) == json.loads(json.dumps(FIX)) == "Too many fins; use a larger wall_area."


def said_by(view, demo="aluminium-pin", **changes):
    """The error or the warnings of a view, in the app's words."""
    entries = {name.replace("__", "."): Entry(text) for name, text in changes.items()}
    try:
        built = build(view, Context(open_case(demo).document.with_changes(entries), "si"))
    except (InputError, NoAnswerError) as error:
        return [in_app(error)]
    return [in_app(notice.message) for notice in built.notices]


@pytest.mark.parametrize("name", [name for name, row in PARAMETERS.items() if row.quantity or row.choices])
def test_the_app_refuses_any_input_in_its_own_words(name):
    parameter = PARAMETERS[name]
    errors = [parameter.missing(), parameter.no_effect({})]
    for text in ("?", "1e99", "-1e99"):
        with pytest.raises(InputError) as caught:
            parameter.read(text)
        errors.append(caught.value)
    assert list(filter(NAME_OR_FLAG.search, map(in_app, errors))) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("view", "changes"),
    [
        ("profile", {"base_temp": "5000"}),
        ("profile", {"fins": "1000", "wall_area": "0.01"}),
        ("profile", {"shape": "annular", "thickness": "0.002", "outer_diameter": "0.001"}),
        ("profile", {"k_slope": "-0.01"}),
        ("profile", {"k_slope": "0.02", "tip": "flux", "tip_flux": "1e7"}),
        ("profile", {"tip": "flux", "tip_flux": "1e9"}),
        ("profile", {"contact_resistance": "10"}),
        ("field", {"shape": "cone"}),
        ("time", {"material": "custom"}),
        ("time", {"shape": "slab", "tip": "adiabatic", "base": "flux", "base_flux": "100", "material": "copper"}),
        ("sweep", {"sweep__vary": "base_tmp"}),
        ("sweep", {"sweep__vary": "contact_resistance", "sweep__start": "5", "sweep__stop": "10"}),
        ("sweep.find", {"sweep__vary": "base_temp", "sweep__target": "1e20"}),
        ("lab.fit", {"demo": "lab-pin", "lab__fit": "base_tmp"}),
        ("lab.fit", {"demo": "lab-pin", "lab__fit": "h_base"}),
    ],
    ids=str,
)
def test_the_app_gives_errors_and_warnings_in_its_own_words(view, changes):
    said = said_by(view, **changes)
    assert said and list(filter(NAME_OR_FLAG.search, said)) == []
