"""The ring: the paper's runs, other solvers, and the cost of a step."""

import time
import timeit
from functools import partial
from typing import Any

import numpy as np

import locustlib as ll
from locustlib.simulation import paper, problem
from locustlib.simulation.finite_volume.explicit.line import Line
from locustlib.simulation.finite_volume.explicit.line_loops import line_march
from locustlib.simulation.finite_volume.implicit import ros2
from locustlib.simulation.finite_volume.implicit.direct_solve import DirectSolver
from locustlib.simulation.finite_volume.implicit.linear_system import Point

from . import baselines
from .timing import best_time, report, timed

DEFAULT, ALTERNATIVE = (ll.Parameters.preset(name, 1) for name in ("default", "alternative"))
simulate = partial(ll.simulate, progress=False)


def papers_step() -> float:
    """Seconds for one bare step of the paper's scheme on 1,024 cells, timed as a whole run is."""
    posed = problem.pose(DEFAULT, scheme="paper")
    step = partial(paper.PaperScheme(posed).step, 0, posed.state, problem.PAPER_STEP)
    step()
    return timeit.timeit(step, timer=time.process_time, number=3000) / 3000


def whole_runs(full: bool) -> None:
    """The paper's two runs. Its scheme is timed on bare steps, and scaled."""
    rows = []
    for name, p, hours in (("default", DEFAULT, 10), ("alternative", ALTERNATIVE, 80)):
        # They take turns, so that a busy spell on the machine slows both.
        turns = [(papers_step(), *timed(partial(simulate, p, t_end=hours))) for _ in range(5)]
        per_step, seconds = np.median([turn[:2] for turn in turns], axis=0).tolist()
        theirs, run = per_step * hours / problem.PAPER_STEP, turns[0][2]
        gap = np.abs(simulate(p, t_end=hours, cells=2048).phi_g - run.phi_g).max()
        drift = np.ptp(run.mean_density) / run.mean_density[0]
        rows.append([f"{name}, {hours} hr", seconds, theirs, theirs / seconds, gap, drift])
    header = [
        "Run",
        "Ours (s)",
        "Paper's, scaled (s)",
        "Ratio",
        "phi_g against 2,048 cells",
        "Mass drift",
    ]
    report("Whole runs on 1,024 cells", header, rows)
    if full:
        seconds, run = timed(partial(simulate, DEFAULT, scheme="paper"))
        gap = np.abs(run.phi_g - simulate(DEFAULT).phi_g).max()
        header = ["Time (s)", "Onset (hr)", "phi_g against ours", "Lowest density"]
        report("The paper's scheme to 10 hr", header, [[seconds, run.onset, gap, run.g.min()]])


def against_other_solvers() -> None:
    """Each solver continues the same run through a stretch of each costly regime."""
    source = simulate(DEFAULT, times=[4, 8])
    rows = []
    for regime, frame, hours in (("travelling", 0, 0.1), ("resting", 1, 0.5)):
        start = np.stack([source.s[frame], source.g[frame]])

        def ours(initial: Any, hours: float = hours, **options: Any) -> Any:
            run = simulate(DEFAULT, initial=tuple(initial), times=[hours], **options)
            return np.stack([run.s[0], run.g[0]])

        finest = ours(start.repeat(4, axis=1))
        py_pde = baselines.py_pde_stepper(DEFAULT, start)
        py_pde(1e-4)  # compile
        solvers = {
            "locustlib": partial(ours, start),
            "paper's scheme": partial(ours, start, scheme="paper"),
            "solve_ivp": partial(baselines.with_solve_ivp, DEFAULT, start, hours),
            "py-pde": partial(py_pde, hours),
        }
        results = {name: timed(solver) for name, solver in solvers.items()}
        for name, (seconds, end) in results.items():
            error = abs(end[1].sum() / end.sum() - finest[1].sum() / finest.sum())
            peak = abs(end[1].max() / finest[1].max() - 1)
            rows.append(
                [regime, name, seconds, seconds / results["locustlib"][0], error, peak, end.min()]
            )
    header = [
        "Regime",
        "Solver",
        "Time (s)",
        "Over ours",
        "Error in phi_g",
        "Error in peak",
        "Lowest density",
    ]
    report("Other solvers on 1,024 cells, against ours on 4,096", header, rows)


def explicit_steps(ring: Line, count: int) -> None:
    u, spare, never = ring.padded(ring.problem.state), ring.padded(ring.problem.state), 1e9
    line_march(u, spare, ring.rules, ring.convolutions, 0.0, 0.0, never, never, count)


def cost_per_step() -> None:
    rows = []
    for cells in (1024, 10_240):
        ring = Line(posed := problem.pose(DEFAULT, cells=cells, length=3 * cells / 1024))
        explicit = best_time(partial(explicit_steps, ring, 500), 2) / 500
        implicit = best_time(
            partial(ros2.attempt, ring, DirectSolver(ring), Point(posed.state), 1e-3), 10
        )
        rows.append([f"{cells:,}", explicit / cells * 1e9, implicit / cells * 1e9])
    report(
        "Cost of a step on the ring",
        ["Cells", "Explicit (ns per cell)", "Implicit (ns per cell)"],
        rows,
    )


def measure(full: bool) -> None:
    simulate(DEFAULT, cells=256, t_end=9)  # compile
    whole_runs(full)
    against_other_solvers()
    cost_per_step()
