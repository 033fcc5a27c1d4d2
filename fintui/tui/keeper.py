"""Keeps the recovery file a moment behind the typing, on a thread, since a home folder may be slow."""

import threading
import time
from collections.abc import Callable

from fintui.model.errors import InputError
from fintui.tui.desk import Desk

DELAY = 0.3  # seconds; edits within it are written together


class Keeper:
    def __init__(self, desk: Desk, complain: Callable[[str], object]) -> None:
        self._desk, self._complain = desk, complain
        self._due = threading.Event()
        self._thread: threading.Thread | None = None
        self.hold = threading.RLock()  # while the desk and its recovery file change hands together
        self.failure = ""

    @property
    def used(self) -> bool:
        return self._thread is not None

    def note_change(self) -> None:
        self._due.set()
        if self._thread is None:
            self._thread = threading.Thread(target=self._serve, name="fintui-recovery", daemon=True)
            self._thread.start()

    def _serve(self) -> None:
        while self._due.wait():
            time.sleep(DELAY)
            known = self.failure
            self.flush()
            if self.failure and not known:
                self._complain(f"Your work is not being kept for recovery, so save it soon. {self.failure}")

    def flush(self) -> None:
        with self.hold:
            if not self._due.is_set() and not self.failure:
                return
            self._due.clear()
            try:
                self._desk.recovery.keep(self._desk.file, self._desk.document)
                self.failure = ""
            except InputError as error:
                self.failure = str(error)
