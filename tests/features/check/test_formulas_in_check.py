"""A student's own program for a pin of two metals."""

import numpy as np
import pytest

from fintui import Case, check, solve

pytestmark = pytest.mark.slow
PIN = Case(length=0.1, diameter=0.01, k="if(x < 37 mm, 400, 15)", h=25, base_temp=100, fluid_temp=20, tip="adiabatic")
AREA, PERIMETER = np.pi * 0.01**2 / 4, np.pi * 0.01


def metals(x):
    return np.where(x <= 0.037 + 1e-12, 400.0, 15.0)


def program(cells, centres, mean, k=metals):
    """T of each node, to four decimals."""
    dx = 0.1 / cells
    x = np.r_[0, (np.arange(cells) + 0.5) * dx] if centres else np.arange(cells + 1) * dx
    west, east = k(x[:-1]), k(x[1:])
    means = {"harmonic": 2 / (1 / west + 1 / east), "arithmetic": (west + east) / 2, "midway": k((x[:-1] + x[1:]) / 2)}
    links, sides = means[mean] * AREA / np.diff(x), np.full(cells, 25 * PERIMETER * dx)
    sides[-1] /= 1 if centres else 2
    matrix = np.diag(links + np.append(links[1:], 0) + sides) - np.diag(links[1:], 1) - np.diag(links[1:], -1)
    temps = 20 + np.linalg.solve(matrix, 80 * links[0] * np.eye(cells)[0])
    return (temps if centres else np.append(100, temps)).round(4)


@pytest.mark.parametrize("mean", ["harmonic", "arithmetic", "midway"])
@pytest.mark.parametrize(("cells", "centres"), [(100, True), (100, False), (20, True)])
def test_either_mean_passes_wherever_the_joint_is(cells, centres, mean):
    result = check(PIN, program(cells, centres, mean))
    assert result.verdict == "match" and result.to_the_digit


@pytest.mark.parametrize("scheme", ["finite-volume", "finite-difference", "finite-element"])
def test_the_solvers_own_mesh_passes_strictly(scheme):
    case = PIN.replace(scheme=scheme, cells=10, h="if(x < 37 mm, 25, 40)")
    assert check(case, solve(case).nodes.temp.round(4), strict=True).to_the_digit


@pytest.mark.parametrize(
    ("formula", "k"), [(PIN.k.text, 400), (PIN.k.text, 15), (PIN.k.text, 100), ("200 + 200*x", 200)]
)
@pytest.mark.parametrize("cells", [5, 20])
def test_a_constant_k_never_passes(formula, k, cells):
    result = check(PIN.replace(k=formula), program(cells, True, "harmonic", lambda x: k + 0 * x))
    assert result.verdict == "mismatch" and (k == 100 or "constant-k" in result.causes)


def test_steady_values_at_an_early_time_are_named():
    bar = Case(shape="custom", length=1, area=0.01, perimeter=0.4, k=100, h=10, base_temp=100, fluid_temp=20)
    bar = bar.replace(density=8000, specific_heat=500, cells=5)
    assert check(bar, solve(bar).nodes.temp.round(4), time=300).cause == "already-steady"


def test_made_up_values_get_no_cause():
    pin = Case(length=0.15, diameter=0.025, k=238, h=15, base_temp=260, fluid_temp=16, density=2700, specific_heat=900)
    result = check(pin, [200, 120, 80, 60, 50], time=60)
    assert (result.verdict, result.cause) == ("mismatch", None)
