"""Twelve hours on a plane with a pressure, against the paper's scheme on the ring."""

from functools import partial

import numpy as np

import locustlib as ll
from locustlib.model.model import laws_of
from locustlib.simulation.finite_volume.explicit.plane import Plane
from locustlib.simulation.problem import PAPER_STEP, pose
from locustlib.simulation.start import rough_state
from locustlib.symbolic import rho

from .ring import papers_step
from .timing import best_time, report, timed

MODEL = ll.Model(ll.Parameters.preset("default", 2), pressure=0.0012 * rho**2)
HOURS, DENSITY, LENGTH = 12, 150, 2


def explicit_seconds(run: ll.Run) -> float:
    """What explicit steps would take: the cost of one, times the number that the frames imply."""
    square = Plane(pose(MODEL, initial=(run.s[-1], run.g[-1]), length=LENGTH))
    states = np.stack([run.s, run.g], axis=1)
    steps = np.trapezoid([1 / square.explicit_dt(HOURS, state) for state in states], run.t)
    u, spare = square.padded(states[-1]), square.padded(states[-1])
    return float(steps * best_time(partial(square.march, u, spare, 0.0, 1.0, 2.0, 2.0), 20))


def twelve_hours(full: bool) -> None:
    ll.simulate(MODEL, cells=16, length=0.3, t_end=1e-5)  # compile
    rows = []
    for cells in (64, 128) if full else (64,):
        s, g = rough_state(laws_of(MODEL), DENSITY, cells, seed=0, steady=False)
        simulate = partial(ll.simulate, MODEL, initial=(s, g), length=LENGTH, progress=False)
        seconds, run = timed(partial(simulate, times=np.linspace(0, HOURS, 601)))
        papers = papers_step() * 10 / PAPER_STEP
        ratios = [papers / seconds, explicit_seconds(run) / seconds]
        drift = np.ptp(run.mean_density) / DENSITY
        rows.append([f"{cells} x {cells}", seconds, *ratios, run.onset, run.phi_g[-1], drift])
    header = [
        "Cells",
        "Ours (s)",
        "Paper's 10 hr on the ring, scaled, over ours",
        "Explicit steps, scaled, over ours",
        "Onset (hr)",
        "Last phi_g",
        "Mass drift",
    ]
    report(f"{HOURS} hr on a plane with a pressure", header, rows)
