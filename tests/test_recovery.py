import os

import pytest

from fintui.files.case_file import open_demo
from fintui.files.recovery import MOST_WAITING, Recovery
from fintui.model.entry import Entry
from fintui.tui.launch import opening_desk

DEMO = open_demo("aluminium-pin")


def left_behind(length, release=True):
    recovery = Recovery()
    recovery.keep(DEMO, DEMO.document.edited("length", Entry(str(length), "mm")))
    if release:
        recovery.release()
    return recovery


def test_the_newest_work_is_reopened_and_only_its_owner_can_read_it():
    folder = left_behind(200).folder
    os.utime(next(folder.glob("*.json")), (1, 1))
    left_behind("5 W")
    desk = opening_desk(None, bare=True)
    assert desk.document.entries["length"].text == "5 W" and desk.unsaved
    assert "Recovered" in desk.greeting and "more unsaved work" in desk.greeting
    assert not any(path.stat().st_mode & 0o077 for path in (folder, *folder.iterdir()))


def test_two_copies_keep_their_own_work_and_a_third_takes_neither():
    running = [left_behind(200, release=False), left_behind(300, release=False)]
    desk = opening_desk(None, bare=True)
    assert not desk.unsaved and "still running" in desk.greeting
    assert {work.document.case.length for work in desk.recovery.waiting()} == {0.2, 0.3}
    running[0].release()
    assert opening_desk(None, bare=True).document.case.length == 0.2


def test_saved_work_leaves_nothing_behind():
    recovery = left_behind(200, release=False)
    recovery.keep(DEMO, DEMO.document)
    assert list(recovery.folder.iterdir()) == []


def test_old_files_do_not_pile_up():
    for length in range(1, MOST_WAITING + 6):
        folder = left_behind(length).folder
    assert len(Recovery().waiting()) == len(list(folder.glob("*.json"))) == MOST_WAITING


@pytest.mark.parametrize("content", [b"", b'{"name": "x", "pa', b"[]", b"\xff\xfe\x00", b'{"text": 3}'])
def test_a_damaged_file_is_set_aside(content):
    folder = left_behind(200).folder
    next(folder.glob("*.json")).write_bytes(content)
    desk = opening_desk(None, bare=True)
    assert "damaged" in desk.greeting and not desk.unsaved
    assert [(path.suffix, path.read_bytes()) for path in folder.iterdir()] == [(".damaged", content)]
