"""Made-up logs of a pin, by finite differences and BDF, with correlated noise. It shares no code with fintui."""

from functools import cache

import numpy as np
from scipy.integrate import solve_ivp
from scipy.signal import lfilter
from scipy.sparse import csc_matrix

# Aluminium, 300 mm long and 20 mm across, with an insulated tip
ROD = {"length": 0.3, "diameter": 0.02, "density": 2700, "specific_heat": 900, "fluid_temp": 22, "tip": "adiabatic"}
K, H, POWER = 170.0, 11.0, 12.0
SENSORS = [0.02, 0.08, 0.15, 0.22, 0.29]


def warming(time):
    return POWER


def switched_off(time):
    return 0


def switched(time):
    return POWER * (time % 400 < 160)


def made_up_log(times, power=warming, start=None, x=SENSORS, h=H, length=ROD["length"]):
    """T at each time and sensor, with a heater at the base. `start` gives T − T_fluid along the rod at t = 0."""
    nodes, excesses = _history(tuple(times), power, start, h, length)
    return ROD["fluid_temp"] + np.array([np.interp(x, nodes, row) for row in excesses])


@cache  # many tests read the same run
def _history(times, power, start, h, length):
    diameter, capacity = ROD["diameter"], ROD["density"] * ROD["specific_heat"]
    nodes, step = np.linspace(0, length, round(length * 400) + 1, retstep=True)
    owned = np.r_[step / 2, np.full(len(nodes) - 2, step), step / 2]

    def change(time, excess):
        flows = np.r_[power(time) / (np.pi * diameter**2 / 4), -K * np.diff(excess) / step, 0]
        return (-np.diff(flows) / owned - 4 * h / diameter * excess) / capacity

    first = start(nodes) if start else 0 * nodes
    # The rod is linear, so its Jacobian is constant: each column is the change that one kelvin at a node makes.
    jacobian = np.transpose([change(0, kelvin) - change(0, 0 * nodes) for kelvin in np.eye(len(nodes))])
    found = solve_ivp(
        change, (0, times[-1]), first, "BDF", times, rtol=1e-7, atol=1e-7, max_step=50, jac=csc_matrix(jacobian)
    )
    return nodes, found.y.T


def steady_start(nodes):
    """The textbook's steady rod with that heater."""
    m, area = np.sqrt(4 * H / (K * ROD["diameter"])), np.pi * ROD["diameter"] ** 2 / 4
    return POWER / (K * area * m) * np.cosh(m * (ROD["length"] - nodes)) / np.sinh(m * ROD["length"])


def noise(random, shape, white=0.05, slow=0.0, shared=0.0, offset=0.0, memory=50):
    """In K: white noise, wander of each sensor and of all together that lasts `memory` rows, and constant offsets."""
    rows, sensors = shape
    keep = np.exp(-1 / memory)
    wander = lfilter([np.sqrt(1 - keep**2)], [1, -keep], random.normal(size=(rows + 5 * memory, sensors + 1)), axis=0)
    own, common = wander[-rows:, 1:], wander[-rows:, :1]
    return white * random.normal(size=shape) + slow * own + shared * common + offset * random.normal(size=sensors)


def write_log(path, times, temps):
    names = ",".join(f"T{number + 1}" for number in range(temps.shape[1]))
    np.savetxt(path, np.column_stack([times, temps]), "%.3f", ",", header=f"time (s),{names}", comments="")
    return path
