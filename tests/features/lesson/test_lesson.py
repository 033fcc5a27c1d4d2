"""Each kind of question, against values worked out here; the faults of a lesson; and the handout."""

from math import cosh, exp, pi, sinh, sqrt, tanh

import pytest
from pytest import approx

import fintui
from fintui.model.parameter import Entry
from fintui.work.case_file import open_case
from tests.support.fins import PIN_FILE, M

AREA, L = pi * 0.025**2 / 4, 0.15
HEAT, TIP = 238 * AREA * M * 244 * tanh(M * L), 16 + 244 / cosh(M * L)
B = 15 / (M * 238)
TIP_SHARE = B / (sinh(M * L) + B * cosh(M * L))  # with a convective tip
ALPHA = 238 / (2700 * 900)
IN_TIME = 'set = {density = 2700, specific_heat = 900, time.times = "20 s, 60 s"}\n'


def tip_after(seconds):
    """The Fourier series for the pin, from the fluid's temperature."""
    roots = [(n + 0.5) * pi / L for n in range(50)]
    terms = [(-1) ** n * r / (r * r + M * M) * exp(-ALPHA * (r * r + M * M) * seconds) for n, r in enumerate(roots)]
    return TIP - 244 * 2 / L * sum(terms)


def write(home, *steps, top=""):
    text = top + PIN_FILE + "".join(f'[[lesson.steps]]\nask = "What?"\n{step}\n' for step in steps)
    (home / "sheet.toml").write_text(text, encoding="utf-8")
    return "sheet.toml"


def only_step(home, step):
    return fintui.lesson(write(home, step)).steps[0]


@pytest.mark.parametrize(
    ("step", "value"),
    [
        ('answer = "exact.heat_rate"', HEAT),
        ('answer = "1/m"', 1 / M),
        ('answer = "k"', 238),
        ('answer = "sqrt(h*pi*diameter/(k*pi*diameter^2/4))"\nunit = "1/m"', M),
        ('answer = "2 × exact.heat_rate"\nunit = "kW"', 2 * HEAT),
        ('answer = "nodes.exact.1 - 1e-3*fluid_temp"\nset = {cells = 1}', 15.984 + 244 * cosh(M * L / 2) / cosh(M * L)),
        ('answer = "exact.tip_loss/exact.heat_rate"\nunit = "%"\nset = {tip = "convective"}', TIP_SHARE),
        ('answer = "100*exact.tip_loss/exact.heat_rate"\nunit = "%"\nset = {tip = "convective"}', TIP_SHARE),
        ('answer = "exact.array.heat_rate"\nset = {fins = 9, wall_area = 1}', 9 * HEAT + 15 * 244 * (1 - 9 * AREA)),
        (IN_TIME + 'answer = "transient.exact.tip_temp"', tip_after(60)),
        (IN_TIME + 'answer = "transient.exact.tip_temp"\nanswer_with = {time.duration = "5 min"}', tip_after(60)),
        (IN_TIME + 'answer = "transient.time_constant"', 1 / (ALPHA * ((pi / 2 / L) ** 2 + M * M))),
        (IN_TIME + 'answer = "transient.stable_step"', 1 / (ALPHA * (3 / (L / 20) ** 2 + M * M))),
        ('answer = "2 in"', 0.0508),
        ('answer = "sqrt(h*perimeter/(k*area))"\nunit = "1/m"', M),
        ('answer = "1000*exact.heat_rate"\nunit = "kW"', 1000 * HEAT),
        ('answer = "exact.heat_rate/1000"\nunit = "kW"', HEAT),
        ('answer = "(exact.tip_temp - 16)/(100 - 16)"\nunit = "%"', (TIP - 16) / 84),
        ('answer = "100*(exact.tip_temp - 16)/(100 - 16)"\nunit = "%"', (TIP - 16) / 84),
        ('answer = "100 - 100*exact.efficiency"\nunit = "%"', 1 - tanh(M * L) / (M * L)),
        ('answer = "8.5 1/m"', 8.5),
        ("answer = 12.5", 12.5),
        ('answer = "sqrt(2)"\nunit = "min"', 60 * sqrt(2)),
    ],
)
def test_the_key(home, step, value):
    assert only_step(home, step).answer == approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("step", "right", "wrong"),
    [
        ('answer = "base_temp - exact.tip_temp"\nunit = "K"', ["25.3", "25.3 °C", "45.5 °F"], ["298.4 K", "25"]),
        ('answer = "base_temp - exact.tip_temp"\nunit = "°C"', ["25.3", "25.3 K"], ["298.4 K"]),
        ('answer = "(base_temp + exact.tip_temp)/2"\nunit = "°C"', ["247.4", "520.5 K"], ["247.4 K"]),
        ('answer = "exact.tip_temp"\nunit = "K"', ["507.9", "234.7 °C"], ["234.7"]),
        ('answer = "(base_temp + exact.tip_temp)/2"\nunit = "K"', ["520.5", "247.4 °C"], ["247.4"]),
        ('answer = "exact.tip_temp + 273.15"\nunit = "K"', ["507.9", "234.7 °C"], ["781"]),
        ('answer = "exact.tip_temp*9/5 + 32"\nunit = "°F"', ["454.5", "234.7 °C"], ["850.1"]),
        ('answer = "exact.tip_temp - 16"\nunit = "K"', ["218.7", "393.7 °F"], ["491.9"]),
        ('answer = "heat_rate - side_loss - tip_loss"\nunit = "W"', ["0"], ["0.001"]),
        ('answer = "5 W"\nwithin = "± 0.2 W"', ["5.2"], ["5.3"]),
        ('answer = "300 K"', ["300", "26.85 °C"], ["300 °C"]),
        ('answer = "25 K"', ["25 °C", "45 °F"], ["25 °F"]),
        ('answer = "31.4 mm"\nwithin = 0.1', ["31.5", "3.14 cm", "pi*10 mm", "31,4"], ["31.6", "31.4 W", "about 31"]),
        ('answer = "0.2 kg/s"', ["0.2", "0.2 kg/s"], ["0.2 kg"]),
        ('answer = "exact.heat_rate*60"\nunit = "kJ"', ["2.408", "2408 J"], ["2408"]),
        ('answer = "Warmer"\nchoices = ["warmer", "cooler"]', ["warmer", " WARMER "], ["cooler", "1"]),
        ("answer = 2\nchoices = [4, 2]", ["2"], ["4"]),
    ],
)
def test_what_counts_as_right(home, step, right, wrong):
    solved = only_step(home, step).solved
    unit = solved.question.unit.symbol if solved.question.unit else ""
    verdicts = {text: solved.is_right(Entry(text, unit)) for text in [*right, *wrong, " "]}
    assert verdicts == dict.fromkeys(right, True) | dict.fromkeys(wrong, False) | {" ": None}


