"""Starts the app on the right work, and sees that it ends cleanly however it is told to."""

import asyncio
import gc
import os
import signal
import termios
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from fintui.files.case_file import FIRST_DEMO, CaseFile, open_demo
from fintui.files.folders import read_preferences
from fintui.files.recovery import Recovery
from fintui.model.document import Document
from fintui.model.units import System
from fintui.tui.app import FinApp
from fintui.tui.desk import Desk
from fintui.tui.filing import described
from fintui.tui.tabs.lab import open_data

GRACE = 1.2  # seconds for an orderly exit after a signal


class Start(NamedTuple):
    file: CaseFile | None = None
    amend: Callable[[Document], Document] | None = None  # what the flags change
    data: Path | None = None  # readings to bring in


class Ending(NamedTuple):
    code: int
    note: str = ""
    fault: BaseException | None = None


def opening_desk(file: CaseFile | None, bare: bool) -> Desk:
    """A bare `fintui` reopens unsaved work. Otherwise the user is told that some is waiting."""
    recovery = Recovery()
    waiting = recovery.waiting()
    resumed = next((work for work in waiting if bare and not work.in_use and recovery.adopt(work)), None)
    if resumed:
        desk = Desk(resumed.file, resumed.document, recovery)
        news = [f"Recovered your unsaved work on {described(resumed)}."]
        waiting.remove(resumed)
    else:
        desk = Desk(file or open_demo(FIRST_DEMO), recovery=recovery)
        news = [notice.message for notice in desk.file.notices]
    if waiting and (bare or any(work.file.name == desk.file.name for work in waiting)):
        where = "in a fintui that is still running" if waiting[0].in_use else "from before"
        news.append(f"There is {'more ' if resumed else ''}unsaved work {where}; Ctrl+O lists it.")
    desk.greeting = " ".join(news + recovery.complaints)
    return desk


def launch(start: Start, plain: bool, system: System | None) -> Ending:
    desk = opening_desk(start.file, bare=start == Start())
    reopened = desk.unsaved
    if start.amend:
        desk.change(start.amend(desk.document))
    preferences = read_preferences()
    system = system or ("us" if preferences.get("units") == "us" else "si")
    app = FinApp(desk, plain, system, preferences.get("theme", "dark"))
    if start.data:
        app.bench.first_deed = partial(open_data, app.bench, start.data)
    gc.freeze()
    gc.enable()

    signalled = asyncio.run(_run(app))

    keeper = app.bench.keeper
    keeper.flush()
    note = ""
    if app.fault and reopened and not app.keys_pressed:  # it would fail the same way at every start
        note = f"The recovered work is set aside as {desk.recovery.set_aside()}."
    elif desk.unsaved and (reopened or keeper.used):
        note = (
            f"Your unsaved work is lost. {keeper.failure}"
            if keeper.failure
            else "Your unsaved work is kept; run fintui to reopen it."
        )
    if signalled == signal.SIGHUP:  # there is nobody left to tell
        return Ending(128 + signalled)
    return Ending(128 + signalled if signalled else 0, note, app.fault)


async def _run(app: FinApp) -> int:
    """Returns the signal that ended the app, or 0."""
    loop, modes = asyncio.get_running_loop(), termios.tcgetattr(0)
    received: list[int] = []

    def give_up() -> None:
        """A stalled link can block the app's own exit for ever."""
        app.bench.keeper.flush()
        with suppress(termios.error):
            termios.tcsetattr(0, termios.TCSANOW, modes)
        os._exit(128 + received[0])

    def leave(number: int, frame: object) -> None:
        received.append(number)
        watchdog = threading.Timer(GRACE, give_up)
        watchdog.daemon = True
        watchdog.start()
        loop.call_soon_threadsafe(app.exit)

    for number in (signal.SIGHUP, signal.SIGTERM, signal.SIGINT):
        signal.signal(number, leave)
    await app.run_async(mouse=False)  # so that the terminal's own selecting and copying still work
    for number in (signal.SIGHUP, signal.SIGTERM, signal.SIGINT):
        signal.signal(number, signal.SIG_IGN)  # a second signal must not cut short the last write
    return received[0] if received else 0
