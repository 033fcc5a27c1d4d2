from itertools import groupby

import numpy as np
import pytest
from pytest import approx

import fintui
from tests.support.fins import PIN, ROD, codes
from tests.support.oracles import textbook
from tests.support.strategies import random_problem


def test_a_sweep_is_exact_whatever_the_mesh_and_the_first_input_changes_slowest(cli):
    rows = cli("sweep tip-flux --cells 1 --vary tip=adiabatic,convective --vary h=10:1000:3:log --format json").json[
        "rows"
    ]
    inputs = [{"tip": tip, "h": h} for tip in ("adiabatic", "convective") for h in (10, 100, 1000)]
    assert [row["inputs"] for row in rows] == inputs
    assert [row["heat_rate"] for row in rows] == approx([textbook(ROD.replace(**each))[0] for each in inputs])


def test_a_swept_material_replaces_k_and_a_swept_input_needs_no_value(cli):
    rows = fintui.sweep(ROD, material=["copper", "brass"]).rows
    assert [row.heat_rate for row in rows] == approx([textbook(ROD.replace(k=k))[0] for k in (401, 110)])
    flags = "--diameter 25mm --k 238 --h 15 --base-temp 260 --fluid-temp 16 --tip adiabatic"
    assert "67.075" in cli(f"sweep {flags} --vary length=150mm:450mm:3").out


def test_a_point_with_no_answer_is_a_gap(cli):
    rows = cli("sweep tip-flux --vary tip_flux=0,1e8,1000 --format json").json["rows"]
    assert [row["heat_rate"] is None for row in rows] == [False, True, False]
    assert (
        "absolute zero" in rows[1]["error"] and "1 of 3 points" in cli("sweep tip-flux --vary tip_flux=0,1e8,1000").err
    )


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        (["h=1:2:1000", "k=1:2:101"], "100,000 points"),
        ("h=1:2:1e12", "100,000 points"),
        ("h=0:5:3:log", "above 0"),
        ("h=1:2", "start:stop:count"),
        ("length=50:500mm:4", "as in 50mm"),
        ("base_temp=0,400F", "give each its own"),
        ("length=0.1:0.5:0.1", "not a step"),
        ("h", "has no value"),
        ("cells=1,2", "fintui mesh"),
        ("width=1,2", "no effect"),
        ("length=1,-1", "above 0"),
        (["h=1", "h=2"], "twice"),
    ],
)
def test_a_bad_sweep_is_refused_at_once(vary, words):
    with pytest.raises(fintui.InputError, match=words):
        fintui.sweep(PIN, vary)


def test_a_swept_slip_of_units_is_warned_of():
    assert codes(fintui.sweep(PIN, length=[50, 100])) == {"implausible"}


def test_the_efficiency_chart_is_the_textbooks(cli):
    plate = [
        row for row in cli("sweep efficiency-chart --format json").json["rows"] if row["inputs"]["shape"] == "plate"
    ]
    assert len(plate) == 37 and [row["efficiency"] for row in plate] == approx(
        [np.tanh(row["mL"]) / row["mL"] for row in plate]
    )


def test_points_that_are_solved_together_have_every_digit_of_a_lone_solve():
    linear = dict.fromkeys(["emissivity", "surroundings_temp", "k_slope", "h_exponent", "h_excess", "probe"])
    for seed in range(25):
        case = random_problem(seed, ["pin", "plate", "tube", "slab", "annular"]).replace(**linear)
        for name, value in case.given.items():
            if isinstance(value, float):
                values = value * np.linspace(0.3, 1, 9)
                alone = [fintui.sweep(case, {name: [each]}) for each in values]
                together = fintui.sweep(case, {name: values})
                assert list(together.rows) == [each.rows[0] for each in alone], (case, name)


def test_a_sweep_follows_each_branch_of_its_points():
    # The tip's flux takes the efficiency out of range, and then the tip below absolute zero.
    fluxes = np.linspace(-4e5, 1.2e6, 81)
    rows = fintui.sweep(ROD.replace(tip="flux", tip_flux=0), tip_flux=fluxes).rows
    kinds = [(row.error is None, row.efficiency is None) for row in rows]
    assert [kind for kind, _ in groupby(kinds)] == [(True, True), (True, False), (True, True), (False, True)]
    solved = [row for row in rows if row.error is None]
    right = [textbook(ROD.replace(tip="flux", **row.inputs))[0] for row in solved]
    assert [row.heat_rate for row in solved] == approx(right)


def test_a_warning_counts_its_points_and_quotes_the_first():
    (warning,) = fintui.sweep(PIN.replace(k=1), h="1:40:40").warnings  # Biot = h·D/4k, which passes 0.1 at h = 16
    assert "24 of 40 points" in warning.message and "Biot = 0.11" in warning.message
