"""Unsaved work, as a copy of the app leaves it."""

from fintui.model.parameter import Entry
from fintui.work.case_file import open_demo
from fintui.work.recovery import Recovery

DEMO = open_demo("aluminium-pin")


def left_behind(length, release=True):
    recovery = Recovery()
    recovery.keep(DEMO, DEMO.document.edited("length", Entry(str(length), "mm")))
    if release:
        recovery.release()
    return recovery
