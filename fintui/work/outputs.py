"""Puts a report's files in place, without losing anything that was there."""

import os
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from fintui.model.errors import InputError, Notice
from fintui.model.text import printable
from fintui.work.disk import exists, same_file, write_together


def refuse_input(path: Path, inputs: Collection[Path]) -> None:
    """Refuse to write over a file that the work is read from, under any of its names. An input may be a folder."""
    if not exists(path):
        return
    from fintui.work.checksum import is_untouched

    folders = Path(os.path.realpath(path)).parents
    in_a_folder = any(same_file(folder, other) for folder in folders for other in inputs)
    if any(same_file(path, other) for other in inputs) or (in_a_folder and _is_file(path) and not is_untouched(path)):
        raise InputError(
            f"{printable(str(path))} is an input of this work, so it is not replaced; choose another name."
        )


def _is_file(path: Path) -> bool:
    return os.path.isfile(path)  # noqa: PTH113


def _free_name(path: Path) -> Path:
    names = (path.with_name(f"{path.stem}-old-{number}{path.suffix}") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _holds(path: Path, content: bytes) -> bool:
    with suppress(OSError):
        return path.stat().st_size == len(content) and path.read_bytes() == content
    return False


class Output(NamedTuple):
    """A report and then its figures, made but not yet written."""

    files: Mapping[Path, bytes]
    inputs: Collection[Path] = ()  # which it must not replace
    notices: Sequence[Notice] = ()

    def write(self) -> list[Notice]:
        """Write all the files or none, and return the warnings, which say where any old file has gone."""
        for path in self.files:
            refuse_input(path, self.inputs)
        moved = {path: _free_name(path) for path in self._worth_keeping()}
        write_together(dict(reversed(list(self.files.items()))), moved)  # the report last, so it never lacks a figure
        return [*_moved_aside(moved), *self.notices]

    def _worth_keeping(self) -> list[Path]:
        """The old files that are not as fintui wrote them. With such a report go the figures that it discusses."""
        from fintui.work.checksum import is_untouched

        old = [path for path, content in self.files.items() if _is_file(path) and not _holds(path, content)]
        changed = [path for path in old if not is_untouched(path)]
        return old if next(iter(self.files)) in changed else changed


def _moved_aside(moved: Mapping[Path, Path]) -> list[Notice]:
    return [
        Notice("moved-aside", f"The old {old.name} is not lost. It is now {new.absolute()}")
        for old, new in moved.items()
    ]
