"""Every distinct formula that the working prints can be written in every notation."""

import re

import pytest
import typst

from fintui.render.characters import to_ascii
from fintui.render.formula import as_latex, as_text, as_typst, parse
from tests.support import printed
from tests.support.mutants import by_form


@pytest.fixture(scope="module")
def formulas():
    groups = by_form([*printed.everything("si"), *printed.everything("us")])
    return [[parse(side) for side in claims[0].sides] for claims in groups.values()]


def written(formulas, notation):
    return [" = ".join(map(notation, sides)) for sides in formulas]


def test_terminal_text_has_no_markup(formulas):
    assert not [text for text in written(formulas, as_text) if re.search(r"[\\{}]", text)]


def test_terminal_text_has_minus_signs_and_no_hyphens(formulas):
    assert not [text for text in written(formulas, as_text) if "-" in text]


def test_ascii_keeps_different_symbols_apart(formulas):
    symbols = {symbol for text in written(formulas, as_text) for symbol in re.findall(r"[Δδ]x|[α-γε-ω]", text)}
    assert {"Δx", "δx"} <= symbols
    assert len({to_ascii(symbol) for symbol in symbols}) == len(symbols)


def test_ascii_loses_no_character(formulas):
    texts = written(formulas, lambda nodes: to_ascii(as_text(nodes, plain=True)))
    assert not [text for text in texts if "?" in text]


def test_latex_is_ascii_and_balanced(formulas):
    for text in written(formulas, as_latex):
        assert text.isascii(), text
        assert (text.count("{"), text.count(r"\left")) == (text.count("}"), text.count(r"\right")), text


def test_typst_compiles(formulas, tmp_path):
    source = tmp_path / "formulas.typ"
    source.write_text("\n".join(f"$ {text} $" for text in written(formulas, as_typst)), encoding="utf-8")
    assert typst.compile(str(source)).startswith(b"%PDF")
