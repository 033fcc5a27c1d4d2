"""The form, the files and the first two tabs, by keys at 80×24."""

import csv
import threading

import pytest

import fintui
from fintui.tui.actions import ACTIONS
from fintui.tui.tabs import TABS
from fintui.views import catalog
from tests.fins import PIN_FILE
from tests.keyboard import key_events


@pytest.fixture
def pin(home):
    (home / "pin.toml").write_text("# mine\n" + PIN_FILE)
    return home / "pin.toml"


def test_results_follow_each_keystroke(student):
    app = student().sees("40.128 W", "finite volume")
    app.press("30").sees("8.5977 W").press("0").sees("67.075 W")


def test_a_typed_unit_wins_and_does_not_outlast_its_number(student):
    app = student().fill(fluid_temp="0 K")
    assert app.document.case.fluid_temp == -273.15
    assert app.fill(fluid_temp="25").document.case.fluid_temp == 25


def test_a_bad_value_is_marked_and_the_last_result_stays(student):
    app = student().press("300", " W")
    app.sees("!Length", "unit of length", "out of date", "67.075 W")
    assert "out of date" not in app.press("backspace", "mm").text


def test_no_answer_shows_no_numbers(student):
    app = student("tip-flux").fill(tip_flux="1e8").sees("No answer", "absolute zero")
    assert "Heat loss" not in app.text


@pytest.mark.parametrize("key", ["shape", "tip"])
def test_every_choice_gives_a_result_at_once(student, key):
    app = student().focus(key)
    for _ in app.bench.form.field.choices:
        assert "out of date" not in app.press("right").sees("Heat loss").text
    app.sees("40.128 W")


def test_hidden_fields_are_remembered(student):
    app = student().fill(tip="temperature", tip_temp="99").fill(tip="adiabatic")
    assert app.document.case.tip_temp is None
    assert app.fill(tip="temperature").document.case.tip_temp == 99


def test_a_material_fills_in_k_and_editing_k_makes_it_custom(student):
    app = student().fill(material="copper").sees("401")
    assert (app.document.case.material, app.document.case.k) == ("copper", None)
    assert app.fill(k="390").sees("custom").document.case.material is None


def test_nudges_keep_the_unit_and_the_range(student):
    app = student().press("pageup")
    assert app.document.case.length == 0.16
    assert app.fill(length="6 in").press("pagedown").bench.form.field.text == "5 in"
    assert app.fill(cells="1").press("pagedown").document.case.cells == 1


def test_undo_takes_back_a_whole_edit(student):
    app = student().press("3", "0", "0", "tab", "10", "escape", "u").sees("67.075 W")
    app.press("u").sees("40.128 W").press("u").sees("nothing to undo").press("y").sees("67.075 W")


def test_keys_that_arrive_together_go_to_their_own_fields(student):
    words = ["300", "tab", "10", "tab", "enter", "brass", "enter", "tab", "tab", "40", "escape", "2"]
    app = student().post(*(event for word in words for event in key_events(word))).sees("Nodal values")
    case = app.document.case
    assert (case.length, case.diameter, case.material, case.h) == (0.3, 0.01, "brass", 40)


def test_the_cursor_reads_any_x(student):
    app = student().press("escape", "right", "right").sees("x 5 mm")
    app.press("end").sees("x 150 mm", "T 234.72 °C")
    app.press("x", "200", "enter").sees("too large").press("ctrl+u", "7.5 cm", "enter").sees("x 75 mm", "T 240.95 °C")


def test_the_other_views_of_the_profile(student):
    app = student().press("escape", "v").sees("[Error]", "Largest -0.0172 K at node 1")
    app.press("v").sees("[Flow]", "By the tip").press("v").sees("[Losses]", "Effectiveness", "22.336")


def test_nodes_scroll_through_a_million_cells(student):
    app = student().fill(cells="1,000,000").press("escape", "2").sees("base")
    app.press("end").sees("1000000", "tip", "234.7151").press("x", "75", "enter").sees("500000")


def test_us_units_change_the_display_and_not_the_fin(student):
    app = student()
    before = app.document
    app.press("escape", "m").sees("136.92 Btu/h", "5.9055", "Btu/h·ft²·°F", "Efficiency")
    assert app.document == before
    assert app.fill(length="6").document.case.length == 0.1524


