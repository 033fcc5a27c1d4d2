"""Values and lists that may have been meant otherwise."""

import pickle

import pytest

import fintui
from fintui.kit.study import read_all
from fintui.model.parameter import Entry, doubts
from fintui.model.parameters import PARAMETERS
from fintui.work.document import Document
from tests.support.fins import PIN


def doubted(result):
    return [notice.parameter for notice in result.warnings if notice.code == "doubtful-value"]


@pytest.mark.parametrize(
    ("text", "value", "words"),
    [
        ("5x10+6", 5e6, None),
        ("5 × 10⁶ W/m3", 5e6, None),
        ("5X10^6", 5e6, None),
        ("2*10-3", 0.002, None),
        ("2*10 - 3", 17, None),
        ("2*100", 200, None),
        ("20 x 105", 2100, None),
        ("50 mW/m3", 0.05, None),
        ("50 MW/M3", 5e7, None),
        ("50 kw/m3", 5e4, None),
        ("50 mw/m3", 0.05, "M is mega"),
        ("5 × 106 W/m3", 530, "write 5e6"),
        ("1.2x1010", 1212, "write 1.2e10"),
        ("5*10+6", 56, "write 5e6"),
        ("5 × 10 − 3", 47, "write 5e-3"),
        ("5x10e6", 5e7, "write 5e6"),
        ("10−3", 7, "write 1e-3"),
    ],
)
def test_a_value_says_how_else_it_may_have_been_meant(text, value, words):
    read = PARAMETERS["generation"].read(text)
    assert read == value
    assert [words in notice.message for notice in doubts([read])] == ([True] if words else [])


@pytest.mark.parametrize(
    ("text", "values", "is_doubtful"),
    [
        ("7,5;12,5", [7.5, 12.5], False),
        ("0,05; 0,1", [0.05, 0.1], False),
        ("7,5 m;12,5 m", [7.5, 12.5], False),
        ("10,20,30", [10, 20, 30], False),
        ("10,20, 30", [10, 20, 30], False),
        ("50,25", [50, 25], False),
        ("20,5,50", [20, 5, 50], False),
        ("0.5,1.5;2", [0.5, 1.5, 2], False),
        ("0, 20 mm", [0, 0.02], False),
        ("1, 2 m", [1, 2], False),
        ("1, 2, 5 mm", [1, 2, 0.005], True),
        ("2,5;10;25", [2.5, 10, 25], True),
        ("10,20;40,80", [10, 20, 40, 80], True),
        ("12,5", [12, 5], True),
        ("7,5,12,5", [7, 5, 12, 5], True),
        ("7,5, 10, 12,5", [7, 5, 10, 12, 5], True),
        ("1,500,2,500", [1, 500, 2, 500], True),
    ],
)
def test_a_list_weighs_its_commas_and_its_units(text, values, is_doubtful):
    read = read_all(PARAMETERS["probe"], text)
    assert read == values
    assert len(doubts(read)) == is_doubtful


@pytest.mark.parametrize("text", ["1,000,2,000", "1,000, 2,000", "1,000;2,000", "500,1,000", "0,05,0,1"])
def test_a_list_with_thousands_gets_a_question(text):
    with pytest.raises(fintui.InputError, match="can be read in two ways"):
        fintui.sweep(PIN, h=text)


def test_the_warning_reaches_python_a_file_and_the_app(tmp_path):
    case = PIN.replace(generation="5 × 106 W/m3")
    path = tmp_path / "pin.toml"
    path.write_text("".join(f"{name} = {value!r}\n" for name, value in PIN.given.items()) + 'generation = "5x106"')
    typed = Document.of(PIN).edited("generation", Entry("5 × 106", "W/m³")).case
    for each in (case, case.replace(h=30), pickle.loads(pickle.dumps(case)), fintui.load(path), typed):
        assert doubted(fintui.solve(each)) == ["generation"]
    assert not doubted(fintui.solve(case.replace(generation=530)))


def test_the_warning_reaches_a_studys_own_values():
    assert doubted(fintui.sweep(PIN, h="7,5,12,5")) == ["h"]
    assert doubted(fintui.sweep(PIN, generation="0:5x106:3")) == ["generation"]
    run = fintui.transient(PIN.replace(diffusivity=1e-4), times="1, 2, 5 min")
    assert (list(run.times), doubted(run)) == ([1, 2, 300], ["time.times"])
