"""How to get files from the machine that fintui runs on to the user's own."""

import getpass
import os
import re
import shlex
import socket
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path


def scp_line(files: Sequence[Path]) -> str:
    """To run on the user's own computer. The first file is the main one, and the rest share a pattern."""
    connection = os.environ.get("SSH_CONNECTION", "").split()
    host = connection[2] if len(connection) == 4 else socket.gethostname()
    if ":" in host:  # an IPv6 address
        host = f"[{host}]"
    with suppress(OSError, KeyError):
        host = f"{getpass.getuser()}@{host}"
    paths = [str(file.absolute()) for file in files[:2]]
    if len(files) > 1:
        # One short pattern where the names allow it, since a line that wraps is hard to copy.
        if files[1].name.startswith(files[0].stem):
            paths = [f"{files[0].absolute().with_suffix('')}*"]
        else:
            paths[1] = re.sub(r"\d+(\.\w+)$", r"*\1", paths[1])
    port = []
    if len(connection) > 3 and connection[3] != "22":
        port = ["-P", connection[3]]
    return shlex.join(["scp", *port, *(f"{host}:{path}" for path in paths), "."])
