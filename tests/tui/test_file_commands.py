"""Saving and opening, by keys."""

import pytest

import fintui
from tests.support.fins import PIN_FILE


@pytest.fixture
def pin(home):
    (home / "pin.toml").write_text("# mine\n" + PIN_FILE)
    return home / "pin.toml"


def test_save_writes_units_and_keeps_comments(student, pin):
    app = student(pin).press("300").sees("pin.toml *").press("ctrl+s").sees("Saved")
    assert pin.read_text() == "# mine\n" + PIN_FILE.replace("150 mm", "300 mm")
    assert "*" not in app.lines[0]


@pytest.mark.slow
def test_save_asks_before_it_overwrites_another_file(student, pin):
    app = student().press("300", "ctrl+s", "pin", "enter").sees("already there").press("escape")
    assert fintui.load(pin).length == 0.15
    app.press("ctrl+s", "pin", "enter", "o")
    assert fintui.load(pin).length == 0.3


@pytest.mark.slow
def test_a_bad_value_survives_a_save(student, pin):
    student(pin).press("5 W", "ctrl+s")
    student(pin).sees("5 W", "unit of length").press("300").sees_heat_loss("67.075 W")


def test_a_file_changed_on_disk_is_not_overwritten_unasked(student, pin):
    app = student(pin).press("300")
    pin.write_text(PIN_FILE + "cells = 7\n")
    app.press("ctrl+s").sees("changed on disk").press("enter", "enter")
    assert (fintui.load(pin).cells, fintui.load("pin-mine.toml").length) == (7, 0.3)


@pytest.mark.slow
def test_open_new_and_revert(student, pin):
    app = student().press("ctrl+o", "five-cells", "enter").sees_heat_loss("154.78 W")
    app.press("ctrl+o", "pin.toml", "enter", "300").command("revert").sees_heat_loss("40.128 W")
    app.press("escape", "u", "n").sees("Unsaved changes").press("escape").sees_heat_loss("67.075 W")
    app.press("n", "d").sees("untitled", "only a guess")


def test_opening_a_broken_file_loses_nothing(student, home):
    (home / "bad.toml").write_text("length = 150 mm")
    student().press("300", "ctrl+o", "bad", "enter").sees("Line 1").sees_heat_loss("67.075 W")


@pytest.mark.slow
def test_work_kept_for_later_stays_until_the_user_deletes_it(student):
    app = student()
    for length in range(101, 113):
        app.fill(length=str(length)).press("escape", "n", "k")
    waiting = app.controller.session.recovery.waiting
    assert sorted(work.document.entries["length"].text for work in waiting()) == [str(n) for n in range(101, 113)]
    app.press("o", "delete older", "enter").sees("Delete 2 pieces").press("enter")
    assert len(waiting()) == 12
    app.press("o", "delete older", "enter", "d")
    assert len(waiting()) == 10


def test_a_save_goes_home_if_the_folder_has_been_deleted(student, home, monkeypatch):
    (home / "gone").mkdir()
    monkeypatch.chdir(home / "gone")
    app = student().press("300")
    (home / "gone").rmdir()
    app.press("ctrl+s", "enter").sees("Saved")
    assert "300 mm" in (home / "aluminium-pin.toml").read_text()
