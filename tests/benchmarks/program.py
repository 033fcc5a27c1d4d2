"""The installed program, from outside: the app on a pseudo-terminal, and the commands."""

import re
import select
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import fintui
from tests.benchmarks import Row, in_turn
from tests.support.fins import PIN
from tests.support.terminal import PATIENCE, Terminal

PROGRAM = [str(Path(sys.executable).with_name("fintui"))]
MINIMAL = [sys.executable, str(Path(__file__).with_name("minimal_app.py"))]
COPIES, SECONDS_OF_TYPING = 30, 10


def losses(case):
    return {mm: f"{fintui.solve(case.replace(length=mm / 1000)).exact.heat_rate:#.5g}" for mm in (30, 150, 300)}


def megabytes(term, file="status", field="VmRSS"):
    return int(re.search(rf"{field}:\s*(\d+)", term.proc(file).read_text())[1]) / 1000


def keystroke_in_k(start):
    """The wait for a new result, as the last digit of k is typed and deleted. Text before it makes k a formula."""
    shown = {k: f"{fintui.solve(PIN.replace(k=start + k)).exact.heat_rate:#.5g}" for k in ("30", "300")}
    with tempfile.TemporaryDirectory() as home, Terminal(home, command=PROGRAM, controlling=False) as term:
        term.shows(losses(PIN)[150]).settle()
        for _ in range(3):
            term.send("down").settle()
        term.send(start + "300").shows(shown["300"]).settle()
        waits = []
        for _ in range(5):
            for key in ("backspace", "0"):
                pressed = time.perf_counter()
                waits.append(term.send(key).shows(shown["300" if key == "0" else "30"]).last_read - pressed)
                term.settle(0.12)
        return 1000 * statistics.median(waits)


def formulas():
    runs = [[keystroke_in_k(start) for start in ("50*x/L + ", "")] for _ in range(3)]
    yield Row(
        "A keystroke in a formula", "one in a number", *map(statistics.median, zip(*runs, strict=True)), "ms", 1.5
    )


def one_run(command, shown, size=(80, 24)):
    with tempfile.TemporaryDirectory() as home, Terminal(home, command=command, size=size, controlling=False) as term:
        launch = term.shows(shown[150]).last_read - term.started
        term.settle().send("300").shows(shown[300]).settle()
        sent, waits = len(term.output), []
        for key, mm in [("backspace", 30), ("0", 300)] * 5:
            pressed = time.perf_counter()
            waits.append(term.send(key).shows(shown[mm]).last_read - pressed)
            term.settle(0.12)
        return 1000 * launch, 1000 * statistics.median(waits), (len(term.output) - sent) / len(waits), megabytes(term)


def app():
    plain, radiating = losses(PIN), losses(PIN.replace(emissivity=0.9))
    contenders = [(PROGRAM, plain), (MINIMAL, plain), ([*PROGRAM, "--emissivity", "0.9"], radiating)]
    contenders.append((PROGRAM, plain, (160, 48)))
    runs = [[one_run(*contender) for contender in contenders] for _ in range(5)]
    medians = [[statistics.median(run[who][what] for run in runs) for what in range(4)] for who in range(4)]
    ours, floor, hot, large = medians
    yield Row("Launch to the first chart", "minimal app", ours[0], floor[0], "ms", 0.85)
    yield Row("Keystroke to the new result", "minimal app", ours[1], floor[1], "ms", 0.85)
    yield Row("The same on a radiating fin", "minimal app", hot[1], floor[1], "ms")
    yield Row("Bytes sent for a keystroke", "minimal app", ours[2], floor[2], "bytes", 0.9)
    yield Row("Memory", "minimal app", ours[3], floor[3], "MB", 1.05)
    yield Row("A keystroke on the 160×48 dashboard", "itself at 80×24", large[1], ours[1], "ms", 2)
    yield from formulas()


def commands():
    def running(*args):
        return lambda: subprocess.run(args, check=True, stdout=subprocess.DEVNULL)

    for args, imports, limit in (
        ("--help", "click", 2),
        ("solve aluminium-pin --format json", "numpy, scipy.linalg", 1.5),
    ):
        times = in_turn(running(*PROGRAM, *args.split()), running(sys.executable, "-c", f"import {imports}"), rounds=11)
        yield Row(f"`fintui {args}`", f"`import {imports}`", *times, "ms", limit)


def classroom():
    """Thirty copies, each typing a key a second, spread evenly over the second."""
    shown, waits = losses(PIN), []
    with ExitStack() as stack:
        terms = []
        for _ in range(COPIES):
            home = stack.enter_context(tempfile.TemporaryDirectory())
            terms.append(
                stack.enter_context(Terminal(home, command=PROGRAM)).shows(shown[150]).send("300").shows(shown[300])
            )
        start, waiting = time.perf_counter(), {}
        for turn in range(COPIES * SECONDS_OF_TYPING + 1):
            while (left := start + turn / COPIES - time.perf_counter()) > 0 or terms[turn % COPIES] in waiting:
                ready = select.select([term.master for term in terms], [], [], max(left, 0.001))[0]
                for term in (term for term in terms if term.master in ready):
                    term.read(0)  # only changed cells are sent, so the raw bytes need not hold the whole number
                    if term in waiting and waiting[term][0] in term.text:
                        waits.append(term.last_read - waiting.pop(term)[1])
                assert left > -PATIENCE, f"a copy never answered:\n{terms[turn % COPIES].text}"
            term, (key, mm) = terms[turn % COPIES], [("backspace", 30), ("0", 300)][turn // COPIES % 2]
            waiting[term] = shown[mm], time.perf_counter()
            term.send(key)
        memory = sum(megabytes(term, "smaps_rollup", "Pss") for term in terms)
    return (
        f"{COPIES} copies, each typing a key a second: {memory:,.0f} MB in all (proportional set size); "
        f"the median response took {1000 * statistics.median(waits):.0f} ms, "
        f"and the slowest {1000 * max(waits):.0f} ms."
    )
