"""Ten times the work against once, and the memory that the largest work takes. Each runs in a process of its own."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import Row

_MEASURE = """
import json, re, sys, time
import fintui, fintui.kit.readings as readings
from fintui.cli.main import run
pin = fintui.load("aluminium-pin")
def work(size): {work}
work({warm})
times = []
for _ in range({rounds}):
    start = time.perf_counter()
    work({size})
    times.append(time.perf_counter() - start)
peak = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1000
print(json.dumps([1000 * min(times), peak]), file=sys.stderr)
"""


def measured(work, warm, size, rounds):
    """The best time in ms, and the process's peak memory in MB."""
    code = _MEASURE.format(work=work, warm=warm, size=size, rounds=rounds)
    done = subprocess.run(
        [sys.executable, "-c", code], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    )
    return json.loads(done.stderr.splitlines()[-1])


def tenfold():
    with tempfile.TemporaryDirectory() as folder:
        for rows in (100, 140_000, 1_400_000):  # the largest is 50 MB
            lines = (f"{row},{250 + row % 7 / 100:.2f},245.31,240.12,236.80\n" for row in range(rows))
            Path(folder, str(rows)).write_text("time,T1,T2,T3,T4\n" + "".join(lines))
        reading = f"readings.load_readings(pin, f'{folder}/{{size}}', positions='0.02,0.05,0.1,0.15')"
        sweeping = "run(f'sweep aluminium-pin --vary h=1:100:{size} --format json'.split())"
        works = [
            ("cells", "fintui.solve(pin.replace(cells=size))", 100_000, 5, "A million cells"),
            ("sweep points", sweeping, 10_000, 1, "The largest sweep, as JSON"),
            ("log rows", reading, 140_000, 1, "A log of 50 MB"),
        ]
        for name, work, size, rounds, largest in works:
            # In turn, and the best of each, since a shared machine's speed drifts.
            runs = [[measured(work, 100, size * factor, rounds) for factor in (1, 10)] for _ in range(3)]
            once, ten_times = (min(each) for each in zip(*runs, strict=True))
            yield Row(f"Ten times the {name}: time", "itself", ten_times[0], once[0], "ms", 12)
            yield Row(f"Ten times the {name}: memory", "itself", ten_times[1], once[1], "MB", 12)
            yield Row(f"{largest}: peak memory", "the limit", ten_times[1], 300, "MB", 1)
    yield from long_logs()


def write_log(path, rows, unit="", most_bytes=100_000_000):
    """A made-up log of four sensors, with a unit in each of their cells if one is given."""
    with path.open("w", encoding="utf-8") as file:
        size = file.write("time,T1,T2,T3,T4\n")
        for row in range(rows):
            line = f"{row},{250 + row % 7 / 100:.2f}{unit},245.31{unit},240.12{unit},236.80{unit}\n"
            size += len(line.encode())
            if size > most_bytes:
                break
            file.write(line)


def long_logs():
    """The largest log that is allowed, and the cost of a unit in every cell."""
    with tempfile.TemporaryDirectory() as folder:
        for name, rows, unit in [
            ("warm", 100, ""),
            ("largest", 10**7, ""),
            ("plain", 300_000, ""),
            ("units", 300_000, " °C"),
        ]:
            write_log(Path(folder, name), rows, unit)
        reading = f"readings.load_readings(pin, f'{folder}/{{size}}', positions='0.02,0.05,0.1,0.15')"
        yield Row(
            "A log of 100 MB: peak memory", "the limit", measured(reading, "'warm'", "'largest'", 1)[1], 300, "MB", 1
        )
        runs = [[measured(reading, "'warm'", repr(name), 1)[0] for name in ("plain", "units")] for _ in range(3)]
        plain, with_units = (min(each) for each in zip(*runs, strict=True))
        yield Row("A log with °C in each cell", "a plain log", with_units, plain, "ms", 3)
