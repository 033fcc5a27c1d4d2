"""The wall's layers and an array's figures, against formulas worked by hand."""

from math import log, pi, sqrt, tanh

import pytest
from pytest import approx
from scipy.special import i0, i1, k0, k1

import fintui
from fintui import Case, InputError
from fintui.blocks.display import Display
from fintui.blocks.view import Formula
from fintui.features.fin.views.circuits import circuit_of
from fintui.features.fin.views.working.derivation import derivation_blocks
from fintui.solver.exact import solve_exactly

SINK = Case(
    shape="rectangle", length=0.03, width=0.1, thickness=0.001, k=200, h=11, fluid_temp=25, base_temp=75,
    tip="adiabatic", fins=15, wall_width=0.08,
)  # fmt: skip
TUBE = Case(
    shape="annular", diameter=0.025, length=0.01, thickness=0.001, k=200, h=10, fluid_temp=27, tip="adiabatic",
    h_base=200, base_fluid_temp=527, pitch=0.005, wall_thickness=0.0015, wall_k=15, wall_contact=3e-4, density=2700,
)  # fmt: skip
PINS = Case(diameter=0.004, length=0.03, k=200, h=20, fluid_temp=25, base_temp=75, fins=25, wall_width=0.044)
WHOLE = SINK.replace(
    wall_thickness=0.002, wall_k=390, wall_contact=2e-5, source_area=4e-4, wall_resistance=0.1, h_wall=8
)

AREA, BARE = 0.008, 0.008 - 15 * 1e-4
FINS = 15 * sqrt(11 * 0.202 * 200 * 1e-4) * tanh(sqrt(11 * 0.202 / (200 * 1e-4)) * 0.03)  # W/K


def spreading(cooling, k=390, t=0.002, source=4e-4, area=AREA):
    a, b = sqrt(source / pi), sqrt(area / pi)
    eigenvalue, biot = pi + 1 / (a / b * sqrt(pi)), cooling / (pi * k * b)
    depth = tanh(eigenvalue * t / b)
    return (1 - a / b) * (depth + eigenvalue / biot) / (1 + eigenvalue / biot * depth) / (pi * k * a)


def test_every_layer_of_a_plate_is_in_series_with_the_fins():
    cooling, fixed = FINS + 8 * BARE, 2e-5 / 4e-4 + 0.1 + 0.002 / (390 * AREA)
    total = fixed + spreading(cooling) + 1 / cooling
    bare = fixed + spreading(14 * AREA) + 1 / (14 * AREA)
    array = solve_exactly(WHOLE.replace(h_bare=14)).array
    assert (array.heat_rate, array.bare_resistance, array.gain) == approx((50 / total, bare, bare / total))
    assert (array.u_wall, array.u_total) == approx((1 / (total * AREA), 1 / (total * (BARE + 15 * 0.202 * 0.03))))
    assert solve_exactly(WHOLE.replace(base_temp=None, base_power=20)).base_temp == approx(25 + 20 * total)
    assert solve_exactly(WHOLE.replace(base_temp=None, base_flux=5e4)).array.heat_rate == approx(5e4 * 4e-4)


def test_the_second_fluid_and_the_fouling_act_inside_a_tube():
    m, inner, outer = sqrt(2 * 10 / (200 * 0.001)), 0.0125, 0.0225
    a, b = m * inner, m * outer
    disc = 2 * pi * inner * 0.001 * 200 * m * (k1(a) * i1(b) - i1(a) * k1(b)) / (k0(a) * i1(b) + i0(a) * k1(b))
    inside = (1 / 200 + 3e-4) / (pi * 0.022) + log(25 / 22) / (2 * pi * 15)
    finned, bare = inside + 1 / (200 * disc + 10 * pi * 0.025 * 0.8), inside + 1 / (10 * pi * 0.025)
    array = solve_exactly(TUBE).array
    assert (array.heat_rate, array.bare_heat_rate) == approx((500 / finned, 500 / bare))
    assert (array.u_wall, array.u_bare) == approx((1 / (finned * pi * 0.025), 1 / (bare * pi * 0.025)))
    assert array.mass == approx(2700 * pi * (200 * 0.001 * (outer**2 - inner**2) + inner**2 - 0.011**2))


