"""Unsaved work, kept in the user's state folder until it is saved or thrown away.

Each running copy writes one recovery file, under a name that no other copy uses, and has a claim on it. A file with
no live claim waits for the user's return. It is deleted only when its work is saved, or the user discards it.
"""

import json
import os
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fintui.model.errors import InputError
from fintui.work.case_file import CaseFile, parse_case_file
from fintui.work.case_format import FORMAT, from_data, to_data
from fintui.work.disk import explained, remove
from fintui.work.document import Document
from fintui.work.folders import make_private_folder, state_folder, write_private
from fintui.work.lockfile import Claim, claim_path, is_claimed

DAY = 86_400  # seconds


class Unsaved(NamedTuple):
    """Work found in a recovery file: the case file as it was opened, and the document as it was left."""

    source: Path
    when: float
    file: CaseFile
    document: Document
    in_use: bool  # by a copy that may still be running


def _is_as_found(unsaved: Unsaved) -> bool:
    """Whether the file still holds this work, and nobody is working on it."""
    with suppress(OSError):
        return not is_claimed(unsaved.source) and unsaved.source.stat().st_mtime == unsaved.when
    return False


def throw_away(unsaved: Unsaved) -> bool:
    """Delete waiting work, unless it has been taken up again. Say whether it was deleted."""
    if not _is_as_found(unsaved):
        return False
    remove(unsaved.source, claim_path(unsaved.source))
    return True


class Recovery:
    """This copy's recovery file, and those that others have left."""

    def __init__(self) -> None:
        self.folder = state_folder() / "recovery"
        self.complaints: list[str] = []
        self._claim: Claim | None = None
        self._writing = threading.RLock()

    def keep(self, file: CaseFile, document: Document) -> None:
        """Have the recovery file hold this work, or be gone if there is nothing unsaved."""
        with self._writing:
            if document == file.document:
                self.discard()
                return
            record = {"name": file.name, "path": file.path and str(file.path), "text": file.text}
            content = json.dumps(record | {"work": {"format": FORMAT} | to_data(document)})
            if self._claim is None:
                make_private_folder(self.folder)
                with explained("write in", self.folder):
                    self._claim = self._new_claim()
            write_private(self._claim.path, content)

    def discard(self) -> None:
        """Delete this copy's recovery file."""
        with self._writing:
            if self._claim:
                remove(self._claim.path)
            self.release()

    def release(self) -> None:
        """Leave the file for a later run to find, on any host."""
        with self._writing:
            if self._claim:
                self._claim.give_up()
            self._claim = None

    def adopt(self, unsaved: Unsaved) -> bool:
        """Take the file over, unless another copy has it. Then this one will keep a file of its own."""
        with self._writing:
            self.release()
            if not _is_as_found(unsaved):
                return False
            try:
                self._claim = self._new_claim()
                unsaved.source.rename(self._claim.path)  # of two copies that try, only one succeeds, even on NFS
            except OSError:
                self.release()
                return False
            remove(claim_path(unsaved.source))
            return True

    def _new_claim(self) -> Claim:
        return Claim(self.folder / f"{time.strftime('%Y%m%d-%H%M%S')}-{os.urandom(8).hex()}.json")

    def set_aside(self, path: Path | None = None) -> Path | None:
        """Keep a file, by default this copy's own, but never open it again."""
        if path is None and self._claim:
            path = self._claim.path
        if path:
            with suppress(OSError):
                aside = path.rename(path.with_suffix(".damaged"))
                remove(claim_path(path))
                return aside
        return None

    def waiting(self) -> list[Unsaved]:
        """Others' work, the newest first. On the way it sets damaged files aside, and clears up after crashes."""
        found: list[Unsaved] = []
        for when, path in self._newest_first("*.json"):
            if self._claim and path == self._claim.path:
                continue
            if unsaved := self._read(path, when, is_claimed(path)):
                found.append(unsaved)
        for when, path in self._newest_first("*.lock") + self._newest_first(".*.tmp"):
            if when < time.time() - DAY and not path.with_suffix(".json").exists():
                remove(path)
        return found

    def _newest_first(self, pattern: str) -> list[tuple[float, Path]]:
        dated = []
        with suppress(OSError):
            for path in self.folder.glob(pattern):
                with suppress(OSError):
                    dated.append((path.stat().st_mtime, path))
        return sorted(dated, reverse=True)

    def _read(self, path: Path, when: float, in_use: bool) -> Unsaved | None:
        try:
            record = json.loads(path.read_bytes())
            file = parse_case_file(record["text"], record["name"], record["path"] and Path(record["path"]))
            return Unsaved(path, when, file, from_data(record["work"]), in_use)
        except OSError:
            return None
        except (InputError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
            if not in_use and (aside := self.set_aside(path)):
                self.complaints.append(f"A recovery file was damaged. It is now called {aside}.")
            return None
