"""Drive a scheme through a problem, and collect the frames."""

from typing import NamedTuple

import numpy as np

from .._checks import Array
from .feedback import announcing_compilation, progress_bar
from .noise import Kicks
from .paper import PaperScheme
from .problem import Problem
from .step import Scheme


class Frames(NamedTuple):
    t: Array  # readings of the clock
    states: Array  # indexed by row of the state, then time, then place
    stop_reason: str
    failure: str  # why the run blew up, if it did


def _scheme(problem: Problem) -> Scheme:
    if problem.scheme == "paper":
        return PaperScheme(problem)
    if problem.scheme == "explicit":  # These imports wait, because Numba's is slow.
        from .finite_volume.explicit.solver import ExplicitScheme

        return ExplicitScheme(problem)
    from .finite_volume.scheme import FiniteVolumeScheme

    return FiniteVolumeScheme(problem)


def solve(problem: Problem, progress: bool) -> Frames:
    times = problem.times
    frames = np.empty((len(problem.state), len(times), *problem.state.shape[1:]))
    stored, latest = 0, (0.0, problem.state)
    while stored < len(times) and times[stored] == 0:
        frames[:, stored], stored = problem.state, stored + 1

    def result(reason: str, failure: str = "") -> Frames:
        kept = problem.clock_times[:stored].copy()
        if stored < len(times) and (stored == 0 or latest[0] > times[stored - 1]):
            frames[:, stored], kept = latest[1], np.append(kept, problem.t_start + latest[0])
        return Frames(kept, frames[:, : len(kept)], reason, failure)

    def sound(t: float, state: Array) -> Array:
        # No sound state holds negative locusts by the thousand. NaN fails this test too.
        if not np.abs(state[:2]).sum() < 1e3 * abs(state[:2].sum()):
            raise FloatingPointError("the densities grew without bound")
        return problem.on_schedule(t, state)

    try:
        with progress_bar(times[-1], "hr", progress) as bar, announcing_compilation():
            scheme = _scheme(problem)
            kicks = Kicks(problem.noise, problem.seed, problem.t_start, problem.dx, problem.p.dim)
            t, state = latest
            while stored < len(times):
                state = kicks.apply(t, state)
                for step in scheme.advance(t, state, kicks.next_time):
                    t, state = step.end, sound(step.end, step.state)
                    while stored < len(times) and (time := times[stored]) <= t:
                        frames[:, stored] = state if time == t else sound(time, step.at(time))
                        stored += 1
                    latest = t, state
                    bar.update(max(0, min(t, times[-1]) - bar.n))
                    if stored == len(times):
                        break
    except KeyboardInterrupt:
        return result("interrupted")
    except FloatingPointError as cause:
        mend = "Check that mass and the amplitudes are in metres, hours and locusts."
        if problem.scheme == "paper":
            mend = f"Give a dt below {problem.dt:g}, more diffusion, or the default scheme."
        when = problem.t_start + latest[0]
        return result("blew up", f"The run blew up after t = {when:.6g} hr: {cause}. {mend}")
    return result("finished")
