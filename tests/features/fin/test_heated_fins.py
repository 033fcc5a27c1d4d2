"""The studies of fins whose heat is set, by a power at the base or by a source. Each has a formula in the books."""

import numpy as np
import pytest
from pytest import approx

import fintui
from fintui.features.fin.study.assumptions import assumptions
from fintui.features.fin.study.compare import difference, fin_label
from fintui.kit.readings import rig_of
from tests.support.fins import PIN, ROD, M, codes

AREA, PERIMETER = np.pi * 0.025**2 / 4, np.pi * 0.025
CONDUCTANCE = 238 * AREA * M * np.tanh(M * 0.15)  # of PIN, in W/K
HEATED = PIN.replace(base_temp=None, base_power=10)
WALL = fintui.Case(shape="slab", length=0.02, k=0.5, generation=1e6, base_temp=100, tip="temperature", tip_temp=200)
X = np.linspace(0, 0.15, 6)
SHAPE = np.cosh(M * (0.15 - X)) / np.cosh(M * 0.15)  # θ ÷ θ at the root


def behind(resistance):
    """The readings of PIN with this resistance, in K/W, between 260 °C and its root."""
    return 16 + 244 / (1 + resistance * CONDUCTANCE) * SHAPE


def with_source(per_metre):
    far = per_metre / (15 * PERIMETER)
    return 16 + far + (244 - far) * SHAPE


SECOND_FLUID = PIN.replace(base_temp=None, h_base=1, base_fluid_temp=260)


@pytest.mark.parametrize(
    ("case", "temps", "expected"),
    [
        (PIN, 16 + 10 / CONDUCTANCE * SHAPE, {"base_power": 10}),
        (PIN, 16 - 3 / CONDUCTANCE * SHAPE, {"base_power": -3}),
        (PIN.replace(h=1), 16 + 10 / CONDUCTANCE * SHAPE, {"h": 15, "base_power": 10}),
        (HEATED.replace(h=1, k=1), 16 + 10 / CONDUCTANCE * SHAPE, {"h": 15, "k": 238}),
        (PIN, 16 + 10 / CONDUCTANCE * SHAPE, {"base_flux": 10 / AREA}),
        (SECOND_FLUID, behind(1 / (800 * AREA)), {"h_base": 800}),
        (SECOND_FLUID.replace(h_base=800, base_fluid_temp=0), behind(1 / (800 * AREA)), {"base_fluid_temp": 260}),
        (PIN.replace(h=1), behind(3e-4 / AREA), {"h": 15, "contact_resistance": 3e-4}),
        (PIN, behind(2), {"wall_resistance": 2}),
        (PIN, with_source(2e5 * AREA), {"generation": 2e5}),
        (PIN, with_source(-400 * PERIMETER), {"absorbed_flux": -400}),
    ],
)
def test_a_fit_finds_the_new_unknowns(case, temps, expected):
    result = fintui.fit(case, (X, temps), list(expected))
    assert {name: each.value for name, each in result.fitted.items()} == approx(expected, rel=1e-6)
    assert not result.warnings


@pytest.mark.parametrize(
    ("case", "names", "words"),
    [
        (PIN, "wall_resistance,contact_resistance", "cannot separate Wall R and Contact R"),
        (PIN, "generation,absorbed_flux", "cannot separate Generation and Absorbed"),
        (PIN, "base_temp,contact_resistance", "cannot separate Base T and Contact R"),
        (SECOND_FLUID, "h_base,base_fluid_temp", "cannot separate Base h and Base fluid"),
        (HEATED, "h,k,base_power", "only on their ratio"),
        (HEATED, "contact_resistance", "do not depend on Contact R"),
        (HEATED, "base_temp", "Base T cannot be fitted, because the base"),
    ],
)
def test_unknowns_that_readings_cannot_give_are_refused(case, names, words):
    with pytest.raises(fintui.InputError, match=words):
        fintui.fit(case, (X, behind(2)), names)


def test_readings_may_be_hotter_than_every_given_temperature():
    assert max(rig_of(HEATED.replace(base_power=80)).temps) == approx(16 + 80 / CONDUCTANCE)
    assert rig_of(SECOND_FLUID).temps == (260, 16) and rig_of(PIN).base_is_known
    assert not rig_of(PIN, ["generation"]).base_is_known


def test_a_set_power_is_ranked_by_the_base_temperature():
    ranking = fintui.rank(HEATED.replace(wall_resistance=2))
    rise = 10 / CONDUCTANCE + 20
    changes = {effect.parameter: effect.change for effect in ranking.effects}
    assert (ranking.output, ranking.value, ranking.scale) == ("base_temp", approx(16 + rise), approx(rise))
    assert [changes[name] for name in ("base_power", "wall_resistance", "fluid_temp")] == approx(
        [0.01, 0.2 / rise, 1 / rise]
    )


