import numpy as np
import pytest

import fintui
from tests.support.fins import BAR, PIN, PLATE, ROD
from tests.support.strategies import UNIFORM, random_fin
from tests.support.wrong_solvers import students_nodes, written

FLUX, HELD = ROD.replace(tip="flux", tip_flux=1e4), ROD.replace(tip="temperature", tip_temp=30)
MADE_ON = {
    "radius-for-diameter": [ROD, PIN, FLUX],
    "half-perimeter": [PLATE, BAR],
    "wrong-tip": [BAR, PIN, FLUX, HELD, PLATE],
    "flux-sign": [FLUX],
    "celsius-in-radiation": [
        PLATE,
        PLATE.replace(tip="convective"),
        PLATE.replace(fluid_temp="0 K", surroundings_temp="0 K"),
    ],
    "radiation-not-iterated": [PLATE],
    "full-cell-at-base": [BAR, PIN, PLATE],
    "exact-not-numerical": [BAR, PIN, HELD],
    "nodes-on-boundaries": [BAR, PIN, HELD, FLUX, PLATE],
}
SOUND_UNLESS_STRICT = ("exact-not-numerical", "nodes-on-boundaries")
RIGHT = students_nodes(BAR, 5)


@pytest.mark.parametrize("cause", MADE_ON)
@pytest.mark.parametrize(("cells", "decimals"), [(5, 2), (10, 4), (40, 8)])
@pytest.mark.slow
def test_each_mistake_is_named(cause, cells, decimals):
    for case in MADE_ON[cause]:
        temps = written(students_nodes(case, cells, cause), decimals)
        result = fintui.check(case.replace(cells=cells), temps, strict=cause in SOUND_UNLESS_STRICT)
        assert (result.verdict, result.cause) == ("mismatch", cause), case


@pytest.mark.slow
def test_a_mistake_is_still_named_beside_a_rounded_constant():
    temps = students_nodes(PLATE, 10, "half-perimeter", sigma=5.67e-8, kelvin=273)
    assert fintui.check(PLATE, written(temps, 6)).cause == "half-perimeter"


@pytest.mark.slow
def test_right_answers_are_never_accused():
    rng = np.random.default_rng(8)
    for seed in range(120):
        case = random_fin(seed, UNIFORM).replace(k_slope=None)
        liberties = {
            "sigma": rng.choice([5.670367e-8, 5.67e-8, 5.7e-8]),
            "kelvin": rng.choice([273.15, 273]),
            "figures": rng.choice([3, 4, 17]),
        }
        cells = int(rng.choice([1, 3, 5, 20, 60]))
        temps = students_nodes(case, cells, settled=rng.choice([1e-2, 1e-3, 1e-8]), **liberties)
        if temps is not None:
            result = fintui.check(
                case, written(temps + rng.choice([0, liberties["kelvin"]]), int(rng.choice([1, 2, 4, 9])))
            )
            assert (result.verdict, result.cause) == ("match", None), (seed, liberties, cells, result.max_difference)


@pytest.mark.slow
def test_an_unknown_mistake_is_located_and_not_guessed():
    slip = RIGHT + np.array([0, 0, 3, 0, 0])
    result = fintui.check(BAR, written(slip))
    assert (result.verdict, result.cause, result.failing_cells) == ("mismatch", None, (2, 3, 4))
    assert fintui.check(BAR, written(students_nodes(BAR.replace(h=13), 5))).factor == pytest.approx(1.3, rel=1e-4)
    assert fintui.check(BAR, written(students_nodes(BAR, 5, "full-cell-at-base"))).failing_cells == (1,)


def test_mistakes_that_give_the_same_numbers_are_all_listed():
    assert fintui.check(ROD, written(students_nodes(ROD, 10, "half-perimeter"))).causes == (
        "radius-for-diameter",
        "half-perimeter",
        "loss-term",
    )


def test_a_folder_gets_a_row_for_each_file(cli, home):
    (home / "class").mkdir()
    (home / "class/a.csv").write_text("\n".join(written(RIGHT)))
    (home / "class/b.csv").write_bytes(bytes(range(256)))
    (home / "class/=c.csv").write_text("\n".join(written(students_nodes(BAR, 8, "wrong-tip"))))
    (home / "class/d.csv").write_text("84.83\n64.88\nNaN\n44.46\n40.73\n")
    ran = cli("check five-cells --nodes class --format json")
    marks = [(row["file"], row["verdict"], row["cause"], bool(row["error"])) for row in ran.json["results"]]
    assert marks == [
        ("=c.csv", "mismatch", "wrong-tip", False),
        ("a.csv", "match", None, False),
        ("b.csv", None, None, True),
        ("d.csv", None, None, True),
    ]
    assert ran.code == 1 and "'=c.csv,mismatch" in cli("check five-cells --nodes class --format csv").out


@pytest.mark.slow
def test_a_wrong_input_is_not_taken_for_a_rounded_constant():
    for case, slip in (
        (PLATE, {"surroundings_temp": 25}),
        (PLATE, {"surroundings_temp": 40}),
        (PIN, {"fluid_temp": 18}),
    ):
        assert fintui.check(case, written(students_nodes(case.replace(**slip), 10))).verdict == "mismatch"
    assert fintui.check(PLATE, written(students_nodes(PLATE, 10))).to_the_digit
    assert not fintui.check(PLATE, written(students_nodes(PLATE, 10, kelvin=273))).to_the_digit


def test_right_temperatures_at_the_wrong_places_are_warned_of(home):
    (home / "mine.csv").write_text("".join(f"{i / 4},{temp:.3f}\n" for i, temp in enumerate(RIGHT)))
    assert [warning.code for warning in fintui.check(BAR, "mine.csv").warnings] == ["not-at-centres"]