def test_a_hint_names_a_slip_and_says_nothing_of_size_or_direction(home):
    solved = only_step(home, 'answer = "exact.heat_rate"\nwithin = "0.03 W"').solved

    def slips(*texts):
        return {solved.likely_slip(Entry(text, "W")) for text in texts}

    assert slips("40.13 kW", "136.92") == {"Check the unit."} and slips("-40.13") == {"Check the sign."}
    assert slips("40.09", "40.17", "1.00", "900.00") == {""}
    assert slips("40", "39", "7", "40.2") == {"If you rounded it, give more digits."}


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ('answer = "base_temp - exact.tip_tmp"', "did you mean exact.tip_temp"),
        ('answer = "time_constant"', "transient.time_constant"),
        ("""answer = '__import__("os").getcwd()'""", "not a result"),
        ('answer = "length + 1 mm"', "has the unit mm"),
        ('answer = "5 W ± 0.2"', "the key within"),
        ('answer = "1,250 W"', "1250 or 1.250"),
        ('answer = "2 heat_rate"', "put a sign"),
        ('answer = "heat_rate/(k - 238)"', "divides by zero"),
        ('answer = "array.heat_rate"', "does not have"),
        ('answer = "width"', "does not have"),
        ('answer = "nodes.temp.N"', "nodes.temp.1"),
        ('answer = "transient.tip_temp"', "ensity"),
        ('answer = "heat_rate"\nunit = "mm"', "use W"),
        ('answer = "heat_rate"\nwithin = "1 K"', "use W"),
        ('answer = "hot"\nchoices = ["warmer", "cooler"]', '"warmer" or "cooler"'),
        ('answer = "a"\nchoices = ["a", "A"]', "twice"),
        ('answer = "a"\nchoices = "a, b"', "must be a list"),
        ('choices = ["a", "b"]', "add an answer"),
        ("points = -1", "0 or more"),
        ("anwser = 3", "did you mean answer"),
        ('view = "porfile"', "did you mean profile"),
        ('set = {length = "-1 mm"}', "above 0"),
        ('set = {time.method = "explict"}', "did you mean explicit"),
    ],
)
def test_a_fault_names_its_step_and_the_fix(cli, home, step, words):
    ran = cli("lesson", write(home, 'answer = "m"', step, 'answer = "m"'))
    assert ran.code == 2 and "step 2" in ran.err and words in ran.err and "step 3" not in ran.err


