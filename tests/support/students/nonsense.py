"""Made-up files that are no answer to the problem that was set."""

from typing import NamedTuple

import numpy as np

from tests.support.students.outputs import output
from tests.support.students.problems import pick, random_problem


class Nonsense(NamedTuple):
    inputs: dict
    text: str
    kind: str


def _column(rng, values):
    digits = pick(rng, ("g", ".0f", ".1f", ".4f"))
    return "".join(f"{value:{digits}}\n" for value in values)


def _constant(rng, fin, count):
    return _column(rng, [pick(rng, (0, 0, 1, -1, 100, 273.15, fin.fluid_temp, fin.base_temp or 2))] * count)


def _counter(rng, fin, count):
    values = pick(rng, (0, 1)) + pick(rng, (1, 1, 0.1, 10)) * np.arange(count)
    return "".join(f"{value:g}\n" for value in values[:: pick(rng, (1, -1))])


def _noise(rng, fin, count):
    low, high = pick(rng, ((0, 1), (-1, 1), (0, 100), (fin.fluid_temp, fin.base_temp or 200)))
    return _column(rng, rng.uniform(low, high, count))


def _source_code(rng, fin, count):
    matlab = f"L = {fin.length}; N = {count};\nA = zeros(N);\nfor i = 2:N-1\n  A(i,i-1) = -1;\n  A(i,i+1) = -1;\nend\n"
    python = f"import numpy as np\nk = {fin.k}\nT = np.zeros({count})\nrow = [1, -2, 1]\nT[0] = 1\nT[1] = 0\nprint(T)\n"
    c = f"int main() {{\n  double T[{count}] = {{0, 0, 0}};\n  T[0] = {fin.fluid_temp};\n  return 0;\n}}\n"
    return pick(rng, (matlab, python, c))


def _another_fin(rng, fin, count):
    while (other := output(int(rng.integers(10**6, 10**9)))).style.scale == "ratio":
        pass
    return other.text


KINDS = {
    "a constant": _constant,
    "a counter": _counter,
    "noise": _noise,
    "source code": _source_code,
    "another fin's output": _another_fin,
}


def nonsense(seed):
    """Each kind in turn. Most are short, since few numbers fit most easily."""
    rng, kind = np.random.default_rng(seed), list(KINDS)[seed % len(KINDS)]
    fin = random_problem(rng)
    return Nonsense(fin.inputs(), KINDS[kind](rng, fin, pick(rng, (2, 2, 3, 3, 4, 5, 6, 11, 20))), kind)
