"""Rare inputs, guesses, units and the words of the form."""

from pathlib import Path

import pytest

from fintui.kit.tab.fields import field_for
from fintui.model.parameters import GROUPS, PARAMETERS
from fintui.work.case_file import open_case, parse_case_file
from fintui.work.document import BLANK, SETTINGS
from fintui.work.saving import text_of
from tests.support.fins import PIN_FILE

WITH_APP_TABLE = Path(__file__).parents[1] / "format-1-app.toml"


@pytest.mark.slow
def test_a_rare_input_is_added_to_its_group_and_removed(student):
    app = student()
    before = app.document
    assert "Grading" not in app.text
    app.focus("add").press("uneven", "enter", "4").sees("^X remove")
    assert [field.key for field in app.controller.form.fields][-3:] == ["cells", "grading", "add"]
    app.press("backspace").sees("Grading").press("3", "ctrl+x").sees("Grading is removed")
    assert app.document == before and app.controller.form.key == "cells"


@pytest.mark.slow
@pytest.mark.parametrize("accept", ["enter", "0.2"])
def test_a_guess_is_marked_until_it_is_accepted(student, accept):
    app = student(plain=True).fill(fins="12").sees("Wall area ?0.1", "Wall area is a guess")
    app.press("down", "down", "up").sees("Wall area ?")
    assert "guess" not in app.press(accept).text and "?0." not in app.text


def test_a_file_names_its_first_view_and_keeps_its_guesses(student):
    file = open_case(WITH_APP_TABLE)
    assert parse_case_file(text_of(file.document), "anew").document == file.document
    assert student(WITH_APP_TABLE).sees("Wall area ?0.1").controller.view_name == "nodes"


def test_an_unknown_first_view_is_explained(student, home):
    (home / "pin.toml").write_text(PIN_FILE + '[study.app]\nview = "swep"\n')
    student("pin.toml").sees("did you mean sweep").sees_heat_loss("40.128 W")


def test_a_typed_unit_sits_outside_the_box(student):
    app = student().fill(shape="custom", area="78.54 mm2", length="6in").press("escape")
    app.sees("78.54   mm²", "6       in")
    assert app.focus("area").controller.form.editor.value == "78.54"


def test_every_row_fits_the_form_and_the_status_line():
    for parameter in (*PARAMETERS.values(), *SETTINGS.values()):
        assert len(field_for(parameter, BLANK, "us", pytest.fail).helps[-1]) <= 78, parameter.name
        assert len(parameter.label) <= 10 and len(parameter.full_name) <= 20, parameter.name
    assert all(parameter.group in GROUPS for parameter in PARAMETERS.values())


@pytest.mark.slow
def test_lists_and_messages_have_no_code_names(student):
    app = student().sees("insulated").fill(base_temp="x").sees('Base temperature "x"').press("escape", "5")
    for key in ("sweep.output", "sweep.vary", "sweep.family"):
        assert "_" not in app.focus(key).press("enter").text
        app.press("escape")


def test_an_input_of_another_base_brings_that_base_and_goes_with_it(student):
    app = student()
    before = app.document
    app.focus("add").press("heater", "enter").sees("set power", "Base power?5").press("6").sees("heater 6 W")
    assert app.document.case.base == "power" and "base_temp" not in app.document.case.given
    assert app.press("ctrl+x").document == before


def test_a_base_that_a_file_only_implies_stays_while_its_value_is_retyped(student):
    app = student("chip-on-heat-sink").sees("set power").fill(base_power="").sees("Base power is missing")
    assert app.press("12").document.case.base_power == 12
    app.press("ctrl+x").sees("Base T    ?105")
    assert app.document.case.value("base") == "temperature"


@pytest.mark.slow
def test_a_pitch_replaces_a_guessed_wall_and_shows_what_it_implies(student):
    app = student().fill(fins="4", pitch="50").press("escape").sees("Wall area  0.01")
    assert "guess" not in app.text and "wall_area" not in app.document.entries
    app.fill(fins="").press("escape").sees("Fins       400", "Wall area  1 ")


