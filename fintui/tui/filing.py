"""New, open, save, revert and quit."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from fintui.files.case_file import CaseFile, demo_paths, open_case, open_demo, parse_case_file, read_text
from fintui.files.disk import exists
from fintui.files.recovery import Unsaved
from fintui.model.document import Document
from fintui.model.errors import InputError
from fintui.tui.choosing import ask_for_name, file_picker
from fintui.tui.desk import as_first_shown
from fintui.tui.dialogs import Option, Picker, nothing

if TYPE_CHECKING:
    from fintui.tui.workbench import Workbench

Then = Callable[[], object]

NEW_CASE = """\
format = 1
length = "100 mm"
diameter = "10 mm"
material = "aluminium"
h = "25 W/m²·K"
fluid_temp = "20 °C"
base_temp = "100 °C"
"""


def stem(bench: Workbench) -> str:
    return Path(bench.desk.file.name).stem


def save(bench: Workbench, then: Then = nothing) -> None:
    file = bench.desk.file
    if file.path is None:
        save_as(bench, then)
    elif _changed_on_disk(file):
        options = [
            Option("Save under another name", "keeps both", partial(save_as, bench, then, True)),
            Option("Overwrite it", "with your work", partial(_write, bench, then, file.path)),
            Option("Revert to it", "u brings your work back", partial(bench.attempt, partial(revert, bench))),
        ]
        bench.open(Picker("File changed", options, question=f"{file.name} has changed on disk since you opened it."))
    else:
        _write(bench, then, file.path)


def _changed_on_disk(file: CaseFile) -> bool:
    try:
        return file.path is not None and exists(file.path) and read_text(file.path) != file.text
    except InputError:
        return True


def save_as(bench: Workbench, then: Then = nothing, as_copy: bool = False) -> None:
    file = bench.desk.file
    name = f"{stem(bench)}{'-mine' if as_copy else ''}.toml"
    own = None if _changed_on_disk(file) else file.path
    ask_for_name(
        bench,
        "Save as",
        "A case file holds all of this work.",
        name,
        [".toml"],
        partial(_write, bench, then),
        own,
    )


def _write(bench: Workbench, then: Then, path: Path) -> None:
    from fintui.files import saving

    try:
        bench.desk.file = saving.save(bench.document, path, bench.desk.file.text)
    except InputError as error:
        bench.say(f"Not saved. {error} Your work is still here.", "error")
        return
    bench.keeper.note_change()
    bench.keeper.flush()
    bench.say(
        f"Saved {path.absolute()}" + ", with a value that still needs mending." * bool(bench.document.checked.problems)
    )
    then()


def revert(bench: Workbench) -> None:
    desk = bench.desk
    if desk.file.path is not None:
        desk.file = as_first_shown(open_case(desk.file.path))
    bench.change(desk.file.document)
    bench.say(f"Back to {desk.file.name} as it was saved; u undoes this.")


def _after_asking(bench: Workbench, verb: str, then: Then) -> None:
    """Ask what to do with unsaved work, if there is any."""
    desk = bench.desk

    def keep() -> None:
        bench.keeper.note_change()
        bench.keeper.flush()
        if bench.keeper.failure:
            bench.say(f"Not kept, so save it instead. {bench.keeper.failure}", "error")
        else:
            then()

    def discard() -> None:
        bench.change(desk.file.document)
        bench.keeper.flush()
        then()

    options = [
        Option("Save", f"then {verb}", partial(save, bench, then)),
        Option("Keep for later", "fintui reopens it next time", keep),
        Option("Discard", "the changes are lost", discard),
    ]
    if desk.unsaved:
        bench.open(Picker("Unsaved changes", options, question=f"{desk.file.name} has changes that are not saved."))
    else:
        then()


def _replace_work(bench: Workbench, file: CaseFile, unsaved: Unsaved | None = None) -> None:
    def replace() -> None:
        document: Document | None = unsaved.document if unsaved else None
        with bench.keeper.hold:
            bench.keeper.flush()
            bench.desk.recovery.release()
            bench.desk.open(file, document)
            if unsaved:
                bench.desk.recovery.adopt(unsaved)
        bench.start_afresh()
        bench.say(
            " ".join(
                [
                    "A new case." if file.text == NEW_CASE else f"Opened {file.name}.",
                    *(notice.message for notice in file.notices),
                ]
            )
        )

    _after_asking(bench, "go on", replace)


def new(bench: Workbench) -> None:
    _replace_work(bench, parse_case_file(NEW_CASE, "untitled"))


def described(unsaved: Unsaved) -> str:
    return f"{unsaved.file.name} from {time.strftime('%d %b %H:%M', time.localtime(unsaved.when))}"


def choose_and_open(bench: Workbench) -> None:
    def open_path(path: Path) -> None:
        bench.attempt(lambda: _replace_work(bench, open_case(path.absolute())))

    waiting = [
        Option(
            described(work),
            "open elsewhere: takes a copy" if work.in_use else "unsaved work",
            partial(_replace_work, bench, work.file, work),
        )
        for work in bench.desk.recovery.waiting()
    ]
    demos = [
        Option(demo.name, demo.document.title, partial(_replace_work, bench, demo))
        for demo in map(open_demo, demo_paths())
    ]
    bench.open(
        file_picker("Open a file or a demo", lambda name: name.lower().endswith(".toml"), open_path, waiting, demos)
    )


def choose_lesson(bench: Workbench) -> None:
    demos = map(open_demo, demo_paths())
    options = [
        Option(demo.document.lesson.name, "", partial(_replace_work, bench, demo))
        for demo in demos
        if demo.document.lesson
    ]
    bench.open(Picker("Lessons", options))


def leave(bench: Workbench) -> None:
    _after_asking(bench, "quit", bench.app.exit)
