"""Individuals on a plane: the cost of a step as they multiply, and the error of their forces.

Run it alone with `python -m benchmarks.individuals`.
"""

import itertools
import time
from typing import Any

import numpy as np

import locustlib as ll
from locustlib.symbolic import R_s, r_s, x

from .timing import report

COUNTS = (1_000, 10_000, 100_000)
DENSITY = 100  # locusts/m^2
PER_CLUMP = 200
SAMPLE = 40  # walkers of each phase whose forces are checked
INSTANT = 1e-11  # hr: so short a step that the walkers stay as they were placed

PAPERS = ll.Parameters.preset("default", 2)
LONG_TAILED = ll.Model(PAPERS, Q_s=R_s / (1 + (x / r_s) ** 2) ** 1.5)


def arrangement(count: int, clumped: bool) -> dict[str, Any]:
    """Half of each phase. If `clumped`, the gregarious are in squares about 10 cm wide."""
    length = (count / DENSITY) ** 0.5
    cells = round(length / 0.1)
    g = np.ones((cells, cells))
    if clumped:
        chosen = np.random.default_rng(0).permutation(g.size) < count / 2 / PER_CLUMP
        g = chosen.reshape(g.shape) / chosen.mean()
    return {"count": count, "length": length, "initial": (DENSITY / 2, DENSITY / 2 * g)}


def walk(p: Any, steps: int, options: dict[str, Any]) -> tuple[float, ll.Individuals]:
    """The processor time of a walk, and its first and last frames."""
    times = [0, steps * INSTANT] if steps else [0]
    began = time.process_time()
    group = ll.simulate_individuals(
        p, times=times, dt=INSTANT, speed_limit=None, progress=False, **options
    )
    return time.process_time() - began, group


def force_error(group: ll.Individuals) -> float:
    """The root-mean-square error over that of the sum over all pairs, for the worse phase."""
    start, errors = group.x[0], []
    velocities = (group.x[1] - start) / group.t[1]
    for phase in (0, 1):
        chosen = np.flatnonzero(group.gregarious[0] == phase)[:SAMPLE]
        exact = np.empty((len(chosen), 2))
        for row, i in enumerate(chosen):
            apart = start[i] - np.delete(start, i, axis=0)
            if group.boundary == "periodic":
                apart -= group.length * np.rint(apart / group.length)
            distance = np.hypot(*apart.T)
            near, far = (ll.potentials(group.parameters, distance + h)[phase] for h in (0, 1e-8))
            exact[row] = (near - far) / 1e-8 / distance @ apart
        errors.append(np.linalg.norm(velocities[chosen] - exact) / np.linalg.norm(exact))
    return float(max(errors))


def measure(p: Any, clumped: bool, boundary: str, body: float) -> list[float]:
    costs, errors = [], []
    for count in COUNTS:
        options = arrangement(count, clumped) | {"boundary": boundary, "body": body}
        steps = max(1, 50_000 // count)
        setting_up = walk(p, 0, options)[0]
        seconds, group = walk(p, steps, options)
        costs.append((seconds - setting_up) / steps)
        errors.append(force_error(group))
    ratios = [larger / smaller for smaller, larger in itertools.pairwise(costs)]
    return [*(1e3 * cost for cost in costs), *ratios, *(100 * error for error in errors)]


def scaling() -> None:
    walk(PAPERS, 1, {"body": 0.015})  # compile
    rows = []
    potentials = {"paper's": PAPERS, "long tail": LONG_TAILED}
    for name, clumped, boundary in itertools.product(
        potentials, (False, True), ("periodic", "walls")
    ):
        layout = "clumped" if clumped else "scattered"
        rows.append([name, layout, boundary, *measure(potentials[name], clumped, boundary, 0)])
    rows.append(["paper's", "with bodies", "periodic", *measure(PAPERS, False, "periodic", 0.015)])
    header = [
        *["Potentials", "Walkers", "Boundary"],
        *(f"{count:,} (ms)" for count in COUNTS),
        *(f"Ratio to {count:,}" for count in COUNTS[1:]),
        *(f"Error at {count:,} (%)" for count in COUNTS),
    ]
    report(f"A step of individuals at {DENSITY} per square metre", header, rows)
