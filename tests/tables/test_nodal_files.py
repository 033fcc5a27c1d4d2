"""A student's nodal values, as any program prints them."""

import random

import numpy as np
import pytest
from pytest import approx

import fintui
from fintui.model.errors import InputError
from fintui.tables.data.options import DataOptions
from fintui.tables.printouts.nodal_values import read_nodal
from tests.support.fins import BAR
from tests.support.printouts import ABOVE, AMBIGUOUS, BELOW, WITH_X, WITHOUT_X
from tests.support.wrong_solvers import students_nodes, written

RIGHT = students_nodes(BAR, 5)


@pytest.mark.parametrize(
    "content",
    [
        "\n".join(written(RIGHT)),
        "\r\n".join(written(RIGHT, 2)).replace(".", ","),
        "T\n" + "\n".join(written(RIGHT + 273.15)),
        " ".join(written(RIGHT)),
        ",".join(written(RIGHT)),
        repr(RIGHT),
        str(RIGHT.tolist()),
        "T =\n\n   1.0e+02 *\n\n    " + "\n    ".join(written((RIGHT + 273.15) / 100)),
        "T =\n  Columns 1 through 3\n"
        + "  ".join(written(RIGHT[:3]))
        + "\n  Columns 4 through 5\n"
        + "  ".join(written(RIGHT[3:])),
        "".join(f"{i},{temp:.3f}\n" for i, temp in enumerate(RIGHT, 1)),
        "x (mm);T (°C);T exact\n" + "".join(f"{200 * i + 100};{RIGHT[i]:.3f};1\n" for i in reversed(range(5))),
        "x,T\n" + "".join(f"{0.1 + 0.2 * i:.1f},{temp:.2f}\n" for i, temp in enumerate(RIGHT)) + "1.0,40.53\nQ,151.7\n",
        "Group: B\nID: 2041187\nN = 5\n" + "\n".join(written(RIGHT)) + "\nHeat rate = 151.7 W",
        "N = 5\n" + "".join(f"T({i}) = {temp:.3f}\n" for i, temp in enumerate(RIGHT, 1)),
        "[1] " + " ".join(written(RIGHT[:3])) + "\n[4] " + " ".join(written(RIGHT[3:])),
        "T = " + str(RIGHT),
        "x,T\n" + "".join(f"{x},{temp:.2f}\n" for x, temp in zip(["n/a", 0.3, 0.5, 0.7, 0.9], RIGHT, strict=True)),
        "T1,T2,T3,T4,T5\n" + ",".join(written(RIGHT)),
        "Node,x (m),Numerical,Analytical,% error\n"
        + "".join(f"{i + 1},{0.1 + 0.2 * i:.1f},{t:.3f},9.5,0.1\n" for i, t in enumerate(RIGHT)),
        "\n".join(["100", *written(RIGHT), "40.33"]),
    ],
)
def test_a_right_answer_in_any_form(cli, home, content):
    (home / "mine.txt").write_text(content)
    ran = cli("check five-cells --cells 99 --nodes mine.txt --format json")
    assert (ran.code, ran.json["verdict"], ran.json["cells"]) == (0, "match", 5)


ROUNDED_FIRST = ("MATLAB two rows", "n×2", "2×n")  # these print zeros after the digits that they kept


def read(text, **options):
    return read_nodal(text.encode(), "mine.txt", DataOptions(**options))


def made_up_fin(chance):
    """Positions and temperatures that are shaped like a fin's, and decimals enough to tell them apart."""
    count, length = chance.randint(5, 30), chance.choice([0.05, 0.3, 1])
    places = chance.choice([np.linspace(0, 1, count), (np.arange(count) + 0.5) / count])
    fluid, excess, slope = chance.choice([20, 298.15]), chance.choice([80, 325, -15]), chance.uniform(0.8, 3)
    return places * length, fluid + excess * np.cosh(slope * (1 - places)) / np.cosh(slope), chance.choice([2, 4, 5])


@pytest.mark.parametrize("style", [*WITHOUT_X, *WITH_X])
def test_a_known_vector_comes_back_from_any_printout(style):
    chance = random.Random(style)
    for _ in range(25):
        x, temps, decimals = made_up_fin(chance)
        text = chance.choice(ABOVE) + (WITHOUT_X | WITH_X)[style](x, temps, decimals) + chance.choice(BELOW)
        found = read(text.replace("\n", chance.choice(["\n", "\r\n"])))
        assert found.values == approx(temps, abs=0.51 * 10**-decimals), text
        assert (np.abs(found.values - temps) <= found.steps).all() or style in ROUNDED_FIRST, text
        assert found.x == approx(x, abs=1e-5) if style in WITH_X else found.x is None, text