def test_the_spreading_under_tapered_fins_uses_their_own_resistance():
    cones = PINS.replace(shape="cone", k=20, h=300, wall_thickness=0.002, source_area=1e-4, contact_resistance=1e-4)
    exact = solve_exactly(cones)
    cooling = exact.array.heat_rate / (exact.wall_temp - 25)
    expected = spreading(cooling, 20, source=1e-4, area=0.044**2) + 0.002 / (20 * 0.044**2)
    assert (75 - exact.wall_temp) / exact.array.heat_rate == approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("case", "fins", "area", "gap"),
    [
        (SINK, 15, 0.008, 0.065 / 14),
        (SINK.replace(fins=None, pitch=0.079 / 10), 11, 0.008, 0.0069),
        (SINK.replace(fins=1), 1, 0.008, None),
        (SINK.replace(wall_width=None, wall_area=0.0075), 15, 0.0075, 0.004),
        (SINK.replace(thickness="1 - 0.5*x/L mm", width="100 - 20*x/L mm"), 15, 0.008, 0.065 / 14),
        (PINS, 25, 0.044**2, 0.006),
        (PINS.replace(fins=None, pitch=0.01), 25, 0.044**2, 0.006),
        (TUBE.replace(wall_width=0.101), 21, pi * 0.025 * 0.101, 0.004),
    ],
)
def test_a_wall_of_a_given_width_has_a_fin_at_each_edge(case, fins, area, gap):
    array = solve_exactly(case).array
    assert (array.fins, case.value("wall_area"), array.gap) == approx((fins, area, gap))


def test_an_array_radiates_from_its_fins_and_its_wall():
    array = solve_exactly(SINK.replace(k=1e9, emissivity=0.8)).array
    assert array.radiation_loss == approx(0.8 * 5.670374e-8 * (348.15**4 - 298.15**4) * (BARE + 15 * 0.00606), rel=1e-5)


def test_the_mass_follows_a_density_that_jumps_and_the_wall_has_that_of_the_root():
    exact = solve_exactly(SINK.replace(density="if(x < 10 mm, 8900, 2700)", wall_thickness=0.002))
    assert exact.mass == approx(1e-4 * (0.01 * 8900 + 0.02 * 2700))
    assert exact.array.mass == approx(15 * exact.mass + 8900 * 0.002 * AREA)


def test_the_wall_under_a_lone_fin_is_the_patch_at_its_root():
    pin = PINS.replace(fins=None, wall_width=None)
    by_hand = pin.replace(wall_resistance=(0.003 / 200 + 1e-4) / (pi * 0.002**2))
    assert solve_exactly(pin.replace(wall_thickness=0.003, wall_contact=1e-4)).heat_rate == approx(
        solve_exactly(by_hand).heat_rate
    )


@pytest.mark.parametrize(
    ("case", "change", "words"),
    [
        (TUBE, {"wall_thickness": 0.0125}, "no bore"),
        (TUBE, {"source_area": 1e-4}, "flat wall"),
        (WHOLE, {"source_area": 0.009}, "larger than the wall"),
        (WHOLE, {"wall_thickness": None}, "needs a plate"),
        (SINK, {"wall_width": 0.014}, "too small for 15 fins"),
        (SINK.replace(pitch=0.079 / 14), {"wall_width": 0.1}, "only two of"),
    ],
)
def test_a_wall_that_cannot_be_is_refused_by_name(case, change, words):
    with pytest.raises(InputError, match=words) as refusal:
        case.replace(**change)
    assert refusal.value.parameter in change


def test_a_sweep_of_the_pitch_keeps_the_width():
    (row,) = fintui.sweep(SINK, pitch=[0.0079]).rows
    assert row["array"]["fins"] == approx(11)


def test_the_circuit_names_each_layer_and_its_drops_add_up():
    series = circuit_of(solve_exactly(WHOLE), Display("si")).series
    assert [part.name for part in series[1::2]] == ["Wall joint", "Wall", "Spreading", "Plate"]
    for before, resistor, after in zip(series[:-1:2], series[1::2], series[2::2], strict=True):
        assert before.temp.value - after.temp.value == approx(resistor.resistance.value * resistor.heat.value)


def _evaluated(numbers):
    """The value of a formula's side that has only numbers in it."""
    for printed, python in [
        (r"\frac{", "(("), ("}{", ")/("), (r"\sqrt{", "sqrt(("), ("}", "))"), ("\\", ""), ("×", "*"), ("^", "**"),
        ("2π", "2*π"), ("[", "("), ("]", ")"),
    ]:  # fmt: skip
        numbers = numbers.replace(printed, python)
    return eval(numbers, {"π": pi, "sqrt": sqrt, "tanh": tanh, "ln": log})


@pytest.mark.parametrize("system", ["si", "us"])
@pytest.mark.parametrize(
    ("case", "symbols"),
    [
        (WHOLE.replace(h_bare=14, density=2700), "R_{joint} Φ R_{sp} R_{plate} R_o R_{bare} U_t s_{gap} M"),
        (TUBE, "A_{in} R_b R_{tube} R_{wall} Q_{without} U_{wall} U_{bare} M"),
        (PINS.replace(fins=None, pitch=0.01, h_wall=5), "N_f Q_{bare} s_{gap}"),
    ],
)
def test_the_working_of_a_wall_is_true_of_its_printed_numbers(case, symbols, system):
    formulas = [block.sides for block in derivation_blocks(case, solve_exactly(case), system) if type(block) is Formula]
    worked = {sides[0]: sides for sides in formulas if len(sides) == 4}
    for symbol in symbols.split():
        *_, numbers, value = worked[symbol]
        assert _evaluated(numbers) == approx(float(value.partition("\\")[0]), rel=1e-3), worked[symbol]
