"""Reading and writing whole files, with every failure turned into a message."""

import codecs
import errno
import os
import stat
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from fintui.model.errors import InputError
from fintui.model.message import advice
from fintui.model.text import printable, quoted

_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_SYSTEM_FOLDERS = ("__MACOSX", "__pycache__")
_LEFT_BEHIND = ("._", ".#", ".~", "~$")  # how macOS and editors begin the names of their own files
_HANDED_IN = (".toml", ".txt", ".csv", ".tsv", ".dat", ".out", ".log", ".xlsx", ".mat")
_LONGEST_NAME = 300  # characters of a path, in a message
_ACCESS_LIST = "system.posix_acl_access"
_FIXES = {
    errno.ENOENT: "check the name and the folder",
    errno.ENOTDIR: "check the name and the folder",
    errno.EISDIR: "name a file inside it",
    errno.ENOSPC: "free some space, or choose another folder",
    errno.EDQUOT: "free some space, or choose another folder",
}


def user_path(text: str | os.PathLike[str]) -> Path:
    """The path for a name that the user gave. A ~ is expanded where that is possible."""
    if not isinstance(text, str | os.PathLike) or not isinstance(os.fspath(text), str):
        raise InputError(f"{quoted(text)} is not the name of a file; give the name as text, or as a Path.")
    try:
        return Path(os.path.expanduser(text))  # noqa: PTH111  (Path's own raises for an unknown ~name)
    except ValueError:  # no user can have this name
        return Path(text)


def full_name(text: str) -> str:
    """Where a name really leads, past any links, for the user to see."""
    try:
        return os.path.realpath(user_path(text))
    except (OSError, ValueError):
        return text


def exists(path: Path) -> bool:
    """Path.exists, except that an overlong or forbidden name is simply not there."""
    return os.path.exists(path)  # noqa: PTH110


def _is_possible(path: Path) -> bool:
    """Whether the system can be asked about this name at all."""
    try:
        return b"\0" not in os.fsencode(path)
    except UnicodeError:
        return False


@contextmanager
def explained(verb: str, path: Path) -> Iterator[None]:
    """Turn an OSError into a message, such as "Cannot read …", with its cause and a fix."""
    name = quoted(path, _LONGEST_NAME)[1:-1]
    if not _is_possible(path):
        raise InputError(f"Cannot {verb} {name}: no file can have this name; check it.")
    try:
        yield
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        fix = _FIXES.get(error.errno or 0, "choose another name or folder")
        raise InputError(f"Cannot {verb} {name}: {cause}" + advice(f"; {fix}") + ".") from None


def read_bytes(path: Path, megabytes: int, kind: str) -> bytes:
    """The whole of a file, which may have at most so many `megabytes`. `kind` names it in a message."""
    limit = megabytes * 1_000_000
    with explained("read", path), path.open("rb") as file:
        # The size refuses at once; the bounded read also stops an endless pipe.
        size = os.fstat(file.fileno()).st_size
        data = b""
        if size <= limit:
            data = file.read((size or limit) + 1)
    if max(size, len(data)) > limit:
        raise InputError(f"{printable(str(path))} is too large; the limit for a {kind} is {megabytes} MB.")
    return data


