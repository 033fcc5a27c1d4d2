"""The keys of common terminals, as their bytes. The tables follow the terminfo entries of ncurses 6.4."""

import pytest

from fintui.tui.workarounds.keyboard import Keyboard

ESC = "\x1b"
TERMINALS = ["linux", "xterm", "screen", "tmux", "putty", "rxvt"]
_ALL = {"\x7f": "backspace", "[2~": "insert", "[3~": "delete", "[5~": "pageup", "[6~": "pagedown", "[Z": "shift+tab"}
# terminfo has the arrows of application mode for some terminals. Outside that mode they send the others.
_ALL |= {start + end: name for start in "[O" for end, name in zip("ABCD", ["up", "down", "right", "left"], strict=True)}
_VT220 = {"[1~": "home", "[4~": "end"}
_KEYPAD = {"OM": "enter"} | {"O" + letter: str(digit) for digit, letter in enumerate("pqrstuvwxy")}
_MODIFIERS = {2: "shift", 3: "alt", 4: "alt+shift", 5: "ctrl", 6: "ctrl+shift", 7: "alt+ctrl"}
_MODIFIABLE = {"1;{}A": "up", "1;{}B": "down", "1;{}C": "right", "1;{}D": "left", "1;{}H": "home", "1;{}F": "end"}
_MODIFIABLE |= {"2;{}~": "insert", "3;{}~": "delete", "5;{}~": "pageup", "6;{}~": "pagedown"}
_MODIFIED = {
    "[" + form.format(number): f"{held}+{name}"
    for form, name in _MODIFIABLE.items()
    for number, held in _MODIFIERS.items()
}
_RXVT = {"[7~": "home", "[8~": "end", "Oa": "ctrl+up", "Ob": "ctrl+down", "Oc": "ctrl+right", "Od": "ctrl+left"}
_RXVT |= {"[a": "shift+up", "[b": "shift+down", "[c": "shift+right", "[d": "shift+left"}
_RXVT |= {"[7^": "ctrl+home", "[8^": "ctrl+end"}
# Each sequence is without its Escape, and Backspace has none.
NAMED = {
    "linux": _ALL | _VT220 | {"\t": "shift+tab"},
    "xterm": _ALL | _KEYPAD | _MODIFIED | {"OH": "home", "OF": "end", "[H": "home", "[F": "end"},
    "screen": _ALL | _VT220,
    "tmux": _ALL | _VT220 | _MODIFIED,
    "putty": _ALL | _VT220 | _KEYPAD,
    "rxvt": _ALL | _VT220 | _KEYPAD | _RXVT,
}

_F6_TO_F12 = [f"[{number}" for number in (17, 18, 19, 20, 21, 23, 24)]
_F1_TO_F20 = [f"[{number}" for number in (11, 12, 13, 14, 15, 25, 26, 28, 29, 31, 32, 33, 34)] + _F6_TO_F12
_XTERM_FUNCTIONS = ["OP", "OQ", "OR", "OS", "[15~", *(f"{start}~" for start in _F6_TO_F12)]
_HELD_FUNCTIONS = [f"[1;{number}{end}" for number in range(2, 7) for end in "PQRS"]
_HELD_FUNCTIONS += [f"{start};{number}~" for number in range(2, 7) for start in ["[15", *_F6_TO_F12]]
UNUSED = {
    "linux": ["[G", "[[A", "[[B", "[[C", "[[D", "[[E", *(f"{start}~" for start in _F1_TO_F20)],
    "xterm": ["OE", "[<0;10;5M", *_XTERM_FUNCTIONS, *_HELD_FUNCTIONS],
    "screen": ["[M !!", *_XTERM_FUNCTIONS],
    "tmux": ["[M !!", *_XTERM_FUNCTIONS, *_HELD_FUNCTIONS],
    "putty": ["OP", "OQ", "OR", "OS", "Ol", *(f"{start}~" for start in _F1_TO_F20)],
    "rxvt": ["[3$", "[5$", "[6$", "[7$", "[8$", *(start + end for start in _F1_TO_F20 for end in "~$^@")],
}
WORD_LEFT = ["\x1bb", "\x1b[1;3D", "\x1b\x1b[D", "\x1b\x1bOD", "\x1b[1;9D"]
WORD_RIGHT = ["\x1bf", "\x1b[1;3C", "\x1b\x1b[C", "\x1b\x1bOC", "\x1b[1;9C"]
RUB_OUT = ["\x1b\x7f", "\x1b\x08"]
HOME = "\x1b[H"


