"""The shortcut to LAPACK is taken only when it is asked for, and never stops a solve."""

import subprocess
import sys

import pytest

ASK = "lapack.load_alone()"
BREAK = "lapack._WRAPPERS = 'scipy.linalg._moved'"


@pytest.mark.slow
@pytest.mark.parametrize(("setup", "loads_all"), [("pass", True), (ASK, False), (f"{ASK}; {BREAK}", True)])
def test_scipy_is_imported_as_usual_unless_the_shortcut_is_asked_for_and_works(setup, loads_all):
    program = (
        f"import sys, fintui; from fintui.solver import lapack; {setup}; "
        "print(round(fintui.solve(fintui.load('aluminium-pin')).heat_rate), 'scipy.linalg' in sys.modules)"
    )
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert printed.split() == ["40", str(loads_all)]
