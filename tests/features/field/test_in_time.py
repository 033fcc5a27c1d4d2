"""The 2-D field in time, against series solutions, a step by hand, and the balance of heat."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import j0, j1, jn_zeros

import fintui
from fintui.blocks.display import Display
from fintui.blocks.view import Heatmap
from fintui.features.field.views.in_time import in_time_view
from fintui.model import progress
from tests.support.fins import codes

METAL = {"length": 0.05, "k": 200, "density": 2700, "specific_heat": 890, "fluid_temp": 25, "tip": "adiabatic"}
PLATE = fintui.Case(shape="plate", thickness=0.01, h=4000, base_temp=250, initial_temp=250, **METAL)
ON_NODES = PLATE.replace(scheme="finite-difference")
ALPHA = 200 / (2700 * 890)
SCHEMES = ["finite-difference", "finite-volume"]


def product_series(x, y, time, depth, biot, pin):
    """θ/θ_i of a fin whose base is held at the fluid's T: a wall's series along it, times a wall's or a cylinder's."""
    waves = (np.arange(40) + 0.5) * np.pi
    along = (2 / waves * np.sin(np.outer(x, waves) / 0.05) * np.exp(-((waves / 0.05) ** 2) * ALPHA * time)).sum(axis=1)
    if pin:
        brackets = zip([0, *jn_zeros(1, 9)], jn_zeros(0, 10), strict=True)
        roots = np.array([brentq(lambda u: u * j1(u) - biot * j0(u), *each) for each in brackets])
        modes = 2 * j1(roots) / roots / (j0(roots) ** 2 + j1(roots) ** 2) * j0(np.outer(y, roots) / depth)
    else:
        brackets = [(n * np.pi, (n + 0.5) * np.pi) for n in range(10)]
        roots = np.array([brentq(lambda u: u * np.sin(u) - biot * np.cos(u), *each) for each in brackets])
        modes = 4 * np.sin(roots) / (2 * roots + np.sin(2 * roots)) * np.cos(np.outer(y, roots) / depth)
    return np.outer(along, modes @ np.exp(-((roots / depth) ** 2) * ALPHA * time))


def error_of(shape, scheme, **keywords):
    size = {"diameter" if shape == "pin" else "thickness": 0.04}
    case = fintui.Case(shape=shape, h=10_000, base_temp=25, initial_temp=125, scheme=scheme, **size, **METAL)
    result = fintui.field(case, time=2, **keywords)
    return np.abs(result.temp - 25 - 100 * product_series(result.x, result.y, 2, 0.02, 1.0, shape == "pin")).max()


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("shape", ["plate", "pin"])
def test_each_scheme_is_second_order_against_the_product_series(shape, scheme):
    coarse, fine = (error_of(shape, scheme, grid=grid, step=0.01, method="cn") for grid in ("10x8", "20x16"))
    assert fine < 0.15
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.25)


@pytest.mark.parametrize(("method", "order"), [("explicit", 1), ("implicit", 1), ("crank-nicolson", 2)])
def test_each_method_has_its_order_in_time(method, order):
    tips = [fintui.field(ON_NODES, "5x2", time=2, step=step, method=method).tip_temp for step in (0.04, 0.02, 0.01)]
    assert np.log2((tips[0] - tips[1]) / (tips[1] - tips[2])) == pytest.approx(order, abs=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["explicit", "implicit", "crank-nicolson"])
def test_with_no_grid_or_step_it_is_near_the_series(method):
    assert error_of("plate", "finite-volume", method=method) < 0.05


def test_the_stable_step_is_that_of_the_outer_corner():
    """The textbook's condition for a square grid is Fo (1 + Bi) ≤ ¼."""
    result = fintui.field(ON_NODES.replace(tip="convective"), "2.5mm", time=0.1, method="explicit")
    assert result.stable_step == pytest.approx(0.0025**2 / ALPHA / 4 / (1 + 4000 * 0.0025 / 200))
    assert result.step <= result.stable_step


@pytest.mark.parametrize("grid", ["6x3", pytest.param("30x10", marks=pytest.mark.slow)])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_an_explicit_run_diverges_just_past_the_step_that_the_warning_names(scheme, grid):
    """It is a pin, since a plate's fastest wiggle may be odd about the mid-plane, and only round-off starts that."""
    pin = PLATE.replace(shape="pin", thickness=None, diameter=0.02, scheme=scheme)

    def run(step, steps):
        return fintui.field(pin, grid, time=steps * step, step=step, method="explicit")

    warning = run(1.0, 2).warnings[-1]
    critical = float(str(warning.message).split("2/λ = ")[1].split()[0])
    assert warning.code == "unstable-step"
    assert np.abs(run(0.99 * critical, 400).temp).max() < 300
    assert np.abs(run(1.05 * critical, 400).temp).max() > 1000


