"""Reading and writing whole files, with every failure turned into a message."""

import codecs
import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fintui.model.errors import InputError
from fintui.model.text import printable

_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_FIXES = {
    errno.ENOENT: "check the name and the folder",
    errno.ENOTDIR: "check the name and the folder",
    errno.EISDIR: "name a file inside it",
    errno.ENOSPC: "free some space, or choose another folder",
    errno.EDQUOT: "free some space, or choose another folder",
}


def user_path(text: str | os.PathLike[str]) -> Path:
    """With ~ expanded where that is possible; an unknown ~name is just a name."""
    return Path(os.path.expanduser(text))  # noqa: PTH111


def exists(path: Path) -> bool:
    """Path.exists, except that an overlong or forbidden name is simply not there."""
    return os.path.exists(path)  # noqa: PTH110


@contextmanager
def explained(verb: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        fix = _FIXES.get(error.errno or 0, "choose another name or folder")
        raise InputError(f"Cannot {verb} {printable(str(path))}: {cause}; {fix}.") from None


def read_bytes(path: Path, megabytes: int, kind: str) -> bytes:
    limit = megabytes * 1_000_000
    with explained("read", path), path.open("rb") as file:
        # The size refuses at once; the bounded read also stops an endless pipe.
        size = os.fstat(file.fileno()).st_size
        data = b"" if size > limit else file.read(size + 1 if size else limit + 1)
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


def write_atomically(path: Path, content: str | bytes, private: bool = False) -> None:
    """The file ends up either wholly old or wholly new. It keeps its permissions, and a link stays a link."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".fintui-{os.getpid()}-{os.urandom(4).hex()}.tmp")
    with explained("write", path):
        old = target.stat() if target.exists() else None
        if old and stat.S_ISDIR(old.st_mode):
            raise OSError(errno.EISDIR, "it is a folder")
        if old and not stat.S_ISREG(old.st_mode):
            raise OSError(errno.EINVAL, "it is not an ordinary file")
        if old and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "it is read-only")
        try:
            descriptor = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600 if private else 0o666)
            with os.fdopen(descriptor, "wb") as file:
                file.write(data)
                file.flush()
                os.fsync(descriptor)
            if old and not private:
                draft.chmod(stat.S_IMODE(old.st_mode))
            draft.replace(target)
        except BaseException:
            with suppress(OSError):
                draft.unlink()
            raise
