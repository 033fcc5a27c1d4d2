"""Runs the long work that ends in a file, such as a report, and lets it finish before the app ends."""

from collections.abc import Callable
from typing import Any

from fintui.kit.tab.worker import WORKING, Worker
from fintui.model.errors import InputError


class Jobs:
    """One job at a time. `on_failure` is given a job's error, and `end_app` is called when it is time to go."""

    def __init__(
        self, worker: Worker, on_failure: Callable[[Exception], object], end_app: Callable[[], object]
    ) -> None:
        self._worker, self._on_failure, self._end_app = worker, on_failure, end_app
        self.task = ""  # what the job is doing, such as "Writing the report"
        self.quitting = False  # as soon as the job is done

    @property
    def busy(self) -> bool:
        """Whether a job has yet to end."""
        return self._worker.busy

    @property
    def progress(self) -> str:
        """How far the job has come."""
        if self.quitting:
            return f"{self.task}, and then quitting"
        if self._worker.status in ("", WORKING):
            return self.task
        return self._worker.status

    def run(self, task: str, work: Callable[[], Any], done: Callable[[Any], object]) -> None:
        """Make a file's contents off the screen's thread. `done` writes them, unless the job is cancelled."""
        if self.busy:
            raise InputError("fintui is still busy. Wait, or press Esc to cancel that work.")

        def finish(result: object) -> None:
            try:
                done(result)
            except InputError as error:
                self._fail(error)
            if self.quitting:
                self._end_app()

        self.task = task
        self._worker.submit(work, finish, self._fail)

    def _fail(self, error: Exception) -> None:
        self.quitting = False  # so that the message is seen
        self._on_failure(error)

    def cancel(self) -> None:
        """Drop the job, and stay in the app."""
        self._worker.cancel()
        self.quitting = False

    def quit(self) -> None:
        """End the app, once any job is done. Asked a second time, it does not wait."""
        if self.busy and not self.quitting:
            self.quitting = True
        else:
            self._end_app()
