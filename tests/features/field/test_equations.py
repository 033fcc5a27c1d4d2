"""The 2-D working, read as a student reads it: every formula is evaluated, with the solved temperatures put in."""

import re
from itertools import product
from math import isclose

import numpy as np
import pytest
from pytest import approx

import fintui
from fintui.blocks.view import Formula, Heading, Table, Text
from fintui.features.field.study.field import field_of
from fintui.features.field.views.equations import equations, equations_view
from fintui.kit.context import Context
from fintui.render.characters import to_ascii
from fintui.render.formula import as_text, parse
from fintui.work.document import Document
from tests.support.conversions import SYSTEMS, Converted
from tests.support.expressions import NUMBER, Unreadable, read_side, rounding
from tests.support.mutants import pieces
from tests.support.printed import BASES, COMMON, PHYSICS, TIPS

FD, FV = "finite-difference", "finite-volume"
SHAPES = {
    "plate": {"shape": "plate", "thickness": 0.031},
    "pin": {"shape": "pin", "diameter": 0.047},
    "disc": {"shape": "annular", "diameter": 0.047, "thickness": 0.031},
}
INPUTS = {
    "plain": {},
    **{f"{tip} tip": {"tip": tip, **TIPS[tip]} for tip in TIPS if tip != "infinite"},
    **{f"{base} base": {"base": base, "base_temp": None, **BASES[base]} for base in BASES if base != "temperature"},
    "contact": {"contact_resistance": 2.9e-4},
    "radiating array": {"pitch": 0.09, "wall_resistance": 0.037, **PHYSICS["radiating"]},
    "sources": {"generation": 1.9e6, "absorbed_flux": 2700},
    "radiation and k(T)": PHYSICS["both"] | {"h_tip": 71},
    "only radiation": PHYSICS["h=0, radiating"],
    "power law": {"h_exponent": 0.27, "h_excess": 41},
    "formulas": {
        "h": "29*exp(-x/L)",
        "k": "table(TK, 200,31, 900,67)",
        "emissivity": "0.4 + 0.3*sqrt(x/L + 1)",
        "absorbed_flux": "2700*x/L",
    },
}
# The units that may follow a value, in SI and in US units, by how its symbol begins.
UNITS = {
    "Δt": ("s", "h"),
    "ΔT": ("K", "°F"),
    "[Δr]": ("m", "ft"),
    "k": ("W/m·K", "Btu/h·ft·°F"),
    "h": ("W/m²·K", "Btu/h·ft²·°F"),
    "T": ("°C", "°F"),
    "q": ("W/m²", "Btu/h·ft²"),
    "g": ("W/m³", "Btu/h·ft³"),
    "σ": ("W/m²·K⁴", "Btu/h·ft²·°R⁴"),
    "ρ": ("J/m³·K", "Btu/ft³·°F"),
}


def fin(shape, scheme, **inputs):
    return fintui.Case(**{k: v for k, v in (COMMON | SHAPES[shape] | inputs).items() if v is not None}, scheme=scheme)


