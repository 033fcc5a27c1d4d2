"""Arithmetic in typed values."""

from math import log, pi, sqrt, tanh

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import fintui
from fintui.model import units
from fintui.model.arithmetic import split_value
from fintui.model.numbers import NumberError
from fintui.model.parameter import Entry
from fintui.model.parameters import PARAMETERS


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("pi*0.05*0.15", pi * 0.05 * 0.15, ""),
        ("(60 - 50)/2 mm", 5, "mm"),
        ("(60−50)÷2mm", 5, "mm"),
        ("2e-6/4e-4 + 0.003/(180*4e-4)", 2e-6 / 4e-4 + 0.003 / (180 * 4e-4), ""),
        ("sqrt(2)", sqrt(2), ""),
        ("√2/2", sqrt(2) / 2, ""),
        ("√(1+3) in", 2, "in"),
        ("2^3^2", 512, ""),
        ("-2**2", -4, ""),
        ("2^-1", 0.5, ""),
        ("3/4^2", 3 / 16, ""),
        ("1/2/4", 0.125, ""),
        ("π/4×25² mm²", pi / 4 * 625, "mm^2"),
        ("2pi", 2 * pi, ""),
        ("pi(2+1)", 3 * pi, ""),
        ("20 x 20 mm2", 400, "mm2"),
        ("2,5*2", 5, ""),
        ("LN(60/50)/(2*PI*15) K/W", log(1.2) / (30 * pi), "K/W"),
        ("tanh(1)", tanh(1), ""),
        ("2*1 1/2 in", 3, "in"),
        ("60-50/2", 35, ""),
        ("1/2e-3 W/m2K", 500, "W/m2K"),
        ("1/1e3 + 1/250", 0.005, ""),
        ("10^0.5", sqrt(10), ""),
        ("2*10-0.5", 19.5, ""),
        ("2*0.001/K", 0.002, "/K"),
        ("2*0.001 1/K", 0.002, "1/K"),
        # These were numbers before there was arithmetic, and still are.
        ("6-1/2 in", 6.5, "in"),
        ("1 1/2 in", 1.5, "in"),
        ("2×10-3", 0.002, ""),
        ("0.002/°C", 0.002, "/°C"),
    ],
)
def test_arithmetic_is_read_as_a_calculator_would(text, value, unit):
    assert split_value(text) == (approx(value, rel=1e-14), unit)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(60-50", "not closed"),
        ("60-50)", r"no \( before"),
        ("5*", r"a number must follow \*"),
        ("5*/2", r"a number must follow \*"),
        ("2*(3-3)^-1", "no real value"),
        ("1/(2-2)", "divides by zero"),
        ("sqrt(-1)", "no real value"),
        ("(-8)^(1/3)", "no real value"),
        ("9**9**9**9", "too large"),
        ("1e300*1e300", "too large"),
        ("log(2)", "use sqrt, exp, ln"),
        ("2(3+4)", r"needs a \* to multiply"),
        ("2 sqrt(2) mm", r"needs a \* to multiply"),
        ("250/m", "write 1/250 m"),
        ("8 per inch", "write 1/8 in"),
        ("2*L", "cannot be a formula"),
        ("2*D", "a word in its arithmetic"),
        ("60 mm - 50 mm", "one unit at the end"),
        ("(60 mm - 50 mm)/2", "inside its brackets"),
        ("open('x')", "not known"),
        ("1+" * 100 + "1", "200 characters"),
        ("(" * 60 + "1" + ")" * 60, "at most 30"),
    ],
)
def test_bad_arithmetic_gets_its_cause(text, cause):
    with pytest.raises(fintui.InputError, match=cause):
        PARAMETERS["length"].read(text)


def test_a_count_may_be_worked_out():
    assert PARAMETERS["fins"].read("0.15/0.006") == 25


def test_arithmetic_is_kept_as_typed_with_the_unit_that_stood_beside_it():
    entry = Entry("(60 - 50)/2", "mm")
    assert entry.written() == entry.shown(units.LENGTH, "us") == "(60 - 50)/2 mm"
    assert Entry.from_file(entry.written(), units.LENGTH) == entry
    assert entry.read(PARAMETERS["length"]) == 0.005


PIECES = [*"0123456789.,()+-*/^ e×√πx", "**", "pi", "sqrt(", "ln(", "mm", "1 1/2", "9e307", "²"]


@pytest.mark.slow
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_text_gives_a_value_or_a_cause(text):
    try:
        value, _ = split_value(text)
    except NumberError as error:
        assert str(error)
    else:
        assert abs(value) < float("inf")
