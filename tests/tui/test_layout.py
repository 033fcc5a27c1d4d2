"""The room that each part gets, on small terminals and large ones."""

import pytest

from fintui.render.terminal.dashboard import FROM_COLUMNS, FROM_ROWS, arrange
from fintui.tui.screen import PanePanel


def test_the_results_get_their_room_and_no_panes_at_80_by_24(student):
    app = student()
    assert tuple(app.controller.results.size) == (51, 19) and not app.app.query(PanePanel)
    assert all(line[27] == "┃" for line in app.lines[2:-2])
    assert all(line[27] == "│" for line in app.press("escape").lines[2:-2])


def test_the_results_keep_their_margin_with_the_form_hidden(student):
    assert all(line[0] == " " for line in student().press("escape", "f").lines)


@pytest.mark.slow
def test_a_dashboard_comes_and_goes_with_the_size(student):
    app = student().press("escape")
    small = app.text
    app.resize(FROM_COLUMNS, FROM_ROWS).sees("Inputs", "Base temperature", "[Curve]")
    controller, area = app.controller, app.controller.screen.area
    layout = arrange(controller.results.view, *area.size, controller.theme)
    panels = [controller.results, *area.query(PanePanel)]
    assert layout.panes and app.sees(*(pane.title for pane, _ in layout.panes))
    assert [tuple(panel.region.translate(-area.region.offset)) for panel in panels] == [
        layout.main,
        *(box for _, box in layout.panes),
    ]
    assert app.resize(80, 24).text == small
