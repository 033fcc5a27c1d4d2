"""The unit that is shown is the unit that is used."""

import re

import pytest

from fintui.kit.tab.fields import field_for
from fintui.model import units
from fintui.model.parameter import Entry
from fintui.model.parameters import PARAMETERS, POSITION, TEMP
from fintui.work.case_file import parse_case_file
from fintui.work.document import LISTS, SETTINGS
from fintui.work.saving import text_of
from tests.support.fins import PIN_FILE

WITH_UNITS = [
    each
    for each in (*PARAMETERS.values(), *SETTINGS.values(), POSITION, TEMP)
    if each.quantity not in (None, units.COUNT, units.NUMBER)
]


@pytest.mark.parametrize("system", ["si", "us"])
def test_every_field_saves_a_bare_number_in_the_unit_beside_it(system):
    for parameter in WITH_UNITS:
        for symbol in filter(None, parameter.quantity.units):
            texts = [f"1 {symbol}", f"1 {symbol}, 3 {symbol}"][: 1 + (parameter.name in LISTS)]
            for entry in (Entry("1", symbol), Entry(""), *(Entry.from_file(t, parameter.quantity) for t in texts)):
                field = field_for(parameter, entry, system, lambda new: new)
                field = field.in_unit(field.last_unit)
                beside = field.number_and_unit()[1]
                assert field.write("2").written() == f"2 {beside}".strip(), (parameter.name, entry)
                assert beside or "" in parameter.quantity.units


def unit_on_screen(app):
    """What follows the number in the selected row."""
    row = next(line[:26] for line in app.lines if line[1:].startswith(f"{app.controller.form.field.label} "))
    return re.search(r"(\S*)\s*$", row)[1]


@pytest.mark.slow
@pytest.mark.parametrize("switch", [[], ["m"]], ids=["si", "us"])
def test_typing_in_each_field_uses_the_unit_on_the_screen(student, home, switch):
    (home / "odd.toml").write_text(
        'length = "1 m"\ndiameter = "2 cm"\nk = "2 W/cm·K"\nh = 15\nbase_temp = "400 K"\nfluid_temp = "70 °F"\n'
        'fins = 4\nwall_area = "6400 mm2"\nemissivity = "80 %"\nprobe = 0.001\n',
        encoding="utf-8",
    )
    app = student("odd.toml").press("escape", *switch)
    for field in app.controller.form.fields:
        if field.kind == "number" and field.parameter in WITH_UNITS:
            shown = unit_on_screen(app.focus(field.key))
            assert app.press("2").document.entries[field.key].written() == f"2 {shown}"
            assert unit_on_screen(app) == shown


@pytest.mark.parametrize(
    "keys, metres",
    [
        (["2"], 2),
        (["backspace", ".", "5"], 0.5),
        (["(3-1)/4"], 0.5),
        (["2 m", "m"], 0.002),
        (["2 cm", "down", "up", "3"], 0.03),
        (["pageup", "2"], 2),
        (["2 cm", "escape", "u", "enter", "3"], 3),
        (["-5", "escape", "enter", "2"], 2),
        (["1 ft 6 in", "down", "up", "2"], 0.0508),
    ],
)
@pytest.mark.slow
def test_a_unit_stays_through_an_edit(student, keys, metres):
    app = student().fill(length="1 m").focus("length").press(*keys)
    assert app.document.case.length == metres
    assert parse_case_file(text_of(app.document), "saved").document.case.length == metres


@pytest.mark.slow
def test_escape_puts_back_a_value_in_the_unit_that_it_had(student):
    app = student().press("x", "down", "escape", "m").focus("length").press("escape")
    assert app.document.case.length == 0.15


def test_a_large_value_is_shown_in_a_large_unit(student):
    app = student().fill(shape="slab").focus("area")
    assert unit_on_screen(app) == "m²" and "1000000" not in app.text
    assert app.press("2").document.case.area == 2


def test_an_emptied_field_shows_its_stand_in_in_the_same_unit(student):
    app = student().fill(fins="4", pitch="50", wall_area="100 cm2").focus("wall_area").press("backspace")
    assert (app.controller.form.editor.placeholder, unit_on_screen(app)) == ("100", "cm²")  # 4 × (5 cm)²


@pytest.mark.slow
def test_readings_and_lists_keep_their_units(student, home):
    more = '[readings]\nx = ["5 cm"]\ntemp = ["500 K"]\n[study.time]\ntimes = "1 min, 2 min"\n'
    (home / "pin.toml").write_text(PIN_FILE + more)
    app = (
        student("pin.toml").go_to("lab").focus("reading.0.x").press("6", "enter", "490").sees("6      cm", "490     K")
    )
    assert [entry.written() for entry in app.document.readings[0][:2]] == ["6 cm", "490 K"]
    assert app.go_to("time").fill(time__times="3, 4").document.setting("time.times") == [180, 240]