@pytest.mark.parametrize("method", ["explicit", "implicit", "crank-nicolson"])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_fin_and_its_wall_that_lose_nothing_store_all_that_enters(scheme, method):
    heated = fintui.Case(
        shape="plate", thickness=0.01, h=0, base_flux=1e5, wall_thickness=0.004, scheme=scheme, **METAL
    )
    result = fintui.field(heated, "5x2", time=1, step=0.02, method=method)
    fin = (result.plane.grid.volumes * result.plane.excess).sum()
    assert 2700 * 890 * (fin + 0.004 * 0.01 * (result.root_temp - 25)) == pytest.approx(1e5 * 0.01)
    assert result.exact is None


@pytest.mark.slow
@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize(
    "changes",
    [
        {"base_temp": "100 + 30*t", "initial_temp": "100 - 50*x/L"},
        {"period": 4, "base_swing": 50},
        {"tip": "temperature", "tip_temp": "250 - 40*t"},
        {"emissivity": 0.9, "k_slope": 1e-3, "base_temp": 400},
        {"density": "if(x < 20 mm, 8000, 2700)", "initial_temp": 25},
    ],
)
def test_a_thin_fin_follows_the_exact_one_dimensional_run(scheme, changes):
    case = PLATE.replace(**{"scheme": scheme, "h": 40, **changes})
    result, along = fintui.field(case, "40x2", time=3, step=0.05, method="implicit"), case.replace(cells=40)
    one_d = fintui.transient(along, 3, 0.05, [3])
    np.testing.assert_allclose(result.mean_temp, one_d.temp[0], atol=0.1)
    np.testing.assert_allclose(result.temp_1d, one_d.exact[0], atol=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_radiating_fin_has_the_explicit_limit_of_its_hottest_state(scheme):
    warming = PLATE.replace(scheme=scheme, k=0.5, h=0, emissivity=1, initial_temp=25, surroundings_temp=1200)
    first, whole = (fintui.field(warming, "3x2", time=time, step=time, method="cn").stable_step for time in (1e-3, 900))
    cold = fintui.field(warming.replace(surroundings_temp=25), "3x2", time=1, step=1).stable_step
    assert whole <= first < cold


def test_several_times_are_those_of_separate_runs_and_each_has_a_map():
    result = fintui.field(ON_NODES, "2.5mm", time="30, 3, 0", step=0.5)
    assert result.times.tolist() == [0, 3, 30]
    np.testing.assert_allclose(result.temps[1], fintui.field(ON_NODES, "2.5mm", time=3, step=0.5).temp)
    np.testing.assert_allclose(result.temp, fintui.field(ON_NODES, "2.5mm").temp, atol=0.01)
    assert result.heat_rate_1d == pytest.approx(225 * np.sqrt(2 * 4000 * 200 * 0.01) * np.tanh(np.sqrt(10)), rel=1e-4)
    view = in_time_view(result, Display("si", True))
    maps = [block for block in view.blocks if isinstance(block, Heatmap)]
    assert [each.note for each in maps] == [" at 0 s", " at 3 s", " at 30 s"]
    frames = [view.animation.frame(number)[1] for number in (0, view.animation.length - 1)]
    assert len({each.limits for each in maps + frames}) == 1
    np.testing.assert_array_equal(frames[-1].values, maps[-1].values)


@pytest.mark.parametrize(
    "keywords", [{"time": 1e6, "step": 1e-3}, {"time": 1e5, "method": "explicit"}, {"time": range(1, 300)}]
)
def test_too_long_a_run_is_refused_before_it_starts(keywords):
    tasks = []
    with progress.watched_by(lambda task, _: tasks.append(task)), pytest.raises(fintui.InputError, match="at most"):
        fintui.field(PLATE, "20x8", **keywords)
    assert not any(tasks)


def test_a_wall_that_stores_heat_behind_a_joint_is_refused_by_name():
    case = PLATE.replace(wall_thickness=0.004, contact_resistance=1e-4)
    with pytest.raises(fintui.InputError, match="wall that stores heat") as refusal:
        fintui.field(case, "5x2", time=1)
    assert refusal.value.parameter == "contact_resistance"


def test_a_solver_plays_no_part_in_time_and_says_so():
    assert set(codes(fintui.field(PLATE, "5x2", "sor", time=1, step=0.5))) == {"unused"}