def test_save_writes_units_and_keeps_comments(student, pin):
    app = student(pin).press("300").sees("pin.toml *").press("ctrl+s").sees("Saved")
    assert pin.read_text() == "# mine\n" + PIN_FILE.replace("150 mm", "300 mm")
    assert "*" not in app.lines[0]


def test_save_asks_before_it_overwrites_another_file(student, pin):
    app = student().press("300", "ctrl+s", "pin", "enter").sees("already there").press("escape")
    assert fintui.load(pin).length == 0.15
    app.press("ctrl+s", "pin", "enter", "over", "enter")
    assert fintui.load(pin).length == 0.3


def test_a_bad_value_survives_a_save(student, pin):
    student(pin).press("5 W", "ctrl+s")
    student(pin).sees("5 W", "unit of length").press("300").sees("67.075 W")


def test_a_file_changed_on_disk_is_not_overwritten_unasked(student, pin):
    app = student(pin).press("300")
    pin.write_text(PIN_FILE + "cells = 7\n")
    app.press("ctrl+s").sees("changed on disk").press("enter", "enter")
    assert (fintui.load(pin).cells, fintui.load("pin-mine.toml").length) == (7, 0.3)


def test_open_new_and_revert(student, pin):
    app = student().press("ctrl+o", "five-cells", "enter").sees("154.78 W")
    app.press("ctrl+o", "pin.toml", "enter", "300").command("revert").sees("40.128 W")
    app.press("escape", "u", "n").sees("Unsaved changes").press("escape").sees("67.075 W")
    app.press("n", "discard", "enter").sees("untitled", "aluminium")


def test_opening_a_broken_file_loses_nothing(student, home):
    (home / "bad.toml").write_text("length = 150 mm")
    student().press("300", "ctrl+o", "bad", "enter").sees("Line 1", "67.075 W")


def test_export_writes_the_visible_table(student, home):
    student("five-cells").press("escape", "2", "e", "enter").sees("Wrote", "scp ")
    with (home / "five-cells-nodes.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert float(rows[1]["finite volume (°C)"]) == pytest.approx(84.83454316453354, rel=1e-13)


@pytest.mark.parametrize("field", ["length", "shape", "more"])
def test_help_opens_from_any_field(student, field):
    student().focus(field).press("?").sees("Help", "In the form").press("escape").sees("40.128 W")


def test_themes_change_the_background_and_are_remembered(student, home):
    app = student()
    dark = app.bench.styles.background
    assert app.press("escape", "d").bench.styles.background.brightness > 0.9 > 0.2 > dark.brightness
    assert "light" in next(home.rglob("preferences.json")).read_text()


def test_a_pasted_paragraph_changes_nothing(student):
    app = student().paste("Fins are used\nto increase heat transfer.").sees("Nothing was pasted", "40.128 W")
    app.paste("300 mm\n").sees("67.075 W")


def test_markup_and_escapes_in_a_title_stay_text(student, home):
    (home / "[b]x.toml").write_text(PIN_FILE + 'title = "[red]a[/] \\u001b[2J"\n')
    app = student(home / "[b]x.toml").sees(r"[red]a[/] \x1b[2J", "[b]x.toml")
    app.press("3", "escape", "q").sees("[b]x.toml has changes")


def test_a_wide_screen_shows_the_nodes_too_and_a_tiny_one_says_so(student):
    student(size=(160, 48)).sees("T, °C", "258.7121")
    student(size=(50, 10)).sees("60×16")


def test_no_key_means_two_things():
    for tab in TABS:
        keys = [key for action in (*ACTIONS, *tab.actions) for key in action.keys]
        assert len(keys) == len(set(keys))


def test_a_held_key_builds_no_queue_of_solves(student, monkeypatch):
    app, built, release, build = student(), [], threading.Event(), catalog.build

    def slow_build(name, work):
        built.append(work.case.length)
        release.wait()
        return build(name, work)

    monkeypatch.setattr(catalog, "build", slow_build)
    app.press(*["pageup"] * 15, wait=False)
    release.set()
    app.post().sees("67.075 W")
    assert len(built) <= 2 and built[-1] == 0.3
