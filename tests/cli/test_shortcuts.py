"""What saves time at launch works in the program, survives a failure, and never touches `import fintui`."""

import json
import os
import subprocess
import sys

import pytest

import fintui
from tests.support.terminal import FINTUI, PIN_LOSS, Terminal

pytestmark = pytest.mark.slow
LEFT_OUT = {"scipy.linalg", "plotext._doc.tools", "PIL", "unittest"}
NOT_YET_NEEDED = {"scipy.optimize", "scipy.special", "matplotlib", "ht", "tomlkit"}


def python(code, *args):
    env = {name: value for name, value in os.environ.items() if not name.endswith("_THREADS")}
    done = subprocess.run([sys.executable, "-c", code, *args], capture_output=True, text=True, env=env)
    assert done.returncode == 0, done.stderr
    return done.stdout


def program(before="", after=""):
    """The code of the program, with more before it and after it."""
    return f"import sys\n{before}\nfrom fintui.cli.main import main\ntry: main()\nfinally:\n    {after or 'pass'}"


def test_help_and_version_load_no_numerics():
    for flag, says in (("--help", "solve"), ("--version", fintui.__version__)):
        done = subprocess.run([FINTUI[0], "-X", "importtime", *FINTUI[1:], flag], capture_output=True, text=True)
        assert says in done.stdout
        assert "click" in done.stderr and "numpy" not in done.stderr


def test_the_first_screen_loads_no_library_before_it_is_needed(home):
    code = program(after="open('modules', 'w').write(' '.join(sys.modules))")
    with Terminal(home, command=[sys.executable, "-c", code]) as term:
        assert term.shows(PIN_LOSS, "T, °C").send("^c").exit_code() == 0
    loaded = set((home / "modules").read_text().split())
    assert {"textual", "plotext"} <= loaded
    assert not loaded & (LEFT_OUT | NOT_YET_NEEDED | {"numpy.f2py", "numpy.testing"})


def test_someone_who_imports_fintui_gets_whole_libraries_and_their_own_threads():
    code = """import gc, json, os, sys, fintui
fintui.solve(fintui.load("radiating-plate"))
import fintui.render.terminal.chart, numpy, plotext
threads = [name for name in os.environ if name.endswith("_THREADS")]
print(json.dumps([list(sys.modules), threads, gc.isenabled(), numpy.ma is sys.modules.get("numpy.ma")]))"""
    loaded, threads, collects_garbage, numpy_is_whole = json.loads(python(code))
    assert {"scipy.linalg", "plotext._doc.tools", "plotext._tests.run"} <= set(loaded)
    assert threads == [] and collects_garbage and numpy_is_whole


def test_scipy_is_whole_after_the_program_has_taken_its_routines():
    after = "early = 'scipy.linalg' in sys.modules; import scipy.linalg as whole; "
    after += "print(early, whole._flapack.dgtsv.__name__.split()[-1], *whole.solve([[2.0]], [3.0]))"
    assert python(program(after=after), "solve", "radiating-plate").split()[-3:] == ["False", "dgtsv", "1.5"]


def test_a_chart_is_drawn_if_plotext_rejects_a_stand_in():
    before = "import fintui.render.terminal.lean_plotext as lean\n"
    before += "lean.SimpleNamespace = lambda **_: None"  # so that each stand-in makes an import fail
    printed = python(program(before, "print('plotext._doc.tools' in sys.modules)"), "solve", "aluminium-pin")
    assert "T, °C" in printed and printed.split()[-1] == "True"


def test_a_deferred_part_of_numpy_loads_when_it_is_used():
    code = """import sys, numpy
from fintui.cli.lean_numpy import defer_unused_parts
defer_unused_parts()
stand_in = numpy.polynomial
print("numpy.polynomial" in sys.modules, stand_in.Polynomial([1, 2])(3.0))"""
    assert python(code).split() == ["False", "7.0"]


def test_numpy_is_left_alone_if_a_stand_in_cannot_be_made():
    code = """import fintui.cli.lean_numpy as lean, numpy
lean.ModuleType = None
lean.defer_unused_parts()
print(numpy.polynomial.Polynomial([1, 2])(3.0))"""
    assert python(code).split() == ["7.0"]