def events_of(*packets, terminal="xterm"):
    keyboard = Keyboard(terminal)
    return [event for packet in packets for event in keyboard.feed(packet.encode())] + list(keyboard.flush())


def names_of(*packets, terminal="xterm"):
    return [event.key for event in events_of(*packets, terminal=terminal)]


@pytest.mark.parametrize("terminal", TERMINALS)
def test_each_key_has_its_name_and_takes_nothing_from_the_next(terminal):
    for sequence, name in NAMED[terminal].items():
        sent = sequence if sequence == "\x7f" else ESC + sequence
        assert names_of(sent, terminal=terminal) == [name]
        assert names_of(f"1{sent}q", terminal=terminal) == ["1", name, "q"]


@pytest.mark.parametrize("terminal", TERMINALS)
def test_a_key_with_no_use_types_nothing_and_is_no_escape(terminal):
    for sequence in UNUSED[terminal]:
        *before, last = events_of(f"{ESC}{sequence}q", terminal=terminal)
        assert last.key == "q" and len(before) <= 1, sequence
        assert not any(event.is_printable or event.key == "escape" for event in before), sequence


def test_escape_and_tab_are_shift_tab_only_in_one_packet_from_a_linux_console():
    assert names_of("\x1b\t", terminal="screen.linux") == ["shift+tab"]
    assert names_of("\x1b\t", terminal="xterm-256color") == names_of(ESC, "\t", terminal="linux") == ["escape", "tab"]


def test_an_escape_in_a_packet_of_its_own_begins_no_chord():
    assert names_of(ESC, "b") == ["escape", "b"]
    assert names_of(ESC, "\x1b[D") == ["escape", "left"]


@pytest.mark.slow
@pytest.mark.parametrize(("left", "right"), list(zip(WORD_LEFT, WORD_RIGHT, strict=True)))
def test_alt_with_an_arrow_moves_by_words_in_a_field(student, left, right):
    app = student().post(*events_of(f"30 m{left}c{HOME}{right}0"))
    assert app.controller.form.editing and app.document.entries["length"].text == "300 cm"


@pytest.mark.parametrize("rub_out", RUB_OUT)
def test_alt_with_backspace_deletes_a_word_in_a_field(student, rub_out):
    student().post(*events_of(f"300 inches{rub_out}mm")).sees("EDITING").sees_heat_loss("67.075 W")


def test_save_keeps_its_name_through_word_edits(student, home):
    app = student().press("ctrl+s", "ctrl+u").post(*events_of("my fin.txt\x1b\x7ftoml\x1bb\x1bblong \x1bf2\r"))
    assert (home / "my long fin2.toml").exists(), app.text


def test_a_search_keeps_its_list_through_word_edits(student):
    student().press("ctrl+o").post(*events_of("heat wrong\x1b\x7fsink\x1bb\x1bf")).sees("heat sink", "heat-sink")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("before", "key"),
    [("", "2"), ("", "v"), ("", "d"), ("", "\x1b[A"), (ESC, "b"), (ESC, "f"), (ESC, "\x1b[C"), ("\x1b?", "b")],
)
def test_escape_bunched_with_a_command_acts_as_the_two_keys(student, before, key):
    apart = student().post(*events_of(before, ESC, key)).text
    assert student().post(*events_of(before, ESC + key)).text == apart


def test_on_a_field_with_no_words_escape_bunched_with_b_is_the_command(student):
    app = student().focus("tip").post(*events_of("\x1bb"))
    assert not app.controller.form.editing and app.controller.view_name != "profile"
