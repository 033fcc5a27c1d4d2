"""The main screens, character by character, beside pictures of them that were looked at and kept.

After a change that is meant, run `make screens` and read the difference in tests/tui/screens before you commit it.
"""

import os
from pathlib import Path

import pytest

from fintui.registry import IN_BAR

KEPT = Path(__file__).parent / "screens"
SMALL, MEDIUM, LARGE = (80, 24), (120, 35), (160, 48)
SCREENS = {
    "opening": ("aluminium-pin", SMALL, None),
    "results": ("heat-sink", SMALL, "fin.results"),
    "compare": ("aluminium-pin", SMALL, "fin.compare"),
    "working": ("aluminium-pin", SMALL, "fin.working"),
    "nodes": ("aluminium-pin", SMALL, "numerics.nodes"),
    "equations": ("aluminium-pin", SMALL, "numerics.equations"),
    "mesh": ("aluminium-pin", SMALL, "numerics.mesh"),
    "sweep": ("aluminium-pin", SMALL, IN_BAR["sweep"]),
    "lab": ("lab-pin", SMALL, "lab.measurements"),
    "dashboard-medium": ("heat-sink", MEDIUM, None),
    "dashboard-large": ("aluminium-pin", LARGE, None),
    "dashboard-sweep": ("aluminium-pin", LARGE, IN_BAR["sweep"]),
}


def compare(name, app):
    seen = "".join(line.rstrip() + "\n" for line in app.lines)
    kept = KEPT / f"{name}.txt"
    if os.environ.get("KEEP_SCREENS"):
        kept.write_text(seen, encoding="utf-8")
    assert seen == kept.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", SCREENS)
def test_a_screen_looks_as_it_did(student, name):
    case, size, view = SCREENS[name]
    app = student(case, size)
    compare(name, app.go_to(view) if view else app)


def test_the_list_of_inputs_to_add_looks_as_it_did(student):
    compare("add-an-input", student().focus("add").press("enter"))


def test_the_opening_screen_in_ascii_looks_as_it_did(student):
    compare("opening-ascii", student(plain=True))
