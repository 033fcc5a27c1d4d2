"""Textbook problems, typed into the app at 80×24 as they are worded. The answers were computed independently."""

import pytest

COOLED = {"tip": "convective"}


def fin(shape, k, h, fluid_temp, **more):
    sizes = {name: more.pop(name) for name in ("length", "diameter", "width", "thickness") if name in more}
    return {"shape": shape, **sizes, "k": k, "h": h, "fluid_temp": fluid_temp, **more}


CHIP = fin("rectangle", "180", "100", "20", length="15", width="20", thickness="0.182", fins="11")
CHIP |= {"wall_area": "20^2 mm2", "wall_resistance": "(2e-6+0.003/180)/0.02^2"}

# fmt: off
PROBLEMS = {
    "1 discs on a steam tube": (
        fin("annular", "186", "40", "25", diameter="50", thickness="1", base_temp="180", **COOLED,
            outer_diameter="60", pitch="1000/250"),
        ["3686.7 W", "2712.8 W"]),
    "2 an engine cylinder": (
        fin("annular", "186", "50", "300K", length="20", diameter="50", thickness="6", base_temp="500K", **COOLED,
            fins="5", wall_area="pi*50*150 mm2"),
        ["702.01 W", "235.62 W"]),
    "3 pins at a pitch": (
        fin("pin", "237", "35", "30", length="30", diameter="2.5", base_temp="100", **COOLED, pitch="6"),
        ["17374 W"]),
    "4a a chip at 85 °C": (CHIP | {"base_temp": "85"}, ["31.982 W"]),
    "4b a chip at 25 W": (CHIP | {"base_power": "25"}, ["70.809 °C"]),
    "5 water behind a wall": (
        fin("plate", "38", "13", "19", length="25", thickness="1.3", **COOLED, h_base="260", base_fluid_temp="83",
            pitch="13"),
        ["3026.3 W", "792.38 W"]),
    "6 a rod through insulation": (
        fin("pin", "60", "15", "25", length="200", base_temp="200", wall_resistance="0.2/(60*pi*0.025^2/4)"),
        ["109.21 °C"]),
    "7 pressed pins": (
        fin("pin", "200", "60", "20", length="40", diameter="5", base_temp="90", **COOLED, fins="100",
            wall_area="0.01", contact_resistance="1e-4"),
        ["238.28 W"]),
    "10 a wedge": (
        fin("triangular", "180", "15", "25", length="50", thickness="10", base_temp="200", scheme="diff", cells="5",
            slant="yes"),
        ["258.44 W/m"]),
    "11 a slab that makes heat": (
        {"shape": "slab", "length": "20", "k": "0.5", "base_temp": "100", "tip": "fixed", "tip_temp": "200",
         "cells": "5", "generation": "1000 kW/m3"},
        ["256.25 °C"]),
    "12 a fuel plate": (
        {"shape": "slab", "length": "50", "k": "28", **COOLED, "h": "60", "fluid_temp": "30", "base": "insulated",
         "generation": "600 kW/m3"},
        ["556.79 °C", "530.0"]),
    "13 a solar absorber": (
        fin("plate", "180", "0", "25", length="200/2", thickness="6", base_temp="55", absorbed_flux="600/2"),
        ["57.778 °C"]),
    "14 a heated wire": (
        fin("pin", "20", "30", "20", length="100", diameter="1", base_temp="20", tip="fixed", tip_temp="60",
            generation="20 MW/m3"),
        ["180.63 °C", "51.7"]),
    "15 h that follows T": (
        fin("pin", "15", "4.2", "25", length="250", diameter="10", emissivity="0.2", base_temp="100", **COOLED,
            h_exponent="1/4"),
        ["1.6144 W"]),
    "16 a trapezoid": (
        fin("trapezoidal", "30", "80", "20", length="50", thickness="6", tip_thickness="2", base_temp="150", **COOLED),
        ["594.39 W/m"]),
    "17 a heater": (
        fin("pin", "170", "8", "22", length="300", diameter="20", emissivity="0.3", **COOLED, base_power="6"),
        ["63.781 °C"]),
}
SEARCHES = {
    "8 a thermometer well": (
        fin("tube", "17", "300", "100", diameter="20", thickness="0.6", base_temp="0"),
        {"sweep__output": "tip t", "sweep__vary": "length", "sweep__target": "100-0.5"}, ["34.408 mm"]),
    "9 a handle": (
        {"length": "300", "diameter": "20", "h": "7.35", "fluid_temp": "24", "base_temp": "100", "probe": "200"},
        {"sweep__output": "probe", "sweep__vary": "k", "sweep__target": "38"}, ["17.451 W/m·K"]),
    "18 the best fin for its metal": (
        {"shape": "plate", "length": "30", "thickness": "3", "k": "200", "h": "50"},
        {"sweep__vary": "thickness", "sweep__target": "max", "sweep__hold": "volume"}, ["1.2622 mm", "1.419"]),
}
# fmt: on


@pytest.mark.slow
@pytest.mark.parametrize("name", PROBLEMS)
def test_the_answer_is_on_the_first_screen(student, name):
    inputs, answers = PROBLEMS[name]
    app = student().fill(**inputs).sees(*answers)
    assert not app.document.guesses and not app.controller.problems


@pytest.mark.slow
@pytest.mark.parametrize("name", SEARCHES)
def test_find_gives_the_answer(student, name):
    inputs, question, answers = SEARCHES[name]
    student().fill(**inputs).press("escape", "3", "g").fill(**question).sees(*answers)