def encoding_of(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32 with or without a mark, or else Windows' Western code page."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) / 4:
            return encoding
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for offset in range(0, len(data), 1 << 20):
            decoder.decode(data[offset : offset + (1 << 20)])
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8-sig"


def is_hidden(path: Path) -> bool:
    """Whether a system or an editor left this file behind, judging by its name and the names of its folders.

    A mailer may turn a student's name into dots or underscores, or drop it, so those alone hide nothing.
    """
    if any(folder.startswith(".") or folder in _SYSTEM_FOLDERS for folder in path.parent.parts):
        return True
    if path.name.startswith(_LEFT_BEHIND):
        return True
    return path.name.startswith(".") and not path.name.lower().endswith(_HANDED_IN)


def files_under(folder: Path) -> list[Path]:
    """Every file in a folder and its folders, and each folder that was not entered: a link, or a forbidden one."""
    found: list[Path] = []
    walk = os.walk(folder, onerror=lambda error: found.append(Path(error.filename)))
    for parent, folders, files in walk:
        found += [Path(parent, name) for name in files]
        found += [Path(parent, name) for name in folders if os.path.islink(Path(parent, name))]  # noqa: PTH114
    if folder in found:
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    return sorted(found, key=lambda path: (str(path).casefold(), path))


def name_in(folder: Path, path: Path) -> str:
    """A file's name from a folder down. A name in UTF-8 is read as that, whatever the locale."""
    name = path.relative_to(folder).as_posix()
    try:
        return os.fsencode(name).decode()
    except UnicodeError:
        return name


def is_read_only(path: Path) -> bool:
    """Whether this user may not replace the file, which also takes the right to write in its folder."""
    target = Path(os.path.realpath(path))
    return any(exists(each) and not os.access(each, os.W_OK) for each in (target, target.parent))


def same_file(one: Path, other: Path) -> bool:
    """Whether both names lead to one file, through any kind of link."""
    try:
        return one.samefile(other)
    except (OSError, ValueError):
        return False


def version_of(path: Path) -> tuple[int, ...]:
    """Numbers that change whenever the file does. There are none if it cannot be reached."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def write_atomically(path: Path, content: str | bytes, private: bool = False) -> None:
    """Write a file that ends up wholly old or wholly new. It keeps its group and mode, and a link stays a link."""
    target = _target_of(path)
    draft = _spare_name(target)
    try:
        with explained("write", path):
            _write_draft(draft, target, content, private)
            draft.replace(target)
    finally:
        remove(draft)


def write_together(files: Mapping[Path, bytes], keep_old_as: Mapping[Path, Path]) -> None:
    """Write all of these files, or none. `keep_old_as` gives new names for old files that must not be lost."""
    targets = {path: _target_of(path) for path in files}
    drafts = {path: _spare_name(target) for path, target in targets.items()}
    backups: dict[Path, Path] = {}
    replaced: list[Path] = []
    try:
        for path, target in targets.items():
            with explained("write", path):
                _write_draft(drafts[path], target, files[path])
                if target.exists():
                    backups[path] = keep_old_as.get(path) or _spare_name(target)
                    _duplicate(target, backups[path])
        for path, target in targets.items():
            with explained("write", path):
                replaced.append(path)
                drafts[path].replace(target)
    except BaseException:  # Ctrl+C too
        for path in replaced:
            if path not in backups:
                remove(targets[path])
            elif not drafts[path].exists():
                with suppress(OSError):  # if it cannot be put back, the backup stays
                    backups.pop(path).replace(targets[path])
        remove(*drafts.values(), *backups.values())
        raise
    remove(*(backup for path, backup in backups.items() if path not in keep_old_as))


def remove(*paths: Path) -> None:
    """Delete those of these files that are there and can be deleted."""
    for path in paths:
        with suppress(OSError):
            path.unlink()


def _target_of(path: Path) -> Path:
    """The file that a write to this name changes, past any links."""
    with explained("write", path):
        return Path(os.path.realpath(path))


def _spare_name(beside: Path) -> Path:
    return beside.parent / f".fintui-{os.getpid()}-{os.urandom(4).hex()}.tmp"


def _duplicate(path: Path, copy: Path) -> None:
    try:
        copy.hardlink_to(path)
    except OSError:  # a memory stick has no links
        from shutil import copy2

        copy2(path, copy)


def _write_draft(draft: Path, target: Path, content: str | bytes, private: bool = False) -> None:
    """Write a file that is ready to take the target's place."""
    if isinstance(content, str):
        data = content.encode(errors="backslashreplace")
    else:
        data = content
    old = target.stat() if target.exists() else None
    if old and stat.S_ISDIR(old.st_mode):
        raise OSError(errno.EISDIR, "it is a folder")
    if old and not stat.S_ISREG(old.st_mode):
        raise OSError(errno.EINVAL, "it is not an ordinary file")
    if old and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "it is read-only")
    mode = 0o666
    if private or old:  # nobody else may read the draft until it has the old file's rights
        mode = 0o600
    descriptor = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)
    with os.fdopen(descriptor, "wb") as file:
        file.write(data)
        file.flush()
        os.fsync(descriptor)
    if old and not private:
        _give_same_access(draft, target, old)


def _give_same_access(draft: Path, target: Path, old: os.stat_result) -> None:
    """Give the draft the old file's group, owner, access list and mode, as far as this user may."""
    if sys.platform != "win32":
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):  # only root may give a file away
            with suppress(OSError):
                os.chown(draft, owner, group)
    if sys.platform == "linux":
        with suppress(OSError):
            os.setxattr(draft, _ACCESS_LIST, os.getxattr(target, _ACCESS_LIST))
    mode = stat.S_IMODE(old.st_mode)
    if draft.stat().st_gid != old.st_gid:  # the user is not in that group, and their own must not gain its rights
        mode = (mode & ~stat.S_IRWXG) | (mode & stat.S_IRWXO) << 3
    draft.chmod(mode)