@pytest.mark.parametrize("style", AMBIGUOUS)
def test_rival_temperatures_are_refused_with_a_flag_that_settles_it(style):
    chance = random.Random(style)
    for _ in range(25):
        x, temps, decimals = made_up_fin(chance)
        text = chance.choice(ABOVE) + AMBIGUOUS[style](x, temps, decimals) + chance.choice(BELOW)
        with pytest.raises(InputError, match="--temp-columns") as refusal:
            read(text)
        last = str(refusal.value).rpartition(" or ")[2].split()[0]
        assert read(text, temp_columns=[last]).values == approx(temps, abs=0.51 * 10**-decimals)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (str(np.linspace(100, 20, 2000)), "tolist"),
        (repr(np.linspace(100, 20, 2000)[:, None]), "tolist"),
        ("     x     T\n0  0.0  99.0\n1  0.1  84.8\n..  ...  ...\n98  0.9  41.0\n99  1.0  40.7", "to_string"),
        ("84.8\n6o.2\n52.1", "line 2 has no number"),
        ("T =\n\n84.8\nNaN\n52.1", "line 4 has no number"),
        ("T(1) = 84.8\nT(2) = nan\nT(3) = 52.1", "line 2 has no number"),
        ("0.1 84.8\n0.3\n0.5 52.1\n0.7 44.5", "line 2 has no number"),
        ("x,T\n0.1,84.8\n0.3,\n0.5,52.1", "line 3 has no number"),
        ("x = [0.1 0.3 0.5]\nq = [9.1 5.2 3.3]", "--temp-columns"),
        ("x (m)\n0.0\n0.1\n0.2\n0.3", "none of its numbers look like temperatures"),
        ("no numbers here", "no table of numbers"),
    ],
)
def test_an_incomplete_printout_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        ("100 84.8312 64.2 52.1034 44.4621", [1e-3, 1e-4, 1e-4, 1e-4, 1e-4]),
        ("320 121.658 29.0923 20.0092 20 20 20", [1e-3, 1e-3, 1e-4, 1e-4, 1e-4, 1e-4, 1e-4]),
        ("100.00 84.83 9.10", [0.01, 0.01, 0.01]),
        ("85 65 52.1 44 41", [1, 1, 0.1, 1, 1]),
        ("84.8 64.9 52.103 44.5 40.7", [0.1, 0.1, 0.001, 0.1, 0.1]),
    ],
)
def test_dropped_zeros_do_not_loosen_a_last_digit(text, steps):
    assert read(text).steps == approx(steps)


def test_the_remark_says_which_numbers_were_taken(cli, home):
    (home / "mine.txt").write_text(f"T_exact = {RIGHT + 0.5}\nT = {RIGHT}\nq = 151.7")
    remark = cli("check five-cells --nodes mine.txt --format json").json["remark"]
    assert remark.startswith('Found 5 values in "T", from 84.8') and 'Left out "T_exact".' in remark


def test_python_takes_pairs_and_arrays():
    x = np.linspace(0.1, 0.9, 5)
    for nodes in (RIGHT, RIGHT[:, None], (x, RIGHT), [list(x), list(RIGHT)], np.c_[x, RIGHT], np.c_[x, RIGHT][::-1]):
        result = fintui.check(BAR, nodes)
        assert result.verdict == "match" and result.nodes.temp == approx(RIGHT)
    assert fintui.check(BAR, ([0.25, 0.75], students_nodes(BAR, 2))).verdict == "match"
    with pytest.raises(InputError, match="one x for each"):
        fintui.check(BAR, (x[1:], RIGHT))


def test_whole_millimetres_beside_kelvin_are_not_thousands():
    nodal = read_nodal(b"5,373.150\n25,311.528\n50,300.100\n", "mine.csv", DataOptions())
    assert (nodal.x.tolist(), nodal.values.tolist()) == ([5, 25, 50], [373.15, 311.528, 300.1])


def test_an_uneven_x_from_the_tip_is_not_a_rival_of_a_dimensionless_temperature():
    nodal = read("3.9,0.1746\n2.0,0.5873\n0.9,0.8012\n0.3,0.9385\n0.0,1.0000\n")
    assert (nodal.x.tolist(), nodal.values[0]) == ([0, 0.3, 0.9, 2, 3.9], 1)