def test_every_faulty_step_is_named_at_once(cli, home):
    ran = cli("lesson", write(home, 'answer = "mm"', 'answer = "m"', "points = 1e9"))
    assert "step 1" in ran.err and "step 3" in ran.err and "step 2" not in ran.err


def test_doubts_are_warnings(home):
    steps = 'answer = "mesh.cells_needed"', 'answer = "1000*length"\nunit = "mm"'
    words = [notice.message for notice in fintui.lesson(write(home, *steps, top='author = "Me"\n')).warnings]
    assert len(words) == 3 and "author" in words[0] and "put them in set" in words[1] and "converts to mm" in words[2]


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ('answer = "length + diameter/4"', "need a unit"),
        ('answer = "(base_temp - fluid_temp)/heat_rate"', "need a unit"),
        ('answer = "heat_rate/(h*perimeter*length*(base_temp - fluid_temp))"', None),
        ('answer = "tanh(m*length)"', None),
        ('answer = "heat_rate*3600"\nunit = "widgets"', '"widgets"'),
        ('answer = "efficiency"\nwithin = 1', "0 counts as right"),
        ('answer = "heat_rate"\nanswer_with = {tip_temp = 30}', "tip_temp has no effect"),
        ('answer = "heat_rate"\nset = {width = "3 mm"}', "width has no effect"),
        ('answer = "heat_rate"\nhint = "It is near 40.1 W."', "gives the answer away"),
        ('answer = "heat_rate"\nhint = "It is between 30 W and 50 W."', None),
        ('answer = "up"\nchoices = ["up", "down"]\nhint = "It goes up."', "gives the answer away"),
        ('answer = "up"\nchoices = ["up", "down"]\nhint = "Up or down? Try it."', None),
    ],
)
def test_what_a_teacher_may_not_have_meant(home, step, words):
    messages = [notice.message for notice in fintui.lesson(write(home, step)).warnings]
    assert [words in message for message in messages] == ([True] if words else [])


def test_a_handout_holds_no_answer_and_cannot_mark(cli, home):
    steps = [
        'answer = "exact.heat_rate"\nanswer_with = {length = "321 mm"}\nwithin = "1.25 %"  # about 69 W',
        'answer = "777 mm"',
        'answer = "warmer"\nchoices = ["warmer", "cooler"]',
        '[study.lesson]\nanswer_2 = "777 mm"',
    ]
    assert cli("lesson --handout out.toml", write(home, *steps, top='author = "Teacher"\n')).code == 0
    text = (home / "out.toml").read_text(encoding="utf-8").partition("# fintui-checksum")[0]
    assert not [secret for secret in ("heat_rate", "321", "1.25", "69", "777", "Teacher") if secret in text]
    steps = open_case("out.toml").document.lesson.steps
    assert [(step.answer, step.unit) for step in steps] == [("? W", ""), ("?", "mm"), ("?", ""), ("", "")]
    assert "use your own file" in cli("mark out.toml .").err


def test_a_handout_replaces_only_an_unused_handout(cli, home):
    command = f"lesson {write(home, 'answer = 3')} --handout"
    assert cli(command, "out.toml").code == cli(command, "out.toml").code == 0
    with (home / "out.toml").open("a") as file:
        file.write("[study.lesson]\nanswer_1 = 3\n")
    before = {path: path.read_bytes() for path in home.glob("*.toml")}
    assert cli(command, "out.toml").code == cli(command, "sheet.toml").code == cli(command, ".").code == 2
    assert before == {path: path.read_bytes() for path in home.glob("*.toml")}


@pytest.mark.parametrize("bad", [None, 3, "", "a\0b", "aluminium-pin"])
def test_python_refuses_what_is_no_lesson_or_folder(bad):
    for call in (lambda: fintui.lesson(bad), lambda: fintui.mark("lesson-length", bad)):
        with pytest.raises(fintui.InputError):
            call()
