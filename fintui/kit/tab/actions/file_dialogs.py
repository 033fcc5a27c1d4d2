"""Dialogs that choose a file to read, or a name to write."""

import os
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path

from fintui.kit.tab.dialogs.options import Option, matching
from fintui.kit.tab.dialogs.picker import Picker, Question
from fintui.kit.tab.dialogs.prompt import Prompt
from fintui.kit.tab.workspace import Workspace
from fintui.model.errors import InputError
from fintui.model.text import joined, printable
from fintui.work.disk import exists, user_path
from fintui.work.outputs import refuse_input

MOST_LISTED = 2000
_DATA_SUFFIXES = ("", ".csv", ".tsv", ".txt", ".dat", ".log", ".lvm", ".out", ".xlsx", ".xls", ".ods")


def is_data_file(name: str) -> bool:
    """Whether a file of this name is likely to hold measurements."""
    return Path(name).suffix.lower() in _DATA_SUFFIXES


def _working_folder() -> Path:
    """The folder that bare names are in. If it has been deleted, the home folder takes its place."""
    try:
        return Path.cwd()
    except OSError:
        os.chdir(Path.home() if exists(Path.home()) else "/")
        return Path.cwd()


def file_picker(
    title: str,
    wanted: Callable[[str], bool],
    use: Callable[[Path], object],
    first: Sequence[Option] = (),
    last: Sequence[Option] = (),
) -> Picker:
    """A picker that lists the folder typed so far. Any file can be reached by typing its path."""
    _working_folder()

    def options(text: str) -> list[Option]:
        folder, slash, start = text.strip().rpartition("/")
        prefix, files, folders = folder + slash, [], []
        with suppress(OSError), os.scandir(user_path(prefix or ".")) as listing:
            for item in sorted(islice(listing, MOST_LISTED), key=lambda item: item.name.lower()):
                if item.name.startswith(".") and not start.startswith("."):
                    continue
                if item.is_dir():
                    folders.append(Option(f"{prefix}{item.name}/", "", completes=True))
                elif wanted(item.name) or item.name == start:
                    files.append(Option(prefix + item.name, "", partial(use, Path(item.path))))
        folders.append(Option(f"{prefix}../", "", completes=True))
        if not slash:
            files = [*first, *files, *last]
        found = matching([*files, *folders], text)
        return found or [Option(text.strip(), "", partial(use, user_path(text.strip())))]

    return Picker(title, options)


def inputs_of(workspace: Workspace, with_case_file: bool = True) -> list[Path]:
    """The files that nothing may be written over. Only a save may replace the case file."""
    session = workspace.session
    if with_case_file and session.file.path:
        return [session.file.path, *session.inputs]
    return session.inputs


def ask_for_name(
    workspace: Workspace,
    title: str,
    help: str,
    suggested: str,
    suffixes: Collection[str],
    write: Callable[[Path], object],
    own: Path | None = None,
) -> None:
    """Ask where to write, and again before overwriting any file but `own`. A bare name gets the first suffix."""

    def path_of(text: str) -> Path:
        path = user_path(text)
        if not path.name or text.endswith("/") or os.path.isdir(path):  # noqa: PTH112
            raise InputError(f"Give a name for the file, such as {suggested}.")
        if path.suffix[1:].isalpha() and path.suffix.lower() not in suffixes:
            raise InputError(
                f"This cannot be written as {printable(path.suffix)}. End the name with {joined(suffixes, 'or')}."
            )
        if not exists(path.parent):
            raise InputError(f"There is no folder {printable(str(path.parent))}. Check the name.")
        if path.suffix.lower() not in suffixes:
            path = path.with_name(path.name + next(iter(suffixes)))
        refuse_input(path, inputs_of(workspace, with_case_file=path.suffix.lower() != ".toml"))
        return path

    def accept(text: str) -> None:
        path = path_of(text)
        if exists(path) and path.absolute() != own:
            again = partial(ask_for_name, workspace, title, help, text, suffixes, write, own)
            answers = [Option("Choose another name", "", again), Option("Overwrite it", "", partial(write, path))]
            workspace.open(Question("File exists", f"{path} is already there.", answers))
        else:
            write(path)

    words = f"{help} If you give no folder, it goes in {_working_folder()}."
    workspace.open(Prompt(title, words, suggested, accept, path_of))
