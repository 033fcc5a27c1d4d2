"""Runs jobs off the screen's thread. Only the latest job counts, so a held key never builds a queue."""

import asyncio
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from fintui.model import progress

QUIET_SECONDS, BETWEEN_REPORTS = 0.3, 0.2
SILENT_SECONDS = 1.0  # after which a job that reports no progress is shown all the same
WORKING = "Working"  # the status of such a job


class _Superseded(BaseException):
    """Not an Exception, so that no study mistakes it for a failure of one of its points."""


class _Job(NamedTuple):
    work: Callable[[], Any]
    done: Callable[[Any], object]
    failed: Callable[[Exception], object]


class Worker:
    """Runs one job at a time. `deliver` passes a call to the screen's thread, where `changed` hears of progress."""

    def __init__(
        self, deliver: Callable[[Callable[[], None]], object], changed: Callable[[], None] = lambda: None
    ) -> None:
        self._deliver, self._changed = deliver, changed
        self.status = ""  # of a job that has run long enough to be worth a word
        self._wanted: _Job | None = None
        self._waiting: threading.Event | None = None  # wakes the thread, if there is one
        self._timer: asyncio.TimerHandle | None = None

    @property
    def busy(self) -> bool:
        """Whether a job has yet to end."""
        return self._wanted is not None

    def submit(
        self, work: Callable[[], Any], done: Callable[[Any], object], failed: Callable[[Exception], object]
    ) -> None:
        """Start a job in place of any other. Its result goes to `done`, or its exception to `failed`."""
        self._wanted = job = _Job(work, done, failed)
        if self._waiting is None:
            self._waiting = threading.Event()
            # A daemon, so that leaving never waits for a solve.
            threading.Thread(target=self._serve, args=[self._waiting], name="fintui-worker", daemon=True).start()
        self._waiting.set()
        if self._timer:
            self._timer.cancel()
        self._timer = asyncio.get_running_loop().call_later(SILENT_SECONDS, self._deliver, partial(self._remind, job))

    def cancel(self) -> None:
        """Drop the job, which stops when it next reports. It may be deep in a library, so its thread is dropped too."""
        self._forget()
        waiting, self._waiting = self._waiting, None
        if waiting:
            waiting.set()

    def _forget(self) -> None:
        self._wanted, self.status = None, ""
        if self._timer:
            self._timer.cancel()

    def _serve(self, waiting: threading.Event) -> None:
        last = None
        while waiting.wait():
            waiting.clear()
            job = self._wanted
            if waiting is not self._waiting:
                return
            if job and job is not last:
                last = job
                self._run(job)

    def _remind(self, job: _Job) -> None:
        self._report(job, self.status or WORKING)

    def _run(self, job: _Job) -> None:
        due, text = time.monotonic() + QUIET_SECONDS, WORKING

        def watch(task: str | None, fraction: float) -> None:
            nonlocal due, text
            if self._wanted is not job:
                raise _Superseded
            text = f"{task}: {fraction:.0%}" if task else text
            if time.monotonic() >= due:
                due = time.monotonic() + BETWEEN_REPORTS
                self._deliver(partial(self._report, job, text))

        try:
            with progress.watched_by(watch):
                ending = partial(job.done, job.work())
        except _Superseded:
            return
        except Exception as error:
            ending = partial(job.failed, error)
        self._deliver(partial(self._finish, job, ending))

    def _report(self, job: _Job, text: str) -> None:
        if self._wanted is job:
            self.status = text
            self._changed()

    def _finish(self, job: _Job, ending: Callable[[], object]) -> None:
        if self._wanted is job:
            self._forget()
            ending()
            self._changed()
