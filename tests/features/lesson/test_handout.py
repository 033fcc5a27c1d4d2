"""A handout takes the place of nothing that a person wrote."""

import pytest

from tests.support.fins import PIN_FILE

LESSON = PIN_FILE + '[[lesson.steps]]\ntext = "Look."\nask = "What is lost?"\nanswer = "heat_rate"\n'
EDITS = {
    "a step reworded": lambda text: text.replace("Look.", "Look closely."),
    "a comment": lambda text: "# For Monday\n" + text,
    "a discussion": lambda text: text + '[study.report]\ndiscussion = "My words"\n',
    "another lesson, with written replies only": lambda text: PIN_FILE + '[[lesson.steps]]\nask = "Why?"\n',
}


@pytest.mark.parametrize("name", ["out.toml", "out"])
def test_an_untouched_handout_is_replaced(cli, home, name):
    for words in ("Look.", "See."):
        (home / "own.toml").write_text(LESSON.replace("Look.", words))
        assert cli("lesson own.toml --handout", name).code == 0 and words in (home / name).read_text()


@pytest.mark.parametrize("edit", EDITS)
def test_an_edited_handout_stays(cli, home, edit):
    (home / "own.toml").write_text(LESSON)
    cli("lesson own.toml --handout out.toml")
    edited = EDITS[edit]((home / "out.toml").read_text())
    (home / "out.toml").write_text(edited)
    ran = cli("lesson own.toml --handout out.toml")
    assert ran.code == 2 and "another name" in ran.err and (home / "out.toml").read_text() == edited
