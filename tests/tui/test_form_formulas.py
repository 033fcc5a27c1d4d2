"""Formulas in the form, by keys at 80×24."""

import pytest

from fintui.kit.tab.fields import input_fields
from fintui.model.parameter import Entry
from fintui.work.document import Document
from tests.support.fins import PIN

pytestmark = pytest.mark.slow
JOINED = "if(x < 37 mm, 400, 15)"


def test_a_formula_is_shown_whole_with_its_ends_and_is_calm_while_half_typed(student):
    app = student().focus("k")
    for piece in ("i", "f(x ", "< 37 m", "m, 400,"):
        assert "!" not in app.press(piece).text
    app.press(" 15)").sees(JOINED, "400 ▇▇▇▇▁", "▁▁ 15", "k is 400 W/m·K at the base, and 15 at the tip")
    app.press("pageup", "down").sees(JOINED)
    app.press("up", "end", "backspace", "down").sees("!k", "not closed")


def test_other_units_and_undo_keep_a_formula(student):
    app = student().fill(diameter="20 - 10*x/L")
    typed = app.document.case.diameter
    app.press("escape", "m").sees("20 - 10*x/L")
    app.focus("diameter").press("end", "*2")
    assert app.document.case.diameter.bound(L=1)(x=0.25) == pytest.approx(0.015)  # still in mm
    assert app.press("escape", "u").document.case.diameter == typed


def test_the_place_of_a_fault_is_in_the_units_shown(student):
    student(system="us").fill(k="0.0508 - x").sees("not above 0 at x = 2 in")


def test_a_formula_outlasts_the_guesses_that_another_choice_brings():
    document = Document.of(PIN.replace(k=JOINED, diameter="20 - 10*x/L mm"))
    for name, choice in [
        ("tip", "flux"),
        ("shape", "custom"),
        ("base", "power"),
        ("shape", "pin"),
        ("material", "custom"),
    ]:
        document = document.edited(name, Entry(choice))
        assert input_fields(document, "si", ()) and document.case.k.text == JOINED
    assert document.case.diameter.text == "20 - 10*x/L mm"
