"""A mark in a report, a figure or a handout, by which fintui knows that it wrote the file and nobody has changed it.

The mark holds a checksum of the rest of the file, as a comment in that file's own format.
"""

import hashlib
import re
import zlib
from pathlib import Path

from fintui.model.errors import InputError
from fintui.work.disk import read_bytes

_MARK = re.compile(rb"fintui-checksum [0-9a-f]{32}")
_PNG_END = 12  # bytes in the chunk that must come last
_LARGEST = 100  # megabytes; fintui writes no report that is larger


def _comment(mark: bytes, suffix: str) -> bytes:
    if suffix == ".png":
        text = b"Comment\0" + mark
        return len(text).to_bytes(4) + b"tEXt" + text + zlib.crc32(b"tEXt" + text).to_bytes(4)
    if suffix == ".md":
        return b"\n[//]: # (" + mark + b")\n"  # a link that nothing uses, which no viewer shows
    if suffix in (".tex", ".pdf"):
        return b"% " + mark + b"\n"
    return b"# " + mark + b"\n"  # TOML


def sealed(content: bytes, suffix: str) -> bytes:
    """The content of a .md, .tex, .pdf, .png or .toml file, with the mark."""
    mark = b"fintui-checksum " + hashlib.sha256(content).hexdigest()[:32].encode()
    place = len(content)
    if suffix == ".png":
        place -= _PNG_END
    elif suffix == ".pdf":
        place = content.rindex(b"startxref")  # after all that the PDF finds by its position
    return content[:place] + _comment(mark, suffix) + content[place:]


def is_untouched(path: Path, suffix: str = "") -> bool:
    """Whether this file is exactly as fintui wrote it. `suffix` gives its format, if its name does not."""
    try:
        content, suffix = read_bytes(path, _LARGEST, "report"), suffix or path.suffix.lower()
        marks = _MARK.findall(content)
        return bool(marks) and sealed(content.replace(_comment(marks[-1], suffix), b"", 1), suffix) == content
    except (InputError, ValueError):
        return False
