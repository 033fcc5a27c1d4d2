import csv
import io

import numpy as np
import pytest
from pytest import approx

import fintui
from tests.support.fins import PIN, PLATE, ROD, TIPS, WIRE
from tests.support.oracles_2d import finite_elements, series
from tests.support.strategies import random_fin


@pytest.mark.parametrize(("length", "heat_rate"), [(0.15, 40.12114202735152), (0.3, 67.06512395306373)])
def test_the_aluminium_pin(length, heat_rate):
    result = fintui.field(PIN.replace(length=length, cells=1))
    assert (result.heat_rate, series(result.case)[0]) == approx((heat_rate, heat_rate), rel=5e-6)
    assert result.max_core_to_surface == approx(series(result.case, result.max_core_to_surface_x)[1], rel=2e-3)


@pytest.mark.parametrize("shape", [{"diameter": 0.01}, {"shape": "plate", "diameter": None, "thickness": 0.01}])
@pytest.mark.parametrize("biot", [0.001, 0.1, 1, 10])
@pytest.mark.parametrize("slenderness", [0.1, 1, 10, 250])
@pytest.mark.slow
def test_against_the_series_within_the_stated_error(shape, biot, slenderness):
    for tip in TIPS[:4]:
        case = ROD.replace(**shape, **tip, length=0.01 * slenderness, k=1)
        case = case.replace(h=biot * case.geometry.base_perimeter / case.geometry.base_area)
        result, true = fintui.field(case), series(case)[0]
        assert result.heat_rate == approx(true, rel=min(2 * result.estimated_error + 5e-6, 2e-4)), case


@pytest.mark.parametrize(
    "case",
    [
        PLATE.replace(thickness=0.01),
        PLATE.replace(thickness=0.01, k=2, k_slope=0.002, tip="convective"),
        ROD.replace(shape="annular", diameter=0.02, length=0.02, thickness=0.008, k=1),
        ROD.replace(shape="annular", diameter=0.01, length=0.03, thickness=0.008, k=3, emissivity=0.9, base_temp=600),
    ],
)
@pytest.mark.slow
def test_against_scikit_fem(case):
    assert fintui.field(case).heat_rate == approx(finite_elements(case), rel=3e-5)


@pytest.mark.parametrize("tip", TIPS[:5])
@pytest.mark.parametrize("more", [{}, {"shape": "annular"}, {"shape": "plate", "emissivity": 0.8, "k_slope": 0.002}])
def test_as_biot_vanishes_it_is_the_one_dimensional_fin(tip, more):
    result = fintui.field(ROD.replace(**tip, **more, diameter=1e-4, thickness=1e-4, length=0.02))
    assert result.biot < 1e-5
    assert (result.heat_rate, result.tip_temp) == approx((result.heat_rate_1d, result.tip_temp_1d), rel=3e-5)


@pytest.mark.slow
def test_any_fin_gets_a_finite_field_of_stated_accuracy():
    cases = [random_fin(seed, ["pin", "plate", "annular"], decades=1) for seed in range(60)]
    for case in [
        WIRE,
        ROD.replace(h=0),
        ROD.replace(base_temp=20),
        *(case for case in cases if case.tip != "infinite"),
    ]:
        result = fintui.field(case)
        assert np.isfinite(result.temp).all() and result.estimated_error < 1e-3, case


@pytest.mark.parametrize(
    ("case", "words"), [("five-cells", "is pin, or use plate or annular"), ("tip-infinite", "insulated")]
)
def test_what_has_no_2d_form_is_told_what_does(cli, case, words):
    ran = cli(f"field {case}")
    assert ran.code == 2 and words in ran.err


def test_the_command_gives_a_verdict_and_the_field_as_csv(cli):
    assert "18 % too high" in cli("field thick-plastic").out and "2-D tab" in cli("solve thick-plastic").err
    rows = list(csv.DictReader(io.StringIO(cli("field thick-plastic --format csv").out)))
    assert {float(row["T (°C)"]) for row in rows if float(row["x (m)"]) == 0} == {90}
    assert max(float(row["r (m)"]) for row in rows) == approx(0.015)