def test_arithmetic_shows_its_value_while_it_is_typed_and_after(student):
    app = student().press("(60-50)/").sees("a number must follow /").press("2").sees("Length = 5 mm, from (60-50)/2")
    app.press("*1000/3", "down").sees("Length     =1667")
    assert app.press("up").controller.form.editor.value == "(60-50)/2*1000/3"


@pytest.mark.slow
def test_only_what_matters_is_asked(student):
    app = student().fill(tip="infinite", length="").press("escape").sees("Length     1575")  # 5/m, with m = 3.1755
    assert not app.controller.problems
    app.fill(tip="insulated", length="20", shape="slab").press("escape").sees("Area")
    assert not {"h", "fluid_temp", "emissivity"} & {field.key for field in app.controller.form.fields}


def test_an_added_input_shows_its_help_even_beside_a_guess(student):
    student().fill(shape="annular").focus("outer_diameter").sees("Outer diameter of the disc")


@pytest.mark.slow
def test_ctrl_x_is_offered_only_where_it_changes_something(student):
    app = student("warming-pin").press("escape", "9").focus("initial_temp").press("50").sees("^X remove")
    assert "^X" not in app.press("ctrl+x").sees("Initial T is cleared").lines[-1]


def test_a_material_gives_only_its_density_once_k_is_typed(student):
    app = student().fill(material="copper").sees(" copper ")
    app.fill(k="390").focus("material").sees("Density of copper", "Your own k is used")


def test_a_number_of_fins_that_follows_from_a_pitch_keeps_its_whole_part(student):
    student().fill(diameter="2.5", pitch="6").sees("Fins       27777.8")  # 1 m² ÷ (6 mm)²


def test_the_base_has_a_list_like_the_tip_and_the_form_still_fits(student):
    app = student().press("ctrl+n").sees("Shape", "fixed T", "Tip h", "Add an input")
    assert app.fill(base="insulated").document.case.base == "adiabatic"


def test_a_look_at_the_other_bases_leaves_the_fin_as_it_was(student):
    app = student()
    before = app.document.case
    assert app.focus("base").press("right", "right", "left", "left").document.case == before


def test_the_title_and_the_name_are_no_inputs_of_the_fin(student, home):
    (home / "pin.toml").write_text('author = "A student"\n' + PIN_FILE)
    app = student("pin.toml").command("title").press("My pin", "enter")
    assert app.document.title == "My pin"
    fields = app.controller.form.fields
    assert not {"title", "author"} & {*(field.key for field in fields), *(each.name for each in fields[-1].offers)}


def test_a_new_case_has_no_material_and_guesses_what_is_not_typed(student):
    app = student().press("ctrl+n").fill(k="100")
    assert app.document.case.value("density") is None and "aluminium" not in app.text
    assert set(app.document.guesses) == app.document.case.given.keys() - {"k"}
    assert "tip" not in app.fill(tip="convective").document.guesses


@pytest.mark.slow
def test_a_tall_form_lists_what_can_be_added(student):
    student(size=(160, 48)).sees("Emissivity", "ABOUT THIS INPUT")


@pytest.mark.slow
def test_a_long_number_is_rounded_and_not_cut(student):
    app = student().fill(contact_resistance="1e-4", h_base="500").press("escape", "m")
    app.sees("5.7e-4 h·ft²·°F/Btu", "Base h")  # 1 m²·K/W is 5.678 h·ft²·°F/Btu


def test_enter_accepts_a_guessed_choice(student):
    app = student().press("escape", "n")
    app.focus("tip")
    app.sees("Tip is a guess").press("enter")
    assert not app.in_dialog and "tip" not in app.document.guesses


def test_a_warning_beside_a_guess_leaves_the_mesh_error_in_sight(student):
    student().fill(k="0.2", grading="5", tip="fixed T").sees("Warning: Biot", "is a guess", "20 cells:")


def test_an_array_shows_m_and_ml(student):
    student("heat-sink").sees("m 17.25 1/m", "mL 0.5174")
