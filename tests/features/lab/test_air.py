import pytest
from pytest import approx

import fintui
from tests.support.fins import codes
from tests.support.readings import RIG


@pytest.mark.parametrize(("speed", "h", "name"), [(0, 9.9, "Churchill-Chu"), (2, 47.33, "Churchill-Bernstein")])
def test_air_agrees_with_the_correlations_on_reference_properties(cli, speed, h, name):
    data = cli(
        f"air --diameter 10mm --base-temp 80 --fluid-temp 20 --emissivity 0.95 --air-speed {speed} --format json"
    ).json
    assert (data["h_convection"], data["h_radiation"]) == (approx(h, rel=0.01), approx(7.33, abs=0.01))
    assert (data["correlation"], data["warnings"], "length" in data["case"]) == (name, [], False)


def test_air_says_when_it_is_out_of_range():
    for case, speed in ((RIG, 0.001), (RIG.replace(base_temp=1500), 0), (RIG.replace(diameter=1e-6), 0)):
        assert codes(fintui.air(case, speed)) == {"outside-correlation"}


@pytest.mark.parametrize("speed", [0.02, 0.1, 0.2, 0.25, 0.38, 0.5, 2])
def test_still_air_is_advised_only_where_it_gives_the_higher_h(speed):
    pin = RIG.replace(diameter=0.025, base_temp=260)
    moving = fintui.air(pin, speed)
    advised = any("Air speed of 0" in notice.message for notice in moving.warnings)
    assert advised == (fintui.air(pin).h_convection > moving.h_convection)
