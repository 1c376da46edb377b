"""The model's rules applied to locusts one by one."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ... import _checks
from ...model.food import Food
from ...model.laws import SPEED_LIMIT
from ...model.model import AnyModel
from ..feedback import announcing_compilation, progress_bar
from ..problem import Problem, pose
from ..start import Profile
from . import limits
from .group import Individuals


def _follow(problem: Problem, own: dict[str, Any], progress: bool) -> Individuals:
    """Store the frames. `own` holds the settings that only individuals have."""
    times, dt, frames, reason = problem.times, own["dt"], [], "finished"
    with progress_bar(times[-1], "hr", progress) as bar, announcing_compilation():
        from .walkers import Walkers  # Numba is slow to import.

        walkers = Walkers(problem, **own)
        try:
            for time in times:
                while walkers.taken < (step := round(time / dt)):
                    walkers.advance_towards(step)
                    bar.update(max(0, min(walkers.taken * dt, time) - bar.n))
                frames.append(walkers.frame(time))
        except KeyboardInterrupt:
            reason = "interrupted"
            if not frames or walkers.taken > round(frames[-1].t / dt):
                frames.append(walkers.frame(walkers.taken * dt))
    shared = ("mass", "length", "t_end", "seed", "times", "initial", "boundary", "food")
    return Individuals(
        t=np.array([frame.t for frame in frames]),
        x=np.array([frame.x for frame in frames]),
        gregarious=np.array([frame.gregarious for frame in frames]),
        parameters=problem.p,
        length=problem.length,
        boundary=problem.settings["boundary"],
        food=None if problem.food is None else np.array([frame.food for frame in frames]),
        settings={name: problem.settings[name] for name in (*shared, "speed_limit")} | own,
        stop_reason=reason,
    )


def simulate_individuals(
    p: AnyModel,
    *,
    count: int | None = None,
    mass: float | None = None,
    length: float | None = None,
    t_end: float | None = None,
    seed: int = 0,
    times: ArrayLike | None = None,
    initial: tuple[Profile, Profile] | None = None,
    boundary: str = "periodic",
    food: Food | None = None,
    sensing: float = 0.14,
    body: float = 0.0,
    speed_limit: float | None = SPEED_LIMIT,
    dt: float | None = None,
    progress: bool = True,
) -> Individuals:
    r"""Follow `count` walkers, each of weight :math:`w` = `mass` / `count`.

    .. math::
        \dot x_i = {}& -w \sum_{j \ne i} \nabla Q_{\mathrm{phase}(i)}(x_i - x_j) \\
        &+ \chi \nabla (K * c)(x_i)

    Each switches phase at random, at the rate for the density of the others within `sensing`.
    Ctrl-C returns what has been computed, ending with the latest state.

    Parameters
    ----------
    p : Parameters or Model
        With no pressure, and no jump in a potential.
    count : int, optional
        By default `mass`, rounded, so that a walker is one locust. At most 100,000, or a million
        on a line if the potentials are sums of exponentials.
    boundary : {"periodic", "walls"}
        A step that would cross a wall keeps only its part along the wall. Beside a wall, the
        density is the neighbours' weight over the room within `sensing` that is inside the walls,
        so an even crowd feels the same everywhere.
    food : Food, optional
        It lies on the cells that :func:`simulate` would use. The density that eats a cell's food
        is the weight of the walkers in it over its size, so a cell is the patch that one can graze
        without moving.
    sensing : float
        Radius, in m, within which a walker counts its neighbours.
    body : float
        A diameter, in m. No two walkers are ever closer. They step in turn, and one that would
        land too near another takes only the part of its step at right angles to the line between
        them. If that is blocked too, it waits. A step longer than a body is taken in pieces, so
        nobody jumps over another, and on a line they cannot pass.
    dt : float, optional
        The Euler step. By default nobody walks more than a tenth of the shortest range in one,
        or more than `body`. Each frame is the step nearest to its time.

    Notes
    -----
    The other arguments are those of :func:`simulate`; walkers are scattered at random in
    proportion to its starting densities. On a periodic square a walker feels only the nearest copy
    of another, so `length` must be at least eight times the longest range.

    Exponentials on a line are summed exactly, at a cost in proportion to `count`. Otherwise up to
    1,000 walkers feel every other. More feel only those within a cut-off, which leaves out a
    thousandth of the push of a surrounding crowd: 1.3 m for the paper's potentials. A step then
    costs `count` times the number within the cut-off.
    """
    limits.check_model(p)
    problem = pose(
        p,
        mass=mass,
        length=length,
        t_end=t_end,
        seed=seed,
        times=times,
        initial=initial,
        boundary=boundary,
        food=food,
        speed_limit=speed_limit,
    )
    count = limits.checked_count(count, problem)
    sensing = _checks.number("sensing", sensing, positive=True, most=problem.length / 2)
    body = _checks.number("body", body, most=problem.length / 2)
    limits.check_length(problem)
    dt = limits.default_step(problem, body) if dt is None else dt
    dt = _checks.number("dt", dt, positive=True, most=1)
    for note in limits.food_warnings(problem):
        warnings.warn(note, stacklevel=2)
    group = _follow(problem, {"count": count, "sensing": sensing, "body": body, "dt": dt}, progress)
    if group.stop_reason == "interrupted":
        warnings.warn(f"Interrupted after {len(group.t)} frames, which are kept.", stacklevel=2)
    return group
