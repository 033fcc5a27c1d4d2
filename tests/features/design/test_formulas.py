"""Sweep, Rank and Find on fins whose inputs are formulas."""

from math import pi, sqrt, tanh

import pytest
from pytest import approx

import fintui
from fintui import Case, InputError

PIN = Case(length=0.1, diameter=0.01, k=200, h=25, base_temp=100, fluid_temp=20, tip="adiabatic")
# Its first half is lagged, so it is a resistance in series with a fin.
HALF_LAGGED = PIN.replace(h="if(x < L/2, 0, 25)")


def half_lagged_loss(length=0.1, k=200, h=25):
    m, ka = sqrt(4 * h / (k * 0.01)), k * pi * 0.01**2 / 4
    return 80 / (length / 2 / ka + 1 / (ka * m * tanh(m * length / 2)))


def test_a_formula_in_l_follows_a_varied_length():
    rows = fintui.sweep(HALF_LAGGED, length=[0.05, 0.3]).rows
    assert [row.heat_rate for row in rows] == approx([half_lagged_loss(0.05), half_lagged_loss(0.3)])


@pytest.mark.slow
def test_find_follows_a_formula():
    assert fintui.find(HALF_LAGGED, "k", heat_rate=half_lagged_loss(k=90)).value == approx(90, rel=1e-4)


def test_a_varied_formula_is_replaced_with_a_warning():
    result = fintui.sweep(HALF_LAGGED, h=[25])
    assert result.rows[0].heat_rate == approx(fintui.solve(PIN).exact.heat_rate)
    assert [w.parameter for w in result.warnings if "formula" in w.message] == ["h"]
    with pytest.raises(InputError, match="Conductivity k"):
        fintui.sweep(PIN, k=[100, "100 + x"])


def test_rank_makes_a_whole_formula_larger():
    fin = HALF_LAGGED.replace(h="if(x < 50 mm, 0, 0.025) kW/m2K", base_temp="212 + t F")
    effects = {effect.parameter: effect.change for effect in fintui.rank(fin).effects}
    assert effects["base_temp"] == approx(1 / 80, rel=1e-3)
    slope = (half_lagged_loss(h=25.025) - half_lagged_loss(h=24.975)) / 0.2
    assert effects["h"] == approx(slope / half_lagged_loss(), rel=1e-3)


def test_ml_can_be_swept_on_a_fin_that_has_an_h():
    result = fintui.sweep(PIN, ml=[0.5, 2])
    assert [row.efficiency for row in result.rows] == approx([tanh(0.5) / 0.5, tanh(2) / 2])
