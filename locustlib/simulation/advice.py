"""What to tell the user about a grid, before a run and after it."""

import numpy as np

from ..model.food import lure
from ..theory.stability import threshold
from ..theory.steady import switches
from . import diagnostics
from .problem import Problem
from .solve import Frames

_SWAMPED = 0.02  # of the pressure's resistance to a ripple


def _widest_cell_under_pressure(problem: Problem) -> float:
    """The widest cell for which the pressure swamps the potentials on all that the grid misses.

    A pressure resists every ripple alike, while the potentials fade on short ones. So a short
    range may cease to matter. Bands are at least as dense as the mean and as the threshold.
    """
    laws = problem.laws
    means = np.atleast_1d(2 * problem.state[:2].mean())
    if problem.schedule is not None:  # A ramp's grid must serve at every density on the way.
        means = np.geomspace(problem.schedule[1].min(), problem.schedule[1].max(), 64)
    critical = threshold(laws) if switches(laws) else np.inf
    bands = np.maximum(means, critical) if np.isfinite(critical) else means
    resistance = laws.pressure_slope(bands).min()
    widths = np.geomspace(laws.shortest_range / 2, laws.longest_range / 2, 64)
    missed = np.maximum.accumulate(np.abs(laws.transforms(np.pi / widths)).max(axis=0))
    return float(widths[missed <= _SWAMPED * resistance].max(initial=widths[0]))


def grid_warnings(problem: Problem) -> list[str]:
    """Say, before starting, if the grid cannot resolve the potentials or the food's pull."""
    laws = problem.laws
    scale, name = min(laws.ranges, default=(np.inf, ""))
    widest = scale / 2
    if laws.pressure is not None and problem.dx > widest:
        widest = _widest_cell_under_pressure(problem)
    needs = [(widest, scale, name)]
    if problem.food is not None:
        needs += [(reach / 2, reach, name) for reach, name in lure(problem.food, laws.dim).ranges]
    widest, scale, name = min(needs)
    if problem.dx <= widest:
        return []
    return [
        f"cells={problem.cells} is too coarse: a cell is {problem.dx:.3g} m wide and {name} is "
        f"{scale:.3g} m. Give cells={np.ceil(problem.length / widest):.0f} or more."
    ]


def result_warnings(problem: Problem, frames: Frames) -> list[str]:
    """Say what a reader of the finished run should know."""
    notes = []
    if frames.stop_reason == "interrupted":
        notes.append(f"Interrupted at t = {frames.t[-1]:.6g} hr. The run holds the frames so far.")
    highest = frames.states[1].reshape(len(frames.t), -1).max(axis=1).argmax()
    t, (s, g) = frames.t[highest], frames.states[:2, highest]
    across = diagnostics.cells_across_peak(g, problem.walls)
    if g.max() > 4 * (s + g).mean() and across < 3.5 and t > problem.t_start:
        failures = problem.p.clumping_failures()[:1]
        mend = f"No grid will resolve it: {failures[0]}." if failures else "Use more cells."
        notes.append(
            f"At t = {t:.4g} hr a clump is only {across:.1f} cells wide, so the grid "
            f"(cells={problem.cells}) sets its width and peak density. {mend}"
        )
    return notes
