"""The keys of docs/walk-through.md."""

import pytest

from tests.support.keyboard import key_events


@pytest.mark.slow
def test_the_walk_through(student):
    app = (
        student()
        .press("300")
        .sees_heat_loss("67.075 W")
        .press("escape", "1", "k", "enter", "150")
        .sees("Length 300 mm")
    )
    app.press("escape", "3").sees("Length, mm").press("v").sees("Diameter").press("g", "2x", "enter").sees(
        "Length", "442.70 mm"
    )
    app.press("enter", "ctrl+n", "d").sees("untitled", "EDITING")


@pytest.mark.parametrize(("first", "last"), [([], ["down", "left"]), (["ctrl+n"], [])])
def test_the_first_pin_fin_takes_no_more_keys_than_in_the_first_release(student, first, last):
    """That took 22 keys, over the opening pin or from a new case."""
    words = [*first, "80", "down", "6", "down", "down", "190", "down", "45", "down", "22", "down", "down", "120", *last]
    assert sum(len(key_events(word)) for word in words) <= 22
    student().burst(*words).sees_heat_loss("5.1040 W")  # √(hpkA)·θ·(tanh mL + h/mk)/(1 + (h/mk)·tanh mL)