class Symbols(dict):
    """The values that a reader has, starting with those of the case and its geometry."""

    def __init__(self, result, system, before=None):
        self.case = case = Converted(result.case, system)
        self.result, self.pin, self.disc = result, case.shape == "pin", case.shape == "annular"
        self.temp = np.array(case.convert(result.temp, "temperature"))
        self.rise = self.temp - case.convert(before.temp, "temperature") if before else 0 * self.temp
        self.steps = case.length / result.grid[0], (case.diameter / 2 if self.pin else case.thickness) / result.grid[1]
        names = ("Δr", "Δz") if self.disc else ("Δx", "Δr" if self.pin else "Δy")
        self.update(zip(names, self.steps, strict=True), σ=case.convert(5.670374419e-8, "radiation constant"))
        inputs = {"k": "k", "h": "h", "T_f": "fluid_temp", "T_s": "surroundings_temp", "ε": "emissivity"}
        inputs |= {"g": "generation", "q_a": "absorbed_flux"}
        inputs |= {"h_b": "h_base", "T_bf": "base_fluid_temp", "q": "tip_flux"}
        inputs |= {"T_b": "base_temp", "T_L": "tip_temp", "h_tip": "h_tip", "q_b": "base_flux", "ΔT_0": "h_excess"}
        self.update({symbol: case.value(name) for symbol, name in inputs.items() if name in result.case.given})
        if before:
            hour, cubic_foot = (3600, case.convert(1.0, "heat per volume") / 1.8) if system == "us" else (1, 1)
            self.update(ρ=result.case.density * cubic_foot / hour, c=result.case.specific_heat)
            self["Δt"] = (result.time - before.time) / hour
        self.fixed, self.local = set(self), set()

    def unrounded(self, value, _slack):
        return value

    def go_to(self, i, j):
        """Forget the last node's own values, and take this one's temperatures and radii."""
        for name in self.local:
            self.pop(name, None)
        temp, case = self.temp, self.case
        own = {"T_P": temp[i, j], "ΔT_P": self.rise[i, j], f"ΔT_{i + 1},{j + 1}": self.rise[i, j]}
        own |= {f"T_{a + 1},{b + 1}": temp[a, b] for a, b in np.ndindex(temp.shape)}
        x, y = case.convert(self.result.x[i], "length"), case.convert(self.result.y[j], "length")
        for side, (a, b) in zip("WESN", [(i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1)], strict=True):
            if 0 <= a < temp.shape[0] and 0 <= b < temp.shape[1]:
                own[f"T_{side}"] = temp[a, b]
        if self.pin or self.disc:
            at, step, end = (y, self.steps[1], case.diameter / 2) if self.pin else (x, self.steps[0], case.length)
            inner, outer = np.clip([at - step / 2, at + step / 2], 0, end) + self.disc * case.diameter / 2
            own |= dict(zip(("r_s", "r_n") if self.pin else ("r_w", "r_e"), (inner, outer), strict=True))
            own["r_m"] = (inner + outer) / 2
        here = case.at(x, temp[i, j])
        local = {"h_P": "h", "ε_P": "emissivity", "q_aP": "absorbed_flux"}
        own |= {symbol: here.value(name) for symbol, name in local.items() if case.is_formula(name)}
        self.update(own)
        self.local = set(own)

    def terms(self, side):
        return [term(self) for term in read_side(side).terms]

    def check(self, sides):
        """An equation must hold. A new symbol takes the value that it is given."""
        first, last = read_side(sides[0]), read_side(sides[-1])
        if last.unit:
            expected = next(units for start, units in UNITS.items() if re.match(start, sides[0]))
            assert last.unit == expected[SYSTEMS.index(self.case.system)], sides
        if last.number and len(first.symbols) == 1 and first.symbols[0] not in self.local:
            name = first.symbols[0]
            # What depends on T is given anew for each node. The balance then checks it.
            if name not in self.fixed:
                self[name] = sum(self.terms(sides[1]))
        values = [self.terms(side) for side in sides]
        size = max(abs(term) for terms in values for term in terms)
        for terms in values[1:]:
            allowed = 4e-6 * size + (rounding(last.number) if terms is values[-1] and last.number else 0)
            assert abs(sum(terms) - sum(values[0])) <= allowed, (sides, values)


