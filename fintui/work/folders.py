"""The user's own folders, and the few preferences that are kept in one of them."""

import json
from contextlib import suppress
from pathlib import Path

import platformdirs

from fintui.work.disk import explained, write_atomically


def state_folder() -> Path:
    """Where recovery files and reports of faults go."""
    return platformdirs.user_state_path("fintui")


def write_private(path: Path, text: str) -> None:
    """Write a file that only this user can read, and make its folder if need be."""
    make_private_folder(path.parent)
    write_atomically(path, text, private=True)


def make_private_folder(folder: Path) -> None:
    """Make a folder that only this user can open."""
    with explained("create", folder):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)


def _preferences_path() -> Path:
    return platformdirs.user_config_path("fintui") / "preferences.json"


def read_preferences() -> dict[str, str]:
    """The saved preferences, or none if they are missing or damaged."""
    with suppress(OSError, ValueError, AttributeError):
        return {key: str(value) for key, value in json.loads(_preferences_path().read_bytes()).items()}
    return {}


def write_preference(name: str, value: str) -> None:
    """Save one preference, and keep the others."""
    write_private(_preferences_path(), json.dumps(read_preferences() | {name: value}))