def test_a_mesh_is_judged_by_a_result_that_it_can_get_wrong():
    study = fintui.mesh(HEATED, tolerance=1e-5)
    assert (study.judged_by, study.order) == ("base_temp", approx(2, abs=0.01))
    assert study.extrapolated == approx(16 + 10 / CONDUCTANCE, rel=1e-8)
    errors = [
        fintui.solve(HEATED.replace(cells=study.cells_needed - less)).base_temp - study.exact_value for less in (0, 1)
    ]
    assert abs(errors[0]) <= 1e-5 * 10 / CONDUCTANCE < abs(errors[1])
    wall = fintui.mesh(WALL)
    assert (wall.judged_by, wall.exact_value) == ("mean_temp", approx(150 + 1e6 * 0.02**2 / (12 * 0.5)))
    assert [each.order for each in fintui.schemes(WALL, [40, 80, 160]).schemes] == approx([2, 2, 2], abs=0.1)


def test_fins_with_a_set_power_are_compared_by_their_base(cli):
    out = cli("compare aluminium-pin --base-power 10 --of sections").out
    assert "Coolest: rectangle 10:1" in out and f"{16 + 10 / CONDUCTANCE:.2f}" in out


def test_other_sections_keep_the_number_of_fins():
    solutions = fintui.compare(ROD.replace(pitch=0.02), of="sections").solutions
    assert [each.array.fins for each in solutions] == approx([2500, 2500, 2500, 2500])


@pytest.mark.parametrize(
    ("changes", "label"),
    [
        ({"base_temp": None, "base_power": 5}, "Base power 5 W"),
        ({"base_temp": None, "base": "adiabatic"}, "Base insulated"),
        ({"pitch": 0.03}, "Pitch 30 mm"),
        ({"pitch": None}, "no pitch"),
        ({"slant": "yes"}, "Slant yes"),
    ],
)
def test_a_kept_curve_is_named_by_its_new_input(changes, label):
    cones = ROD.replace(shape="cone", pitch=0.02)
    assert fin_label(difference(cones.replace(**changes), cones)) == label


def test_the_air_gives_the_h_at_which_the_root_has_that_temperature():
    predicted = fintui.air(HEATED)
    root = fintui.solve(HEATED.replace(h=predicted.h_convection)).exact.root_temp
    assert predicted.h_convection == approx(fintui.air(PIN.replace(base_temp=root)).h_convection)


@pytest.mark.parametrize(
    ("changes", "rise"),
    [
        ({"generation": 1e6}, 1e6 * 0.005 / (2 * 25) + 1e6 * 0.005**2 / (4 * 0.5)),
        ({"generation": 1e6, "shape": "plate", "thickness": 0.01}, 1e6 * 0.005 / 25 + 1e6 * 0.005**2 / (2 * 0.5)),
        ({"absorbed_flux": 500}, 500 / 25),
        ({"absorbed_flux": 500, "h_exponent": 1, "h_excess": 5}, 10),
    ],
)
def test_far_from_its_base_the_field_is_that_of_a_long_heated_body(changes, rise):
    result = fintui.field(ROD.replace(k=0.5, length=0.3, tip="adiabatic", **changes))
    assert result.max_temp == approx(max(20 + rise, 100), rel=1e-4) and result.temp[-1, 0] == approx(
        20 + rise, rel=1e-3
    )


def test_a_thin_heated_fin_is_the_same_in_two_dimensions():
    result = fintui.field(PIN.replace(generation=2e5, probe=X[2], tip="adiabatic"))
    far = 2e5 * AREA / (15 * PERIMETER)
    assert result.heat_rate == approx(CONDUCTANCE * (244 - far), rel=3e-4)
    assert result.probe_temp == approx(with_source(2e5 * AREA)[2], abs=0.01)


def test_the_assumptions_tell_of_what_is_modelled():
    case = HEATED.replace(generation=1e4, h_exponent=0.25, contact_resistance=1e-4, wall_resistance=1)
    modelled = {each.name: each.evidence for each in assumptions(case) if each.verdict == "modelled"}
    assert modelled.keys() == {"Constant h", "No heat generation", "Perfect contact", "Thin wall"}
    assert "10 K" in modelled["Thin wall"] and f"{1e-3 / AREA:.2f} K" in modelled["Perfect contact"]
    assert {each.name for each in assumptions(WALL)}.isdisjoint({"Constant h", "No radiation", "Slender"})


def test_warnings_are_true_of_heated_fins():
    balanced = 244 * 15 * PERIMETER / AREA  # the generation at which no heat crosses the base
    assert not codes(fintui.solve(PIN.replace(tip="convective", generation=1.04 * balanced, cells=5)))
    assert not codes(fintui.solve(WALL.replace(cells=5)))
    assert "nothing heats" in fintui.solve(HEATED.replace(base_power=0)).warnings[0].message
    # h is 1000 at a difference of 1 K, and under 10 at the difference that this fin has.
    assert "thick-fin" not in codes(
        fintui.solve(PIN.replace(k=20, h=1000, h_exponent=-1 / 3, h_excess=0.01, cells=999))
    )
    assert "thick-fin" in codes(fintui.solve(PIN.replace(k=20, h=1, h_exponent=2)))
    for slip in ({"generation": 20}, {"absorbed_flux": 0.6}, {"contact_resistance": 2}, {"base_power": 5e3}):
        assert "implausible" in codes(fintui.solve(HEATED.replace(**slip))), slip
