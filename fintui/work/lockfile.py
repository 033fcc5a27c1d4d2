"""Which running copy a recovery file belongs to, on a home folder that several hosts may share.

A claim is a companion file that names its owner, and is locked where locks work. NFS may refuse locks, or keep
them to one host, and two hosts use the same process numbers. So a claim stands unless its owner is known to be gone.
"""

import fcntl
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from fintui.work.disk import remove


def claim_path(path: Path) -> Path:
    """The companion of a recovery file."""
    return path.with_suffix(".lock")


def _system_fact(path: str) -> str:
    with suppress(OSError):
        return Path(path).read_text().strip()
    return ""


def this_host() -> str:
    """What tells this machine from others, even from one of the same name."""
    return f"{os.uname().nodename} {_system_fact('/etc/machine-id')}"


def process_table() -> str:
    """What must be the same for a process number to mean the same: the system's start, and the container."""
    container = ""
    with suppress(OSError):
        container = str(Path("/proc/self/ns/pid").readlink())
    return f"{_system_fact('/proc/sys/kernel/random/boot_id')} {container}"


class Claim:
    """This process's claim on a new recovery file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._descriptor = os.open(claim_path(path), os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o600)
        owner = {"host": this_host(), "table": process_table(), "pid": os.getpid(), "locked": False}
        with suppress(OSError):
            fcntl.flock(self._descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            owner["locked"] = True
        try:
            os.write(self._descriptor, json.dumps(owner).encode())
            os.fsync(self._descriptor)  # or NFS shows other hosts an empty file
        except OSError:
            self.give_up()
            raise

    def give_up(self) -> None:
        """End the claim, so that a copy on any host may take the file."""
        with suppress(OSError):
            os.close(self._descriptor)
        remove(claim_path(self.path))


def is_claimed(path: Path) -> bool:
    """Whether a copy that may still be running has this recovery file."""
    try:
        with claim_path(path).open("r+b") as file:
            # Release 0.1.0 leaves its claims empty, and relies on the lock.
            owner = json.loads(file.read() or json.dumps({"host": this_host(), "locked": True}))
            return _may_be_running(owner, file.fileno())
    except FileNotFoundError:
        return False
    except (OSError, ValueError, LookupError, TypeError, OverflowError):
        return True


def _may_be_running(owner: dict[str, Any], descriptor: int) -> bool:
    if owner["host"] != this_host():
        return True
    if owner["locked"]:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
        except OSError:
            pass  # locks do not work now, so the process number must tell
        else:
            return False  # the system drops a lock however its process ends
    if owner.get("table") != process_table():
        return True
    try:
        os.kill(owner["pid"], 0)  # which sends nothing, and only asks
    except (ProcessLookupError, PermissionError):  # gone, or the number is now another user's
        return False
    return True