def read(result, blocks, system, before=None, old_share=0):
    """Check every formula and table, and return how many nodes had their three equations."""
    symbols, derived, forms = Symbols(result, system, before), 0, []
    symbols.temp -= old_share * symbols.rise
    typed, each = False, None
    for block in blocks:
        if isinstance(block, Heading):
            if node := re.match(r"\w+ (\d+),(\d+),", block.text):
                symbols.go_to(int(node[1]) - 1, int(node[2]) - 1)
            forms = []
        elif isinstance(block, Text):
            typed |= block.text.startswith("The problem gives")
            if found := re.match(r"Multiply by (\d?) ?(β?)/\(?k ?(r_m)?", block.text):
                by = int(found[1] or 1) * symbols.get(found[2], 1) / symbols["k"] / symbols.get(found[3], 1)
        elif isinstance(block, Table):
            check_table(symbols, block, each)
        elif (block.sides[0].startswith("Δ") and not block.sides[0].startswith("ΔT")) or not typed:
            typed = False  # the user's own formulas are over; those are tested with the 1-D working
            if "a_P" in block.sides[0]:
                each = block.sides
            elif re.search(r"T_P|T_\{\d", block.sides[0]) and len(block.sides) == 2:
                forms.append(block.sides)
            else:
                symbols.check(block.sides)
            if len(forms) == 3:  # the values have now all been given
                check_forms(symbols, forms, by)
                derived, forms = derived + 1, []
    return derived


def check_forms(symbols, forms, by):
    """The balance, the tidy form and the numbers hold, and they are one equation at any other temperatures too."""
    for sides in forms:
        symbols.check(sides)
    balance, tidy, _ = forms
    kept = dict(symbols)
    for name, change in {"T_P": 3, "T_W": 17, "T_E": 41, "T_S": 73, "T_N": 109, "T_f": 151, "T_b": 7}.items():
        if name in symbols:
            symbols[name] += change
    gaps = [sum(symbols.terms(left)) - sum(symbols.terms(right)) for left, right in (balance, tidy)]
    symbols.update(kept)
    assert isclose(by * gaps[0], -gaps[1], rel_tol=1e-5), forms


def check_table(symbols, table, each):
    cells = {column.name: [float(str(cell).replace("−", "-")) for cell in column.cells] for column in table.columns}
    if each:  # the coefficients of every node
        for row in range(table.length):
            symbols.go_to(int(cells["i"][row]) - 1, int(cells["j"][row]) - 1)
            absent = {f"T_{side}": 0.0 for side in "WESN" if f"T_{side}" not in symbols}
            symbols.local |= set(absent)
            symbols.update(absent | {name: values[row] for name, values in cells.items()})
            symbols.check(each)
        return
    b, stored = np.array(cells.pop("= b")), np.array(cells.pop("ΔT", 0))
    at = tuple(np.array([name[2:-1].split(",") for name in cells], int).T - 1)
    terms = np.array(list(cells.values())).T * symbols.temp[at]
    assert terms.sum(axis=1) + stored * symbols.rise[at] == approx(b, abs=2e-4 * np.abs(terms).max())


def cases(shape, scheme):
    for (name, inputs), grid in zip(INPUTS.items(), ["3x3", "4x2"] * len(INPUTS), strict=False):
        if name != "radiating array" or shape == "pin":
            yield fintui.field(fin(shape, scheme, **inputs), grid=grid)


@pytest.mark.slow
@pytest.mark.parametrize(("shape", "scheme"), list(product(SHAPES, (FD, FV))))
def test_every_printed_formula_holds(shape, scheme):
    for result, system in product(cases(shape, scheme), SYSTEMS):
        assert read(result, equations_view(result, system).blocks, system) >= 2, result.case


@pytest.mark.parametrize(("scheme", "grid"), list(product((FD, FV), ("1x1", "1x3", "3x1"))))
def test_the_smallest_grids(scheme, grid):
    result = fintui.field(fin("plate", scheme), grid=grid)
    assert read(result, equations_view(result, "us").blocks, "us")


@pytest.mark.slow
@pytest.mark.parametrize(("shape", "scheme"), list(product(SHAPES, (FD, FV))))
def test_a_time_step_stores_the_heat_that_is_printed(shape, scheme):
    case = fin(
        shape, scheme, density=2700, specific_heat=890, generation=1.9e6, base="flux", base_flux=21500, base_temp=None
    )
    before, result = (fintui.field(case, grid="3x3", time=time, step=0.5) for time in (2, 2.5))
    for system in SYSTEMS:
        assert read(result, equations_view(result, system).blocks, system, before) >= 6
    with pytest.raises(AssertionError):
        read(result, equations_view(result, "si").blocks, "si", fintui.field(case, grid="3x3", time=1.5, step=0.5))


