"""The real program on a pseudo-terminal, read through a terminal emulator, as over SSH."""

import fcntl
import os
import select
import signal
import struct
import subprocess
import sys
import termios
import time
from contextlib import suppress
from pathlib import Path

import pyte

FINTUI = [sys.executable, "-m", "fintui"]
PATIENCE = 60  # seconds: a guard against a hang, never a measure of speed
# The heat loss of the opening pin in W, as it is and with a length of 300 mm.
PIN_LOSS, LONG_PIN_LOSS = "40.128", "67.075"
KEYS = {
    "esc": "\x1b",
    "enter": "\r",
    "tab": "\t",
    "backspace": "\x7f",
    "up": "\x1b[A",
    "down": "\x1b[B",
    "right": "\x1b[C",
    "left": "\x1b[D",
    "pgup": "\x1b[5~",
    "pgdn": "\x1b[6~",
    "end": "\x1b[F",
    "home": "\x1b[H",
} | {f"^{letter}": chr(ord(letter) - 96) for letter in "clopsuxz"}

# Makes the pseudo-terminal the controlling one, as sshd does, and then becomes the program.
_LOGIN = """import fcntl, os, sys, termios
fcntl.ioctl(0, termios.TIOCSCTTY, 0)
os.environ.pop("LC_CTYPE", None)  # which this Python sets where there is no locale
os.execvp(sys.argv[1], sys.argv[1:])"""


class Terminal:
    def __init__(self, home, *args, command=FINTUI, size=(80, 24), controlling=True, **env):
        self.screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self.screen)
        self.output = b""
        self.master, self._slave = os.openpty()
        self.resize(*size)
        self.modes_before = self.modes
        base = {"HOME": str(home), "PATH": os.environ["PATH"], "TERM": "xterm-256color", "LANG": "C.UTF-8"}
        base |= {name: value for name, value in os.environ.items() if name == "OPENBLAS_CORETYPE"}
        login = [sys.executable, "-S", "-c", _LOGIN] if controlling else []
        self.started = self.last_read = time.perf_counter()
        self.process = subprocess.Popen(
            [*login, *command, *args],
            stdin=self._slave,
            stdout=self._slave,
            stderr=self._slave,
            cwd=home,
            env={name: value for name, value in (base | env).items() if value is not None},
            start_new_session=True,
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        self.hang_up()

    @property
    def text(self):
        return "\n".join(self.screen.display)

    @property
    def modes(self):
        return termios.tcgetattr(self._slave)

    def proc(self, name):
        return Path(f"/proc/{self.process.pid}/{name}")

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))

    def hang_up(self):
        if self.master is not None:
            os.close(self.master)
            os.close(self._slave)
        self.master = None

    def read(self, seconds):
        if self.master is None or not select.select([self.master], [], [], seconds)[0]:
            return False
        chunk = os.read(self.master, 65536)
        self.last_read = time.perf_counter()
        self.output += chunk
        self._stream.feed(chunk)
        return True

    def settle(self, quiet=0.3):
        while self.read(quiet):
            pass
        return self

    def send(self, *keys):
        """All in one packet. A key is a name from KEYS, or text, or bytes."""
        os.write(self.master, b"".join(key if isinstance(key, bytes) else KEYS.get(key, key).encode() for key in keys))
        return self

    def until(self, holds, what):
        deadline = time.monotonic() + PATIENCE
        while not holds():
            ended = self.process.poll() is not None
            if not self.read(0.02):
                assert not ended or holds(), f"it ended before {what}:\n{self.text}"
            assert time.monotonic() < deadline, f"never {what}:\n{self.text}"
        return self

    def shows(self, *texts):
        return self.until(lambda: all(text in self.text for text in texts), f"showing {texts}")

    def exit_code(self):
        self.until(lambda: self.process.poll() is not None, "leaving")
        self.settle(0.05)
        return self.process.returncode
