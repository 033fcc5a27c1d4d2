"""The two limits of an explicit step, and the heat stored. The expected values are worked by hand."""

import numpy as np
import pytest
from pytest import approx

import fintui
from fintui import transient
from fintui.model.schemes import SCHEMES
from tests.support.timed_fins import SLAB

SIGMA = 5.670374419e-8
SHEET = fintui.Case(shape="plate", length=0.2, thickness=5e-4, k=14.9, h=0, fluid_temp=20, base_temp=100, cells=5)
SHEET = SHEET.replace(tip="adiabatic", emissivity=0.9, density=7900, specific_heat=477, absorbed_flux=55_000)
GLOWING = (55_000 / (0.9 * SIGMA) + 293.15**4) ** 0.25  # K, at which the sheet radiates all that it absorbs


@pytest.mark.slow
def test_the_limit_follows_the_slope_of_radiation():
    result = transient(SHEET, 1000, method="explicit")
    a_p = 2 * 4 * 0.9 * SIGMA * GLOWING**3 / 5e-4 + 3 * 14.9 / 0.04**2
    assert result.stable_step == approx(7900 * 477 / a_p, rel=0.03)
    hours = transient(SHEET, "1 h", method="explicit")
    assert hours.history.tip_temp[-1] == approx(GLOWING - 273.15, abs=0.05) and not hours.unstable
    assert transient(SHEET, 960, step=16, method="explicit").diverges


@pytest.mark.parametrize("cells", [2, 7])
def test_the_critical_step_is_that_of_the_fastest_sine(cells):
    result = transient(SLAB.replace(scheme="finite-difference", cells=cells), 1, step=1)
    crossing = (0.02 / cells) ** 2 / 1e-6
    assert result.stable_step == approx(crossing / 2)
    assert result.critical_step == approx(crossing / (2 * np.sin((2 * cells - 1) * np.pi / (4 * cells)) ** 2))


@pytest.mark.slow
@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_run_diverges_only_past_the_critical_step(scheme):
    case = SLAB.replace(scheme=scheme, cells=3)
    critical = transient(case, 1, step=1).critical_step
    under, over = (transient(case, 600 * critical, part * critical, method="explicit") for part in (0.99, 1.01))
    assert np.abs(under.temp[-1]).max() < 0.1 and np.abs(over.temp[-1]).max() > 1e4
    assert [notice.code for notice in (*under.warnings, *over.warnings)] == ["unstable-step"] * 2
    assert "unstable" not in under.warnings[0].message and "is unstable" in over.warnings[0].message
    assert over.diverges and not under.diverges


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_an_automatic_explicit_run_agrees_with_an_implicit_one(seed):
    rng = np.random.default_rng(seed)
    case = SHEET.replace(
        scheme=list(SCHEMES)[seed % 3],
        cells=int(rng.integers(2, 9)),
        length=10 ** rng.uniform(-1.7, -0.5),
        k_slope=rng.choice([0, 0.004, -0.0003]),
        h=rng.uniform(5, 60),
        h_exponent=rng.choice([0, 0.25, 2]),
        emissivity=rng.uniform(0.1, 1),
        absorbed_flux=rng.uniform(0, 8e4),
        base_temp=rng.uniform(50, 900),
        initial_temp=rng.uniform(0, 600),
        tip=str(rng.choice(["adiabatic", "convective"])),
    )
    duration = 1000 * transient(case, 1e4, step=1e4).stable_step  # so that the limit sets the step
    explicit, implicit = (transient(case, times=[duration], method=method) for method in ("explicit", "implicit"))
    assert not explicit.unstable and explicit.step > explicit.stable_step / 3
    assert explicit.temp == approx(implicit.temp, abs=0.5)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_slab_stores_all_its_heat(scheme):
    case = SLAB.replace(scheme=scheme, base="temperature", base_temp=100, tip_temp=60, initial_temp=20)
    assert transient(case, 1e4, step=500).history.stored[-1] == approx(1e7 * 0.02 * (80 - 20))
