"""How things look on one terminal: its characters and its colours."""

import os
from collections.abc import Mapping
from typing import Literal, NamedTuple

from rich.segment import Segment
from rich.style import Style

from fintui.model.text import printable
from fintui.render.characters import to_ascii

Line = list[Segment]
Marks = Literal["braille", "blocks", "letters"]  # what curves are drawn with
MARKS: tuple[Marks, ...] = ("braille", "blocks", "letters")


def _palette(**styles: str) -> dict[str, Style]:
    shared = {"plain": "", "strong": "bold", "formula": "bold", "focus": "reverse", "chosen": "bold reverse"}
    shared |= {"ink_on_cold": "color(231)", "ink_on_hot": "color(16)"}  # for writing on a map that is painted
    return {role: Style.parse(style) for role, style in (shared | styles).items()}


def _numbered(prefix: str, *colours: int) -> dict[str, str]:
    return {f"{prefix}{index}": f"color({colour})" for index, colour in enumerate(colours)}


def _heat(*colours: int) -> dict[str, str]:
    """The colours from cold to hot, with a darker and a lighter one of each to make a fin look round."""

    def changed(*levels: int) -> list[int]:
        # The terminal's cube of colours has six levels each of red, green and blue.
        return [16 + sum(levels[(colour - 16) // place % 6] * place for place in (36, 6, 1)) for colour in colours]

    shadows, shines = changed(0, 1, 1, 2, 3, 4), changed(1, 2, 3, 4, 5, 5)
    return _numbered("heat", *colours) | _numbered("shadow", *shadows) | _numbered("shine", *shines)


# Roles, not colours: nothing else names a colour. "terminal" uses the first eight, on the user's own
# background, and avoids yellow, white and black, each of which vanishes on some background.
PALETTES = {
    "dark": _palette(
        page="color(253) on color(234)", quiet="color(246)", frame="color(241)", accent="bold color(75)",
        good="color(114)", warning="color(221)", error="bold color(203)", bar="on color(237)", field="on color(236)",
        **_numbered("series", 209, 75, 114, 177, 221, 80, 211, 250),
        wall="color(244)", fluid="color(80)", radiation="color(213)", metal="color(110)",
        **_heat(25, 26, 62, 98, 134, 133, 169, 168, 204, 203, 209, 215, 221, 222),
    ),
    "light": _palette(
        page="color(235) on color(231)", quiet="color(242)", frame="color(246)", accent="bold color(25)",
        good="color(28)", warning="color(130)", error="bold color(160)", bar="on color(253)", field="on color(254)",
        **_numbered("series", 166, 26, 28, 91, 94, 30, 162, 240),
        wall="color(244)", fluid="color(30)", radiation="color(127)", metal="color(67)",
        **_heat(19, 20, 56, 92, 128, 127, 163, 162, 161, 197, 203, 202, 208, 214),
    ),
    "terminal": _palette(
        page="", quiet="", frame="", accent="bold cyan", good="green", warning="bold magenta", error="bold red",
        bar="", field="",
        **_numbered("series", 1, 6, 2, 5, 4, 6, 5, 2),
        wall="", fluid="cyan", radiation="magenta", metal="cyan",
        **_numbered("heat", 6, 6, 6, 4, 4, 4, 5, 5, 5, 5, 1, 1, 1, 1),
    ),
}  # fmt: skip
PALETTES["none"] = {role: style.without_color for role, style in PALETTES["terminal"].items()}
_MODERN_TERMINALS = ("alacritty", "foot", "wezterm", "xterm-ghostty", "xterm-kitty")  # 256 colours, by other names
SERIES_COLOURS, HEAT_COLOURS = 8, 14


def usual_marks() -> Marks:
    """The finest marks that this terminal's font can be expected to have.

    No terminal says whether it has braille. Those that promise 256 colours do, except for PuTTY's usual font.
    """
    terminal = os.environ.get("TERM", "")
    modern = "256color" in terminal or "direct" in terminal or terminal in _MODERN_TERMINALS
    if modern and not terminal.startswith("putty"):
        return "braille"
    return "blocks"


class Theme(NamedTuple):
    """The colours and the characters to draw with."""

    palette: str = "terminal"
    ascii: bool = False
    console_font: bool = os.environ.get("TERM") == "linux"
    marks: Marks = "blocks"  # in ASCII, curves are letters whatever this says

    @property
    def styles(self) -> Mapping[str, Style]:
        """The style of each role."""
        return PALETTES[self.palette]

    @property
    def shades(self) -> str:
        """Characters from cold to hot, for where colour cannot be counted on."""
        return ".:-=+*%#" if self.ascii else "░▒▓█"

    def shade(self, level: int) -> str:
        """The character that stands for one of the colours of heat."""
        return self.shades[level * len(self.shades) // HEAT_COLOURS]

    def text(self, text: str) -> str:
        """The text, made safe for this terminal. Call it before measuring, since it may change the length."""
        text = printable(text)
        return to_ascii(text) if self.ascii and not text.isascii() else text

    def span(self, text: str, role: str = "plain") -> Segment:
        """A piece of safe text in the style of a role."""
        return Segment(self.text(text), self.styles[role])
