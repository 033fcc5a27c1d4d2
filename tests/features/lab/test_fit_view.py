"""The Fit view. Its readings are made up, from the closed form of an insulated pin with h = 20 and a base at 80 °C."""

from math import cosh, sqrt

import pytest

from fintui.blocks.view import Text
from fintui.kit import catalog
from fintui.kit.context import Context
from fintui.model.case import Case
from fintui.work.document import Document, with_measurements

PIN = Case(length=0.2, diameter=0.01, k=100, h=5, base_temp=100, fluid_temp=20, tip="adiabatic")
X = (0, 0.05, 0.1, 0.2)
M = sqrt(4 * 20 / (100 * 0.01))


def temp_at(x):
    return 20 + 60 * cosh(M * (0.2 - x)) / cosh(M * 0.2)


def measured(x=X, guesses=()):
    return with_measurements(Document.of(PIN), list(x), list(map(temp_at, x)), "").with_guesses(guesses)


def view_of(document):
    return catalog.build("lab.measurements", Context(document, "si"))


def words(view):
    return " ".join(block.text for block in view.blocks if isinstance(block, Text))


def test_a_guessed_base_is_fitted_and_stays_fitted_once_it_is_used():
    document = measured(guesses=["base_temp", "k", "h"])
    view = view_of(document)
    assert "Base T was not given" in words(view) and "rests on a guess: k." in words(view)
    after = view.offer.apply(document)
    assert (after.case.h, after.case.base_temp) == pytest.approx((20, 80), rel=1e-4)
    assert after.guesses == ["k"] and after.setting("lab.fit") == "h, base_temp"


def test_a_typed_base_is_held_but_a_reading_against_it_is_pointed_out():
    view = view_of(measured())
    assert "The reading at x = 0 is 80 °C, but Base T is 100 °C" in words(view)
    assert view_of(view.offer.apply(measured())).blocks[0].text.startswith("h = 20.0")


def test_readings_that_cannot_be_fitted_yet_are_still_drawn():
    view = view_of(measured([0], ["base_temp"]))
    assert "1 reading cannot give 2 unknowns" in words(view) and view.figure and view.offer is None


@pytest.mark.slow
def test_the_command_and_the_report_treat_guesses_as_the_app_does(cli, home):
    fin = "".join(f"{name} = {value!r}\n" for name, value in PIN.given.items())
    readings = f"[readings]\nx = {list(X)}\ntemp = {list(map(temp_at, X))}\n"
    (home / "pin.toml").write_text(f'{fin}{readings}[study.app]\nguesses = "base_temp, k"\n')
    assert "h = 20.0" in cli("fit pin.toml").out
    made = cli("report pin.toml --sections fit,inputs -o pin.md")
    text = (home / "pin.md").read_text()
    assert "as a guess" in made.err and text.count("a guess)") + text.count("a guess\\)") == 2
    assert text.index("These values are guesses") < text.index("h = 20.0")
    cli("report pin.toml --sections inputs --k 100 --base-temp 80 -o pin.md")
    assert "guess" not in (home / "pin.md").read_text()
