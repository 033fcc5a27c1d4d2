"""Writes the recovery file a moment after the typing, on a thread, since a home folder may be slow."""

import threading
import time
from collections.abc import Callable

from fintui.model.errors import InputError

DELAY = 0.3  # seconds; edits within it are written together


class Autosaver:
    """Calls `write` soon after each change. `on_failure` is told, on the thread, when that stops working."""

    def __init__(self, write: Callable[[], object]) -> None:
        self._write = write
        self._due = threading.Event()
        self._thread: threading.Thread | None = None
        self.on_failure: Callable[[str], object] = lambda message: None
        self.lock = threading.RLock()  # held while the work and its recovery file are replaced together
        self.failure = ""

    @property
    def used(self) -> bool:
        """Whether anything has changed since the app started."""
        return self._thread is not None

    def note_change(self) -> None:
        """Ask for a write, soon."""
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
                self.on_failure(f"Your work is not being kept for recovery, so save it soon. {self.failure}")

    def flush(self) -> None:
        """Write now, if a write is due or the last one failed."""
        with self.lock:
            if not self._due.is_set() and not self.failure:
                return
            self._due.clear()
            try:
                self._write()
                self.failure = ""
            except InputError as error:
                self.failure = str(error)
