import errno
import os
import stat
from pathlib import Path

import pytest

from fintui.model.errors import InputError
from fintui.work.case_file import open_demo
from fintui.work.disk import write_atomically, write_together
from fintui.work.saving import save


@pytest.fixture
def shared(home):
    """A file of a group that is not the user's first."""
    groups = [4242] if os.geteuid() == 0 else [group for group in os.getgroups() if group != os.getegid()]
    path = home / "shared.toml"
    path.touch()
    try:
        os.chown(path, -1, groups[0])
    except (IndexError, OSError):
        pytest.skip("needs a second group")
    path.chmod(0o660)
    return path


@pytest.mark.parametrize(
    "write", [lambda path: save(open_demo("five-cells").document, path), lambda path: write_together({path: b"x"}, {})]
)
def test_a_file_keeps_its_group_and_mode(shared, write):
    group = shared.stat().st_gid
    write(shared)
    assert shared.read_text() and (shared.stat().st_gid, stat.S_IMODE(shared.stat().st_mode)) == (group, 0o660)


def test_a_group_that_cannot_be_kept_passes_its_rights_to_no_other(shared, monkeypatch):
    def refuse(*arguments):
        raise PermissionError

    monkeypatch.setattr(os, "chown", refuse)
    write_atomically(shared, "new")
    assert stat.S_IMODE(shared.stat().st_mode) == 0o600


@pytest.mark.parametrize("links", [True, False])
@pytest.mark.parametrize("failure", [OSError(errno.EIO, "Input/output error"), KeyboardInterrupt()])
@pytest.mark.parametrize("failing", "abcd")
def test_a_failure_at_any_file_puts_back_all_the_others(home, monkeypatch, failing, failure, links):
    old = {"a": "old a", "c": "old c", "d": "old d"}
    for name, text in old.items():
        (home / name).write_text(text)
    replace = Path.replace

    def unreliable(draft, target):
        if target.name == failing:
            raise failure
        return replace(draft, target)

    def no_links(*arguments):
        raise PermissionError

    monkeypatch.setattr(Path, "replace", unreliable)
    if not links:
        monkeypatch.setattr(Path, "hardlink_to", no_links)
    with pytest.raises((InputError, KeyboardInterrupt)):
        write_together({home / name: b"new" for name in "abcd"}, {home / "c": home / "c-old"})
    assert {path.name: path.read_text() for path in home.iterdir()} == old
