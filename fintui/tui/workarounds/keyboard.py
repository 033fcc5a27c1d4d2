"""Bytes from the keyboard, made into Textual's events without its three surprises.

Textual ends the app at the first byte that is not UTF-8; it reads Escape and a key that arrive together, as
they do on a slow link, as one Alt chord; and it types an unknown escape sequence into the focused field.
So the stream is cut into whole keys here, and only those go to its parser.

Leans on: textual._xterm_parser.XTermParser.feed.
"""

import codecs
import re
from collections.abc import Iterator

from textual import events
from textual._xterm_parser import XTermParser

ESCAPE, PASTE_START, PASTE_END = "\x1b", "\x1b[200~", "\x1b[201~"
ESCAPE_WAIT, PASTE_WAIT = 0.08, 1.0  # seconds for the rest of a sequence, and of a paste

# A control sequence, a Linux console's function key, an application-mode key, or one character.
_KEY = re.compile(r"\x1b\[\[[A-E]|\x1b\[(?!\[)[0-?]*[ -/]*[@-~]|\x1bO[@-~]|.", re.DOTALL)
_UNFINISHED = re.compile(r"\x1b(O|\[\[|\[[0-?]{0,30}[ -/]{0,2})?\Z")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")


def _as_latin1(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("latin-1"), error.end


codecs.register_error("fintui-latin-1", _as_latin1)


def _is_unmarked_paste(text: str) -> bool:
    """Older terminals do not mark a paste. Nobody types a paragraph within one packet."""
    return len(text) >= 40 and not _CONTROL.search(text) and (len(text.splitlines()) > 2 or text.count(" ") > 5)


class Keyboard:
    def __init__(self) -> None:
        self._decoder = codecs.getincrementaldecoder("utf-8")("fintui-latin-1")
        self._pending = ""
        self._paste: list[str] | None = None
        self._paste_is_marked = False

    @property
    def patience(self) -> float | None:
        """How long to wait for more bytes before calling `flush`. None is for ever."""
        if self._paste is not None:
            return PASTE_WAIT if self._paste_is_marked else ESCAPE_WAIT
        return ESCAPE_WAIT if self._pending or self._decoder.getstate()[0] else None

    def feed(self, data: bytes) -> Iterator[events.Event]:
        text, self._pending = self._pending + self._decoder.decode(data), ""
        if self._paste is None and _is_unmarked_paste(text):
            self._paste, self._paste_is_marked = [], False
        if unfinished := _UNFINISHED.search(text):
            text, self._pending = text[: unfinished.start()], unfinished[0]
        yield from self._events(text)

    def flush(self) -> Iterator[events.Event]:
        """Nothing more came, so what was held back is all there is."""
        text, self._pending = self._pending + self._decoder.decode(b"", final=True), ""
        yield from self._events(text)
        yield from self._end_paste()

    def _end_paste(self) -> Iterator[events.Event]:
        if self._paste is not None:
            yield events.Paste("".join(self._paste))
        self._paste = None

    def _events(self, text: str) -> Iterator[events.Event]:
        position = 0
        while position < len(text):
            if self._paste is not None:
                end = (re.compile(re.escape(PASTE_END)) if self._paste_is_marked else _CONTROL).search(text, position)
                self._paste.append(text[position : end.start() if end else None])
                if end is None:
                    return
                yield from self._end_paste()
                position = end.start()
            key = _KEY.match(text, position)
            assert key
            position = key.end()
            if key[0] == PASTE_START:
                self._paste, self._paste_is_marked = [], True
            elif key[0] == ESCAPE:
                yield events.Key("escape", ESCAPE)
            else:
                # A parser of its own, so that a sequence which it does not know is simply dropped.
                yield from (event for event in XTermParser().feed(key[0]) if isinstance(event, events.Key))
