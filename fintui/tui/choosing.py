"""Choosing a file to read, or a name to write."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from fintui.files.disk import exists, user_path
from fintui.model.errors import InputError
from fintui.model.text import joined, printable
from fintui.tui.dialogs import Option, Picker, Prompt, matching

if TYPE_CHECKING:
    from fintui.tui.workbench import Workbench

MOST_LISTED = 2000


def is_data_file(name: str) -> bool:
    return Path(name).suffix.lower() in (
        "",
        ".csv",
        ".tsv",
        ".txt",
        ".dat",
        ".log",
        ".lvm",
        ".out",
        ".xlsx",
        ".xls",
        ".ods",
    )


def file_picker(
    title: str,
    wanted: Callable[[str], bool],
    use: Callable[[Path], object],
    first: Sequence[Option] = (),
    last: Sequence[Option] = (),
) -> Picker:
    """Lists the folder typed so far. Any file can be reached by typing its path."""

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
        found = matching([*files, *folders] if slash else [*first, *files, *last, *folders], text)
        return found or [Option(text.strip(), "", partial(use, user_path(text.strip())))]

    return Picker(title, options)


def ask_for_name(
    bench: Workbench,
    title: str,
    help: str,
    suggested: str,
    suffixes: Collection[str],
    write: Callable[[Path], object],
    own: Path | None = None,
) -> None:
    """A name with no known suffix gets the first. It asks before it overwrites any file but `own`."""

    def path_of(text: str) -> Path:
        path = user_path(text)
        if not path.name or text.endswith("/") or os.path.isdir(path):  # noqa: PTH112
            raise InputError(f"Give a name for the file, such as {suggested}.")
        if path.suffix[1:].isalpha() and path.suffix.lower() not in suffixes:
            raise InputError(
                f"This cannot be written as {printable(path.suffix)}; end the name in {joined(suffixes, 'or')}."
            )
        if not exists(path.parent):
            raise InputError(f"There is no folder {printable(str(path.parent))}; check the name.")
        return path if path.suffix.lower() in suffixes else path.with_name(path.name + next(iter(suffixes)))

    def accept(text: str) -> None:
        path = path_of(text)
        if exists(path) and path.absolute() != own:
            again = partial(ask_for_name, bench, title, help, text, suffixes, write, own)
            options = [
                Option("Choose another name", "", again),
                Option("Overwrite it", "", partial(write, path)),
            ]
            bench.open(Picker("File exists", options, question=f"{path} is already there."))
        else:
            write(path)

    bench.open(Prompt(title, f"{help} A name alone goes in {Path.cwd()}.", suggested, accept, path_of))
