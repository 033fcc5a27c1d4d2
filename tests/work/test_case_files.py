import errno
import os
import re
import tomllib
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fintui
from fintui.model.parameter import Entry
from fintui.work.case_file import open_case, parse_case_file
from fintui.work.case_format import to_data
from fintui.work.document import with_reading
from fintui.work.saving import save, text_of
from tests.support.fins import PIN, PIN_FILE

COMMENTED = """\
# Week 3
Length = "6 in"    # measured with a ruler
diameter = 0.025
k = 238  # from the handout
h = "15 W/m2K"
base_temp = "500 F"
fluid_temp = 16
tip = "temperature"
tip_temp = 20  # the cold wall

[marking]  # the teacher's own
points = 5
"""


@pytest.mark.parametrize(
    "data",
    [
        PIN_FILE.encode("utf-8-sig"),
        PIN_FILE.encode("utf-16"),
        PIN_FILE.encode("utf-16-le"),
        PIN_FILE.encode("utf-16-be"),
        PIN_FILE.replace("\n", "\r\n").encode(),
        PIN_FILE.replace("\n", "\r").encode(),
        PIN_FILE.upper().encode(),
        PIN_FILE.replace("= 16", '= "16 °C"').encode("cp1252"),
        PIN_FILE.replace('"150 mm"', "“150 mm”").replace("base_temp", "Base-Temp").encode(),
    ],
)
def test_a_file_from_any_editor_reads_like_a_clean_one(home, data):
    (home / "pin.toml").write_bytes(data)
    assert fintui.load("pin.toml") == PIN


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PIN_FILE.replace("length", "lenght"), ["lenght", "did you mean length"]),
        (PIN_FILE.replace("k = 238\n", ""), ["Conductivity k is missing"]),
        (PIN_FILE.replace('"25 mm"', "25 mm"), ["Line 2", 'write diameter = "25 mm"']),
        (PIN_FILE + "h = 16\n", ["Line 8", "twice"]),
        (PIN_FILE + "H = 16\n", ["twice"]),
        (PIN_FILE.replace("238", "1e400"), ["1e400", "too large"]),
        (PIN_FILE.replace("238", "nan"), ["not a number"]),
        (PIN_FILE.replace("238", "[2, 38]"), ["not a number"]),
        (PIN_FILE + "[notes]\ncells = 5\n", ["cells", "slipped under [notes]"]),
        (PIN_FILE + "[readings]\ncells = 5\n", ["cells", "slipped under [readings]"]),
        (PIN_FILE + "format = 2\nnovelty = 1\n", ["format 2", "upgrade"]),
        (PIN_FILE + "readings = 3\n", ["[readings]"]),
        (PIN_FILE + "#" * 1_000_000, ["1 MB"]),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_a_bad_file_is_explained(home, cli, text, words):
    (home / "pin.toml").write_text(text)
    ran = cli("solve pin.toml")
    assert (ran.code, ran.err.count("\n")) == (2, 1)
    assert all(word in ran.err for word in words), ran.err


def test_saving_changes_only_what_changed():
    document = parse_case_file(COMMENTED, "x").document
    assert text_of(document, COMMENTED) == COMMENTED
    edited = document.edited("length", Entry("300", "mm"))
    assert text_of(edited, COMMENTED) == COMMENTED.replace("6 in", "300 mm")
    windows = COMMENTED.replace("\n", "\r\n")
    assert text_of(edited, windows) == windows.replace("6 in", "300 mm")


def test_a_value_that_goes_leaves_its_comment_and_is_remembered():
    document = parse_case_file(COMMENTED, "x").document
    edited = document.edited("tip", Entry("adiabatic")).edited("material", Entry("copper")).edited("cells", Entry("40"))
    text = text_of(edited, COMMENTED)
    data = tomllib.loads(text)
    assert (data["material"], data["cells"], data["marking"]) == ("copper", 40, {"points": 5})
    assert not {"k", "tip_temp"} & data.keys()
    assert "# from the handout" in text and "# the cold wall" in text
    assert parse_case_file(text, "x").document.edited("tip", Entry("temperature")).case.tip_temp == 20


# All that UTF-8 can hold, by number: st.characters() would first spend seconds on a table of Unicode.
CHARACTERS = st.one_of(st.integers(0, 0x7F), st.integers(0x80, 0xD7FF), st.integers(0xE000, 0x10FFFF)).map(chr)