@pytest.mark.parametrize(("method", "old_share"), [("explicit", 1), ("crank-nicolson", 0.5)])
def test_the_other_methods_take_the_temperatures_that_they_say(method, old_share):
    case = fin("pin", FD, density=2700, specific_heat=890)
    before, result = (fintui.field(case, grid="3x2", time=time, step=0.5, method=method) for time in (2, 2.5))
    assert read(result, equations_view(result, "si").blocks, "si", before, old_share) == 6


def test_with_no_grid_it_offers_one_that_has_every_kind_of_node():
    for scheme, kinds in ((FD, 6), (FV, 9)):
        document = Document.of(fin("pin", scheme))
        offered = equations(Context(document, "si")).offer.apply(document)
        blocks = equations(Context(offered, "si")).blocks
        assert read(field_of(offered), blocks, "si") == kinds and Heading("The whole system") in blocks


def spoiled(side):
    """The side with each sign, number and temperature changed in turn."""
    parts = pieces(side)
    for at, piece in enumerate(parts):
        other = {"+": "-", "-": "+", "T_P": "T_f", "T_W": "T_E", "T_f": "T_P", "r_m": "r_n", "Δx": "Δr"}.get(piece)
        if NUMBER.fullmatch(piece) and float(piece):
            other = f"{float(piece) * 1.01:.7g}"
        if other:
            yield "".join([*parts[:at], other, *parts[at + 1 :]])


@pytest.mark.slow
@pytest.mark.parametrize("scheme", [FD, FV])
def test_a_planted_error_is_caught(scheme):
    result = fintui.field(fin("pin", scheme, generation=1.9e6, h=2900), grid="3x3")
    blocks, planted = list(equations_view(result, "si").blocks), 0
    assert read(result, blocks, "si") == (6 if scheme == FD else 9)
    for at, block in enumerate(blocks):
        for side, text in enumerate(block.sides if isinstance(block, Formula) else ()):
            for wrong in list(spoiled(text))[at % 3 :: 3]:
                formula = Formula((*block.sides[:side], wrong, *block.sides[side + 1 :]))
                with pytest.raises((AssertionError, KeyError, Unreadable)):
                    read(result, [*blocks[:at], formula, *blocks[at + 1 :]], "si")
                planted += 1
    assert planted > 100


def lines(result):
    formulas = (block for block in equations_view(result, "si").blocks if isinstance(block, Formula))
    return [" = ".join(as_text(parse(side)) for side in block.sides) for block in formulas]


def test_a_square_grid_gives_the_forms_of_the_books():
    result = fintui.field(fin("plate", FD, length=0.03, thickness=0.02, k=10, h=500), grid="3x2")
    assert {
        "4 T_P = T_W + T_E + T_S + T_N",
        "(4 + 2 Bi) T_P = T_W + T_E + 2 T_S + 2 Bi T_f",
        "(2 + 2 Bi) T_P = T_W + T_S + 2 Bi T_f",
        "Bi = h Δx/k = 0.5",
        "3 T_4,3 = T_3,3 + T_4,2 + 23",
    } <= set(lines(result))


def test_a_sketch_keeps_its_shape_in_ascii():
    blocks = equations_view(fintui.field(fin("pin", FD), grid="3x2"), "si").blocks
    sketches = [block for block in blocks if isinstance(block, Text) and block.verbatim]
    assert [each.sketch.beyond[2:] for each in sketches[:3]] == [("S", "N"), ("S", "fluid"), ("axis", "N")]
    assert all(len(to_ascii(each.text)) == len(each.text) and "?" not in to_ascii(each.text) for each in sketches)


def test_a_joint_is_refused_by_name():
    result = fintui.field(fin("plate", FD, k="if(x < 33 mm, 390, 17)"), grid="3x2")
    with pytest.raises(fintui.InputError, match="joint") as refusal:
        equations_view(result, "si")
    assert refusal.value.parameter == "k"
