"""Results that would mislead are labelled, warned of or left out. The expected values are worked by hand."""

from math import pi, sqrt, tanh

import pytest
from pytest import approx

import fintui

PIN = fintui.Case(diameter=0.003, length=0.03, k=200, h=50, base_temp=100, fluid_temp=20, tip="adiabatic")
FLAGS = "--diameter 3mm --length 30mm --k 200 --h 50 --base-temp 100 --fluid-temp 20 --tip adiabatic"
AREA, PERIMETER = pi * 0.003**2 / 4, pi * 0.003
OWN = 1 / (sqrt(50 * PERIMETER * 200 * AREA) * tanh(0.03 * sqrt(50 * PERIMETER / (200 * AREA))))  # K/W


def words(text):
    return " ".join(text.split())


def test_a_joint_that_insulates_is_warned_of(cli):
    solution, share = fintui.solve(PIN.replace(contact_resistance=0.03)), 1 / (50 * (0.03 + OWN * AREA))
    (notice,) = solution.warnings
    assert notice.code == "poor-joint" and f"{100 * share:.1f} %" in notice.message
    assert solution.exact.effectiveness == approx(1 / (OWN * 50 * AREA))
    assert not fintui.solve(PIN.replace(contact_resistance=0.019)).warnings
    assert f"With the joint, it is {share:.3f}" in words(cli(f"solve {FLAGS} --contact-resistance 0.03").out)


def test_heat_that_flows_into_the_base_has_no_resistance():
    solution = fintui.solve(PIN.replace(tip="temperature", tip_temp=300, fins=9, wall_area=1e-4))
    for result in (solution, solution.exact):
        assert result.heat_rate < 0 and result.array.heat_rate < 0
        assert result.resistance is result.effectiveness is result.array.resistance is result.array.gain is None
    assert fintui.solve(PIN.replace(base_temp=0)).exact.resistance == approx(OWN)  # a fin that gains heat has one


def test_a_fin_behind_a_shared_wall_has_its_own_resistance(cli):
    out = words(cli(f"solve {FLAGS} --fins 20 --wall-area 0.001 --wall-resistance 2").out)
    assert "Base ΔT ÷ loss" in out and f"own resistance is {OWN:.2f} K/W" in out


@pytest.mark.parametrize(
    "changes", [{}, {"tip": "infinite"}, {"shape": "cone"}, {"shape": "square", "diameter": None, "width": 0.003}]
)
def test_the_biot_warning_offers_2d_only_where_it_works(changes):
    case = PIN.replace(k=0.1, **changes)
    notice = next(notice for notice in fintui.solve(case).warnings if notice.code == "thick-fin")
    assert ("fintui field" in notice.message) == (not changes)
    if changes:
        with pytest.raises(fintui.InputError):
            fintui.field(case)


@pytest.mark.slow
@pytest.mark.parametrize("command", ["field", "mesh", "schemes", "rank", "sweep --vary h=5,10"])
def test_a_mesh_flag_that_plays_no_part_is_named(cli, command):
    assert "not used" in cli(f"{command} thick-plastic --cells 10").err
    assert "not used" not in cli(f"{command} thick-plastic").err  # whose own cells are for the other studies


@pytest.mark.slow
def test_the_most_heat_gained_is_a_minimum():
    with pytest.raises(fintui.NoAnswerError, match="use heat_rate=min"):
        fintui.find(PIN.replace(base_temp=0), "diameter", "heat_rate=max", "volume")
    best = fintui.find(PIN.replace(base_temp=0), "diameter", "heat_rate=min", "volume")
    assert best.solution.mL == approx(0.9193, abs=1e-4)


@pytest.mark.slow
def test_a_doubtful_value_is_warned_of_by_each_study():
    results = [
        fintui.solve(PIN.replace(h="2 × 103")),
        fintui.sweep(PIN, h=["10", "2 × 103"]),
        fintui.find(PIN, "h", heat_rate="0.02 × 103"),
        fintui.transient(PIN.replace(diffusivity=1e-4), times="1, 2, 5 min"),
    ]
    for result in results:
        assert [notice.code for notice in result.warnings].count("doubtful-value") == 1, type(result)