@pytest.mark.slow
@given(st.lists(CHARACTERS, min_size=1).map("".join).filter(str.strip))
def test_any_title_survives_a_save(title):
    document = parse_case_file(PIN_FILE, "x").document.edited("title", Entry(title))
    assert parse_case_file(text_of(document, PIN_FILE), "x").document.entries["title"].text == title


def test_a_failed_save_leaves_the_old_file_whole(home, monkeypatch):
    path = home / "pin.toml"
    path.write_text(PIN_FILE)

    def disk_full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(fintui.InputError, match="no space left"):
        save(open_case(path).document.edited("h", Entry("1")), path, PIN_FILE)
    assert (path.read_text(), list(home.iterdir())) == (PIN_FILE, [path])


def test_a_save_keeps_links_and_permissions(home):
    (home / "real.toml").write_text(PIN_FILE)
    (home / "real.toml").chmod(0o640)
    (home / "link.toml").symlink_to("real.toml")
    save(open_case("link.toml").document.edited("h", Entry("1")), home / "link.toml", PIN_FILE)
    assert (fintui.load("real.toml").h, (home / "real.toml").stat().st_mode & 0o777) == (1, 0o640)


TABLES = """
[readings]
x = [
    0.05,  # near the heater
    0.1,   # middle
]
temp = [240.5, "230 C"]  # by hand

# the long one
[[kept]]
case = { length = 0.3, title = "# not a comment" }  # twice

[[kept]]
case = { length = 0.45 }  # thrice

[study.mesh]
meshes = [5,  # coarse
    10]

# mine
[notes]
seen = true
"""
EDITS = {
    "reading": lambda d: with_reading(d, 0, d.readings[0]._replace(x=Entry("60", "mm"))),
    "new reading": lambda d: with_reading(d, 2, d.readings[0]._replace(used=False)),
    "no readings": lambda d: replace(d, readings=()),
    "keep": lambda d: replace(d, kept=(*d.kept, d.entries)),
    "remove": lambda d: replace(d, kept=d.kept[1:]),
    "reorder": lambda d: replace(d, kept=d.kept[::-1]),
    "settings": lambda d: d.with_changes({"mesh.meshes": Entry("4, 8"), "lab.fit": Entry("k")}),
}


@pytest.mark.parametrize("edit", EDITS)
@pytest.mark.parametrize(
    "text",
    [
        PIN_FILE + TABLES,
        'study.sweep.vary = "h"  # dotted\nstudy.mine.a = 1\nreadings = { x = [0.1, 0.12], temp = [50, 40] }\n'
        + PIN_FILE,
        PIN_FILE
        + "kept = [{ case = { h = 1 } }]  # inline\nstudy = { mesh = { tolerance = 0.01 } }\n"
        + "readings.x = [0.1, 0.12]\nreadings.temp = [50, 40]\n",
    ],
    ids=["headings", "dotted", "inline"],
)
def test_any_edit_of_any_layout_is_saved_with_every_comment(text, edit):
    edited = EDITS[edit](parse_case_file(text, "x").document)
    saved = text_of(edited, text)
    assert to_data(parse_case_file(saved, "x").document) == to_data(edited)
    assert all(comment in saved for comment in re.findall(r"# [a-z ]+$", text, re.M))
    before, after = tomllib.loads(text), tomllib.loads(saved)
    assert (after.get("notes"), after["study"].get("mine")) == (before.get("notes"), before["study"].get("mine"))


@pytest.mark.parametrize("edit", ["reading", "new reading", "keep"])
def test_untouched_items_of_a_list_keep_their_lines(edit):
    saved = text_of(EDITS[edit](parse_case_file(PIN_FILE + TABLES, "x").document), PIN_FILE + TABLES)
    assert all(line in saved for line in ("0.1,   # middle", "[240.5,", "{ length = 0.45 }  # thrice"))
    assert "since changed" not in saved


def test_one_of_many_equal_readings_is_changed_in_place():
    text = PIN_FILE + "[readings]\nx = [0.1, 0.1, 0.1, 0.1]\ntemp = [50, 51, 50, 51]\n"
    document = parse_case_file(text, "x").document
    edited = with_reading(document, 0, document.readings[1])
    assert text_of(edited, text) == text.replace("[50,", '["51 °C",')
